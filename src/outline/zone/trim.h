// Cuts from each trace what other edges hide.
#pragma once

#include "outline/zone/clumps.h"
#include "outline/zone/strokes.h"

/// Draws what remains of the traces of the strands `first` up to but without `end`. It depends on
/// no other strand's result, and changes nothing but `arena`.
tc_sketch tc_trim_strands(tc_arena *arena, const tc_border *border, tc_forest forest, tc_nib nib,
                          int first, int end);
