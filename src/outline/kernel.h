// The kernel of a simple polygon: the points that see all of it.
#pragma once

#include "geometry/meeting.h"

typedef struct {
    tc_ring corners;  ///< counter-clockwise; one for a point, two for a segment, none if empty
    int witnesses[3]; ///< if it is empty: ascending edges whose inner half-planes share no point
} tc_kernel;

typedef TC_LIST(tc_arrow) tc_arrows;

/// What is on the left of all `lines`, whose directions do not fit into half a turn. The witnesses
/// are indices of lines. Exact but for the rounding of the corners. O(n log n).
tc_kernel tc_intersect_half_planes(tc_arena *arena, tc_arrows lines);

/// `ring` is simple and counter-clockwise.
tc_kernel tc_ring_kernel(tc_arena *arena, tc_ring ring);
