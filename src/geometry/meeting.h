// Where lines through given points meet, however nearly parallel they are. Products of four
// coordinates must neither overflow nor underflow.
#pragma once

#include "geometry/predicates.h"
#include "geometry/ring.h"

/// The directed line through two distinct points, or the segment between them.
typedef struct {
    tc_vec2 from, to;
} tc_arrow;

static inline tc_arrow ring_arrow(tc_ring ring, int edge) {
    return (tc_arrow){ring_corner(ring, edge), ring_corner(ring, edge + 1)};
}

/// 1 if `point` is on the left of the line, -1 on its right, 0 on it. Exact.
static inline int arrow_side(tc_arrow line, tc_vec2 point) {
    return tc_orientation(line.from, line.to, point);
}

/// 1 if `b` points to the left of `a`, -1 to its right, 0 if they are parallel. Exact.
static inline int arrow_turn(tc_arrow a, tc_arrow b) {
    return tc_cross_sign(a.from, a.to, b.from, b.to);
}

/// The side of `line` on which the lines `a` and `b` meet. They are not parallel. Exact.
int tc_meeting_side(tc_arrow a, tc_arrow b, tc_arrow line);

/// How far along `a` it meets `b`, which is not parallel: 0 at its start and 1 at its end.
double tc_meeting_share(tc_arrow a, tc_arrow b);

/// Where they meet: exactly, if that is at one of the four points.
tc_vec2 tc_meeting(tc_arrow a, tc_arrow b);
