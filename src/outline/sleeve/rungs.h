// A sleeve that follows a ring, made of rungs that stand across it.
#pragma once

#include "outline/sleeve/sleeve.h"

typedef struct {
    tc_sleeve sleeve; ///< rung g is the posts 2g and 2g + 1
    int *corners;     ///< the corner of the ring at which each rung stands, ascending
} tc_rungs;

/// Any ring that goes round in the sleeve passes within `radii[i]` of corner i, and neither ring
/// strays from the other by more than the largest radius. A radius may be 0. The sleeve is empty if
/// none was found. O(n log n).
tc_rungs tc_rungs_along(tc_arena *arena, tc_ring ring, const double *radii);
