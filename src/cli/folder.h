// Writes a kit into a folder, whole or not at all.
#pragma once

#include "cli/cli.h"
#include "terracut/kit.h"

extern struct exporting {
    const char *out; ///< NULL if not given
    int pins;
    bool force;
} exporting;

extern const flag OUT_FLAG, PINS_FLAG, FORCE_FLAG;

#define EXPORT_FLAGS &OUT_FLAG, &PINS_FLAG, &FORCE_FLAG

/// Writes the files of `kit` into `folder`, which is made with its parents if need be. Files of the
/// same names, or of an earlier export, are an error unless `force` is set, which replaces them.
/// `input`, the part's path, and the files of --profile are never touched. After a failure the
/// folder is as it was, and `error` has the cause. Prints nothing.
bool write_kit(const tc_kit *kit, const char *folder, const char *input, bool force,
               tc_error *error);

/// Whether the file at `path` from the open `folder` is a kit's piece or plate under its own name.
/// One that the user has renamed, or saved again from another program, is the user's.
bool is_kit_file(int folder, const char *path);
