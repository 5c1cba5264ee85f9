// A tree of cuts, laid out as the lists that a plan gives: its cuts, and its pieces with their
// names.
#pragma once

#include "assembly/sketch.h"
#include "joint/lap.h"
#include "planner/tree.h"
#include "printer/bed.h"
#include "terracut/joints.h"

enum {
    TC_NAME_ROOM = 16
};

typedef struct {
    tc_plane plane;
    tc_cut_info info;
    tc_cut_role role;
    tc_joint_kind joint;
    const tc_lap *lap; ///< if that is its kind
    tc_vec3 axis;      ///< of its object
    bool across, crosses_limb;
    tc_run sides[2]; ///< the pieces on the side that its normal points to, and on the other
} tc_listed_cut;

/// What is printed in one go.
typedef struct {
    char name[TC_NAME_ROOM];
    char letters[TC_NAME_ROOM /
                 2]; ///< its name without a number, which the lengths of a piece share
    int letter;      ///< the same, counted from 0
    tc_outcome outcome;
    tc_vec3 axis; ///< of its object
    bool stands, rests_on_joint;
    tc_frame bed;      ///< its origin is at the level of the bed, and w is up
    tc_footprint load; ///< with the footprint in that frame
    tc_piece_info info;
    tc_sketch sketch; ///< in an alternative, only the outline of a piece that does not lie level
    tc_spot thin;     ///< only in the plan: the widest skin that a seam or a shave leaves of it
} tc_listed_piece;

typedef struct {
    TC_LIST(tc_listed_cut) cuts; ///< each before those on its sides
    TC_LIST(tc_listed_piece) pieces;
    int letters;
    bool has_objects; ///< whether a cut parts separate objects, which no one view describes
} tc_parts_list;

/// Lists the tree. A cut is given by its point that is nearest to `origin`, or if it is across, by
/// that on the axis through there. The pieces are not measured yet.
tc_parts_list tc_list_parts(tc_arena *arena, const tc_tree *tree, tc_vec3 origin);

/// 1 if a piece is on the side that the normal of `cut` points to, -1 if it is on the other, and 0
/// if that cut is made elsewhere.
static inline int tc_side_of_cut(const tc_parts_list *list, int piece, int cut) {
    const tc_run *sides = list->cuts.at[cut].sides;
    return (piece >= sides[0].first && piece < sides[0].end) -
           (piece >= sides[1].first && piece < sides[1].end);
}

/// The plane of `cut`, with its normal pointing into a piece that it applies to.
static inline tc_plane tc_plane_into(const tc_parts_list *list, int piece, int cut) {
    tc_plane plane = list->cuts.at[cut].plane;
    return tc_side_of_cut(list, piece, cut) < 0 ? plane_reverse(plane) : plane;
}

/// The N of a scarf of 1 in N.
static inline double cut_slope(const tc_listed_cut *cut) {
    return v3_length(v3_cross(cut->plane.normal, cut->axis)) /
           fabs(v3_dot(cut->plane.normal, cut->axis));
}

/// Makes a lap a flat joint.
static inline void cut_drop_lap(tc_listed_cut *cut) {
    cut->lap = NULL;
    cut->joint = TC_BUTT;
}
