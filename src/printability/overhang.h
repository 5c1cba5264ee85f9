// How a piece rests on the bed, and what of it overhangs.
#pragma once

#include "mesh/piece.h"
#include "printability/rules.h"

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

typedef enum {
    TC_STEEP,       ///< connected surface that leans too far
    TC_KEEL,        ///< a shallow edge under two faces that are steep enough
    TC_FAST_CORNER, ///< a fast corner: a steeper edge, which may yet leave the carried material
                    ///< behind
    TC_TIP          ///< a point that starts in mid-air
} tc_overhang_kind;

/// Why an overhang needs support.
typedef enum {
    TC_NO_LIMIT,       ///< it needs none, or tc_explain_overhang() has not been asked
    TC_LONG_BRIDGE,    ///< strands could cross it, if `bridge_mm` were larger
    TC_WIDE_BORE,      ///< its flanks meet, but jut further than `bore_mm` allows
    TC_WIDE_LEDGE,     ///< nothing holds its far side, and it juts further than `ledge_mm`
    TC_MID_AIR,        ///< it starts with nothing beside it
    TC_OUT_OF_EFFORT,  ///< slicing ended before it was proved
    TC_BASE_TOO_NARROW ///< the piece stands on its supports
} tc_limit;

/// A place where the slopes alone do not carry a piece. The layers there may or may not print.
typedef struct {
    tc_overhang_kind kind;
    tc_range levels;  ///< along `up`
    tc_ints patches;  ///< that steep surface is in; none if it is the cut face
    tc_vec3 ends[2];  ///< of an edge; otherwise one of its points, twice
    double area;      ///< of steep surface
    double sine;      ///< of its largest lean
    bool has_tip;     ///< whether it is an edge that starts in mid-air
    bool supported;   ///< whether it needs support
    tc_leeway relies; ///< if not, what it takes to print it
    tc_limit limit;   ///< if so, why
    double needed; ///< about the length that a bridge, bore or ledge would have to be allowed; or 0
} tc_overhang;

typedef TC_LIST(tc_overhang) tc_overhangs;

/// Whether it could print with no bridge, bore or ledge: a keel may be too short to matter, and a
/// corner may keep up.
static inline bool overhang_may_be_harmless(const tc_overhang *overhang) {
    return (overhang->kind == TC_KEEL || overhang->kind == TC_FAST_CORNER) && !overhang->has_tip;
}

static inline double overhang_length(const tc_overhang *overhang) {
    return v3_length(v3_sub(overhang->ends[1], overhang->ends[0]));
}

static inline tc_vec3 overhang_point(const tc_overhang *overhang) {
    return v3_mix(overhang->ends[0], overhang->ends[1], 0.5);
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
    double gentle_sine;   ///< the same among the faces that are not too steep
    bool cut_is_steep;
    bool too_steep;         ///< whether any face is, or those within their slack add up to a ledge
    tc_overhangs overhangs; ///< once they have been looked for
    const int *overhang_of; ///< each patch, counted from 1; NULL until then
    tc_ints spanned;        ///< the steep overhangs that an examination has found to be carried
} tc_pose;

/// Judges the slope of every facet of `piece`, which is borrowed.
tc_pose tc_piece_pose(const tc_piece *piece, tc_build build);

/// A frame on the bed, under the solid's centroid, whose w is up.
static inline tc_frame tc_bed_of(const tc_pose *pose) {
    tc_plane bed = {pose->build.up, pose->levels.low};
    return tc_frame_around(plane_foot(bed, pose->piece->solid->centroid), bed.normal);
}

/// How far the sines of the leans of a patch's facets can be from that of its face. On a flat face
/// any difference is noise.
static inline double patch_bend(const tc_solid *solid, const tc_patch *patch) {
    return patch->bend > 0 && patch_face(solid, patch)->curved ? patch->bend : 0;
}

/// The verdict gives each face all its slack. Once support is needed anyway, it is measured with no
/// more than this: under a round bar, one degree makes a difference of 6 %.
#define TC_SUPPORT_SLACK (0.05 * TC_DEGREE)

typedef enum {
    TC_NO_FACET,
    TC_SOME_FACETS, ///< or it is not known without asking each
    TC_EVERY_FACET
} tc_need;

/// Which of the facets that the piece has of a patch need support. All that are too steep do, until
/// the layers have shown that their overhang is carried.
tc_need tc_patch_need(const tc_pose *pose, const tc_patch *patch);

/// Whether the triangle that a walk is at needs support.
bool tc_needs_support(const tc_pose *pose, const tc_walk *walk);

/// The length of the narrowest rectangle round all that touches the bed. An area divided by this is
/// the width of the strip that it amounts to.
double tc_contact_length(tc_arena *arena, const tc_pose *pose);

typedef struct {
    tc_vec3 point;
    int facet; ///< of the solid, that has it
} tc_tip;

typedef TC_LIST(tc_tip) tc_tips;

/// The downward tips of `piece` from the level `floor` up.
tc_tips tc_downward_tips(tc_arena *arena, const tc_piece *piece, tc_vec3 up, double floor);

/// The points of the piece that would start in mid-air.
tc_tips tc_hanging_tips(tc_arena *arena, const tc_pose *pose);

/// Adds the keels and fast corners of a piece to `found`, each as far as it runs between the same
/// two faces.
void tc_find_keels(tc_arena *arena, const tc_pose *pose, tc_overhangs *found);

/// Fills in `overhang_of`, and `overhangs` with the steep ones. Each starts as needing support.
void tc_find_steep_regions(tc_arena *arena, tc_pose *pose);

/// Adds the other overhangs to those.
void tc_add_edges_and_tips(tc_arena *arena, tc_pose *pose);

/// Whether the edge from `from` to `to` of the section at `level` of `frame`, with the material on
/// its left, needs support.
bool tc_edge_needs_support(const tc_pose *pose, const tc_frame *frame, double level, tc_vec2 from,
                           tc_vec2 to);

/// The volume of the columns from surface that needs support down to the bed or the piece. It is
/// exact where all of them reach the bed, and otherwise estimated from `samples` columns.
double tc_support_volume(tc_arena *arena, const tc_pose *pose, int samples);

/// Whether some of those columns stand on another body than the one that they hold up.
bool tc_support_joins_bodies(tc_arena *arena, const tc_pose *pose, int samples);
