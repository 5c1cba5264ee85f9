// The room between two nested rings, as a sleeve with pockets.
#pragma once

#include "outline/sleeve/sleeve.h"

/// Both rings are simple and counter-clockwise, and they may touch. Returns false if `inner` leaves
/// `outer`, with a point where it does in `place`. Exact, O(n log n).
bool tc_annulus(tc_arena *arena, tc_ring inner, tc_ring outer, tc_sleeve *sleeve, tc_vec2 *place);
