// Draws the part with its cuts, and beside it each piece as it is on the bed.
#include "geometry/plane.h"
#include "geometry/spans.h"
#include "io/xml.h"
#include "write/joints_text.h"
#include "write/plates_svg.h"
#include "write/summary.h"

#include <string.h>

enum {
    PANEL = TC_PANEL,
    MOST_COLUMNS = 4,
    DRAWING = 230,
    TOP = 64,
    LINE = 17,
    ROW = DRAWING + 46 + 4 * LINE,
    MOST_OUTLINES = 5 ///< of the sections that show through the main one
};

/// A detail shows this many times the size of its joint or pin.
static const double DETAIL_MARGIN = 1.3;

static const char STYLE[] =
    "text{font:13px sans-serif;fill:#333;text-anchor:middle}"
    ".title{font-size:16px;font-weight:bold}"
    "path,circle{fill:none;fill-rule:evenodd;stroke:#333;stroke-width:1.2;stroke-linejoin:round;"
    "stroke-linecap:round}"
    ".A{fill:#9cc3e6}.B{fill:#f5c98a}.C{fill:#a8d8b0}.D{fill:#f0e08a}"
    ".E{fill:#8fd3d0}.F{fill:#d4b49c}.G{fill:#c3cad4}.H{fill:#c9dd8e}.fill path{stroke:none}"
    ".behind{fill:#e9e9e9;stroke:none}.hidden{stroke-opacity:0.5;stroke-width:0.6}"
    ".plate{fill:#f4f4f4;stroke:#777}.shadow{fill:#dcdcdc;stroke:none}.pins{fill:#b5d8a8}"
    ".layer path{stroke-width:0.5}.peg{fill:#555;stroke:none}"
    ".bed{stroke:#777;stroke-width:3;stroke-linecap:butt}"
    ".cut{stroke:#000;stroke-width:1.6;stroke-dasharray:8 4}"
    ".blocking,.spanned{fill-rule:nonzero;fill-opacity:0.2;stroke-width:3;stroke-opacity:0.85}"
    ".blocking{fill:#d7191c;stroke:#d7191c}text.blocking{fill-opacity:1;stroke:none}"
    ".spanned{fill:#8a3ffc;stroke:#8a3ffc}text.spanned{fill-opacity:1;stroke:none}";

/// Draws in one panel. Rings are given in `frame`, where `up` points up and `anchor` lands on
/// `spot`.
typedef struct {
    tc_text *text;
    const tc_plan *plan;
    const tc_parts_list *parts;
    const tc_frame *frame;
    tc_vec2 up, anchor, spot;
    double scale;
    int lines; ///< of the caption so far
} pen;

static tc_vec2 right_of(tc_vec2 up) {
    return (tc_vec2){up.y, -up.x};
}

static tc_vec2 on_page(const pen *p, tc_vec2 point) {
    point = v2_scale(v2_sub(point, p->anchor), p->scale);
    return (tc_vec2){p->spot.x + v2_dot(point, right_of(p->up)), p->spot.y - v2_dot(point, p->up)};
}

static void add_ring(const pen *p, tc_ring ring) {
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 at = on_page(p, ring.at[i]);
        tc_print(p->text, "%c%.2f %.2f", i == 0 ? 'M' : 'L', at.x, at.y);
    }
    tc_print(p->text, "%s", ring.count > 2 ? "Z" : "");
}

static void draw_path(const pen *p, const char *style, tc_rings rings) {
    tc_print(p->text, "<path class=\"%s\" d=\"", style);
    for (int r = 0; r < rings.count; r++)
        add_ring(p, rings.at[r]);
    tc_print(p->text, "\"/>\n");
}

static void begin_caption(pen *p, const char *style) {
    tc_print(p->text, "<text%s x=\"%.0f\" y=\"%.0f\">", style, p->spot.x,
             p->spot.y + 34 + p->lines++ * LINE);
}

/// Whether a cut along the axis bounds a piece, and so shows as a line in a section.
static bool bounds(const pen *p, int piece, int cut) {
    const tc_listed_cut *c = &p->parts->cuts.at[cut];
    return piece >= 0 && tc_side_of_cut(p->parts, piece, cut) != 0 && !c->across;
}

/// What a piece has of `rings`, or all of them for piece -1.
static tc_rings rings_in(const pen *p, tc_rings rings, int piece) {
    for (int cut = 0; cut < p->parts->cuts.count; cut++) {
        if (bounds(p, piece, cut)) {
            tc_line line = frame_trace(p->frame, tc_plane_into(p->parts, piece, cut));
            line.offset += p->plan->inspection.source.tolerance;
            rings = tc_rings_clip(p->text->arena, rings, line);
        }
    }
    return rings;
}

static bool is_on_a_cut(const pen *p, int piece, tc_vec2 a, tc_vec2 b) {
    double near = 2 * p->plan->inspection.source.tolerance;
    for (int cut = 0; cut < p->parts->cuts.count; cut++) {
        tc_line line = frame_trace(p->frame, p->parts->cuts.at[cut].plane);
        tc_range on = range_around(line.offset, near);
        if (bounds(p, piece, cut) && range_holds(on, v2_dot(a, v2_left_of(line.angle))) &&
            range_holds(on, v2_dot(b, v2_left_of(line.angle))))
            return true;
    }
    return false;
}

/// Rings are clipped one by one, so their edges along a cut run across holes. A piece is therefore
/// filled first, and then outlined without those edges.
static void draw_body(const pen *p, tc_rings rings, int piece) {
    rings = rings_in(p, rings, piece);
    tc_print(p->text, "<g class=\"fill\">");
    draw_path(p, piece_colour(&p->parts->pieces.at[piece]), rings);
    tc_print(p->text, "</g>\n<path class=\"outline\" d=\"");
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 ends[2] = {ring->at[i], ring_corner(*ring, i + 1)};
            if (!is_on_a_cut(p, piece, ends[0], ends[1]))
                add_ring(p, (tc_ring){ends, 2, 2});
        }
    }
    tc_print(p->text, "\"/>\n");
}

/// The sections from `first` up to, but without, `end`.
static void draw_sections(const pen *p, const char *style, int first, int end, int piece) {
    const tc_part *part = &p->plan->inspection.part;
    for (int s = first; s < tc_min(end, part->sections.count); s++)
        draw_path(p, style, rings_in(p, part->sections.at[s].rings, piece));
}

/// The range of a piece along `direction`, over all the part's sections.
static tc_range extent_of(const pen *p, int piece, tc_vec2 direction) {
    const tc_part *part = &p->plan->inspection.part;
    tc_range extent = TC_NOTHING;
    for (int s = 0; s < part->sections.count; s++)
        extent = range_join(
            extent, tc_rings_extent(rings_in(p, part->sections.at[s].rings, piece), direction));
    return range_is_empty(extent) ? (tc_range){0, 0} : extent;
}

/// Each cut runs as far as the cuts before it let it, and a little beyond the box `xs` by `ys`.
static void draw_cuts(const pen *p, tc_range xs, tc_range ys) {
    double m = 10 / p->scale;
    for (int cut = 0; cut < p->parts->cuts.count; cut++) {
        int piece = p->parts->cuts.at[cut].sides[0].first;
        if (!bounds(p, piece, cut))
            continue;
        tc_vec2 box[4] = {{xs.low - m, ys.low - m},
                          {xs.high + m, ys.low - m},
                          {xs.high + m, ys.high + m},
                          {xs.low - m, ys.high + m}};
        tc_rings cell = {&(tc_ring){box, 4, 4}, 1, 1};
        for (int before = 0; before < cut; before++)
            if (bounds(p, piece, before))
                cell = tc_rings_clip(p->text->arena, cell,
                                     frame_trace(p->frame, tc_plane_into(p->parts, piece, before)));
        tc_line line = frame_trace(p->frame, p->parts->cuts.at[cut].plane);
        tc_spans spans = tc_spans_of(p->text->arena, cell, line);
        if (spans.count > 0)
            draw_path(p, "cut",
                      (tc_rings){&(tc_ring){(tc_vec2[]){line_point(line, spans.at->low),
                                                        line_point(line, spans.at->high)},
                                            2, 2},
                                 1, 1});
    }
}

/// The colours are those of the pieces that the main section runs through.
static void draw_section(pen p) {
    const tc_part *part = &p.plan->inspection.part;
    tc_range xs = extent_of(&p, -1, (tc_vec2){1, 0}), ys = extent_of(&p, -1, (tc_vec2){0, 1});
    tc_vec3 middle = p.frame->origin;
    p.anchor = (tc_vec2){range_middle(xs), ys.low};
    draw_sections(&p, "behind", 1, part->sections.count, -1);
    for (int piece = 0; piece < p.parts->pieces.count; piece++) {
        bool shows = true;
        for (int cut = 0; cut < p.parts->cuts.count; cut++)
            shows &= !p.parts->cuts.at[cut].across ||
                     tc_side_of_cut(p.parts, piece, cut) *
                             (plane_height(p.parts->cuts.at[cut].plane, middle) > 0 ? 1 : -1) >=
                         0;
        if (shows)
            draw_body(&p, part->sections.at->rings, piece);
    }
    draw_sections(&p, "hidden", 1, MOST_OUTLINES, -1);
    draw_cuts(&p, xs, ys);
    begin_caption(&p, "");
    tc_print(p.text, "Section, %.4g × %.4g mm</text>\n", range_width(xs), range_width(ys));
    begin_caption(&p, "");
    tc_print(p.text, "%.4g mm long</text>\n", part->length);
}

/// The pins that lie in the pen's plane, as they are before they get their clearance.
static void draw_pins(const pen *p) {
    const tc_pins *pins = &p->plan->options.at->pins;
    for (const tc_pin *pin = pins->list.at; pin < TC_END(pins->list); pin++) {
        tc_vec3 at = frame_place(p->frame, pin->frame.origin);
        if (fabs(at.z) > pins->size.width / 4 ||
            fabs(v3_dot(pin->frame.w, p->frame->w)) > sin(TC_DEGREE))
            continue;
        tc_vec2 way = frame_flatten(p->frame, pin->frame.w), corners[4];
        for (int k = 0; k < 4; k++)
            corners[k] = v2_add((tc_vec2){at.x, at.y},
                                v2_turn((tc_vec2){(k < 2 ? 1 : -1) * pins->size.depth,
                                                  (k % 3 ? 1 : -1) * pins->size.width / 2},
                                        way));
        draw_path(p, "peg", (tc_rings){&(tc_ring){corners, 4, 4}, 1, 1});
    }
}

/// Draws the pieces put together, as far as they are within a square of `size` round `middle`.
static void draw_cutaway(pen *p, tc_cutaway cutaway, tc_vec2 middle, double size) {
    p->frame = &p->plan->options.at->cutaways[cutaway].frame;
    p->scale = DRAWING / size;
    p->anchor = (tc_vec2){middle.x, middle.y - size / 2};
    double x = p->spot.x - DRAWING / 2.0 - 1, y = p->spot.y - DRAWING - 1;
    tc_print(p->text,
             "<svg x=\"%.0f\" y=\"%.0f\" width=\"%d\" height=\"%d\" viewBox=\"%.0f %.0f %d %d\">\n",
             x, y, DRAWING + 2, DRAWING + 2, x, y, DRAWING + 2, DRAWING + 2);
    for (int piece = 0; piece < p->parts->pieces.count; piece++) {
        const tc_listed_piece *own = &p->parts->pieces.at[piece];
        if (own->sketch.cutaways[cutaway].count == 0)
            continue;
        // The lengths of a piece share its colour, so every other one is paler.
        bool is_pale = piece % 2 && own[-1].letter == own->letter;
        tc_print(p->text, "<g fill-opacity=\"%g\">", is_pale ? 0.45 : 1);
        draw_path(p, piece_colour(own), own->sketch.cutaways[cutaway]);
        tc_print(p->text, "</g>");
    }
    draw_pins(p);
    tc_print(p->text, "</svg>\n");
    begin_caption(p, "");
}

static tc_bounds bounds_of_side(const pen *p) {
    tc_bounds box = TC_NO_BOUNDS;
    for (const tc_listed_piece *piece = p->parts->pieces.at; piece < TC_END(p->parts->pieces);
         piece++)
        box = bounds_join(box, tc_bounds_of(piece->sketch.cutaways[TC_ALONG_AXIS]));
    return range_is_empty(box.x) ? (tc_bounds){{0, 1}, {0, 1}} : box;
}

static void draw_side(pen p) {
    tc_bounds box = bounds_of_side(&p);
    draw_cutaway(&p, TC_ALONG_AXIS, bounds_middle(box),
                 fmax(range_width(box.x), range_width(box.y)));
    tc_print(p.text, "Along the axis</text>\n");
}

static void draw_detail(pen p, tc_cutaway cutaway) {
    const tc_placed_option *placed = p.plan->options.at;
    const tc_cutaway_plane *plane = &placed->cutaways[cutaway];
    tc_pin_size size = placed->pins.size;
    draw_cutaway(&p, cutaway, (tc_vec2){0, 0},
                 DETAIL_MARGIN * fmax(plane->size, p.plan->inspection.source.tolerance));
    if (cutaway == TC_THROUGH_PIN) {
        tc_print(p.text, "A %s of %g × %g mm", pins_noun(size), size.width, 2 * size.depth);
    } else {
        tc_print(p.text, "A ");
        tc_print_joint(p.text, &p.parts->cuts.at[plane->cut]);
    }
    tc_print(p.text, "</text>\n");
}

static void draw_stains(const pen *p, const tc_listed_piece *piece, tc_mark mark) {
    const tc_sketch *sketch = &piece->sketch;
    const char *style = mark == TC_FACET_SPANNED ? "spanned" : "blocking";
    tc_rings rings = {0};
    for (const tc_stain *stain = sketch->stains.at; stain < TC_END(sketch->stains); stain++) {
        tc_ring ring = {0};
        for (int i = 0; stain->mark == mark && i < stain->hull.count; i++)
            TC_PUSH(p->text->arena, ring,
                    frame_project(p->frame,
                                  frame_point(&sketch->frame, (tc_vec3){stain->hull.at[i].x,
                                                                        stain->hull.at[i].y, 0})));
        if (ring.count > 0 && tc_ring_perimeter(ring) * p->scale < 2) {
            tc_vec2 at = on_page(p, ring.at[0]);
            tc_print(p->text, "<circle class=\"%s\" cx=\"%.2f\" cy=\"%.2f\" r=\"3\"/>\n", style,
                     at.x, at.y);
        } else if (ring.count > 0) {
            TC_PUSH(p->text->arena, rings, ring);
        }
    }
    if (rings.count > 0)
        draw_path(p, style, rings);
}

/// Over the lengths of a piece, with their pockets.
static void caption_piece(pen *p, tc_run lengths) {
    const tc_listed_piece *first = &p->parts->pieces.at[lengths.first];
    tc_outcome all = first->outcome;
    for (const tc_listed_piece *piece = first + 1; piece < p->parts->pieces.at + lengths.end;
         piece++) {
        all.height = fmax(all.height, piece->outcome.height);
        all.overhang = fmax(all.overhang, piece->outcome.overhang);
        all.support += piece->outcome.support;
        all.support_free &= piece->outcome.support_free;
        all.leeway = leeway_join(all.leeway, piece->outcome.leeway);
    }
    begin_caption(p, "");
    tc_print(p->text, "Piece %s %s", first->letters,
             first->stands ? "standing, from the side" : "on the bed");
    if (lengths.end - lengths.first > 1)
        tc_print(p->text, ", in %d lengths", lengths.end - lengths.first);
    tc_print(p->text, "</text>\n");
    begin_caption(p, "");
    tc_print(p->text, "%.4g mm high, %.0f layers, overhang %d°</text>\n", all.height,
             tc_layer_count(p->plan, all.height), tc_max(0, tc_whole_degrees(all.overhang)));
    if (!leeway_is_none(all.leeway)) {
        begin_caption(p, " class=\"spanned\"");
        const double sizes[] = {all.leeway.bridge, all.leeway.bore, all.leeway.ledge};
        for (int k = 0, shown = 0; k < TC_COUNT(sizes); k++)
            if (sizes[k] > 0)
                tc_print(p->text, "%s%s %.3g", shown++ ? ", " : "",
                         (const char *[]){"bridge", "bore", "ledge"}[k],
                         round(sizes[k] * 100) / 100);
        tc_print(p->text, " mm</text>\n");
    }
    if (!all.support_free) {
        begin_caption(p, " class=\"blocking\"");
        if (all.support > 0)
            tc_print(p->text, "%.*f mm³ of support</text>\n", all.support < 10 ? 2 : 0,
                     all.support);
        else
            tc_print(p->text, "support under a keel, a tip or a narrow base</text>\n");
    }
}

/// The part's sections show more of a piece that lies level in several lengths.
static bool shows_own_slice(const pen *p, tc_run lengths) {
    const tc_listed_piece *piece = &p->parts->pieces.at[lengths.first];
    return piece->sketch.shadow.count > 0 &&
           (lengths.end == lengths.first + 1 || p->parts->has_objects ||
            fabs(v3_dot(piece->outcome.up, piece->axis)) > sin(TC_DEGREE));
}

/// `side_scale` is for a piece that stands.
static void draw_piece(pen p, tc_run lengths, double side_scale) {
    const tc_listed_piece *piece = &p.parts->pieces.at[lengths.first];
    const tc_sketch *sketch = &piece->sketch;
    tc_print(p.text, "<path class=\"bed\" d=\"M%.0f %.1fh%d\"/>\n", p.spot.x - (PANEL - 30) / 2.0,
             p.spot.y + 1.5, PANEL - 30);
    if (shows_own_slice(&p, lengths)) {
        p.frame = &sketch->frame;
        p.scale = piece->stands ? side_scale : p.scale;
        p.anchor = (tc_vec2){range_middle(tc_extent(sketch->shadow, (tc_vec2){1, 0})), 0};
        tc_ring shadow = sketch->shadow;
        draw_path(&p, "behind", (tc_rings){&shadow, 1, 1});
        draw_path(&p, piece_colour(piece), sketch->slice);
    } else {
        p.up = frame_flatten(p.frame, piece->outcome.up);
        p.anchor = v2_add(
            v2_scale(right_of(p.up), range_middle(extent_of(&p, lengths.first, right_of(p.up)))),
            v2_scale(p.up, v2_dot(frame_project(p.frame, piece->bed.origin), p.up)));
        draw_sections(&p, "behind", 1, p.plan->inspection.part.sections.count, lengths.first);
        draw_body(&p, p.plan->inspection.part.sections.at->rings, lengths.first);
        draw_sections(&p, "hidden", 1, MOST_OUTLINES, lengths.first);
    }
    for (tc_mark mark = TC_FACET_SPANNED; mark <= TC_FACET_SUPPORTED; mark++)
        for (int i = lengths.first; i < (piece->stands ? lengths.first + 1 : lengths.end); i++)
            draw_stains(&p, &p.parts->pieces.at[i], mark);
    caption_piece(&p, lengths);
}

/// The size that fills a panel: of the section and the lying pieces, or else of the standing ones.
static double largest_size(const pen *p, bool standing) {
    const tc_plan *plan = p->plan;
    double size = 0;
    for (int k = 0; k < 2 && !p->parts->has_objects; k++)
        size = fmax(size, range_width(extent_of(p, -1, (tc_vec2){k, 1 - k})));
    for (const tc_listed_piece *piece = p->parts->pieces.at; piece < TC_END(p->parts->pieces);
         piece++)
        if (piece->stands == standing)
            size = fmax(size, fmax(piece->outcome.height,
                                   range_width(tc_extent(piece->load.footprint,
                                                         (tc_vec2){standing, !standing}))));
    return fmax(size, plan->inspection.source.tolerance);
}

static pen in_panel(pen p, int panel, int columns) {
    int row = panel / columns;
    p.spot = (tc_vec2){(panel % columns + 0.5) * PANEL, TOP + row * ROW + DRAWING + 12};
    return p;
}

static bool shows_side(const tc_placed_option *placed) {
    return placed->cutaways[TC_ALONG_AXIS].is_drawn && !placed->parts.has_objects;
}

/// A butt joint has nothing to show from close by.
static bool shows_detail(const tc_placed_option *placed, tc_cutaway cutaway) {
    const tc_cutaway_plane *plane = &placed->cutaways[cutaway];
    return plane->is_drawn &&
           (cutaway == TC_THROUGH_PIN || placed->parts.cuts.at[plane->cut].joint != TC_BUTT);
}

static int panel_count(const tc_placed_option *placed) {
    return !placed->parts.has_objects + shows_side(placed) + shows_detail(placed, TC_ALONG_AXIS) +
           shows_detail(placed, TC_THROUGH_PIN) + placed->parts.letters;
}

static void draw_panels(tc_text *text, const tc_plan *plan, int columns) {
    const tc_placed_option *placed = plan->options.at;
    const tc_parts_list *parts = &placed->parts;
    tc_frame section = plan->inspection.part.frame;
    section.origin = v3_step(section.origin, section.w, plan->inspection.part.sections.at->level);
    pen p = {text, plan, parts, &section, .up = {0, 1}};
    double side_scale = DRAWING / largest_size(&p, true);
    p.scale = DRAWING / largest_size(&p, false);
    int panel = 0;
    if (!parts->has_objects)
        draw_section(in_panel(p, panel++, columns));
    if (shows_side(placed))
        draw_side(in_panel(p, panel++, columns));
    for (tc_cutaway cutaway = 0; cutaway < TC_CUTAWAYS; cutaway++)
        if (shows_detail(placed, cutaway))
            draw_detail(in_panel(p, panel++, columns), cutaway);
    for (tc_run lengths = {0, 0}; lengths.end < parts->pieces.count; lengths.first = lengths.end) {
        while (lengths.end < parts->pieces.count &&
               parts->pieces.at[lengths.end].letter == parts->pieces.at[lengths.first].letter)
            lengths.end++;
        draw_piece(in_panel(p, panel++, columns), lengths, side_scale);
    }
}

char *tc_plan_svg(const tc_plan *plan, tc_error *error) {
    tc_arena arena = {0};
    tc_text text = {.arena = &arena}, plates = {.arena = &arena};
    int panels = panel_count(plan->options.at);
    int rows = (panels + MOST_COLUMNS - 1) / MOST_COLUMNS, columns = (panels + rows - 1) / rows;
    int width = columns * PANEL, height = tc_draw_plates(&plates, plan, columns, TOP + rows * ROW);
    const char *file = plan->inspection.source.file, *slash = strrchr(file, '/');
    tc_print(&text,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 "
             "%d %d\">\n"
             "<style>%s</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
             "<text class=\"title\" x=\"%d\" y=\"24\">",
             width, height, width, height, STYLE, width / 2);
    tc_print_escaped(&text, slash ? slash + 1 : file);
    tc_print(&text, "</text>\n<text x=\"%d\" y=\"44\">", width / 2);
    tc_print_headline(&text, plan);
    tc_print(&text, "</text>\n");
    draw_panels(&text, plan, columns);
    tc_print(&text, "%s</svg>\n", plates.length > 0 ? plates.chars : "");
    return tc_hand_over(&text, plan->inspection.source.file, error);
}
