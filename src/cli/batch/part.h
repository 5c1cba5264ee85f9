// The work on one part, from its file to its line.
#pragma once

#include "cli/batch/catalogue.h"

/// What all parts of a run share, beside the flags for planning and exporting.
typedef struct {
    tc_profile *profile;
    tc_options *options;
    bool replace_exports, each_body;
    digest settings; ///< of all that a line depends on, but for the part
} recipe;

/// Works out `settings`, once the rest of the recipe is filled in.
bool seal_recipe(recipe *r, tc_error *error);

/// Returns the part's line, or its bodies' lines, for free(). Returns NULL if the earlier line is
/// still good, which sets `reused`, or if there is no memory even for an error line.
char *work_on(const entry *part, const recipe *r, bool *reused);

/// As against standard input, a pipe or a device, which cannot be read twice.
bool is_regular_file(const char *path);
