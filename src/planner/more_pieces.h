// Three pieces or more: the search for one cut, applied again to the pieces that fail.
#pragma once

#include "planner/tree.h"

typedef struct {
    int most_pieces;
    bool along, across; ///< the cuts that may be made
    unsigned ways;      ///< in which a piece may rest
    double effort;      ///< about how many facets may be searched, for each number of pieces
} tc_division;

/// The support-free tree with the fewest pieces that was found, or NULL. The view's solid is known
/// to need more than two.
const tc_tree *tc_find_more_pieces(tc_arena *arena, const tc_view *view, tc_division division,
                                   tc_rules rules);
