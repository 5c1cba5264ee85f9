// Carries a plan out on the mesh.
#include "assembly/piece_meshes.h"

#include "mesh/rounding.h"

#include <string.h>

typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    tc_rules rules;
    const tc_placed_option *placed;
    tc_print_items *items;
} workshop;

/// Copies `surface` to its place on the bed. What is on the bed but for rounding is put on it.
static void add_item(const workshop *w, const tc_listed_piece *piece, const tc_surface *surface,
                     const unsigned char *marks) {
    tc_print_item item = {.plate = piece->info.plate,
                          .needs_support = !piece->outcome.support_free,
                          .rests_on_joint = piece->rests_on_joint};
    memcpy(item.name, piece->name, sizeof item.name);
    for (int i = 0; i < surface->points.count; i++) {
        tc_vec3 at = tc_on_bed(&piece->info, surface->points.at[i]);
        TC_PUSH(w->arena, item.surface.points,
                (tc_vec3){at.x, at.y, at.z < w->solid->tolerance / 64 ? 0 : at.z});
    }
    for (int side = 0; side < surface->corners.count; side++)
        TC_PUSH(w->arena, item.surface.corners, side_tail(surface, side));
    tc_ints origins = tc_round_to_floats(w->arena, &item.surface);
    unsigned char *own = marks ? TC_NEW(w->arena, unsigned char, origins.count) : NULL;
    for (int facet = 0; own && facet < origins.count; facet++)
        own[facet] = marks[origins.at[facet]];
    item.marks = own;
    TC_PUSH(w->arena, *w->items, item);
}

static const unsigned char *marks_of(const workshop *w, const tc_piece *piece, tc_vec3 up) {
    tc_arena scratch = tc_scratch(w->arena);
    const tc_solid *solid = piece->solid;
    tc_pose pose = tc_piece_pose(piece, tc_build_along(up, w->rules.allowance));
    tc_examine(&scratch, &pose, w->rules, 0);
    unsigned char *marks = TC_NEW(w->arena, unsigned char, facet_count(&solid->surface));
    for (int id = 0; marks && id < solid->patches.count; id++)
        for (tc_walk walk = walk_patch(piece, &solid->patches.at[id]); walk_on(&walk);)
            marks[walk.facet] = (unsigned char)tc_mark_of(&pose, &walk);
    tc_arena_free(&scratch);
    return marks;
}

static void add_piece(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    const workshop *w = context;
    const tc_listed_piece *own = &w->placed->parts.pieces.at[number];
    bool is_plain = own->outcome.support_free && !own->outcome.relies;
    add_item(w, own, &piece->solid->surface,
             is_plain ? NULL : marks_of(w, piece, leaf->outcome.up));
}

static tc_points3 pockets_of(void *context, tc_arena *arena, int cut, int side) {
    return tc_pockets_in(arena, &((const workshop *)context)->placed->pins, cut, side);
}

tc_plan *tc_plan_prints(tc_arena *arena, const tc_mesh *mesh, const tc_profile *profile,
                        const tc_options *options, tc_print_items *items, tc_error *error) {
    *items = (tc_print_items){0};
    tc_plan *plan = tc_plan_create_with(mesh, profile, options, error);
    if (!plan)
        return NULL;
    workshop w = {arena, &mesh->solid, tc_rules_of(profile), plan->options.at, items};
    tc_cut_up(arena, &(tc_cutter){add_piece, pockets_of, .context = &w}, w.solid, w.placed->tree);
    if (w.placed->pins.list.count > 0) {
        tc_surface loose = tc_weld(arena, tc_loose_pins(arena, &w.placed->pins, profile));
        add_item(&w, &w.placed->loose_pins, &loose, NULL);
    }
    if (tc_conclude(true, arena, mesh->source.file, error))
        return plan;
    tc_plan_free(plan);
    return NULL;
}
