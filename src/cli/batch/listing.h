// Finds the parts that a command line names.
#pragma once

#include "cli/batch/catalogue.h"

typedef struct {
    int number, count; ///< `number` counts from 1
} shard;

typedef struct {
    shard shard;
    bool null_separated;  ///< whether a NUL ends each path on standard input, not a newline
    const char *results;  ///< the result file, which must not be among the parts
    const char *exported; ///< a folder to keep out of, or NULL
    bool with_sections;   ///< whether a DXF in a folder is a part
} listing_options;

/// Adds the files, the parts under the folders, and for "-" the paths on standard input, as far as
/// they are in the shard. Returns the status, after complaining if it is not STATUS_DONE.
int list_parts(catalogue *parts, operands paths, listing_options options);
