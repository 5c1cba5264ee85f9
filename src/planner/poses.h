// The leaves of an evaluation: how a piece rests on the bed, and whether the printer then holds it.
#pragma once

#include "planner/evaluate.h"

/// The checked leaf for a piece, in the way up that `recipe` gives or else the best of its `ways`,
/// or NULL. `flaws` are those that its cuts left it.
const tc_tree *tc_pose_piece(tc_arena *arena, const tc_test *test, const tc_piece *piece,
                             const tc_recipe *recipe, unsigned flaws);
