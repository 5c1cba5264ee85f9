// Finds and runs terracut-boolean.
#pragma once

#include "mesh/surface.h"

/// A closed surface that faces outwards, to be added or taken away.
typedef struct {
    tc_surface surface;
    bool subtract;
} tc_operand;

typedef TC_LIST(tc_operand) tc_operands;

/// Combines the operands, which are manifolds, in turn and exactly as they are. `origins` gets, for
/// each facet of the result, the one that it is a part of, counted through all operands. Returns
/// NULL, or why there is no result.
const char *tc_run_helper(tc_arena *arena, tc_operands operands, tc_surface *result, int **origins);
