// Terrains, and the lines that split a polygon into two of them, after Ilinkin, Janardan and Smid,
// "Terrain polygon decomposition with application to layered manufacturing" (2002).
//
// A polygon is a terrain on one of its edges, the base, when no other edge faces down by more than
// the allowance and no tip hangs in the air. With no allowance, this is the paper's terrain.
#pragma once

#include "geometry/ring.h"

typedef struct {
    tc_ring ring;     ///< simple and counter-clockwise, with no collinear corners
    double allowance; ///< how far from vertical an edge may overhang: under a quarter turn
    double tolerance; ///< a positive length by which any corner may be out of place
    /// The least thickness that holds a piece together: a corner nearer to a cut than this is on
    /// it. It is well above the tolerance, which a long chord magnifies.
    double neck;
} tc_terrain_problem;

enum {
    TC_LEFT,
    TC_RIGHT
};

/// `cut`, run so that the piece on `side` of it is on its left.
static inline tc_line cut_for(tc_line cut, int side) {
    return side == TC_LEFT ? cut : line_reverse(cut);
}

/// A band of parallel lines that each leave two terrains.
typedef struct {
    double angle;
    tc_range offsets; ///< if only one line will do, both ends are that line's
    double bases[2];  ///< the direction of each piece's base, with the piece on its left
    bool on_cut[2];   ///< whether that base lies in the line
} tc_split;

typedef TC_LIST(tc_split) tc_splits;

/// The directions of all the edges on which the polygon is a terrain. O(n) for a given allowance.
tc_reals tc_terrain_bases(tc_arena *arena, tc_terrain_problem problem);

/// Splits whose pieces both rest on the cut: one from each stretch of directions that has any.
/// O(n log n) queries and updates.
tc_splits tc_common_base_splits(tc_arena *arena, tc_terrain_problem problem);

/// Splits in which a piece rests on an edge of the polygon. The boundary is divided into about
/// `stretches` stretches, and each pair of them that has a split yields one. So one is found if any
/// exists, with one exception: among edges shorter than 64 necks, a pair of stretches is given up
/// after 16 lines that pinch a piece. A caller that checks only some of the splits, or only some
/// lines of their bands, may miss more. O(n^2 log n), and O(n) where the bases rule a split out.
tc_splits tc_general_splits(tc_arena *arena, tc_terrain_problem problem, int stretches);

/// The band `offsets`, or the one line through its middle if it is closed or nearly so.
static inline tc_range tc_split_offsets(tc_range offsets, double tolerance) {
    return range_width(offsets) > 2 * tolerance ? offsets : range_around(range_middle(offsets), 0);
}
