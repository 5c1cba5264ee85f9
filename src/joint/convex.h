// Convex rings, as a lap needs them. One of these may also be a segment or a point.
#pragma once

#include "geometry/ring.h"

/// The distance from a convex ring to the nearest edge of `rings`, which do not meet it. O(n k).
double tc_convex_gap(tc_ring convex, tc_rings rings);

/// A large convex part of `region` that holds the convex `seed`, or nothing if that is not inside.
/// It is all of an outline that is convex and has no holes. O(n k).
tc_ring tc_convex_part(tc_arena *arena, tc_rings region, tc_ring seed);

/// The furthest that a tangent moves from `inner` to `outer`, which holds it. O(n log n).
double tc_convex_span(tc_ring outer, tc_ring inner);

/// The section of the hull of two rings in parallel planes, `share` of the way to the second.
tc_ring tc_convex_between(tc_arena *arena, tc_ring first, tc_ring second, double share);
