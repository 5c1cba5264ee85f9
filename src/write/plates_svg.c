#include "write/plates_svg.h"

enum {
    DRAWING = 250,
    ROW = DRAWING + 50,
    MOST_PLATES = 24 ///< that are drawn of a run of copies
};

/// By how many pixels an outline may be simplified.
static const double BLUR = 0.1;

/// Maps a plate to the page: `middle` lands on `spot`.
typedef struct {
    tc_text *text;
    const tc_placed_option *placed;
    tc_vec2 middle, spot;
    double scale;
} pen;

static tc_vec2 on_page(const pen *p, tc_vec2 point) {
    point = v2_scale(v2_sub(point, p->middle), p->scale);
    return (tc_vec2){p->spot.x + point.x, p->spot.y - point.y};
}

/// The rings are turned and shifted as `load` is.
static void draw_rings(const pen *p, const char *style, tc_rings rings, const tc_footprint *load) {
    tc_arena scratch = tc_scratch(p->text->arena);
    tc_print(p->text, "<path class=\"%s\" d=\"", style);
    for (int r = 0; r < rings.count; r++) {
        tc_ring ring = tc_ring_simplify(&scratch, rings.at[r], BLUR / p->scale);
        for (int i = 0; i < ring.count; i++) {
            tc_vec2 at = on_page(p, v2_add(v2_turn(ring.at[i], v2_along(load->turn)), load->shift));
            tc_print(p->text, "%c%.2f %.2f%s", i == 0 ? 'M' : 'L', at.x, at.y,
                     i + 1 == ring.count ? "Z" : "");
        }
    }
    tc_print(p->text, "\"/>\n");
    tc_arena_free(&scratch);
}

static tc_vec2 middle_of(tc_points2 points) {
    return (tc_vec2){range_middle(tc_extent(points, (tc_vec2){1, 0})),
                     range_middle(tc_extent(points, (tc_vec2){0, 1}))};
}

/// A piece is its first layer, over the room that it takes.
static void draw_copy(const pen *p, const tc_copy *copy) {
    const tc_listed_piece *item = placed_item(p->placed, copy->item);
    tc_ring hull = item->load.footprint;
    bool loose = item == &p->placed->loose_pins;
    const char *style = item->sketch.first_layer.count > 0 ? "shadow" : piece_colour(item);
    draw_rings(p, loose ? "pins" : style, (tc_rings){&hull, 1, 1}, &copy->load);
    if (loose)
        return;
    tc_print(p->text, "<g class=\"layer\">");
    draw_rings(p, piece_colour(item), item->sketch.first_layer, &copy->load);
    tc_vec2 at = on_page(p, middle_of(tc_footprint_outline(p->text->arena, &copy->load)));
    tc_print(p->text, "</g><text x=\"%.1f\" y=\"%.1f\">%s</text>\n", at.x, at.y + 4.5, item->name);
}

/// Without a bed to draw, the pieces fill the panel.
static void draw_plate(pen p, const tc_profile *profile, int plate) {
    tc_ring bed = tc_bed_outline(p.text->arena, profile);
    tc_points2 shown = bed;
    for (const tc_copy *copy = p.placed->copies.at;
         bed.count == 0 && copy < TC_END(p.placed->copies); copy++) {
        tc_ring outline = tc_footprint_outline(p.text->arena, &copy->load);
        for (int k = 0; copy->load.plate == plate && k < outline.count; k++)
            TC_PUSH(p.text->arena, shown, outline.at[k]);
    }
    p.middle = middle_of(shown);
    p.scale = DRAWING / fmax(range_width(tc_extent(shown, (tc_vec2){1, 0})),
                             range_width(tc_extent(shown, (tc_vec2){0, 1})));
    if (bed.count > 0)
        draw_rings(&p, "plate", (tc_rings){&bed, 1, 1}, &(tc_footprint){0});
    for (const tc_copy *copy = p.placed->copies.at; copy < TC_END(p.placed->copies); copy++)
        if (copy->load.plate == plate)
            draw_copy(&p, copy);
    tc_print(p.text, "<text x=\"%.0f\" y=\"%.0f\">Plate %d of %d</text>\n", p.spot.x,
             p.spot.y + DRAWING / 2.0 + 16, plate, p.placed->plates);
}

int tc_draw_plates(tc_text *text, const tc_plan *plan, int columns, int top) {
    const tc_placed_option *placed = plan->options.at;
    if (placed->plates <= 1 && placed->copies.count == placed->parts.letters)
        return top;
    int plates = placed->sets > 1 ? tc_min(placed->plates, MOST_PLATES) : placed->plates;
    int rows = (plates + columns - 1) / columns;
    for (int i = 0; i < plates; i++) {
        int row = i / columns, in_row = tc_min(columns, plates - row * columns);
        tc_vec2 spot = {(i % columns + (columns - in_row + 1) / 2.0) * TC_PANEL,
                        top + (row + 0.45) * ROW};
        draw_plate((pen){text, placed, .spot = spot}, &plan->profile, i + 1);
    }
    return top + rows * ROW;
}
