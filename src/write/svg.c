// Draws the section with its cut, and beside it each piece as it lies on the bed.
#include "io/xml.h"
#include "write/plates_svg.h"
#include "write/summary.h"

#include <string.h>

enum {
    PANEL = TC_PANEL,
    DRAWING = 230,
    TOP = 64,
    CAPTION = TOP + DRAWING + 46,
    LINE = 17
};
enum {
    MOST_OUTLINES = 5
};

static const char STYLE[] =
    "text{font:13px sans-serif;fill:#333;text-anchor:middle}"
    ".title{font-size:16px;font-weight:bold}"
    "path,circle{fill:none;fill-rule:evenodd;stroke:#333;stroke-width:1.2;stroke-linejoin:round;"
    "stroke-linecap:round}"
    ".A{fill:#9cc3e6}.B{fill:#f5c98a}"
    ".behind{fill:#e9e9e9;stroke:none}.hidden{stroke-opacity:0.5;stroke-width:0.6}"
    ".plate{fill:#f4f4f4;stroke:#777}.pins{fill:#b5d8a8}.pin{fill:#fff;stroke:none}"
    ".bed{stroke:#777;stroke-width:3;stroke-linecap:butt}"
    ".cut{stroke:#000;stroke-width:1.6;stroke-dasharray:8 4}"
    ".tried{stroke:#888;stroke-dasharray:3 4}"
    ".blocking{stroke:#d7191c;stroke-width:3.2}"
    ".region{fill:#d7191c;fill-opacity:0.15;stroke:#d7191c;stroke-dasharray:3 2}";

/// Maps the view to the page: `up` points up, and `anchor` lands on `spot`.
typedef struct {
    tc_text *text;
    const tc_plan *plan;
    tc_vec2 up, anchor, spot;
    double scale;
} pen;

static tc_vec2 right_of(tc_vec2 up) {
    return (tc_vec2){up.y, -up.x};
}

static tc_vec2 on_page(const pen *p, tc_vec2 point) {
    point = v2_scale(v2_sub(point, p->anchor), p->scale);
    return (tc_vec2){p->spot.x + v2_dot(point, right_of(p->up)), p->spot.y - v2_dot(point, p->up)};
}

static void draw_path(const pen *p, const char *style, tc_rings rings) {
    tc_print(p->text, "<path class=\"%s\" d=\"", style);
    for (int r = 0; r < rings.count; r++) {
        for (int i = 0; i < rings.at[r].count; i++) {
            tc_vec2 at = on_page(p, rings.at[r].at[i]);
            tc_print(p->text, "%c%.2f %.2f", i == 0 ? 'M' : 'L', at.x, at.y);
        }
        tc_print(p->text, "%s", rings.at[r].count > 2 ? "Z" : "");
    }
    tc_print(p->text, "\"/>\n");
}

static void draw_ring(const pen *p, const char *style, tc_ring ring) {
    draw_path(p, style, (tc_rings){.at = &ring, .count = 1});
}

static void draw_segment(const pen *p, const char *style, tc_vec2 from, tc_vec2 to) {
    draw_ring(p, style, (tc_ring){.at = (tc_vec2[]){from, to}, .count = 2});
}

/// The part of a section that is in a piece of the plan, or all of it for piece -1.
static tc_rings rings_in(const pen *p, int section, int piece) {
    const tc_option *option = &p->plan->options.at->option;
    tc_rings whole = p->plan->inspection.part.sections.at[section].rings, kept = {0};
    if (piece < 0 || option_pieces(option) == 1)
        return whole;
    tc_line cut = cut_for(option->cut, piece);
    cut.offset += p->plan->inspection.source.tolerance;
    for (int r = 0; r < whole.count; r++)
        TC_PUSH(p->text->arena, kept, tc_ring_clip(p->text->arena, whole.at[r], cut));
    return kept;
}

/// The range of a piece along `direction`, over all its sections.
static tc_range extent_of(const pen *p, int piece, tc_vec2 direction) {
    tc_range extent = TC_NOTHING;
    for (int s = 0; s < p->plan->inspection.part.sections.count; s++) {
        tc_rings rings = rings_in(p, s, piece);
        for (int r = 0; r < rings.count; r++)
            for (int i = 0; i < rings.at[r].count; i++)
                extent = range_cover(extent, v2_dot(rings.at[r].at[i], direction));
    }
    return range_is_empty(extent) ? (tc_range){0, 0} : extent;
}

static tc_vec2 point_at(tc_vec2 up, double across, double height) {
    return v2_add(v2_scale(right_of(up), across), v2_scale(up, height));
}

/// Rings are clipped one by one, so their edges along the cut run across holes. A piece is
/// therefore filled first, and then outlined without those edges.
static void draw_body(const pen *p, int piece) {
    tc_rings rings = rings_in(p, 0, piece);
    tc_print(p->text, "<g class=\"fill\">");
    draw_path(p, piece == 0 ? "A" : "B", rings);
    tc_print(p->text, "</g>\n");
    const tc_option *option = &p->plan->options.at->option;
    tc_vec2 normal = v2_left_of(option->cut.angle);
    tc_range on_cut =
        range_around(option->cut.offset,
                     option_pieces(option) > 1 ? 2 * p->plan->inspection.source.tolerance : -1);
    tc_rings edges = {0};
    for (int r = 0; r < rings.count; r++) {
        tc_ring ring = rings.at[r];
        for (int i = 0; i < ring.count; i++) {
            tc_ring edge = {0};
            TC_PUSH(p->text->arena, edge, ring.at[i]);
            TC_PUSH(p->text->arena, edge, ring_corner(ring, i + 1));
            if (!range_holds(on_cut, v2_dot(ring.at[i], normal)) ||
                !range_holds(on_cut, v2_dot(ring_corner(ring, i + 1), normal)))
                TC_PUSH(p->text->arena, edges, edge);
        }
    }
    draw_path(p, "outline", edges);
}

/// The other sections are filled behind the main one.
static void draw_behind(const pen *p, int piece) {
    for (int s = 1; s < p->plan->inspection.part.sections.count; s++)
        draw_path(p, "behind", rings_in(p, s, piece));
}

/// The outlines of those that run furthest show through it.
static void draw_hidden(const pen *p, int piece) {
    for (int s = 1; s < tc_min(MOST_OUTLINES, p->plan->inspection.part.sections.count); s++)
        draw_path(p, "hidden", rings_in(p, s, piece));
}

static void draw_blockers(const pen *p, int piece) {
    const tc_diagnosis *diagnosis = &p->plan->diagnosis;
    const tc_part *part = &p->plan->inspection.part;
    for (int i = 0; i < diagnosis->obstacles.count; i++) {
        const tc_obstacle *obstacle = &diagnosis->obstacles.at[i];
        tc_vec2 at = on_page(p, frame_project(&part->frame, obstacle->point));
        if (piece >= 0 && obstacle->piece != piece)
            continue;
        if (obstacle->kind == TC_HANGING_TIP)
            tc_print(p->text, "<circle class=\"blocking\" cx=\"%.2f\" cy=\"%.2f\" r=\"4\"/>\n",
                     at.x, at.y);
        else if (part->shape != TC_PRISM)
            draw_ring(p, "region", obstacle->outline);
    }
    for (int i = 0; i < diagnosis->edges.count; i++)
        if (piece < 0 || diagnosis->edges.at[i].piece == piece)
            draw_segment(p, "blocking", diagnosis->edges.at[i].from, diagnosis->edges.at[i].to);
}

static void draw_cut(const pen *p, const char *style, const tc_option *option) {
    if (option_pieces(option) == 1)
        return;
    tc_vec2 up = v2_left_of(option->cut.angle);
    tc_vec2 along = right_of(up), foot = v2_scale(up, option->cut.offset);
    tc_range span = extent_of(p, -1, along);
    // A slanting line stops at the top and the bottom of the section, clear of the captions.
    tc_range ys = range_shift(extent_of(p, -1, (tc_vec2){0, 1}), -foot.y);
    if (fabs(along.y) > 0.01)
        span = range_meet(span, range_cover(range_around(ys.low / along.y, 0), ys.high / along.y));
    double beyond = 10 / p->scale;
    draw_segment(p, style, v2_add(foot, v2_scale(along, span.low - beyond)),
                 v2_add(foot, v2_scale(along, span.high + beyond)));
}

static void begin_caption(const pen *p, int line) {
    tc_print(p->text, "<text x=\"%.0f\" y=\"%d\">", p->spot.x, CAPTION + line * LINE);
}

static void draw_section(pen p) {
    const tc_plan *plan = p.plan;
    tc_range xs = extent_of(&p, -1, (tc_vec2){1, 0}), ys = extent_of(&p, -1, (tc_vec2){0, 1});
    p.anchor = (tc_vec2){range_middle(xs), ys.low};
    draw_behind(&p, -1);
    for (int piece = 0; piece < option_pieces(&plan->options.at->option); piece++)
        draw_body(&p, piece);
    draw_hidden(&p, -1);
    draw_cut(&p, "cut", &plan->options.at->option);
    if (plan->diagnosis.option.kind != tc_plan_kind(plan))
        draw_cut(&p, "tried", &plan->diagnosis.option);
    draw_blockers(&p, -1);
    begin_caption(&p, 0);
    tc_print(p.text, "Section, %.4g × %.4g mm</text>\n", range_width(xs), range_width(ys));
    begin_caption(&p, 1);
    tc_print(p.text, "%.4g mm long</text>\n", plan->inspection.part.length);
}

static tc_vec2 up_of(const tc_plan *plan, int piece) {
    return frame_flatten(&plan->inspection.part.frame, plan->options.at->option.pieces[piece].up);
}

static void draw_lying(pen p, int piece) {
    const tc_placed_option *placed = p.plan->options.at;
    const tc_option *option = &placed->option;
    double bed = INFINITY;
    for (int i = 0; i < placed->pieces.count; i++) {
        const tc_length *length = &placed->pieces.at[i].length;
        if (length->half == piece)
            bed =
                fmin(bed, v3_dot(v3_sub(length->pose.origin, p.plan->inspection.part.frame.origin),
                                 length->pose.w));
    }
    p.up = up_of(p.plan, piece);
    p.anchor = point_at(p.up, range_middle(extent_of(&p, piece, right_of(p.up))), bed);
    draw_behind(&p, piece);
    draw_body(&p, piece);
    draw_hidden(&p, piece);
    if (p.plan->diagnosis.option.kind == option->kind)
        draw_blockers(&p, piece);
}

/// From the side, and to a scale of its own.
static void draw_upright(pen p) {
    tc_range xs = tc_extent(p.plan->elevation, (tc_vec2){1, 0});
    p.scale = DRAWING / fmax(range_width(xs), p.plan->inspection.part.length);
    p.anchor = (tc_vec2){range_middle(xs), 0};
    draw_ring(&p, "A", p.plan->elevation);
}

/// Over the lengths of a piece, with their pockets.
static double steepest_deg(const tc_placed_option *placed, int half) {
    double steepest = 0;
    for (int i = 0; i < placed->pieces.count; i++)
        if (placed->pieces.at[i].length.half == half)
            steepest = fmax(steepest, placed->pieces.at[i].info.overhang_deg);
    return steepest;
}

static void draw_piece(pen p, int piece) {
    const tc_outcome *outcome = &p.plan->options.at->option.pieces[piece];
    bool upright = tc_plan_kind(p.plan) == TC_UPRIGHT;
    tc_print(p.text, "<path class=\"bed\" d=\"M%.0f %.1fh%d\"/>\n", p.spot.x - (PANEL - 30) / 2.0,
             p.spot.y + 1.5, PANEL - 30);
    if (upright)
        draw_upright(p);
    else
        draw_lying(p, piece);
    begin_caption(&p, 0);
    tc_print(p.text, "Piece %c on the bed%s</text>\n", 'A' + piece,
             upright ? ", from the side" : "");
    begin_caption(&p, 1);
    tc_print(p.text, "%.4g mm high, %.0f layers, overhang %.0f°</text>\n", outcome->height,
             tc_layer_count(p.plan, outcome->height), steepest_deg(p.plan->options.at, piece));
    if (outcome->support > 0) {
        begin_caption(&p, 2);
        tc_print(p.text, "%.*f mm³ of support</text>\n", outcome->support < 10 ? 2 : 0,
                 outcome->support);
    }
}

/// One scale for the section and the lying pieces.
static double common_scale(const pen *p) {
    double size = fmax(range_width(extent_of(p, -1, (tc_vec2){1, 0})),
                       range_width(extent_of(p, -1, (tc_vec2){0, 1})));
    const tc_option *option = &p->plan->options.at->option;
    for (int piece = 0; option->kind != TC_UPRIGHT && piece < option_pieces(option); piece++)
        size = fmax(size, fmax(range_width(extent_of(p, piece, right_of(up_of(p->plan, piece)))),
                               option->pieces[piece].height));
    return DRAWING / fmax(size, p->plan->inspection.source.tolerance);
}

static void draw_titles(tc_text *text, const tc_plan *plan, int width) {
    const char *file = plan->inspection.source.file, *slash = strrchr(file, '/');
    tc_print(text, "<text class=\"title\" x=\"%d\" y=\"24\">", width / 2);
    tc_print_escaped(text, slash ? slash + 1 : file);
    tc_print(text, "</text>\n<text x=\"%d\" y=\"44\">", width / 2);
    tc_print_headline(text, plan);
    tc_print(text, "</text>\n");
    const tc_diagnosis *diagnosis = &plan->diagnosis;
    if (!diagnosis->option.exists)
        return;
    tc_print(text, "<text x=\"%d\" y=\"%d\">Red needs support in the best %s option. ", width / 2,
             CAPTION + 3 * LINE + 4, tc_kind_name(diagnosis->option.kind));
    if (isnan(diagnosis->least_overhang_deg))
        tc_print(text, "No allowance avoids support.</text>\n");
    else
        tc_print(text, "%g° would avoid support.</text>\n", diagnosis->least_overhang_deg);
}

char *tc_plan_svg(const tc_plan *plan, tc_error *error) {
    tc_arena arena = {0};
    tc_text text = {.arena = &arena};
    int pieces = option_pieces(&plan->options.at->option);
    int width = (1 + pieces) * PANEL,
        top = CAPTION + (plan->diagnosis.option.exists ? 4 : 2) * LINE + 4;
    tc_text plates = {.arena = &arena};
    int height = tc_draw_plates(&plates, plan, 1 + pieces, top);
    tc_print(&text,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 "
             "%d %d\">\n",
             width, height, width, height);
    tc_print(&text,
             "<style>%s.fill path{stroke:none}</style>\n<rect width=\"100%%\" height=\"100%%\" "
             "fill=\"#fff\"/>\n",
             STYLE);
    draw_titles(&text, plan, width);
    pen p = {.text = &text, .plan = plan, .up = {0, 1}, .spot = {PANEL / 2.0, TOP + DRAWING + 12}};
    p.scale = common_scale(&p);
    draw_section(p);
    for (int piece = 0; piece < pieces; piece++) {
        p.spot.x += PANEL;
        draw_piece(p, piece);
    }
    tc_print(&text, "%s</svg>\n", plates.length > 0 ? plates.chars : "");
    return tc_hand_over(&text, plan->inspection.source.file, error);
}
