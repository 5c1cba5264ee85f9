// A round is one proposer's turn. It suggests recipes, the likeliest first, for as long as they are
// wanted, and the round keeps the best option among them.
#pragma once

#include "planner/evaluate.h"

typedef struct {
    tc_test test;
    unsigned kinds; ///< that an option may have
    unsigned ways;  ///< in which its pieces may rest
    int wanted;     ///< how many more options that fit, if they have to be support-free
    int tries;      ///< how many more recipes, at most, for the same
    long slicing;   ///< the effort that is left for it
    tc_arena *keep; ///< for `best`
    const tc_tree *best;
    tc_figures figures;
} tc_round;

/// Evaluates the recipes in order, and returns whether more are wanted. Any of them may be NULL.
bool tc_try(tc_arena *arena, tc_round *round, tc_trees recipes);

/// The most support that an option may need and still beat one with these figures, under the goal
/// of support, or 0 if any may.
static inline double tc_support_to_beat(const tc_figures *figures) {
    return figures->fits && !figures->flawed ? figures->support : 0;
}

/// The recipe of one cut, whose pieces rest in the round's ways.
const tc_recipe *tc_one_cut(tc_arena *arena, const tc_round *round, tc_plane plane);
