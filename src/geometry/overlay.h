// Intersections, unions, differences and dilations of regions, as the layers of a print need them:
// quick, and right to within a tolerance on any input.
//
// A region is what its rings wind round counter-clockwise more often than clockwise, so the rings
// may cross and overlap freely.
#pragma once

#include "geometry/ring.h"

typedef enum {
    TC_IN_BOTH,
    TC_IN_EITHER,
    TC_IN_FIRST_ONLY
} tc_overlay_rule;

typedef struct {
    tc_range ys;
    tc_range bottom, top; ///< the x of its corners at the two ends of `ys`
    bool held;            ///< whether both its sides are edges of the second region
} tc_trapezoid;

typedef TC_LIST(tc_trapezoid) tc_trapezoids;

/// The points that `rule` picks from two regions. A line sweeps upwards, and each time that it
/// stops it takes one from `effort` for each chain of edges on it. If that turns negative, the
/// result is empty. For c rising chains, k crossings and m chains on a line, that is O((c + k) m).
tc_trapezoids tc_overlay(tc_arena *arena, tc_rings first, tc_rings second, tc_overlay_rule rule,
                         long *effort);

/// Connected regions, each of one outline and its holes.
typedef TC_LIST(tc_rings) tc_islands;

/// Joins trapezoids that do not overlap, and simplifies their rings within `tolerance`. O(n log n).
tc_islands tc_join_trapezoids(tc_arena *arena, tc_trapezoids trapezoids, double tolerance);

/// Both of the above, with the line sweeping in whichever direction has fewer edges on it.
tc_islands tc_overlay_islands(tc_arena *arena, tc_rings first, tc_rings second,
                              tc_overlay_rule rule, double tolerance, long *effort);

/// The rings of all the islands.
tc_rings tc_rings_of(tc_arena *arena, tc_islands islands);

/// `region` with its edges moved outwards by `distance`. Its corners go to their mitres, but no
/// further than `mitre` times the distance, and are rounded if that is 1. The rings of the result
/// cross themselves. Those of `region` must bound it as outlines and holes. O(n).
tc_rings tc_dilate(tc_arena *arena, tc_rings region, double distance, double mitre);

/// Whether two regions come within `margin` of each other.
bool tc_regions_meet(tc_arena *arena, tc_rings a, tc_rings b, double margin, long *effort);
