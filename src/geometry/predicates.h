// Exact signs of cross products. Products of coordinates must neither overflow nor underflow.
#pragma once

#include "geometry/vector.h"

#include <float.h>

/// tc_cross_sign(), without its filter.
int tc_exact_cross_sign(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d);

/// The sign of (b - a) x (d - c): 1 if the second vector points to the left of the first.
static inline int tc_cross_sign(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d) {
    double left = (b.x - a.x) * (d.y - c.y), right = (b.y - a.y) * (d.x - c.x);
    if (fabs(left - right) > 2 * DBL_EPSILON * (fabs(left) + fabs(right)))
        return left > right ? 1 : -1;
    return tc_exact_cross_sign(a, b, c, d);
}

/// 1 if the path a, b, c turns left, -1 if it turns right, 0 if the points are collinear.
static inline int tc_orientation(tc_vec2 a, tc_vec2 b, tc_vec2 c) {
    return tc_cross_sign(a, b, a, c);
}
