// Gives a cut piece a mesh of its own.
#include "mesh/cut.h"

typedef struct {
    tc_arena *arena;
    const tc_piece *piece; ///< that the current facet is clipped to
    int *point_copies;     ///< for each of the solid's points, one more than its copy's index, or 0
    int *side_points;      ///< the same for the point where each side crosses the plane
    tc_surface surface;
    tc_ints face_of;
} copier;

/// The index in the mesh of corner `k` of a shard.
static int copy_corner(copier *c, const tc_shard *shard, int k) {
    const tc_solid *solid = c->piece->solid;
    int side = shard->sides[k];
    int *copy = shard->crossing[k] ? &c->side_points[side]
                                   : &c->point_copies[side_tail(&solid->surface, side)];
    if (!*copy) {
        tc_vec3 at = shard->at[k];
        TC_PUSH(c->arena, c->surface.points,
                shard_is_on_cut(c->piece, shard, k) ? plane_foot(c->piece->cut, at) : at);
        *copy = c->surface.points.count;
        for (int other = solid->around[side]; shard->crossing[k] && other != side;
             other = solid->around[other])
            c->side_points[other] = *copy;
    }
    return *copy - 1;
}

static void copy_facet(copier *c, int facet) {
    tc_shard shard;
    tc_clip_facet(c->piece, facet, &shard);
    for (int k = 2; k < shard.count; k++) {
        int corners[3] = {0, k - 1, k};
        for (int i = 0; i < 3; i++)
            TC_PUSH(c->arena, c->surface.corners, copy_corner(c, &shard, corners[i]));
        TC_PUSH(c->arena, c->face_of, c->piece->solid->face_of[facet]);
    }
}

tc_piece_mesh tc_mesh_with_step(tc_arena *arena, const tc_piece *piece, tc_plane step,
                                const bool *on_step) {
    const tc_piece stepped = {.solid = piece->solid, .is_cut = true, .cut = step};
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = piece->solid;
    copier c = {.arena = arena,
                .point_copies = TC_NEW(&scratch, int, solid->surface.points.count),
                .side_points = TC_NEW(&scratch, int, solid->surface.corners.count)};
    for (int facet = 0; facet < facet_count(&solid->surface) && !tc_exhausted(arena); facet++) {
        c.piece = on_step && on_step[facet] ? &stepped : piece;
        copy_facet(&c, facet);
    }
    tc_arena_free(&scratch);
    return tc_exhausted(arena) ? (tc_piece_mesh){0} : (tc_piece_mesh){c.surface, c.face_of.at};
}

tc_piece_mesh tc_mesh_of_piece(tc_arena *arena, const tc_piece *piece) {
    return tc_mesh_with_step(arena, piece, piece->cut, NULL);
}
