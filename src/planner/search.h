// The searches for one cut that leaves two support-free pieces, and for the least support.
//
// Each returns a tree in `arena`, or NULL. A `kind` of cut is TC_COMMON_BASE or TC_GENERAL.
#pragma once

#include "planner/poses.h"

/// A lengthwise cut whose pieces need no bridge, bore or ledge, with low pieces and room beside it.
/// Under hasty rules, the first will do.
const tc_tree *tc_find_split(tc_arena *arena, const tc_view *view, tc_kind kind, tc_rules rules);

/// Improves on a result of tc_find_split(): the cut of its kind that needs the least allowance, in
/// whole degrees.
const tc_tree *tc_gentlest_split(tc_arena *arena, const tc_view *view, const tc_tree *best,
                                 tc_rules rules);

/// A lengthwise cut whose pieces may rely on bridges, bores and ledges.
const tc_tree *tc_find_bridged_split(tc_arena *arena, const tc_view *view, tc_kind kind,
                                     tc_rules rules);

/// The levels along the axis at which a cut across might free both pieces, the likeliest first.
tc_reals tc_shoulders(tc_arena *arena, const tc_view *view, double allowance);

/// A cut at one of those, whose pieces rest in one of the given `ways`.
const tc_tree *tc_find_cut_across(tc_arena *arena, const tc_view *view, unsigned ways,
                                  tc_rules rules);

/// How long to look for the least support, from the longest down.
typedef enum {
    TC_FOR_A_PLAN,
    TC_FOR_A_VIEW, ///< to choose the one in which the plan is looked for
    TC_FOR_AN_ALTERNATIVE
} tc_care;

/// The uncut option of a kind with the least support, flawless if any is. There always is one.
const tc_tree *tc_least_support_uncut(tc_arena *arena, const tc_view *view, tc_kind kind,
                                      tc_rules rules, tc_care care);

/// Fills in the two cut kinds of `options`, which is indexed by kind, in the same way. If it has an
/// uncut one, only cuts without a flaw are tried.
void tc_least_support_cuts(tc_arena *arena, const tc_view *view, tc_rules rules, tc_care care,
                           const tc_tree *options[TC_KINDS]);

/// The same for a cut across that leaves two standing pieces.
const tc_tree *tc_least_support_across(tc_arena *arena, const tc_view *view, tc_rules rules,
                                       tc_care care);
