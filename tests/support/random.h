// Seeded random numbers and polygons, the same on every machine.
#pragma once

#include "geometry/ring.h"

#include <stdint.h>

typedef struct {
    uint64_t state;
} dice;

/// 0 to `sides` - 1.
int roll(dice *d, int sides);

double uniform(dice *d, double low, double high);

/// Whether no two edges meet, but for neighbours at their corner. O(n^2).
bool is_simple(tc_ring ring);

/// A simple counter-clockwise polygon with no collinear corners, on a grid so small that ties
/// abound: either up to `most` scattered corners, or a blob of squares.
tc_ring random_polygon(tc_arena *arena, dice *d, int most);

/// A regular polygon with a corner on the x axis.
tc_ring regular_polygon(tc_arena *arena, int count, double radius);

/// An ellipse of 100 by 67.
tc_ring ellipse_polygon(tc_arena *arena, int count);

/// A gear of diameter 100 with rounded `teeth`, 4 high.
tc_ring gear_polygon(tc_arena *arena, int count, int teeth);

/// An S of two hooks, 28 by 32, with nearly all of its corners in the waves of its web. The web
/// narrows towards its middle at a slope of 0.1, to which the waves add up to `slope` either way.
/// So the rail has a general split if `slope` is under 0.1 plus the tangent of the allowance.
tc_ring hook_rail_polygon(tc_arena *arena, int count, double slope);

/// A band that winds `turns` times round the origin.
tc_ring spiral_polygon(tc_arena *arena, int count, double turns);

/// A bar with `teeth` slanted teeth, whose tips and roots are in line.
tc_ring comb_polygon(tc_arena *arena, int teeth);

/// A copy without the corners whose turn has no more than the given sine.
tc_ring without_collinear(tc_arena *arena, tc_ring ring, double sine);

#define RING(...)                                                                                  \
    ((tc_ring){.at = (tc_vec2[]){__VA_ARGS__}, .count = TC_COUNT(((tc_vec2[]){__VA_ARGS__}))})
