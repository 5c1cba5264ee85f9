// Triangulation of a region with holes, by one sweep.
#pragma once

#include "geometry/ring.h"

/// A piece of a region's boundary between two numbered points, with material on its left.
typedef struct {
    int tail, head;
} tc_edge;

typedef TC_LIST(tc_edge) tc_edges;

/// Three indices of `points` for each triangle, counter-clockwise and of positive area. Every end
/// of an edge is a corner, and no point is added. Edges may share ends, so that loops touch, but
/// must not meet in any other way: then the result is empty. Exact, O(n log n).
tc_ints tc_triangulate(tc_arena *arena, tc_points2 points, tc_edges boundary);
