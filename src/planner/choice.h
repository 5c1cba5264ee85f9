// The order of preference: which option becomes the plan. docs/plans.md lists its steps.
#pragma once

#include "planner/shortlist.h"

typedef struct {
    const tc_view *view; ///< NULL if there is no option at all
    /// The best of each kind in that view, cut to lengths if need be, or NULL.
    const tc_tree *options[TC_KINDS];
    tc_kind chosen;
    /// The option to explain, when nothing lies support-free, before it is cut to lengths. It has
    /// the least support among those that were wanted.
    const tc_tree *blocked;
} tc_choice;

void tc_choose(tc_arena *arena, const tc_brief *brief, tc_choice *choice);
