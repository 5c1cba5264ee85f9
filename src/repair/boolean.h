// Unions and differences in which faces within the tolerance of each other count as one.
#pragma once

#include "repair/helper.h"

/// Starts with the first operand, and adds or takes away each of the others. The result is closed
/// and may be empty. Returns NULL, or why there is no result.
const char *tc_combine(tc_arena *arena, tc_operands operands, double tolerance, tc_surface *result);
