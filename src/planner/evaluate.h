// Carries a recipe out on a solid, and has each piece checked. Nothing else makes an option.
#pragma once

#include "base/options.h"
#include "planner/goal.h"

typedef enum {
    TC_ONLY_FREE, ///< there is no option unless it is support-free and flawless, which is quick
    TC_ESTIMATED, ///< the slopes alone give the support, and no piece is called support-free
    TC_EXAMINED   ///< all that can be said, of any recipe whose cuts meet the solid
} tc_rigour;

typedef struct {
    const tc_view *view; ///< of the solid
    tc_rules rules;
    tc_rigour rigour;
    const tc_aim *aim;         ///< by which the ways up that a recipe leaves open are chosen
    const tc_options *options; ///< for the stretches to keep clear; NULL for the user's own cuts
    double most_support;       ///< if not 0, an estimate gives up beyond it, or at a flaw
} tc_test;

/// Returns the option in `arena`, or NULL. The recipe may have any planes.
const tc_tree *tc_evaluate(tc_arena *arena, const tc_test *test, const tc_recipe *recipe);

/// The same for each side of one cut, whatever becomes of the other. To save slicing, a side relies
/// on bridges, bores and ledges only if the other needs none. Returns false if the cut leaves a
/// piece loose or thin. `volumes` are those of the sides.
bool tc_evaluate_sides(tc_arena *arena, const tc_test *test, const tc_recipe *recipe,
                       const tc_tree *sides[2], double volumes[2]);
