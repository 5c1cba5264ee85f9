#include "assembly/plates.h"

#include "geometry/hull.h"

tc_piece_info tc_describe_copy(const tc_listed_piece *piece, const tc_footprint *load) {
    const tc_frame *bed = &piece->bed;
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

tc_vec3 tc_on_bed(const tc_piece_info *piece, tc_vec3 point) {
    double at[3];
    for (int k = 0; k < 3; k++) {
        const double *row = piece->transform[k];
        at[k] = row[0] * point.x + row[1] * point.y + row[2] * point.z + row[3];
    }
    return (tc_vec3){at[0], at[1], at[2]};
}

/// The pins lie in rows, `gap` apart. On end, their layers would be in the plane in which the joint
/// shears them.
static void lay_out_pins(tc_arena *arena, tc_placed_option *placed, double gap) {
    tc_pin_size size = placed->pins.size;
    int count = placed->pins.list.count, columns = tc_max(4, (int)ceil(sqrt(count)));
    tc_points3 facets = {0};
    for (int i = 0; i < count; i++) {
        int row = i / columns;
        tc_add_pin(arena, &facets, size,
                   (tc_vec2){i % columns * (2 * size.depth + gap), row * (size.width + gap)});
    }
    tc_points2 shadow = {0};
    for (int i = 0; i < facets.count; i++)
        TC_PUSH(arena, shadow, (tc_vec2){facets.at[i].x, facets.at[i].y});
    placed->loose_facets = facets;
    placed->loose_pins =
        (tc_listed_piece){"pins", .outcome = {.height = size.width, .support_free = true},
                          .bed = tc_frame_around((tc_vec3){0, 0, 0}, (tc_vec3){0, 0, 1}),
                          .load = {tc_hull(arena, shadow), .height = size.width}};
}

void tc_fill_plates(tc_arena *arena, tc_placed_option *placed, const tc_profile *profile,
                    int sets) {
    if (placed->pins.list.count > 0 && !placed->pins.size.is_dowel) {
        double least_gap = 4 * profile->nozzle_mm;
        lay_out_pins(arena, placed, fmax(profile->clearance_mm, least_gap));
        if (!tc_bed_holds(arena, profile, &placed->loose_pins.load))
            lay_out_pins(arena, placed, least_gap);
    }
    int pieces = placed->parts.pieces.count,
        count = sets * (pieces + (placed->loose_facets.count > 0));
    tc_footprint *loads = TC_NEW(arena, tc_footprint, count);
    if (!loads)
        return;
    for (int i = 0; i < count; i++)
        loads[i] = placed_item(placed, i / sets)->load;
    tc_arrange(arena, profile, loads, count);
    placed->sets = sets;
    for (int i = 0; i < count; i++) {
        TC_PUSH(arena, placed->copies, (tc_copy){i / sets, loads[i]});
        placed->plates = tc_max(placed->plates, loads[i].plate);
    }
    for (int i = 0; i < count / sets; i++) {
        tc_listed_piece *item = i < pieces ? &placed->parts.pieces.at[i] : &placed->loose_pins;
        item->load = loads[(ptrdiff_t)i * sets];
        item->info = tc_describe_copy(item, &item->load);
    }
}
