// The whole of a solid, or the part of it on one side of a plane.
//
// A piece is no copy. It knows which of the solid's patches it has, and the few that the plane
// crosses are clipped as they are visited. The surface of a cut piece is left open at the plane.
#pragma once

#include "geometry/ring.h"
#include "mesh/solid.h"

typedef struct {
    const tc_solid *solid;
    double volume;
    bool is_cut;
    tc_plane cut; ///< its normal points into the piece
    double cut_area;
    tc_points3 rim; ///< the points on the cut, moved onto its plane, some of them repeated
    /// What the piece has of each patch: the patch's own measure, a lesser one, or NULL.
    const tc_measure **shares;
    tc_points3 corners; ///< the solid's points that are behind the cut, if it has few
    tc_ints crossed;    ///< the patches that have a lesser one
} tc_piece;

static inline tc_piece tc_piece_whole(const tc_solid *solid) {
    return (tc_piece){.solid = solid, .volume = solid->volume};
}

/// The piece on the side that the normal points to. Points within the tolerance lie on the plane,
/// and a facet in the plane stays with the material that it bounds.
tc_piece tc_piece_cut(tc_arena *arena, const tc_solid *solid, tc_plane plane);

/// The first step of that. The piece has no rim, volume or cut area, and the shares of the crossed
/// patches are not measured. The measures of the others are added to `whole`.
tc_piece tc_piece_unclipped(tc_arena *arena, const tc_solid *solid, tc_plane plane,
                            tc_measure *whole);

/// A point of the cut near the part, from the solid's anchor. Cones from it to the open surface add
/// up to the piece.
static inline tc_vec3 piece_apex(const tc_piece *piece) {
    return v3_sub(plane_foot(piece->cut, piece->solid->centroid), solid_anchor(piece->solid));
}

/// A copy of a piece's open surface, with the points of its rim moved onto the plane.
typedef struct {
    tc_surface surface;
    const int *face_of; ///< each facet: the solid's face that it is part of
} tc_piece_mesh;

/// O(n).
tc_piece_mesh tc_mesh_of_piece(tc_arena *arena, const tc_piece *piece);

/// How far `point` is behind the cut: 0 on it, and negative outside the piece.
static inline double piece_depth(const tc_piece *piece, tc_vec3 point) {
    double height = piece->is_cut ? plane_height(piece->cut, point) : INFINITY;
    return fabs(height) > piece->solid->tolerance ? height : 0;
}

/// The face that would close a cut piece.
static inline tc_face piece_cut_face(const tc_piece *piece) {
    return (tc_face){.normal = v3_scale(piece->cut.normal, -1),
                     .area = piece->cut_area,
                     .slack = atan2(piece->solid->tolerance * piece->solid->size, piece->cut_area)};
}

/// What the piece has of a patch, or NULL if that is nothing.
static inline const tc_measure *piece_share(const tc_piece *piece, const tc_patch *patch) {
    return piece->shares ? piece->shares[patch - piece->solid->patches.at] : &patch->measure;
}

/// Whether all of a patch is in the piece and clear of the cut.
static inline bool piece_has_all(const tc_piece *piece, const tc_patch *patch) {
    return piece_share(piece, patch) == &patch->measure;
}

/// Whether the piece may have some of what is in `box`.
static inline bool piece_may_reach(const tc_piece *piece, const tc_cuboid *box) {
    return !piece->is_cut || cuboid_extent(box, piece->cut.normal).high >=
                                 piece->cut.offset - piece->solid->tolerance;
}

/// Whether a point at which the facets' normals are within `splay` of `normal` may be further along
/// the unit vector `direction` than its neighbours. That direction is then a sum of those normals,
/// and so no further from `normal` than they are, as long as they keep to a hemisphere.
static inline bool may_peak(tc_vec3 normal, double splay, tc_vec3 direction) {
    const double HEMISPHERE = 1.4, ROUNDING = 1e-9;
    tc_vec3 apart = v3_sub(normal, direction);
    return splay >= HEMISPHERE || v3_dot(apart, apart) <= splay * splay + ROUNDING;
}

/// The part of one of the solid's facets that is in a piece: a convex polygon, or nothing.
typedef struct {
    int count;
    tc_vec3 at[4];
    int sides[4];     ///< of the solid, on which the corners lie
    bool crossing[4]; ///< whether a corner is where its side crosses the cut, or else the tail
} tc_shard;

void tc_clip_facet(const tc_piece *piece, int facet, tc_shard *shard);

static inline bool shard_is_on_cut(const tc_piece *piece, const tc_shard *shard, int corner) {
    return shard->crossing[corner] || piece_depth(piece, shard->at[corner]) == 0;
}

/// Steps through the triangles that a piece has of a patch.
typedef struct {
    const tc_piece *piece;
    bool clips;
    int facet, end; ///< the solid's facet that the current triangle is part of, and where to stop
    tc_triangle triangle;
    tc_shard shard;
} tc_walk;

static inline tc_walk walk_patch(const tc_piece *piece, const tc_patch *patch) {
    return (tc_walk){.piece = piece,
                     .clips = !piece_has_all(piece, patch),
                     .facet = patch->facets.first - 1,
                     .end = patch->facets.end};
}

bool tc_walk_clipped(tc_walk *walk);

/// Moves to the next triangle, or returns false if there is none.
static inline bool walk_on(tc_walk *walk) {
    if (walk->clips)
        return tc_walk_clipped(walk);
    if (++walk->facet == walk->end)
        return false;
    walk->triangle = facet_triangle(&walk->piece->solid->surface, walk->facet);
    return true;
}

/// The range of `point . direction` over the piece.
tc_range tc_piece_extent(const tc_piece *piece, tc_vec3 direction);

/// The same over all of a solid.
static inline tc_range tc_solid_extent(const tc_solid *solid, tc_vec3 direction) {
    return tc_piece_extent(&(tc_piece){.solid = solid}, direction);
}

/// The convex hull of the piece, projected along the frame's w.
tc_ring tc_piece_shadow(tc_arena *arena, const tc_piece *piece, const tc_frame *frame);

/// Whether a cut piece has something in it, and no body of the solid has more than one part in it.
/// Parts that meet only on the plane, or only at a point, are separate.
bool tc_piece_holds_together(tc_arena *arena, const tc_piece *piece);

/// Whether a piece that holds together still would with `thickness` planed off its cut face.
bool tc_piece_holds_planed(tc_arena *arena, const tc_piece *piece, double thickness);

/// The area of surface that runs within 30 degrees of the cut and nearer to it than `thickness`.
/// The wedge of a scarf, down to 1 in 12, is left out.
double tc_piece_skin_area(const tc_piece *piece, double thickness);
