// Has the platform unite or subtract meshes, in the words of helper/protocol.h.
#pragma once

#include "repair/mending.h"

/// Starts with the first of some closed manifolds, and adds each of the others or else subtracts
/// it, exactly as they are. `origins` gets, for each facet of the result, the one that it is a part
/// of, counted through all operands. Returns NULL, or why there is no result.
const char *tc_run_helper(tc_arena *arena, tc_surfaces operands, bool subtract, tc_surface *result,
                          int **origins);
