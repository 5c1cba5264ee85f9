// Plans a soup as a user would ask for it.
#pragma once

#include "support/shapes.h"

/// The plan under fdm with `keys` changed, such as "goal=time flat_mm=2", or NULL with the cause.
/// `options` and `error` may be NULL.
tc_plan *plan_with(tc_points3 soup, const char *keys, const tc_options *options, tc_error *error);

/// The ratio of an option under a load.
double strength_of(const tc_plan *plan, const char *load);

bool has_warning(const tc_plan *plan, const char *code);

/// A bar of that section along z, centred on that axis.
tc_points3 bar(tc_arena *arena, double width, double depth, double length);

tc_points3 rod(tc_arena *arena, double diameter, double length);
