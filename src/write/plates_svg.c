#include "write/plates_svg.h"

enum {
    DRAWING = 250,
    ROW = DRAWING + 50
};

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

static void draw_ring(const pen *p, const char *style, tc_ring ring) {
    tc_print(p->text, "<path class=\"%s\" d=\"", style);
    for (int i = 0; i < ring.count; i++)
        tc_print(p->text, "%c%.2f %.2f", i == 0 ? 'M' : 'L', on_page(p, ring.at[i]).x,
                 on_page(p, ring.at[i]).y);
    tc_print(p->text, "Z\"/>\n");
}

static tc_vec2 middle_of(tc_points2 points) {
    return (tc_vec2){range_middle(tc_extent(points, (tc_vec2){1, 0})),
                     range_middle(tc_extent(points, (tc_vec2){0, 1}))};
}

static void draw_item(const pen *p, int index) {
    const tc_listed_piece *item = placed_item(p->placed, index);
    tc_ring outline = tc_footprint_outline(p->text->arena, &item->load);
    bool loose = item == &p->placed->loose_pins;
    draw_ring(p, loose ? "pins" : (char[]){(char)('A' + item->letter), 0}, outline);
    for (int i = 0; i < p->placed->pins.list.count; i++) {
        const tc_pin *pin = &p->placed->pins.list.at[i];
        tc_vec3 placed = tc_on_bed(&item->info, pin->frame.origin);
        tc_vec2 at = on_page(p, (tc_vec2){placed.x, placed.y});
        if (pin->pieces[0] == index || pin->pieces[1] == index)
            tc_print(p->text, "<circle class=\"pin\" cx=\"%.2f\" cy=\"%.2f\" r=\"3\"/>\n", at.x,
                     at.y);
    }
    tc_vec2 at = on_page(p, middle_of(outline));
    if (!loose)
        tc_print(p->text, "<text x=\"%.1f\" y=\"%.1f\">%s</text>\n", at.x, at.y + 4.5, item->name);
}

/// Without a bed to draw, the pieces fill the panel.
static void draw_plate(pen p, const tc_profile *profile, int plate) {
    tc_ring bed = tc_bed_outline(p.text->arena, profile);
    tc_points2 shown = bed;
    for (int i = 0; bed.count == 0 && placed_item(p.placed, i); i++) {
        const tc_listed_piece *item = placed_item(p.placed, i);
        tc_ring outline = tc_footprint_outline(p.text->arena, &item->load);
        for (int k = 0; item->info.plate == plate && k < outline.count; k++)
            TC_PUSH(p.text->arena, shown, outline.at[k]);
    }
    p.middle = middle_of(shown);
    p.scale = DRAWING / fmax(range_width(tc_extent(shown, (tc_vec2){1, 0})),
                             range_width(tc_extent(shown, (tc_vec2){0, 1})));
    if (bed.count > 0)
        draw_ring(&p, "plate", bed);
    for (int i = 0; placed_item(p.placed, i); i++)
        if (placed_item(p.placed, i)->info.plate == plate)
            draw_item(&p, i);
    tc_print(p.text, "<text x=\"%.0f\" y=\"%.0f\">Plate %d</text>\n", p.spot.x,
             p.spot.y + DRAWING / 2.0 + 16, plate);
}

int tc_draw_plates(tc_text *text, const tc_plan *plan, int columns, int top) {
    const tc_placed_option *placed = plan->options.at;
    if (placed->plates <= 1 && !placed_item(placed, placed->parts.letters))
        return top;
    int rows = (placed->plates + columns - 1) / columns;
    for (int i = 0; i < placed->plates; i++) {
        int row = i / columns, in_row = tc_min(columns, placed->plates - row * columns);
        tc_vec2 spot = {(i % columns + (columns - in_row + 1) / 2.0) * TC_PANEL,
                        top + (row + 0.45) * ROW};
        draw_plate((pen){text, placed, .spot = spot}, &plan->profile, i + 1);
    }
    return top + rows * ROW;
}
