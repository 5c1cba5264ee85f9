// A tree of rough convex hulls over the border's strands, to find the edges near a trace.
#pragma once

#include "outline/zone/border.h"

/// Some strands that lie together. Their edges are within `girth` of the hull of four of their
/// corners. Unlike a box, that is tight for a smooth curve, and for a comb at any slant.
typedef struct {
    tc_bounds box;
    tc_vec2 corners[4];
    double girth;
    tc_range turned; ///< of all its edges
    int second;      ///< how many clumps further on its second half is; the first half is next
    int strand;      ///< the only one, if `second` is 0
} tc_clump;

/// No clump is deeper in the tree.
enum {
    TC_CLUMP_DEPTH = 96
};

/// Returns the root. The border has a strand. O(n log n).
const tc_clump *tc_clumps_of(tc_arena *arena, const tc_border *border);
