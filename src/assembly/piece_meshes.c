// Carries a plan out on the mesh.
#include "assembly/piece_meshes.h"

#include "assembly/plates.h"
#include "mesh/rounding.h"

#include <string.h>

typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    tc_rules rules;
    const tc_placed_option *placed;
    tc_print_items *items;
} workshop;

static void add_copies(const workshop *w, int number, tc_print_item *item) {
    const tc_copy *first = &w->placed->copies.at[(ptrdiff_t)number * w->placed->sets];
    for (const tc_copy *copy = first; copy < first + w->placed->sets; copy++) {
        double turn = copy->load.turn - first->load.turn;
        TC_PUSH(
            w->arena, item->copies,
            (tc_print_copy){copy->load.plate, turn,
                            v2_sub(copy->load.shift, v2_turn(first->load.shift, v2_along(turn)))});
    }
}

/// Copies `surface` to its place on the bed. What is on the bed but for rounding is put on it.
static void add_item(const workshop *w, int number, const tc_surface *surface,
                     const unsigned char *marks) {
    const tc_listed_piece *piece = placed_item(w->placed, number);
    tc_print_item item = {.plate = piece->info.plate,
                          .needs_support = !piece->outcome.support_free,
                          .rests_on_joint = piece->rests_on_joint};
    for (int cut = 0; cut < w->placed->parts.cuts.count; cut++)
        item.has_scarf |= w->placed->parts.cuts.at[cut].joint == TC_SCARF &&
                          tc_side_of_cut(&w->placed->parts, number, cut) != 0;
    add_copies(w, number, &item);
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
    add_item(w, number, &piece->solid->surface,
             is_plain ? NULL : marks_of(w, piece, leaf->outcome.up));
}

static tc_fittings fittings_of(void *context, tc_arena *arena, int cut, int side) {
    return tc_fittings_of(arena, ((const workshop *)context)->placed, cut, side);
}

tc_print_items tc_make_prints(tc_arena *arena, const tc_solid *solid, const tc_profile *profile,
                              const tc_placed_option *placed) {
    tc_print_items items = {0};
    workshop w = {arena, solid, tc_rules_of(profile), placed, &items};
    tc_cut_up(arena, &(tc_cutter){add_piece, fittings_of, .context = &w}, solid, placed->tree);
    if (placed->loose_facets.count > 0) {
        tc_surface loose = tc_weld(arena, placed->loose_facets);
        add_item(&w, placed->parts.pieces.count, &loose, NULL);
    }
    return items;
}

tc_plan *tc_plan_prints(tc_arena *arena, const tc_mesh *mesh, const tc_profile *profile,
                        const tc_options *options, tc_print_items *items, tc_error *error) {
    *items = (tc_print_items){0};
    tc_plan *plan = tc_plan_create_with(mesh, profile, options, error);
    if (!plan)
        return NULL;
    *items = tc_make_prints(arena, &mesh->solid, profile, plan->options.at);
    if (tc_conclude(true, arena, mesh->source.file, error))
        return plan;
    tc_plan_free(plan);
    return NULL;
}
