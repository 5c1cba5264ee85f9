// Vectors in the plane and in space, ranges of numbers, and lines. Angles are in radians.
#pragma once

#include "base/arena.h"

#include <math.h>

#define TC_HALF_TURN 3.14159265358979323846
#define TC_QUARTER_TURN (TC_HALF_TURN / 2)
#define TC_TURN (2 * TC_HALF_TURN)
#define TC_DEGREE (TC_HALF_TURN / 180)

/// The limit on coordinates, in millimetres. Beyond it, their products would lose their meaning.
#define TC_FARTHEST 1e12

typedef struct {
    double x, y;
} tc_vec2;

typedef struct {
    double x, y, z;
} tc_vec3;

typedef TC_LIST(tc_vec2) tc_points2;
typedef TC_LIST(tc_vec3) tc_points3;

static inline tc_vec2 v2_add(tc_vec2 a, tc_vec2 b) {
    return (tc_vec2){a.x + b.x, a.y + b.y};
}

static inline tc_vec2 v2_sub(tc_vec2 a, tc_vec2 b) {
    return (tc_vec2){a.x - b.x, a.y - b.y};
}

static inline tc_vec2 v2_scale(tc_vec2 a, double factor) {
    return (tc_vec2){a.x * factor, a.y * factor};
}

/// The point at `share` of the way from a to b.
static inline tc_vec2 v2_mix(tc_vec2 a, tc_vec2 b, double share) {
    return v2_add(a, v2_scale(v2_sub(b, a), share));
}

static inline double v2_dot(tc_vec2 a, tc_vec2 b) {
    return a.x * b.x + a.y * b.y;
}

static inline double v2_cross(tc_vec2 a, tc_vec2 b) {
    return a.x * b.y - a.y * b.x;
}

static inline double v2_length(tc_vec2 a) {
    return sqrt(v2_dot(a, a));
}

static inline double v2_angle(tc_vec2 a) {
    return atan2(a.y, a.x);
}

/// The unit vector at `angle`.
static inline tc_vec2 v2_along(double angle) {
    return (tc_vec2){cos(angle), sin(angle)};
}

/// The unit vector to the left of `angle`: "up", for a line or a base that runs that way.
static inline tc_vec2 v2_left_of(double angle) {
    return (tc_vec2){-sin(angle), cos(angle)};
}

/// `a`, turned by the angle of the unit vector `turn`.
static inline tc_vec2 v2_turn(tc_vec2 a, tc_vec2 turn) {
    return (tc_vec2){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

static inline tc_vec3 v3_add(tc_vec3 a, tc_vec3 b) {
    return (tc_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline tc_vec3 v3_sub(tc_vec3 a, tc_vec3 b) {
    return (tc_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline tc_vec3 v3_scale(tc_vec3 a, double factor) {
    return (tc_vec3){a.x * factor, a.y * factor, a.z * factor};
}

/// a + factor * b.
static inline tc_vec3 v3_step(tc_vec3 a, tc_vec3 b, double factor) {
    return v3_add(a, v3_scale(b, factor));
}

static inline tc_vec3 v3_mix(tc_vec3 a, tc_vec3 b, double share) {
    return v3_step(a, v3_sub(b, a), share);
}

static inline bool v3_same(tc_vec3 a, tc_vec3 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z;
}

static inline double v3_dot(tc_vec3 a, tc_vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline tc_vec3 v3_cross(tc_vec3 a, tc_vec3 b) {
    return (tc_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double v3_length(tc_vec3 a) {
    return sqrt(v3_dot(a, a));
}

/// The zero vector stays as it is.
static inline tc_vec3 v3_unit(tc_vec3 a) {
    double length = v3_length(a);
    return length > 0 ? v3_scale(a, 1 / length) : a;
}

/// The part of `a` that is perpendicular to the unit vector `normal`.
static inline tc_vec3 v3_reject(tc_vec3 a, tc_vec3 normal) {
    return v3_step(a, normal, -v3_dot(a, normal));
}

/// A point in a frame's coordinates, seen along its w.
static inline tc_vec2 v3_plan(tc_vec3 point) {
    return (tc_vec2){point.x, point.y};
}

static inline double v3_segment_distance(tc_vec3 point, tc_vec3 from, tc_vec3 to) {
    tc_vec3 along = v3_sub(to, from), arm = v3_sub(point, from);
    double square = v3_dot(along, along);
    double share = square > 0 ? fmax(0, fmin(1, v3_dot(arm, along) / square)) : 0;
    return v3_length(v3_step(arm, along, -share));
}

/// The closed range low..high. It is empty when low > high.
typedef struct {
    double low, high;
} tc_range;

#define TC_NOTHING ((tc_range){INFINITY, -INFINITY})
#define TC_EVERYTHING ((tc_range){-INFINITY, INFINITY})

static inline bool range_is_empty(tc_range r) {
    return r.low > r.high;
}

static inline double range_width(tc_range r) {
    return r.high - r.low;
}

static inline double range_middle(tc_range r) {
    return (r.low + r.high) / 2;
}

static inline bool range_holds(tc_range r, double value) {
    return r.low <= value && value <= r.high;
}

/// The value in `r` that is nearest to `value`.
static inline double range_clamp(tc_range r, double value) {
    value = value > r.low ? value : r.low;
    return value < r.high ? value : r.high;
}

static inline tc_range range_around(double middle, double radius) {
    return (tc_range){middle - radius, middle + radius};
}

static inline tc_range range_shift(tc_range r, double by) {
    return (tc_range){r.low + by, r.high + by};
}

static inline tc_range range_meet(tc_range a, tc_range b) {
    return (tc_range){a.low > b.low ? a.low : b.low, a.high < b.high ? a.high : b.high};
}

static inline bool ranges_overlap(tc_range a, tc_range b) {
    return a.low <= b.high && b.low <= a.high;
}

static inline bool range_includes(tc_range outer, tc_range inner) {
    return outer.low <= inner.low && inner.high <= outer.high;
}

/// The least range that holds both.
static inline tc_range range_join(tc_range a, tc_range b) {
    return (tc_range){a.low < b.low ? a.low : b.low, a.high > b.high ? a.high : b.high};
}

/// The least range that holds `r` and `value`.
static inline tc_range range_cover(tc_range r, double value) {
    return (tc_range){r.low < value ? r.low : value, r.high > value ? r.high : value};
}

/// `angle` plus whole turns, as near to `reference` as it gets.
static inline double tc_unwrap(double angle, double reference) {
    double turn = angle - reference; // remainder() is slow, and mostly changes nothing
    return reference + (fabs(turn) <= TC_HALF_TURN ? turn : remainder(turn, TC_TURN));
}

/// `angle` plus whole turns, in the turn that starts at `reference`.
static inline double tc_unwrap_after(double angle, double reference) {
    return tc_unwrap(angle, reference + TC_HALF_TURN);
}

/// The directed line at `angle` that passes `offset` to the left of the origin.
typedef struct {
    double angle, offset;
} tc_line;

/// The same line, run the other way.
static inline tc_line line_reverse(tc_line line) {
    return (tc_line){line.angle + TC_HALF_TURN, -line.offset};
}
