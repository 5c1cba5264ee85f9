// What holds an island of a layer that has nothing under it: the carried material beside it.
#pragma once

#include "geometry/overlay.h"

typedef struct {
    tc_arena *arena;
    tc_rings island;
    tc_rings carried; ///< in the same layer; what is far from the island may be left out
    double hair, tolerance;
    long *effort;         ///< see tc_overlay()
    tc_points2 witnesses; ///< some corners of the island
    tc_reals juts;        ///< how far each is from carried material
    tc_range seen;        ///< the range of those
} tc_gap;

/// Fills in the witnesses, which the functions below need.
void tc_gauge_gap(tc_gap *gap);

/// What the island has further than `reach` from carried material.
tc_rings tc_gap_beyond(const tc_gap *gap, double reach);

/// Whether all of the island is within `reach` of carried material.
bool tc_gap_is_within(const tc_gap *gap, double reach);

/// Whether the island adjoins carried material.
bool tc_gap_touches(const tc_gap *gap);

/// Whether each corner that juts further than `ledge` has some of `all` the carried material ahead
/// of it, within `span`. One that has none is a cantilever, which no bridge will ever close.
bool tc_gap_faces_a_wall(const tc_gap *gap, tc_rings all, double ledge, double span);

/// How far the island juts, rounded up to a hundredth of a millimetre. That is known to be at most
/// `bounds.high`, and of no interest under `bounds.low`.
double tc_gap_jut(const tc_gap *gap, tc_range bounds);

typedef struct {
    tc_rings strands; ///< the region that they cover; empty if there is no bridge
    double length;    ///< of the longest
} tc_bridge;

/// Parallel strands of at most `span`, with both ends on carried material, that leave nothing of
/// the island further than `ledge` from themselves or from that material.
tc_bridge tc_bridge_gap(const tc_gap *gap, double span, double ledge);

/// The same with the shortest strands, of the directions that are tried.
tc_bridge tc_shortest_bridge(const tc_gap *gap, double span, double ledge);
