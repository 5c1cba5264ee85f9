#include "write/report/thumbnail.h"

#include "geometry/ring.h"
#include "write/report/row.h"

#include <string.h>

enum {
    SQUARE = 240,
    DRAWING = 200,
    ARROW_REACH = 24,
    MOST_CORNERS_READ = 4096, ///< of one ring
    CORNERS_DRAWN = 400,      ///< roughly, and at most twice that
    MOST_BLOCKING_EDGES = 120
};

/// How far the drawn section may stray from the true one before corners have to be skipped.
static const double BLUR = 0.3;

typedef struct {
    tc_text text;
    tc_vec3 origin, u, v; ///< the section's frame
    tc_vec2 up, middle;   ///< in that frame
    double scale;
    tc_vec2 pen; ///< where the path in hand has got to
} canvas;

static tc_vec3 read_vector(const cJSON *array) {
    double values[3] = {0};
    const cJSON *item = json_first(array);
    for (int k = 0; k < 3 && item; k++, item = item->next)
        values[k] = item->valuedouble;
    return (tc_vec3){values[0], values[1], values[2]};
}

static tc_vec2 read_point(const cJSON *array) {
    tc_vec3 point = read_vector(array);
    return (tc_vec2){point.x, point.y};
}

static tc_vec2 in_section(const canvas *c, tc_vec3 direction) {
    return (tc_vec2){v3_dot(direction, c->u), v3_dot(direction, c->v)};
}

/// The unit direction in the section's plane, or false if it runs along the axis instead.
static bool read_direction(const canvas *c, const cJSON *array, tc_vec2 *direction) {
    tc_vec2 flat = in_section(c, read_vector(array));
    double length = v2_length(flat);
    if (!(length > 0.5 && length < 2))
        return false;
    *direction = v2_scale(flat, 1 / length);
    return true;
}

static tc_vec2 turned(const canvas *c, tc_vec2 direction) {
    return (tc_vec2){v2_cross(direction, c->up), -v2_dot(direction, c->up)};
}

/// Whatever the numbers were, the result is near the square.
static tc_vec2 on_page(const canvas *c, tc_vec2 point) {
    point = v2_scale(v2_sub(turned(c, point), c->middle), c->scale);
    return (tc_vec2){SQUARE / 2.0 + fmax(-9 * SQUARE, fmin(point.x, 9 * SQUARE)),
                     SQUARE / 2.0 + fmax(-9 * SQUARE, fmin(point.y, 9 * SQUARE))};
}

static void fit_to_square(canvas *c, const cJSON *rings) {
    tc_range x = TC_NOTHING, y = TC_NOTHING;
    for (const cJSON *ring = json_first(rings); ring; ring = ring->next) {
        for (const cJSON *corner = json_first(ring); corner; corner = corner->next) {
            tc_vec2 point = turned(c, read_point(corner));
            x = range_cover(x, point.x);
            y = range_cover(y, point.y);
        }
    }
    c->middle = (tc_vec2){range_middle(x), range_middle(y)};
    c->scale = DRAWING / fmax(range_width(x), range_width(y));
}

static tc_rings trace_rings(const canvas *c, const cJSON *rings) {
    tc_rings traced = {0};
    for (const cJSON *ring = json_first(rings); ring; ring = ring->next) {
        tc_ring points = {0};
        int stride = cJSON_GetArraySize(ring) / MOST_CORNERS_READ + 1, i = 0;
        for (const cJSON *corner = json_first(ring); corner; corner = corner->next)
            if (i++ % stride == 0)
                TC_PUSH(c->text.arena, points, on_page(c, read_point(corner)));
        if (points.count >= 3)
            TC_PUSH(c->text.arena, traced, tc_ring_simplify(c->text.arena, points, BLUR));
    }
    return traced;
}

/// Steps are relative and whole, which takes four or five bytes a corner.
static void step_to(canvas *c, const char *command, tc_vec2 point) {
    point = (tc_vec2){round(point.x), round(point.y)};
    tc_vec2 step = v2_sub(point, c->pen);
    tc_print(&c->text, "%s%d%s%d", *command == ' ' && step.x < 0 ? "" : command, (int)step.x,
             step.y < 0 ? "" : " ", (int)step.y);
    c->pen = point;
}

static void draw_rings(canvas *c, tc_rings rings) {
    int total = 0, drawn = 0;
    for (int r = 0; r < rings.count; r++)
        total += rings.at[r].count;
    tc_print(&c->text, "\"section\":\"");
    c->pen = (tc_vec2){0, 0};
    for (int r = 0; r < rings.count; r++) {
        tc_ring ring = rings.at[r];
        int stride = tc_max(1, tc_min(total / CORNERS_DRAWN + 1, ring.count / 4));
        if (ring.count < 2 || drawn + ring.count / stride > 2 * CORNERS_DRAWN)
            continue;
        step_to(c, "m", ring.at[0]);
        tc_vec2 start = c->pen;
        for (int i = stride; i < ring.count; i += stride)
            step_to(c, " ", ring.at[i]);
        tc_print(&c->text, "z");
        c->pen = start;
        drawn += ring.count / stride;
    }
    tc_print(&c->text, "\"");
}

static void draw_blocking_edges(canvas *c, const cJSON *edges) {
    int stride = cJSON_GetArraySize(edges) / MOST_BLOCKING_EDGES + 1, i = 0;
    tc_print(&c->text, ",\"blocking\":\"");
    c->pen = (tc_vec2){0, 0};
    for (const cJSON *edge = json_first(edges); edge; edge = edge->next, i++) {
        if (i % stride != 0)
            continue;
        tc_vec2 from = on_page(c, read_point(json_member(edge, "from")));
        if (i == 0 || v2_length(v2_sub(from, c->pen)) > 1)
            step_to(c, "m", from);
        step_to(c, " ", on_page(c, read_point(json_member(edge, "to"))));
    }
    tc_print(&c->text, "\"");
}

static void print_ray(canvas *c, tc_vec2 from, tc_vec2 direction) {
    tc_print(&c->text, "[%.1f,%.1f,%.3f,%.3f]", from.x, from.y, direction.x + 0.0,
             direction.y + 0.0);
}

/// The middle of the box round what lies to the left of `line`, but an arrow's reach from the line.
static tc_vec2 middle_left_of(tc_arena *arena, tc_rings rings, tc_line line) {
    tc_range x = TC_NOTHING, y = TC_NOTHING;
    for (int r = 0; r < rings.count; r++) {
        tc_ring clipped = tc_ring_clip(arena, rings.at[r], line);
        for (int i = 0; i < clipped.count; i++) {
            x = range_cover(x, clipped.at[i].x);
            y = range_cover(y, clipped.at[i].y);
        }
    }
    tc_vec2 middle = range_is_empty(x) ? (tc_vec2){SQUARE / 2.0, SQUARE / 2.0}
                                       : (tc_vec2){range_middle(x), range_middle(y)};
    tc_vec2 left = v2_left_of(line.angle);
    return v2_add(middle,
                  v2_scale(left, fmax(0, ARROW_REACH + line.offset - v2_dot(middle, left))));
}

/// Draws the cut, which comes first if it is lengthwise. Returns it with side 1 on its left.
static bool draw_cut(canvas *c, const cJSON *cut, tc_line *line) {
    tc_vec2 normal;
    if (!read_direction(c, json_member(cut, "normal"), &normal))
        return false;
    normal = turned(c, normal);
    tc_vec3 point = v3_sub(read_vector(json_member(cut, "point")), c->origin);
    tc_vec2 spot = on_page(c, in_section(c, point));
    *line = (tc_line){v2_angle(normal) - TC_QUARTER_TURN, v2_dot(spot, normal)};
    tc_print(&c->text, ",\"cut\":");
    print_ray(c, spot, normal);
    return true;
}

/// Pieces on one side of the lengthwise cut lie alike, so the first stands for them all.
static void draw_cut_and_arrows(canvas *c, const cJSON *plan, tc_rings rings) {
    tc_line line = {0, -SQUARE};
    bool is_cut = draw_cut(c, json_first(json_member(plan, "cuts")), &line);
    bool drawn[2] = {false, false};
    tc_print(&c->text, ",\"up\":[");
    for (const cJSON *piece = json_first(json_member(plan, "pieces")); piece; piece = piece->next) {
        bool behind = is_cut && cJSON_GetNumberValue(json_first(json_member(piece, "sides"))) < 0;
        tc_vec2 up;
        if (drawn[behind] || !read_direction(c, json_member(piece, "build_direction"), &up))
            continue;
        tc_print(&c->text, "%s", drawn[!behind] ? "," : "");
        print_ray(c, middle_left_of(c->text.arena, rings, behind ? line_reverse(line) : line),
                  turned(c, up));
        drawn[behind] = true;
    }
    tc_print(&c->text, "]");
}

const char *tc_draw_thumbnail(tc_arena *arena, const cJSON *result) {
    const cJSON *section = json_member(result, "section"), *plan = json_member(result, "plan"),
                *diagnosis = json_member(result, "diagnosis");
    tc_arena scratch = tc_scratch(arena);
    canvas c = {.text = {.arena = &scratch},
                .origin = read_vector(json_member(section, "origin")),
                .u = read_vector(json_member(section, "u")),
                .v = read_vector(json_member(section, "v")),
                .up = {0, 1}};
    const cJSON *first_piece = json_first(json_member(plan, "pieces"));
    read_direction(&c, json_member(first_piece, "build_direction"), &c.up);
    fit_to_square(&c, json_member(section, "rings"));
    if (!(c.scale > 0 && isfinite(c.scale)))
        return "";
    tc_rings rings = trace_rings(&c, json_member(section, "rings"));
    tc_print(&c.text, "{");
    draw_rings(&c, rings);
    if (strcmp(json_text(diagnosis, "kind"), json_text(plan, "kind")) == 0)
        draw_blocking_edges(&c, json_member(diagnosis, "blocking_edges"));
    draw_cut_and_arrows(&c, plan, rings);
    tc_print(&c.text, "}");
    const char *picture = tc_exhausted(arena) ? "" : tc_valid_utf8(arena, c.text.chars);
    tc_arena_free(&scratch);
    return picture;
}
