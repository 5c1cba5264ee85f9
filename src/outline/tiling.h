// Triangles that know their neighbours, for walks through a region.
#pragma once

#include "geometry/triangulation.h"

/// Triangle t has the sides 3t, 3t + 1 and 3t + 2, counter-clockwise.
typedef struct {
    tc_vec2 *points;
    int side_count;
    int *tails; ///< the point at which each side starts
    int *twins; ///< the same side, run the other way in the neighbour, or -1 on the boundary
} tc_tiling;

/// Borrows `points`, and `triangles` as tc_triangulate gives them. Without memory there are no
/// sides. O(n).
tc_tiling tc_tile(tc_arena *arena, tc_points2 points, tc_ints triangles);

static inline int side_after(int side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}

static inline int side_before(int side) {
    return side % 3 == 0 ? side + 2 : side - 1;
}

static inline int head_of(const tc_tiling *tiling, int side) {
    return tiling->tails[side_after(side)];
}

/// The corner of its triangle that `side` faces.
static inline int apex_of(const tc_tiling *tiling, int side) {
    return tiling->tails[side_before(side)];
}
