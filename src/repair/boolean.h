// Unions and differences in which faces within the tolerance of each other count as one.
#pragma once

#include "repair/mending.h"

/// Starts with the first of some closed surfaces that face outwards, and adds the others or else
/// subtracts them. The result is closed and may be empty. Returns NULL, or why there is no result.
const char *tc_combine(tc_arena *arena, tc_surfaces operands, bool subtract, double tolerance,
                       tc_surface *result);
