// Closed polygonal curves. Edge i runs from corner i to corner i + 1, and indices wrap round.
#pragma once

#include "base/order.h"
#include "geometry/vector.h"

/// Material is on the left: an outline runs counter-clockwise and a hole clockwise.
typedef tc_points2 tc_ring;
typedef TC_LIST(tc_ring) tc_rings;

static inline tc_vec2 ring_corner(tc_ring ring, int i) {
    return ring.at[tc_wrap(i, ring.count)];
}

static inline tc_vec2 ring_edge(tc_ring ring, int i) {
    return v2_sub(ring_corner(ring, i + 1), ring_corner(ring, i));
}

/// Positive for an outline, negative for a hole.
double tc_ring_area(tc_ring ring);

/// Of a ring that has an area.
tc_vec2 tc_ring_centroid(tc_ring ring);

double tc_ring_perimeter(tc_ring ring);

/// The range of `point . direction` over the points. O(n).
tc_range tc_extent(tc_points2 points, tc_vec2 direction);

/// The part of `ring` on the left of `line`. Where that is several parts, edges along the line
/// join them, so the result is right for areas, extents and filled drawings. O(n).
tc_ring tc_ring_clip(tc_arena *arena, tc_ring ring, tc_line line);

/// The same for each of `rings`, without those of which nothing is left.
tc_rings tc_rings_clip(tc_arena *arena, tc_rings rings, tc_line line);

/// A copy that is turned about the origin by the angle of the unit vector `turn`.
tc_rings tc_rings_turned(tc_arena *arena, tc_rings rings, tc_vec2 turn);

/// Of the outlines, less the holes.
double tc_rings_area(tc_rings rings);

int tc_rings_corners(tc_rings rings);

/// The range of `point . direction` over all the rings.
tc_range tc_rings_extent(tc_rings rings, tc_vec2 direction);

/// How far `point` is from the region that the rings wind round: 0 inside it. O(n).
double tc_rings_distance(tc_rings rings, tc_vec2 point);

/// Drops the corners that lie within `tolerance` of an edge of the result. Each is measured against
/// the final edge, so errors do not add up along a curve. The result may have under three corners.
tc_ring tc_ring_simplify(tc_arena *arena, tc_ring ring, double tolerance);

/// The same, and takes out the needles, which have no area until they are dilated.
tc_ring tc_ring_tidy(tc_arena *arena, tc_ring ring, double tolerance);
