// The rule itself, applied to the slices of a piece wherever it has an overhang.
#pragma once

#include "printability/overhang.h"

/// How far above the bed a layer is sliced, counting from 0. Slicers cut through the middle, where
/// a level face often is, so this is a little higher than the face's noise.
static inline double tc_layer_level(const tc_solid *solid, tc_rules rules, double number) {
    return (number + 0.5) * rules.layer_height + fmin(2 * solid->tolerance, rules.layer_height / 8);
}

/// Whether one of the largest steep overhangs is sure to fail. That takes a few slices, and is the
/// end of most poses that are asked.
bool tc_largest_overhang_fails(tc_arena *arena, const tc_pose *pose, tc_rules rules);

/// Whether every overhang of `pose` is carried. It stops at the first fault. `relies` becomes
/// whether anything is a bridge, a bore or a ledge.
bool tc_layers_hold(tc_arena *arena, const tc_pose *pose, tc_rules rules, bool *relies);

/// Settles for each overhang whether it is `supported`, and if not, what it `relies` on. Above a
/// fault it goes on as if that had its support.
void tc_judge_layers(tc_arena *arena, tc_pose *pose, tc_rules rules);

/// Lays the layer above `overhang` straight on the one below it, to find its `limit` and `needed`.
/// One that ran out of effort stays so if that shows no fault.
void tc_find_limit(tc_arena *arena, const tc_pose *pose, tc_rules rules, tc_overhang *overhang);
