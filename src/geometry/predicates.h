// Exact signs of cross products. Products of coordinates must neither overflow nor underflow.
#pragma once

#include "geometry/vector.h"

/// The sign of (b - a) x (d - c): 1 if the second vector points to the left of the first.
int tc_cross_sign(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d);

/// 1 if the path a, b, c turns left, -1 if it turns right, 0 if the points are collinear.
static inline int tc_orientation(tc_vec2 a, tc_vec2 b, tc_vec2 c) {
    return tc_cross_sign(a, b, a, c);
}
