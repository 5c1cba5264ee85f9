// Sections with any number of corners that put the splits to work, beside those of random.h.
#pragma once

#include "geometry/ring.h"

/// A gear with eight corners to a tooth, whose flanks turn by up to 30 degrees from the circle. If
/// they `fade` towards the x axis, that is a common base with no allowance.
tc_ring knurl_polygon(tc_arena *arena, int count, bool fade);

/// A bar with teeth on both sides, whose flanks overhang by the given slope, or taper if it is
/// negative.
tc_ring double_comb_polygon(tc_arena *arena, int count, double overhang);

/// Up to one turn of a spiral, closed by a straight edge.
tc_ring snail_polygon(tc_arena *arena, int count, double turns);

/// An S of two hooks that reach so far past each other that a cut must run almost along the web. An
/// allowance of 45 degrees allows its zigzags up to a `slope` of 0.85, but from about 0.7 on, every
/// such line meets them three times or more.
tc_ring deep_rail_polygon(tc_arena *arena, int count, double slope);

/// The same with a straight web, whose zigzags let a broad family of lines through, but each nearer
/// than `neck` to a reflex corner. This is the worst input known for the general split.
tc_ring pinched_rail_polygon(tc_arena *arena, int count, double *neck);
