// How a piece rests on the bed, and what of it overhangs.
#pragma once

#include "mesh/piece.h"

/// A build direction, with the overhang that is allowed.
typedef struct {
    tc_vec3 up;
    double allowance;
    double sine; ///< of the allowance
} tc_build;

static inline tc_build tc_build_along(tc_vec3 up, double allowance) {
    return (tc_build){up, allowance, sin(allowance)};
}

/// How far from vertical a face leans while facing down. It is negative if it faces up.
static inline double face_lean(const tc_face *face, tc_vec3 up) {
    return asin(fmax(-1, fmin(1, -v3_dot(face->normal, up))));
}

/// Whether a face leans too far, even when it is given `share` of its slack.
static inline bool face_is_steep(const tc_face *face, tc_build build, double share) {
    double excess = -v3_dot(face->normal, build.up) - build.sine, slack = share * face->slack;
    return excess > 0 && (excess > slack || face_lean(face, build.up) > build.allowance + slack);
}

/// A piece placed on the bed.
typedef struct {
    const tc_piece *piece;
    tc_build build;
    tc_range levels;      ///< of the piece along `up`; the bed is at the lowest
    double contact_area;  ///< with the bed
    double steep_area;    ///< of all that is too steep, seen from below
    bool steep_at_bed;    ///< whether some of that reaches the bed, where supports form a base
    double overhang_sine; ///< of the largest lean off the bed
    bool cut_is_steep;
    bool too_steep; ///< whether any face is, or those within their slack add up to a ledge
} tc_rest;

/// Checks every facet of `piece`, which is borrowed. O(n).
tc_rest tc_piece_rest(const tc_piece *piece, tc_build build);

/// Whether a facet of the piece is too steep and not on the bed.
bool tc_needs_support(const tc_rest *rest, int facet);

/// The length of the narrowest rectangle round all that touches the bed. An area divided by this is
/// the width of the strip that it amounts to.
double tc_contact_length(tc_arena *arena, const tc_rest *rest);

/// The points of the piece that would start in mid-air. O(n), and a sort of the local minima.
tc_ints tc_hanging_tips(tc_arena *arena, const tc_rest *rest);

/// Every downward tip of `piece`, including any that the bed would hold.
tc_ints tc_downward_tips(tc_arena *arena, const tc_piece *piece, tc_vec3 up);

/// The volume of the columns from too-steep surface down to the bed or the piece. It is exact where
/// all of them reach the bed, and otherwise estimated from `samples` columns.
double tc_support_volume(tc_arena *arena, const tc_rest *rest, int samples);
