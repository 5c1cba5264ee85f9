// Carries a plan out on the mesh.
#include "assembly/piece_meshes.h"

#include "mesh/rounding.h"
#include "mesh/stock.h"

#include <string.h>

typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    const tc_placed_option *placed;
    tc_print_items *items;
} workshop;

static tc_vec3 vector_at(const double values[3]) {
    return (tc_vec3){values[0], values[1], values[2]};
}

/// Cuts `stock` down to the side of `cut` that `piece` is on, with the pockets in that face.
static void make_cut(const workshop *w, tc_stock *stock, int cut, int piece) {
    const tc_placed_option *placed = w->placed;
    const tc_placed_piece *pieces = placed->pieces.at;
    int sign = tc_side_of_cut(placed, &pieces[piece], cut), side = sign < 0;
    bool lengthwise = cut == 0 && option_pieces(&placed->option) > 1;
    tc_arena scratch = tc_scratch(w->arena);
    tc_points3 pockets = {0};
    for (int i = 0; i < placed->pins.sites.count; i++) {
        const tc_pin *pin = &placed->pins.sites.at[i];
        if (lengthwise || (option_pieces(&placed->option) == 1 && pin->pieces[side] == piece))
            tc_add_pocket(&scratch, &pockets, &placed->pins.form, pin->centre, side);
    }
    tc_vec3 normal = v3_scale(vector_at(placed->cuts.at[cut].normal), sign);
    tc_stock_cut(stock, (tc_plane){normal, v3_dot(normal, vector_at(placed->cuts.at[cut].point))},
                 pockets);
    tc_arena_free(&scratch);
}

/// Copies `surface` to its place on the bed. What is on the bed but for rounding is put on it.
static void add_item(const workshop *w, const tc_placed_piece *piece, const tc_surface *surface) {
    const tc_option *option = &w->placed->option;
    tc_print_item item = {.plate = piece->info.plate,
                          .needs_support = !piece->length.outcome.support_free};
    memcpy(item.name, piece->name, sizeof item.name);
    if (piece != &w->placed->loose_pins && option_pieces(option) > 1)
        item.rests_on_joint = v3_dot(piece->length.pose.w, vector_at(w->placed->cuts.at->normal)) *
                                  tc_side_of_cut(w->placed, piece, 0) >
                              cos(0.1 * TC_DEGREE);
    for (int i = 0; i < surface->points.count; i++) {
        tc_vec3 at = tc_on_bed(&piece->info, surface->points.at[i]);
        TC_PUSH(w->arena, item.surface.points,
                (tc_vec3){at.x, at.y, at.z < w->solid->tolerance / 64 ? 0 : at.z});
    }
    for (int side = 0; side < surface->corners.count; side++)
        TC_PUSH(w->arena, item.surface.corners, side_tail(surface, side));
    if (!tc_exhausted(w->arena))
        tc_round_to_floats(w->arena, &item.surface);
    TC_PUSH(w->arena, *w->items, item);
}

/// Each length is taken off what is left of its half.
static void make_pieces(const workshop *w) {
    tc_stock rest = tc_stock_of(w->arena, w->solid);
    for (int i = 0; i < w->placed->pieces.count && !tc_exhausted(w->arena); i++) {
        const tc_placed_piece *piece = &w->placed->pieces.at[i];
        if (piece->cuts[0] >= 0) {
            make_cut(w, &rest, piece->cuts[0], i);
        } else if (option_pieces(&w->placed->option) > 1) {
            tc_arena_free(&rest.arena);
            rest = tc_stock_of(w->arena, w->solid);
            make_cut(w, &rest, 0, i);
        }
        tc_stock length = tc_stock_of(w->arena, &rest.solid);
        if (piece->cuts[1] >= 0)
            make_cut(w, &length, piece->cuts[1], i);
        add_item(w, piece, &length.solid.surface);
        tc_arena_free(&length.arena);
    }
    tc_arena_free(&rest.arena);
}

tc_plan *tc_plan_prints(tc_arena *arena, const tc_mesh *mesh, const tc_profile *profile,
                        const tc_options *options, tc_print_items *items, tc_error *error) {
    *items = (tc_print_items){0};
    tc_plan *plan = tc_plan_create_with(mesh, profile, options, error);
    if (!plan)
        return NULL;
    workshop w = {arena, &mesh->solid, plan->options.at, items};
    make_pieces(&w);
    if (w.placed->pins.sites.count > 0) {
        tc_surface loose = tc_weld(arena, tc_loose_pins(arena, &w.placed->pins, profile));
        add_item(&w, &w.placed->loose_pins, &loose);
    }
    if (tc_conclude(true, arena, mesh->source.file, error))
        return plan;
    tc_plan_free(plan);
    return NULL;
}
