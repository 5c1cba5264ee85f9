#include "write/page/thumbnail.h"

#include "base/text.h"
#include "geometry/ring.h"
#include "write/page/json_fields.h"

#include <string.h>

enum {
    SQUARE = 240,
    DRAWING = 200,
    ARROW_REACH = 24,
    MOST_CORNERS_READ = 4096, ///< of one ring
    CORNERS_DRAWN = 400,      ///< roughly, and at most twice that
    MOST_BLOCKING_EDGES = 120,
    MOST_PIECES_DRAWN = 128
};

/// How far the drawn section may stray from the true one before corners have to be skipped.
static const double BLUR = 0.3;

typedef struct {
    tc_text text;
    const cJSON *cuts, *pieces;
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
    int total = tc_rings_corners(rings), drawn = 0;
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

/// A cut in the section's terms.
typedef struct {
    bool is_across, is_scarf, shaves;
    double level; ///< of one across: how far from the section it meets the axis
    tc_line line; ///< of one along, on the page
    /// Of one across: 1 if the piece is beyond it, and -1 if it is before it. One along has the
    /// piece on the left of its line, and this is the side that the plan gives.
    int side;
} bound;

typedef TC_LIST(bound) bounds;

static tc_vec3 axis_of(const canvas *c) {
    return v3_cross(c->u, c->v);
}

/// 1 if the axis points up on the printer, -1 if it points down, and 0 if the piece lies.
static int stands(const canvas *c, const cJSON *piece) {
    const cJSON *up = json_member(piece, "build_direction");
    return read_direction(c, up, &(tc_vec2){0})      ? 0
           : v3_dot(read_vector(up), axis_of(c)) < 0 ? -1
                                                     : 1;
}

/// The cuts that apply to `piece`, from the first that is made to the last.
static bounds bounds_of(const canvas *c, const cJSON *piece) {
    bounds found = {0};
    const cJSON *cut = json_first(c->cuts), *side = json_first(json_member(piece, "sides"));
    for (; cut && side; cut = cut->next, side = side->next) {
        bound b = {.side = (side->valuedouble > 0) - (side->valuedouble < 0)};
        tc_vec3 point = v3_sub(read_vector(json_member(cut, "point")), c->origin);
        tc_vec2 normal;
        tc_vec3 in_space = read_vector(json_member(cut, "normal"));
        double slope = v3_dot(in_space, axis_of(c));
        b.is_scarf = strcmp(json_text(cut, "joint"), "scarf") == 0;
        b.shaves = cJSON_IsTrue(json_member(cut, "discard"));
        b.is_across = !read_direction(c, json_member(cut, "normal"), &normal) || b.is_scarf;
        if (b.is_across) {
            b.level = slope != 0 ? v3_dot(point, in_space) / slope : 0;
            b.side *= slope < 0 ? -1 : 1;
        } else {
            normal = v2_scale(turned(c, normal), b.side);
            b.line = (tc_line){v2_angle(normal) - TC_QUARTER_TURN,
                               v2_dot(on_page(c, in_section(c, point)), normal)};
        }
        if (b.side != 0)
            TC_PUSH(c->text.arena, found, b);
    }
    return found;
}

/// The levels between a piece's cuts across.
static tc_range levels_within(bounds all) {
    tc_range levels = TC_EVERYTHING;
    for (const bound *b = all.at; b != TC_END(all); b++)
        if (b->is_across)
            levels = range_meet(levels, b->side > 0 ? (tc_range){b->level, INFINITY}
                                                    : (tc_range){-INFINITY, b->level});
    return levels;
}

static tc_ring clip_to(tc_arena *arena, tc_ring ring, bounds all) {
    for (const bound *b = all.at; b != TC_END(all); b++)
        if (!b->is_across)
            ring = tc_ring_clip(arena, ring, b->line);
    return ring;
}

/// The middle of the box round a piece's share of the section, but an arrow's reach from its cuts.
static tc_vec2 middle_within(tc_arena *arena, tc_rings rings, bounds all) {
    tc_range x = TC_NOTHING, y = TC_NOTHING;
    for (int r = 0; r < rings.count; r++) {
        tc_ring clipped = clip_to(arena, rings.at[r], all);
        x = range_join(x, tc_extent(clipped, (tc_vec2){1, 0}));
        y = range_join(y, tc_extent(clipped, (tc_vec2){0, 1}));
    }
    tc_vec2 middle = range_is_empty(x) ? (tc_vec2){SQUARE / 2.0, SQUARE / 2.0}
                                       : (tc_vec2){range_middle(x), range_middle(y)};
    for (const bound *b = all.at; b != TC_END(all); b++) {
        tc_vec2 left = v2_left_of(b->line.angle);
        double lack = ARROW_REACH + b->line.offset - v2_dot(middle, left);
        if (!b->is_across && lack > 0)
            middle = v2_add(middle, v2_scale(left, lack));
    }
    return middle;
}

/// Prints the piece's share of a square that is larger than the picture, so that only its cuts
/// show.
static void draw_cell(canvas *c, bounds all) {
    tc_vec2 corners[] = {
        {-SQUARE, -SQUARE}, {2 * SQUARE, -SQUARE}, {2 * SQUARE, 2 * SQUARE}, {-SQUARE, 2 * SQUARE}};
    tc_ring cell = clip_to(c->text.arena, (tc_ring){.at = corners, .count = 4}, all);
    tc_print(&c->text, "\"cell\":\"");
    for (int i = 0; i < cell.count; i++)
        tc_print(&c->text, "%c%.1f %.1f", i == 0 ? 'M' : 'L', cell.at[i].x, cell.at[i].y);
    tc_print(&c->text, "%s\",", cell.count > 0 ? "z" : "");
}

/// Where the part begins along the axis. A plan says so only through a piece that stands at one of
/// its ends. Otherwise the cuts across are taken to be spread about its middle.
static double start_of_part(const canvas *c, double length) {
    tc_range cuts = TC_NOTHING;
    for (const cJSON *piece = json_first(c->pieces); piece; piece = piece->next) {
        tc_range levels = levels_within(bounds_of(c, piece));
        double height = json_number(piece, "height_mm");
        if (stands(c, piece) && isfinite(levels.low) != isfinite(levels.high))
            return isfinite(levels.high) ? levels.high - height : levels.low + height - length;
        if (isfinite(levels.low))
            cuts = range_cover(cuts, levels.low);
    }
    return (range_is_empty(cuts) ? 0 : range_middle(cuts)) - length / 2;
}

/// Each cut along halves the piece's lane.
static void draw_lane(canvas *c, bounds all, tc_range part) {
    tc_range levels = levels_within(all), lane = {0, 1};
    bool starts_in_scarf = false, ends_in_scarf = false;
    for (const bound *b = all.at; b != TC_END(all); b++) {
        starts_in_scarf |= b->is_scarf && b->level == levels.low;
        ends_in_scarf |= b->is_scarf && b->level == levels.high;
        if (b->is_across || b->shaves)
            continue;
        if (b->side > 0)
            lane.high = range_middle(lane);
        else
            lane.low = range_middle(lane);
    }
    if (starts_in_scarf || ends_in_scarf)
        tc_print(&c->text, "\"scarfs\":[%d,%d],", starts_in_scarf, ends_in_scarf);
    tc_print(&c->text, "\"lane\":[%.3f,%.3f,%.3f,%.3f]",
             fmin(1, fmax(0, (levels.low - part.low) / range_width(part))),
             fmin(1, fmax(0, (levels.high - part.low) / range_width(part))), lane.low, lane.high);
}

static void draw_piece(canvas *c, const cJSON *piece, tc_rings rings, tc_range part) {
    bounds all = bounds_of(c, piece);
    tc_range levels = levels_within(all);
    bool is_in_section = levels.low <= 0 && levels.high > 0;
    tc_vec2 up;
    tc_print(&c->text, "{\"stands\":%d,", stands(c, piece));
    if (is_in_section)
        draw_cell(c, all);
    if (is_in_section && read_direction(c, json_member(piece, "build_direction"), &up)) {
        tc_print(&c->text, "\"up\":");
        print_ray(c, middle_within(c->text.arena, rings, all), turned(c, up));
        tc_print(&c->text, ",");
    }
    draw_lane(c, all, part);
    tc_print(&c->text, "}");
}

static void draw_pieces(canvas *c, tc_rings rings, double length) {
    tc_range part = range_shift((tc_range){0, length}, start_of_part(c, length));
    const cJSON *piece = json_first(c->pieces);
    tc_print(&c->text, ",\"pieces\":[");
    for (int i = 0; piece && i < MOST_PIECES_DRAWN; i++, piece = piece->next) {
        tc_print(&c->text, "%s", i > 0 ? "," : "");
        draw_piece(c, piece, rings, part);
    }
    tc_print(&c->text, "]");
}

/// The option that the diagnosis is of: the first of its kind that needs support.
static const cJSON *diagnosed_in(const cJSON *result) {
    const char *kind = json_text(json_member(result, "diagnosis"), "kind");
    const cJSON *option = json_member(result, "plan"),
                *next = json_first(json_member(result, "alternatives"));
    while (option && (strcmp(json_text(option, "kind"), kind) != 0 ||
                      cJSON_IsTrue(json_member(option, "support_free")))) {
        option = next;
        next = next ? next->next : NULL;
    }
    return option;
}

const char *tc_draw_thumbnail(tc_arena *arena, const cJSON *result, const cJSON *option) {
    const cJSON *section = json_member(result, "section"),
                *diagnosis = json_member(result, "diagnosis");
    tc_arena scratch = tc_scratch(arena);
    canvas c = {.text = {.arena = &scratch},
                .cuts = json_member(option, "cuts"),
                .pieces = json_member(option, "pieces"),
                .origin = read_vector(json_member(section, "origin")),
                .u = read_vector(json_member(section, "u")),
                .v = read_vector(json_member(section, "v")),
                .up = {0, 1}};
    const cJSON *piece = json_first(c.pieces);
    while (piece && !read_direction(&c, json_member(piece, "build_direction"), &c.up))
        piece = piece->next;
    fit_to_square(&c, json_member(section, "rings"));
    if (!(c.scale > 0 && isfinite(c.scale)))
        return "";
    tc_rings rings = trace_rings(&c, json_member(section, "rings"));
    tc_print(&c.text, "{");
    draw_rings(&c, rings);
    if (option == diagnosed_in(result))
        draw_blocking_edges(&c, json_member(diagnosis, "blocking_edges"));
    draw_pieces(&c, rings, json_number(json_member(result, "part"), "length_mm"));
    tc_print(&c.text, "}");
    const char *picture = tc_exhausted(arena) ? "" : tc_valid_utf8(arena, c.text.chars);
    tc_arena_free(&scratch);
    return picture;
}
