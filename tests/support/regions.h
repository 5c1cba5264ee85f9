// Random regions with holes, and zones straight from their definition.
#pragma once

#include "outline/contour.h"
#include "support/random.h"

/// Squares and half squares on a grid of multiples of 5, up to `side` cells each way. It has holes
/// and islands, collinear corners, and rings that touch themselves and each other at corners.
tc_rings random_mosaic(tc_arena *arena, dice *d, int side);

/// A mosaic, a random polygon, or a plate with a random polygon for a hole.
tc_rings random_region(tc_arena *arena, dice *d);

tc_rings region_of(tc_arena *arena, tc_ring ring);

/// A copy that is turned about the origin, and then shifted.
tc_rings moved_region(tc_arena *arena, tc_rings region, double angle, tc_vec2 shift);

/// A disc of `radius`, which shrinks the region if it is negative, or else a convex `tool`.
typedef struct {
    tc_rings region;
    double radius;
    tc_ring tool;
} zone_problem;

/// Positive outside the zone and negative inside. Near the boundary it is about the distance from
/// that. O(n m^2).
double brute_clearance(zone_problem problem, tc_vec2 point);

/// Compares `found` with the definition, along its boundary and at `samples` points, most of them
/// just beside the zone of one edge. Lengths may be out by `slack`. Unless `crack` is 0, there must
/// be that much room beside each edge. Returns NULL, or what is wrong at `place`.
const char *zone_fault(zone_problem problem, tc_contours found, dice *d, int samples, double slack,
                       double crack, tc_vec2 *place);
