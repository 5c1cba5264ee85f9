// Boxes, turns and careful cross products in the plane.
#pragma once

#include "geometry/ring.h"

/// A box with sides along the axes.
typedef struct {
    tc_range x, y;
} tc_bounds;

#define TC_NO_BOUNDS ((tc_bounds){TC_NOTHING, TC_NOTHING})

/// A direction that rows of corners seldom run across.
#define TC_ASKEW ((tc_vec2){0.8414709848078965, 0.5403023058681398})

// Unlike fmin() and fmax(), these are one instruction each.
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline tc_bounds bounds_cover(tc_bounds box, tc_vec2 point) {
    return (tc_bounds){range_cover(box.x, point.x), range_cover(box.y, point.y)};
}

static inline tc_bounds bounds_join(tc_bounds a, tc_bounds b) {
    return (tc_bounds){range_join(a.x, b.x), range_join(a.y, b.y)};
}

static inline tc_bounds bounds_grown(tc_bounds box, double margin) {
    return (tc_bounds){{box.x.low - margin, box.x.high + margin},
                       {box.y.low - margin, box.y.high + margin}};
}

static inline bool bounds_overlap(tc_bounds a, tc_bounds b) {
    return ranges_overlap(a.x, b.x) && ranges_overlap(a.y, b.y);
}

static inline tc_vec2 bounds_middle(tc_bounds box) {
    return (tc_vec2){range_middle(box.x), range_middle(box.y)};
}

static inline double square_of(tc_vec2 a) {
    return v2_dot(a, a);
}

static inline tc_vec2 turned_left(tc_vec2 a) {
    return (tc_vec2){-a.y, a.x};
}

static inline tc_vec2 turned_right(tc_vec2 a) {
    return (tc_vec2){a.y, -a.x};
}

/// a + factor * b.
static inline tc_vec2 stepped(tc_vec2 a, tc_vec2 b, double factor) {
    return v2_add(a, v2_scale(b, factor));
}

/// `a` turned to the left by the angle whose half has this `tangent`.
static inline tc_vec2 turned_by(tc_vec2 a, double tangent) {
    double square = tangent * tangent;
    return v2_scale(stepped(v2_scale(a, 1 - square), turned_left(a), 2 * tangent),
                    1 / (1 + square));
}

/// The point of the segment from a to b that is nearest to `point`.
static inline tc_vec2 nearest_on_segment(tc_vec2 a, tc_vec2 b, tc_vec2 point) {
    tc_vec2 way = v2_sub(b, a);
    double part = v2_dot(v2_sub(point, a), way), whole = square_of(way);
    return part <= 0 ? a : part >= whole ? b : stepped(a, way, part / whole);
}

/// (b - a) x (d - c), with twice the precision of a double and the exact sign.
double tc_precise_cross(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d);

/// (b - a) x (d - c), good to 13 digits however nearly parallel the two vectors are.
static inline double cross_between(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d) {
    double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
    return 128 * fabs(left - right) >= fabs(left) + fabs(right) ? left - right
                                                                : tc_precise_cross(a, b, c, d);
}

/// The same, where only the sign has to be right.
static inline double cross_sign_between(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d) {
    double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
    return fabs(left - right) >= 0x1p-50 * (fabs(left) + fabs(right))
               ? left - right
               : tc_precise_cross(a, b, c, d);
}

/// Positive if `point` is to the left of the line from a to b. The sign is exact.
static inline double side_of(tc_vec2 a, tc_vec2 b, tc_vec2 point) {
    return point.x == b.x && point.y == b.y ? 0 : cross_sign_between(a, b, a, point);
}

tc_bounds tc_bounds_of(tc_rings rings);

/// A point that can be subtracted from any in `box` without rounding, and that leaves no coordinate
/// larger than twice the box.
tc_vec2 tc_exact_origin(tc_bounds box);

/// A ring that is the same as `ring` within `box`, and has few corners outside it. O(n).
tc_ring tc_ring_near(tc_arena *arena, tc_ring ring, tc_bounds box);
