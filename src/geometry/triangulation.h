// Triangulation of a region with holes, by one sweep.
#pragma once

#include "geometry/sweep_line.h"

/// Three indices of `points` for each triangle, counter-clockwise and of positive area. Each edge
/// of `boundary` has the material on its left. Every end of an edge is a corner, and no point is
/// added. Edges may share ends, so that loops touch, but must not meet in any other way: then the
/// result is empty. Exact, O(n log n).
tc_ints tc_triangulate(tc_arena *arena, tc_points2 points, tc_edges boundary);

/// The same, and if the result is empty, `culprits` are two edges that are in each other's way.
tc_ints tc_try_triangulation(tc_arena *arena, tc_points2 points, tc_edges boundary,
                             int culprits[2]);
