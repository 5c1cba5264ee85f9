#include "assembly/placement.h"

#include "geometry/hull.h"

#include <stdio.h>

static tc_piece_info describe(const tc_length *length) {
    const tc_frame *pose = &length->pose;
    const tc_load *load = &length->load;
    const tc_vec3 rows[3] = {frame_lift(pose, v2_along(-load->turn)),
                             frame_lift(pose, v2_left_of(-load->turn)), pose->w};
    const double shift[3] = {load->shift.x, load->shift.y, 0};
    tc_piece_info info = {.build_direction = {pose->w.x, pose->w.y, pose->w.z},
                          .transform[3][3] = 1,
                          .height_mm = length->outcome.height,
                          .volume_mm3 = length->outcome.volume,
                          .overhang_deg = length->outcome.overhang / TC_DEGREE,
                          .support_volume_mm3 = length->outcome.support,
                          .fits = load->plate > 0,
                          .plate = load->plate};
    for (int i = 0; i < 3; i++) {
        double *row = info.transform[i];
        row[0] = rows[i].x;
        row[1] = rows[i].y;
        row[2] = rows[i].z;
        row[3] = shift[i] - v3_dot(rows[i], pose->origin);
    }
    return info;
}

static void add_cut(tc_arena *arena, tc_placed_option *placed, const tc_view *view, tc_vec3 normal,
                    double offset) {
    tc_vec3 point = v3_step(view->part.frame.origin, normal, offset);
    TC_PUSH(arena, placed->cuts,
            (tc_cut_info){{point.x, point.y, point.z}, {normal.x, normal.y, normal.z}});
}

static void list_pieces(tc_arena *arena, tc_placed_option *placed, const tc_view *view,
                        tc_lengths lengths) {
    if (option_pieces(&placed->option) > 1)
        add_cut(arena, placed, view, view_up(view, placed->option.cut.angle),
                placed->option.cut.offset);
    for (int i = 0, number = 0; i < lengths.count; i++) {
        tc_range stretch = lengths.at[i].stretch;
        tc_placed_piece piece = {.length = lengths.at[i],
                                 .cuts = {isfinite(stretch.low) ? placed->cuts.count - 1 : -1,
                                          isfinite(stretch.high) ? placed->cuts.count : -1}};
        number = isfinite(stretch.low) ? number + 1 : isfinite(stretch.high);
        // A precision of 0 prints nothing for 0.
        snprintf(piece.name, sizeof piece.name, "%c%.0d", 'A' + piece.length.half, number);
        if (isfinite(stretch.high))
            add_cut(arena, placed, view, view->part.frame.w, stretch.high);
        TC_PUSH(arena, placed->pieces, piece);
    }
}

static tc_placed_piece tray_of(tc_arena *arena, const tc_pins *pins, const tc_profile *profile) {
    tc_points3 corners = tc_loose_pins(arena, pins, profile);
    tc_points2 shadow = {0};
    for (int i = 0; i < corners.count; i++)
        TC_PUSH(arena, shadow, (tc_vec2){corners.at[i].x, corners.at[i].y});
    double height = 2 * pins->form.pin_depth;
    return (tc_placed_piece){"pins",
                             .length = {{.height = height, .support_free = true},
                                        tc_frame_around((tc_vec3){0, 0, 0}, (tc_vec3){0, 0, 1}),
                                        .load = {tc_hull(arena, shadow), .height = height}}};
}

static void arrange(tc_arena *arena, tc_placed_option *placed, const tc_profile *profile) {
    int count = placed->pieces.count + (placed->pins.sites.count > 0);
    tc_load *loads = TC_NEW(arena, tc_load, count);
    if (!loads)
        return;
    for (int i = 0; i < count; i++)
        loads[i] = placed_item(placed, i)->length.load;
    tc_arrange(arena, profile, loads, count);
    for (int i = 0; i < count; i++) {
        tc_placed_piece *item =
            i < placed->pieces.count ? &placed->pieces.at[i] : &placed->loose_pins;
        item->length.load = loads[i];
        item->info = describe(&item->length);
        placed->plates = tc_max(placed->plates, loads[i].plate);
    }
}

tc_placed_option tc_place_option(tc_arena *arena, const tc_view *view, const tc_option *option,
                                 const tc_profile *profile, int pins, tc_warnings *warnings) {
    tc_placed_option placed = {.option = *option};
    tc_lengths lengths = tc_cut_to_lengths(arena, view, option, profile);
    if (pins > 0 && !tc_exhausted(arena))
        placed.pins = tc_place_pins(arena, view, option, profile, lengths, pins, warnings);
    if (placed.pins.sites.count > 0)
        placed.loose_pins = tray_of(arena, &placed.pins, profile);
    list_pieces(arena, &placed, view, lengths);
    arrange(arena, &placed, profile);
    return placed;
}

int tc_side_of_cut(const tc_placed_option *placed, const tc_placed_piece *piece, int cut) {
    for (int i = 0; i < placed->pieces.count; i++) {
        const tc_placed_piece *before = &placed->pieces.at[i];
        if (before->cuts[1] == cut)
            return before->length.half != piece->length.half ? 0 : piece > before ? 1 : -1;
    }
    return piece->length.half == TC_LEFT ? 1 : -1;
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
    for (int i = 0; i < placed->pieces.count; i++)
        if (!placed->pieces.at[i].length.outcome.support_free)
            return false;
    return true;
}
