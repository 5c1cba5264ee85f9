// The searches for an option of one kind.
#pragma once

#include "planner/option.h"

/// A support-free, flawless option with low pieces and room beside its cut, if there is one.
tc_option tc_find_support_free(tc_arena *arena, const tc_view *view, tc_kind kind, tc_rules rules);

/// Whether that search would find one. It stops at the first.
bool tc_has_support_free(tc_arena *arena, const tc_view *view, tc_kind kind, tc_rules rules);

/// tc_find_support_free() among the options that need the least allowance, in whole degrees.
tc_option tc_find_least_overhang(tc_arena *arena, const tc_view *view, tc_kind kind,
                                 tc_rules rules);

/// The uncut option of a kind with the least support, flawless if any is. There always is one.
tc_option tc_least_support_uncut(tc_arena *arena, const tc_view *view, tc_kind kind,
                                 tc_rules rules);

/// Fills in the two cut kinds of `options`, which is indexed by kind, in the same way. A piece with
/// less than `least_share` of the volume is a sliver.
void tc_least_support_cuts(tc_arena *arena, const tc_view *view, tc_rules rules, double least_share,
                           tc_option options[TC_KINDS]);
