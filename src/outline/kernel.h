// The kernel of a simple polygon: the points that see all of it.
#pragma once

#include "geometry/ring.h"

typedef struct {
    tc_ring corners;  ///< counter-clockwise; one for a point, two for a segment, none if empty
    int witnesses[3]; ///< if it is empty: ascending edges whose inner half-planes share no point
} tc_kernel;

/// `ring` is simple and counter-clockwise. Exact but for the rounding of the corners. O(n log n).
tc_kernel tc_ring_kernel(tc_arena *arena, tc_ring ring);
