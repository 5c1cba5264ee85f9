#include "assembly/placement.h"

#include "geometry/hull.h"

static tc_piece_info describe(const tc_listed_piece *piece) {
    const tc_frame *bed = &piece->bed;
    const tc_footprint *load = &piece->load;
    const tc_vec3 rows[3] = {frame_lift(bed, v2_along(-load->turn)),
                             frame_lift(bed, v2_left_of(-load->turn)), bed->w};
    const double shift[3] = {load->shift.x, load->shift.y, 0};
    tc_piece_info info = {.build_direction = {bed->w.x, bed->w.y, bed->w.z},
                          .transform[3][3] = 1,
                          .height_mm = piece->outcome.height,
                          .volume_mm3 = piece->outcome.volume,
                          .overhang_deg = piece->outcome.overhang / TC_DEGREE,
                          .support_volume_mm3 = piece->outcome.support,
                          .fits = load->plate > 0,
                          .plate = load->plate};
    for (int i = 0; i < 3; i++) {
        double *row = info.transform[i];
        row[0] = rows[i].x;
        row[1] = rows[i].y;
        row[2] = rows[i].z;
        row[3] = shift[i] - v3_dot(rows[i], bed->origin);
    }
    return info;
}

static tc_listed_piece tray_of(tc_arena *arena, const tc_pins *pins, const tc_profile *profile) {
    tc_points3 corners = tc_loose_pins(arena, pins, profile);
    tc_points2 shadow = {0};
    for (int i = 0; i < corners.count; i++)
        TC_PUSH(arena, shadow, (tc_vec2){corners.at[i].x, corners.at[i].y});
    return (tc_listed_piece){"pins", .outcome = {.height = pins->size.width, .support_free = true},
                             .bed = tc_frame_around((tc_vec3){0, 0, 0}, (tc_vec3){0, 0, 1}),
                             .load = {tc_hull(arena, shadow), .height = pins->size.width}};
}

static void arrange(tc_arena *arena, tc_placed_option *placed, const tc_profile *profile) {
    int pieces = placed->parts.pieces.count, count = pieces + (placed->pins.list.count > 0);
    tc_footprint *loads = TC_NEW(arena, tc_footprint, count);
    if (!loads)
        return;
    for (int i = 0; i < count; i++)
        loads[i] = placed_item(placed, i)->load;
    tc_arrange(arena, profile, loads, count);
    for (int i = 0; i < count; i++) {
        tc_listed_piece *item = i < pieces ? &placed->parts.pieces.at[i] : &placed->loose_pins;
        item->load = loads[i];
        item->info = describe(item);
        placed->plates = tc_max(placed->plates, loads[i].plate);
    }
}

static tc_placed_option listed(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                               tc_rules rules, bool with_sketches) {
    return (tc_placed_option){tc_tree_copy(arena, tree), tc_tree_kind(view, tree),
                              .parts = tc_list_parts(arena, view, tree, rules, with_sketches)};
}

tc_placed_option tc_place_alternative(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                                      tc_rules rules, const tc_options *options) {
    (void)options;
    tc_placed_option placed = listed(arena, view, tree, rules, false);
    arrange(arena, &placed, rules.printer);
    return placed;
}

tc_placed_option tc_place_plan(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                               tc_rules rules, const tc_options *options, tc_warnings *warnings) {
    int pins = options->pins;
    tc_placed_option placed = listed(arena, view, tree, rules, true);
    if (pins > 0 && !tc_exhausted(arena))
        placed.pins = tc_place_pins(arena, view, tree, &placed.parts, rules, pins, warnings);
    if (placed.pins.list.count > 0)
        placed.loose_pins = tray_of(arena, &placed.pins, rules.printer);
    arrange(arena, &placed, rules.printer);
    return placed;
}

tc_vec3 tc_on_bed(const tc_piece_info *piece, tc_vec3 point) {
    double at[3];
    for (int k = 0; k < 3; k++) {
        const double *row = piece->transform[k];
        at[k] = row[0] * point.x + row[1] * point.y + row[2] * point.z + row[3];
    }
    return (tc_vec3){at[0], at[1], at[2]};
}

bool tc_placed_is_support_free(const tc_placed_option *placed) {
    for (int i = 0; i < placed->parts.pieces.count; i++)
        if (!placed->parts.pieces.at[i].outcome.support_free)
            return false;
    return true;
}
