// Shoots lines at a ring: a balanced tree over its corners, with the convex hull of each subtree.
//
// A line misses a chain exactly when it misses the chain's hull, so a query never enters a subtree
// in vain. Queries take O(log n) in the worst case, on spirals and combs as on anything else.
#pragma once

#include "geometry/ring.h"

typedef struct {
    tc_ring ring;
    struct tc_hull_node *root;
    tc_reals angles; ///< of every hull edge in the tree, ascending
} tc_hull_tree;

/// The corners `first` to `last`, which need not be wrapped. Empty if last < first.
typedef struct {
    int first, last;
} tc_chain;

static inline bool chain_holds(tc_chain chain, int index) {
    return chain.first <= index && index <= chain.last;
}

/// Indexes the corners of `ring` for which `chosen` is true, or all of them if it is NULL. The ring
/// is borrowed. O(n log n) time and space for a simple ring.
tc_hull_tree tc_hull_tree_create(tc_arena *arena, tc_ring ring, const bool *chosen);

/// The indexed corner of `chain` that lies furthest to the left of `angle`. There must be one.
tc_vec2 tc_hull_tree_extreme(const tc_hull_tree *tree, tc_chain chain, double angle);

/// Where `line` hits `chain`: the first indexed corner that is strictly on its left, or
/// `chain.last + 1` if there is none.
int tc_hull_tree_first_hit(const tc_hull_tree *tree, tc_chain chain, tc_line line);

/// The last such corner, or `chain.first - 1`.
int tc_hull_tree_last_hit(const tc_hull_tree *tree, tc_chain chain, tc_line line);
