// What can be seen inside a simple, counter-clockwise ring, which may have collinear corners.
// A sight line may graze the boundary. All decisions are exact, and each call takes O(n log n).
#pragma once

#include "geometry/ring.h"

/// The part of the polygon that `eye` sees, counter-clockwise, without the needles of no area that
/// grazing sight lines add. `eye` may lie on the boundary. The result is empty if it lies outside.
tc_ring tc_visibility_polygon(tc_arena *arena, tc_ring ring, tc_vec2 eye);

/// The edges from which the polygon is weakly visible, ascending.
tc_ints tc_visible_edges(tc_arena *arena, tc_ring ring);

/// A part of an edge, of positive length.
typedef struct {
    int edge;
    tc_vec2 from, to;
} tc_stretch;

typedef TC_LIST(tc_stretch) tc_stretches;

/// The parts of the boundary that no point of edge `mouth` sees, in order from the mouth's end.
tc_stretches tc_hidden_stretches(tc_arena *arena, tc_ring ring, int mouth);
