// Draws a result over what it was made from, with true arcs, and a key below.
#include "io/xml.h"
#include "outline/shape.h"

#include <string.h>

enum {
    WIDTH = 560,
    MARGIN = 40,
    DRAWING = WIDTH - 2 * MARGIN,
    TOP = 60,
    LINE = 20,
    MOST_MARKS = 200,  ///< more corners than these are not marked
    MOST_NUMBERS = 40, ///< more edges than these are not numbered
};

/// Detail below this many pixels is left out, so that a million corners make a small picture.
static const double GRAIN = 0.1;

static const char STYLE[] =
    "text{font:13px sans-serif;fill:#333}.title{font-size:16px;font-weight:bold}"
    ".number{font-size:10px;text-anchor:middle}"
    "path{fill:none;fill-rule:evenodd;stroke:#333;stroke-width:1.2;stroke-linejoin:round;"
    "stroke-linecap:round}"
    ".input{fill:#888;fill-opacity:0.25}.second{stroke-dasharray:5 3}"
    ".result{fill:#4f9bd9;fill-opacity:0.35;stroke:#1c62a0}"
    ".kernel{fill:#f0a030;fill-opacity:0.55;stroke:#b56a00}"
    ".visible{stroke:#1a9641;stroke-width:4}.witness{stroke:#d7191c;stroke-width:2.4;"
    "stroke-dasharray:6 5}"
    ".corner{stroke:#1c62a0;stroke-width:5}.speck{stroke:#b56a00;stroke-width:7}"
    ".eye{stroke:#000;stroke-width:8}";

/// Maps the plane to the page, and counts the lines of the key, which gather in `key`.
typedef struct {
    tc_text body, key;
    tc_range xs, ys;
    double scale;
    int lines;
} canvas;

typedef struct {
    tc_vec2 from, to;
    double bulge;
} arc;

static arc edge_of(tc_path path, int i) {
    return (arc){path_point(path, i), path_point(path, i + 1), path.at[i].bulge};
}

static tc_vec2 middle_of(arc a) {
    tc_vec2 chord = v2_sub(a.to, a.from);
    return v2_add(v2_mix(a.from, a.to, 0.5), v2_scale((tc_vec2){chord.y, -chord.x}, a.bulge / 2));
}

static arc half_of(arc a, int which) {
    double bulge = a.bulge / (1 + hypot(1, a.bulge));
    return which == 0 ? (arc){a.from, middle_of(a), bulge} : (arc){middle_of(a), a.to, bulge};
}

static void cover_arc(canvas *c, arc a) {
    c->xs = range_cover(c->xs, a.from.x);
    c->ys = range_cover(c->ys, a.from.y);
    for (int half = 0; half < 2 && fabs(a.bulge) > 0.02; half++)
        cover_arc(c, half_of(a, half));
}

static void cover(canvas *c, tc_paths paths) {
    for (int r = 0; r < paths.count; r++)
        for (int i = 0; i < paths.at[r].count; i++)
            cover_arc(c, edge_of(paths.at[r], i));
}

static canvas canvas_for(tc_arena *arena, const tc_shape *shape) {
    canvas c = {{.arena = arena}, {.arena = arena}, .xs = TC_NOTHING, .ys = TC_NOTHING};
    cover(&c, shape->paths);
    cover(&c, shape->operands[0].paths);
    cover(&c, shape->operands[1].paths);
    if (range_is_empty(c.xs))
        c.xs = c.ys = (tc_range){0, 0};
    c.scale = DRAWING / fmax(1e-30, fmax(range_width(c.xs), range_width(c.ys)));
    return c;
}

static tc_vec2 on_page(const canvas *c, tc_vec2 point) {
    return (tc_vec2){WIDTH / 2.0 + (point.x - range_middle(c->xs)) * c->scale,
                     TOP + (c->ys.high - point.y) * c->scale};
}

static void move_to(canvas *c, tc_vec2 point) {
    tc_vec2 at = on_page(c, point);
    tc_print(&c->body, "M%.2f %.2f", at.x, at.y);
}

/// SVG finds an arc's centre from its rounded ends, which works well up to a quarter turn.
static void trace(canvas *c, arc a) {
    tc_vec2 to = on_page(c, a.to);
    double chord = v2_length(v2_sub(a.to, a.from)) * c->scale, bulge = fabs(a.bulge);
    if (chord * bulge < GRAIN / 10) {
        tc_print(&c->body, "L%.2f %.2f", to.x, to.y);
    } else if (bulge > 0.42) {
        trace(c, half_of(a, 0));
        trace(c, half_of(a, 1));
    } else {
        double radius = chord * (bulge + 1 / bulge) / 4;
        tc_print(&c->body, "A%.2f %.2f 0 0 %d %.2f %.2f", radius, radius, a.bulge < 0, to.x, to.y);
    }
}

/// Traces `count` edges from `first` on. One that ends within the grain of the pen is left out.
static void trace_run(canvas *c, tc_path path, int first, int count) {
    tc_vec2 pen = path_point(path, first);
    move_to(c, pen);
    for (int i = first; i < first + count; i++) {
        arc a = edge_of(path, i);
        double reach =
            v2_length(v2_sub(a.to, pen)) + fabs(a.bulge) * v2_length(v2_sub(a.to, a.from));
        if (reach * c->scale >= GRAIN || i + 1 == first + count) {
            trace(c, a);
            pen = a.to;
        }
    }
}

static void begin_path(canvas *c, const char *style) {
    tc_print(&c->body, "<path class=\"%s\" d=\"", style);
}

static void end_path(canvas *c) {
    tc_print(&c->body, "\"/>\n");
}

static void draw_paths(canvas *c, const char *style, tc_paths paths) {
    begin_path(c, style);
    for (int r = 0; r < paths.count; r++) {
        trace_run(c, paths.at[r], 0, paths.at[r].count);
        tc_print(&c->body, "Z");
    }
    end_path(c);
}

static void draw_dots(canvas *c, const char *style, tc_path path) {
    begin_path(c, style);
    for (int i = 0; i < path.count; i++) {
        move_to(c, path_point(path, i));
        tc_print(&c->body, "h0.01");
    }
    end_path(c);
}

/// `edges` ascend. Those that follow each other make one stroke.
static void draw_edges(canvas *c, const char *style, tc_path path, const int *edges, int count) {
    begin_path(c, style);
    for (int i = 0, length; i < count; i += length) {
        for (length = 1; i + length < count && edges[i + length] == edges[i] + length;)
            length++;
        trace_run(c, path, edges[i], length);
    }
    end_path(c);
}

/// Puts each edge's number beside it, on the outside.
static void number_edges(canvas *c, tc_path path) {
    tc_contour contour = {0};
    for (int i = 0; i < path.count; i++)
        TC_PUSH(c->body.arena, contour, (tc_corner){path_point(path, i), path.at[i].bulge});
    double outwards = tc_contour_area(contour) > 0 ? 10 : -10;
    for (int i = 0; i < path.count; i++) {
        arc a = edge_of(path, i);
        tc_vec2 chord = v2_sub(a.to, a.from);
        if (v2_length(chord) * c->scale < 1)
            continue;
        tc_vec2 aside = v2_scale((tc_vec2){chord.y, chord.x}, outwards / v2_length(chord));
        tc_vec2 at = v2_add(on_page(c, middle_of(a)), aside);
        tc_print(&c->body, "<text class=\"number\" x=\"%.1f\" y=\"%.1f\">%d</text>\n", at.x,
                 at.y + 3.5, i);
    }
}

// The key

static double key_level(const canvas *c) {
    return TOP + range_width(c->ys) * c->scale + 2 * LINE + c->lines * LINE;
}

static const char AREA[] = "m0 -5h22v10h-22z", STROKE[] = "h22", DOT[] = "m11 0h0.01";

/// Starts a line of the key with a sample of `style`. The caller adds words, and ends the text.
static void begin_key(canvas *c, const char *style, const char *sample) {
    tc_print(&c->key, "<path class=\"%s\" d=\"M%d %.0f%s\"/><text x=\"%d\" y=\"%.0f\">", style,
             MARGIN, key_level(c) - 4, sample, MARGIN + 32, key_level(c));
    c->lines++;
}

static int corner_count(tc_paths paths) {
    int count = 0;
    for (int r = 0; r < paths.count; r++)
        count += paths.at[r].count;
    return count;
}

static void draw_region(canvas *c, const char *style, const char *name, tc_paths paths) {
    draw_paths(c, style, paths);
    begin_key(c, style, AREA);
    const char *slash = strrchr(name, '/');
    tc_print_escaped(&c->key, strcmp(name, "-") == 0 ? "Standard input" : slash ? slash + 1 : name);
    int corners = corner_count(paths);
    if (paths.count == 0)
        tc_print(&c->key, ": empty</text>\n");
    else
        tc_print(&c->key, ": %d ring%s, %d corner%s</text>\n", paths.count, tc_plural(paths.count),
                 corners, tc_plural(corners));
}

static char *finish(canvas *c, const char *title, const char *name, tc_error *error) {
    tc_text text = {.arena = c->body.arena};
    double height = key_level(c);
    tc_print(
        &text,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%.0f\" viewBox=\"0 0 "
        "%d %.0f\">\n<style>%s</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n"
        "<text class=\"title\" x=\"%d\" y=\"28\">%s</text>\n"
        "<text x=\"%d\" y=\"28\" text-anchor=\"end\">%.5g × %.5g mm</text>\n",
        WIDTH, height, WIDTH, height, STYLE, MARGIN, title, WIDTH - MARGIN, range_width(c->xs),
        range_width(c->ys));
    if (!tc_exhausted(text.arena))
        tc_print(&text, "%s%s</svg>\n", c->body.chars, c->key.chars);
    return tc_hand_over(&text, name, error);
}

char *tc_shape_svg(const tc_shape *shape, tc_error *error) {
    tc_arena arena = {0};
    canvas c = canvas_for(&arena, shape);
    for (int k = 0; k < 2 && shape->operands[k].name; k++)
        draw_region(&c, k == 0 ? "input" : "second", shape->operands[k].name,
                    shape->operands[k].paths);
    draw_region(&c, "result", shape->title ? "Result" : shape->name, shape->paths);
    bool marked = corner_count(shape->paths) <= MOST_MARKS;
    for (int r = 0; marked && r < shape->paths.count; r++)
        draw_dots(&c, "corner", shape->paths.at[r]);
    return finish(&c, shape->title ? shape->title : "Shape", shape->name, error);
}

static void draw_kernel(canvas *c, const tc_visibility *v, tc_path ring) {
    tc_path kernel = v->kernel;
    if (kernel.count == 0) {
        draw_edges(c, "witness", ring, v->witness, 3);
        begin_key(c, "witness", STROKE);
        tc_print(&c->key,
                 "No kernel: no point is on the inner side of edges %d, %d and %d</text>\n",
                 v->witness[0], v->witness[1], v->witness[2]);
        return;
    }
    draw_paths(c, "kernel", (tc_paths){.at = &kernel, .count = 1});
    if (kernel.count < 3)
        draw_dots(c, "speck", kernel);
    begin_key(c, kernel.count < 3 ? "speck" : "kernel", kernel.count < 3 ? DOT : AREA);
    tc_print(&c->key, "Kernel: the points that see everything</text>\n");
}

char *tc_visibility_svg(const tc_visibility *visibility, tc_error *error) {
    tc_arena arena = {0};
    const tc_shape *seen = visibility->seen;
    tc_path ring = seen->operands[0].paths.at[0];
    canvas c = canvas_for(&arena, seen);
    draw_region(&c, "input", seen->operands[0].name, seen->operands[0].paths);
    if (visibility->has_eye)
        draw_region(&c, "result", "Seen from the point", seen->paths);
    int count = visibility->edges.count;
    draw_edges(&c, "visible", ring, visibility->edges.at, count);
    begin_key(&c, "visible", STROKE);
    tc_print(&c.key, "%d edge%s from which everything is weakly visible</text>\n", count,
             tc_plural(count));
    draw_kernel(&c, visibility, ring);
    tc_shape_corner eye = {visibility->eye.x, visibility->eye.y, 0};
    if (visibility->has_eye)
        draw_dots(&c, "eye", (tc_path){.at = &eye, .count = 1});
    if (ring.count <= MOST_NUMBERS)
        number_edges(&c, ring);
    return finish(&c, "Visibility", seen->name, error);
}
