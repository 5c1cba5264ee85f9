// Convex hulls.
#pragma once

#include "geometry/ring.h"

/// The hull of `points`, counter-clockwise, with no collinear corners. It has one or two corners if
/// the points coincide or are collinear. O(n log n).
tc_ring tc_hull(tc_arena *arena, tc_points2 points);

/// A corner of `hull` that is furthest along `direction`. The hull is not empty. O(log n).
tc_vec2 tc_hull_extreme(tc_ring hull, tc_vec2 direction);

/// The range of `point . direction` over `hull`. O(log n).
tc_range tc_hull_extent(tc_ring hull, tc_vec2 direction);

/// The same over the part of the hull on the left of `line`. O(log n).
tc_range tc_hull_extent_beside(tc_ring hull, tc_line line, tc_vec2 direction);

/// Whether `point` is in or on a hull that has an area. O(log n).
bool tc_hull_holds(tc_ring hull, tc_vec2 point);

/// The corner that starts the first edge to have turned as far as the direction from a to b. A line
/// in that direction touches the hull there, with the hull on its left. Exact. O(log n).
int tc_hull_tangent(tc_ring hull, tc_vec2 a, tc_vec2 b);
