// Trees of rough convex hulls over the strands of each notch, to find the edges near a trace.
#pragma once

#include "outline/zone/border.h"

/// Some strands that lie together. Their edges are within `most_stray` of the hull of four of their
/// corners. Unlike a box, that is tight for a smooth curve, and for a comb at any slant.
typedef struct {
    tc_bounds box;
    tc_vec2 corners[4];
    double most_stray;
    tc_range turned; ///< of all its edges
    int second;      ///< how many clumps further on its second half is; the first half is next
    int strand;      ///< the only one, if `second` is 0
} tc_clump;

/// No clump is deeper in the tree.
enum {
    TC_CLUMP_DEPTH = 96
};

typedef struct {
    tc_clump *clumps;
    int *leaves; ///< the clump of each strand
} tc_forest;

/// O(n log n).
tc_forest tc_forest_of(tc_arena *arena, const tc_border *border);

/// The clump of all that is in `notch`, or NULL if that is on the hull.
static inline const tc_clump *forest_root(tc_forest forest, tc_notch notch) {
    return notch.on_hull ? NULL : &forest.clumps[2 * notch.first];
}
