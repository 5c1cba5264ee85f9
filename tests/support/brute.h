// Terrains and splits straight from their definitions, for small polygons. None of the library's
// algorithms is used.
#pragma once

#include "geometry/ring.h"

/// Cuts `ring` along `line`, if it has exactly one chord there. Piece 0 is on the left. Corners
/// within `snap` lie on the line.
bool brute_cut(tc_arena *arena, tc_ring ring, tc_line line, double snap, tc_ring pieces[2]);

/// Whether `ring`, resting on edge `base`, has no edge that overhangs too far and no hanging tip.
/// Angles may be out by `slack`.
bool brute_is_base(tc_ring ring, int base, double allowance, double slack);

typedef struct {
    bool whole, common_base, general;
} brute_verdict;

/// Tries a line from every cell, edge and vertex of the arrangement of all lines.
brute_verdict brute_splits(tc_ring ring, double allowance);

/// Whether one of the lines through two corners gives a split. It stops at the first. O(n^3) or
/// more.
bool brute_splits_through_corners(tc_ring ring, double allowance);
