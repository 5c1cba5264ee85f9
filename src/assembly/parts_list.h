// A tree of cuts, laid out as the lists that a plan gives: its cuts, and its pieces with their
// names.
#pragma once

#include "assembly/sketch.h"
#include "planner/cutter.h"
#include "printer/bed.h"

typedef struct {
    tc_plane plane;
    tc_cut_info info;
    bool across, for_bed;
    tc_run sides[2]; ///< the pieces on the side that its normal points to, and on the other
} tc_listed_cut;

/// What is printed in one go.
typedef struct {
    char name[16];
    int letter; ///< from 0; the lengths of one piece share it
    tc_outcome outcome;
    bool stands, rests_on_joint;
    tc_frame bed;      ///< its origin is at the level of the bed, and w is up
    tc_footprint load; ///< with the footprint in that frame
    tc_piece_info info;
    tc_sketch sketch; ///< in an alternative, only the outline of a standing piece
} tc_listed_piece;

typedef struct {
    TC_LIST(tc_listed_cut) cuts; ///< each before those on its sides
    TC_LIST(tc_listed_piece) pieces;
    int letters;
} tc_parts_list;

/// Lists the tree, and measures each piece on the mesh. The pieces are on no plate yet.
tc_parts_list tc_list_parts(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                            tc_rules rules, bool with_sketches);

/// 1 if a piece is on the side that the normal of `cut` points to, -1 if it is on the other, and 0
/// if that cut is made elsewhere. Every cut between the lengths of a piece applies to all of them.
int tc_side_of_cut(const tc_parts_list *list, int piece, int cut);

/// The plane of `cut`, with its normal pointing into a piece that it applies to.
static inline tc_plane tc_plane_into(const tc_parts_list *list, int piece, int cut) {
    tc_plane plane = list->cuts.at[cut].plane;
    return tc_side_of_cut(list, piece, cut) < 0 ? plane_reverse(plane) : plane;
}
