// Making a closed surface survive a file that knows points only by their coordinates.
#pragma once

#include "mesh/surface.h"

/// Rounds the points of a closed surface to floats, so that welding equal ones would give a
/// manifold: no two are equal, and each edge has one side each way. Where sheets touch, that takes
/// a point more, or a move by a few units in the last place of x. O(n log n).
/// Returns, for each facet, the one that it was or was part of.
tc_ints tc_round_to_floats(tc_arena *arena, tc_surface *surface);
