#include "write/page/pieces.h"

#include <assert.h>
#include <stdlib.h>

// The caller is lent the items' own arrays.
static_assert(sizeof(tc_vec3) == 3 * sizeof(double), "points are packed");
static_assert(sizeof(int) == sizeof(uint32_t), "corners have 32 bits");
static_assert((int)TC_TRIANGLE_PLAIN == TC_FACET_PLAIN &&
                  (int)TC_TRIANGLE_SPANNED == TC_FACET_SPANNED &&
                  (int)TC_TRIANGLE_SUPPORTED == TC_FACET_SUPPORTED,
              "marks have their public values");

static tc_piece_arrays lend(tc_arena *arena, const tc_print_item *item) {
    const tc_surface *surface = &item->surface;
    return (tc_piece_arrays){
        .name = item->name,
        .points = (const double *)surface->points.at,
        .point_count = (size_t)surface->points.count,
        .triangles = (const uint32_t *)surface->corners.at,
        .triangle_count = (size_t)facet_count(surface),
        .marks = item->marks ? item->marks : TC_NEW(arena, unsigned char, facet_count(surface)),
        .plate = item->plate,
        .needs_support = item->needs_support};
}

tc_pieces *tc_pieces_create(const tc_mesh *mesh, const tc_profile *profile,
                            const tc_options *options, tc_error *error) {
    tc_pieces *pieces = calloc(1, sizeof *pieces);
    if (!pieces) {
        tc_conclude(false, &TC_NO_MEMORY, mesh->source.file, error);
        return NULL;
    }
    tc_arena *arena = &pieces->arena;
    pieces->plan = tc_plan_prints(arena, mesh, profile, options, &pieces->items, error);
    for (int i = 0; pieces->plan && i < pieces->items.count; i++)
        TC_PUSH(arena, pieces->meshes, lend(arena, &pieces->items.at[i]));
    if (pieces->plan && tc_conclude(true, arena, mesh->source.file, error))
        return pieces;
    tc_pieces_free(pieces);
    return NULL;
}

void tc_pieces_free(tc_pieces *pieces) {
    if (!pieces)
        return;
    tc_arena_free(&pieces->arena);
    tc_plan_free(pieces->plan);
    free(pieces);
}

const tc_plan *tc_pieces_plan(const tc_pieces *pieces) {
    return pieces->plan;
}

const tc_piece_arrays *tc_pieces_mesh(const tc_pieces *pieces, int index) {
    return index >= 0 && index < pieces->meshes.count ? &pieces->meshes.at[index] : NULL;
}
