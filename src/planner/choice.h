// The order of preference: which option becomes the plan.
#pragma once

#include "planner/option.h"
#include "printer/profile.h"

#define TC_BIT(kind) (1U << (unsigned)(kind))
#define TC_LYING (TC_BIT(TC_WHOLE) | TC_BIT(TC_COMMON_BASE) | TC_BIT(TC_GENERAL))

typedef TC_LIST(tc_view) tc_views;

typedef struct {
    tc_views views;   ///< likeliest first
    int likely_views; ///< any after these is a last resort
    const tc_profile *profile;
    tc_rules rules;
    unsigned kinds; ///< to choose among
} tc_brief;

typedef struct {
    const tc_view *view;         ///< NULL if there is no option at all
    tc_option options[TC_KINDS]; ///< the best of each kind in that view
    tc_kind chosen;
    /// The option to explain, when nothing is support-free in the way that was wanted. It has the
    /// least support among those that were wanted.
    const tc_option *blocked;
} tc_choice;

void tc_choose(tc_arena *arena, const tc_brief *brief, tc_choice *choice);

/// Whether the part, standing in this view, is within the build volume.
bool tc_fits_upright(tc_arena *arena, const tc_brief *brief, const tc_view *view);
