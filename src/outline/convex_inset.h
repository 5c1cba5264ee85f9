// The inset of a convex polygon is the intersection of its edges' half-planes, moved inwards.
#pragma once

#include "geometry/ring.h"

/// Whether every corner turns left. The ring is simple, and has no collinear corners.
bool tc_is_convex(tc_ring ring);

/// What is at least `depth` inside the convex `ring`, counter-clockwise. It is empty if it is no
/// wider than about twice the `slack`, and has no edge as short as that. O(n), however many of the
/// edges nearly meet.
tc_ring tc_convex_inset(tc_arena *arena, tc_ring ring, double depth, double slack);
