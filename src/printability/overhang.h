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
    return asin(range_clamp((tc_range){-1, 1}, -v3_dot(face->normal, up)));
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

/// Checks every facet of `piece`, which is borrowed.
tc_rest tc_piece_rest(const tc_piece *piece, tc_build build);

/// How far the sines of the leans of a patch's facets can be from that of its face. On a flat face
/// any difference is noise.
static inline double patch_bend(const tc_solid *solid, const tc_patch *patch) {
    return patch_face(solid, patch)->curved ? patch->bend : 0;
}

/// The verdict gives each face all its slack. Once support is needed anyway, it is measured with no
/// more than this: under a round bar, one degree makes a difference of 6 %.
#define TC_SUPPORT_SLACK (0.05 * TC_DEGREE)

typedef enum {
    TC_NO_FACET,
    TC_SOME_FACETS, ///< or it is not known without asking each
    TC_EVERY_FACET
} tc_need;

/// Which of the facets that the piece has of a patch need support.
tc_need tc_patch_need(const tc_rest *rest, const tc_patch *patch);

/// Whether the triangle that a walk is at is too steep and not on the bed.
bool tc_needs_support(const tc_rest *rest, const tc_walk *walk);

/// The length of the narrowest rectangle round all that touches the bed. An area divided by this is
/// the width of the strip that it amounts to.
double tc_contact_length(tc_arena *arena, const tc_rest *rest);

typedef struct {
    tc_vec3 point;
    int ends[2]; ///< of the solid's edge that it is on; the same if it is a point of the solid
} tc_tip;

typedef TC_LIST(tc_tip) tc_tips;

/// The downward tips of `piece` from the level `floor` up.
tc_tips tc_downward_tips(tc_arena *arena, const tc_piece *piece, tc_vec3 up, double floor);

/// The points of the piece that would start in mid-air.
tc_tips tc_hanging_tips(tc_arena *arena, const tc_rest *rest);

/// The volume of the columns from too-steep surface down to the bed or the piece. It is exact where
/// all of them reach the bed, and otherwise estimated from `samples` columns.
double tc_support_volume(tc_arena *arena, const tc_rest *rest, int samples);
