// Finds what is drawn more than once. The strokes take turns, the closed ones first, and each keeps
// only what no stroke before it has drawn.
#include "read/dxf/drawing.h"

/// Two edges are one within this many millimetres, which allows for four decimals, and within this
/// share of the drawing's size.
static const double SAME_MM = 2e-4, SAME_SHARE = 1e-5;

/// How many pairs of edges may be compared, and how many more for each edge.
static const double FREE_PAIRS = 5e7, PAIRS_PER_EDGE = 100;

/// A segment, or an arc.
typedef struct {
    tc_vec2 from, to, middle;
    double length;
    double sweep; ///< positive if counter-clockwise, and 0 for a segment
    tc_vec2 centre;
    double radius;
} edge;

static edge edge_from(const tc_corner *corner, double reach) {
    tc_vec2 chord = v2_sub(corner[1].at, corner->at), left = {-chord.y, chord.x};
    double bulge = corner->bulge, span = v2_length(chord);
    edge e = {corner->at, corner[1].at, v2_mix(corner->at, corner[1].at, 0.5), .length = span};
    if (fabs(bulge) * span / 2 <= reach)
        return e;
    e.sweep = 4 * atan(bulge);
    e.centre = v2_add(e.middle, v2_scale(left, (1 / bulge - bulge) / 4));
    e.middle = v2_add(e.middle, v2_scale(left, -bulge / 2));
    e.radius = v2_length(v2_sub(e.from, e.centre));
    e.length = e.radius * fabs(e.sweep);
    return e;
}

static tc_bounds3 box_at(tc_vec2 point, double radius) {
    return box_around((tc_vec3){point.x, point.y, 0}, radius);
}

// No point of an arc is further from its chord than its middle is.
tc_box_tree tc_edge_tree(tc_arena *arena, const tc_sketch *sketch, double margin) {
    const tc_corner *corners = sketch->corners.at;
    int count = sketch->corners.count;
    tc_boxes boxes = {TC_NEW(arena, tc_bounds3, count), count, count};
    if (!boxes.at)
        return (tc_box_tree){0};
    for (int i = 0; i < count; i++)
        boxes.at[i] = box_around((tc_vec3){corners[i].at.x, corners[i].at.y, TC_FARTHEST}, 0);
    for (const tc_dxf_stroke *s = sketch->strokes.at; s < TC_END(sketch->strokes); s++) {
        for (int i = s->corners.first; i + 1 < s->corners.end; i++) {
            double rise =
                fabs(corners[i].bulge) * v2_length(v2_sub(corners[i + 1].at, corners[i].at)) / 2;
            boxes.at[i] = box_join(box_at(corners[i].at, rise + margin),
                                   box_at(corners[i + 1].at, rise + margin));
            boxes.at[i].z = (tc_range){0, 0};
        }
    }
    return tc_box_tree_create(arena, boxes);
}

/// How far `point` is from the edge's line or circle.
static double distance_from(const edge *e, tc_vec2 point) {
    if (e->sweep != 0)
        return fabs(v2_length(v2_sub(point, e->centre)) - e->radius);
    return fabs(v2_cross(v2_sub(e->to, e->from), v2_sub(point, e->from))) / e->length;
}

/// How far `point` is from the edge's middle, along its line or circle.
static double place_along(const edge *e, tc_vec2 point) {
    if (e->sweep == 0)
        return v2_dot(v2_sub(e->to, e->from), v2_sub(point, e->middle)) / e->length;
    tc_vec2 middle = v2_sub(e->middle, e->centre), arm = v2_sub(point, e->centre);
    return atan2(v2_cross(middle, arm), v2_dot(middle, arm)) * copysign(e->radius, e->sweep);
}

/// The inverse, from the edge's start.
static tc_vec2 point_along(const edge *e, double place) {
    double share = place / e->length;
    if (share <= 0 || share >= 1)
        return share <= 0 ? e->from : e->to;
    if (e->sweep == 0)
        return v2_mix(e->from, e->to, share);
    return v2_add(e->centre, v2_turn(v2_sub(e->from, e->centre), v2_along(share * e->sweep)));
}

static bool are_in_line(const edge *a, const edge *b, double reach) {
    const edge *longer = a->length > b->length ? a : b, *shorter = longer == a ? b : a;
    return (a->sweep == 0) == (b->sweep == 0) && shorter->length > 0 &&
           distance_from(longer, shorter->from) <= reach &&
           distance_from(longer, shorter->middle) <= reach &&
           distance_from(longer, shorter->to) <= reach;
}

typedef struct {
    tc_arena *arena;
    const tc_sketch *sketch;
    tc_box_tree tree;
    double reach, pairs_left;
    bool *is_drawn; ///< the edge from each corner, by a stroke that has had its turn
    tc_ints near;
    TC_LIST(tc_range) covers, gaps; ///< of the edge in hand, as lengths from its start
    tc_ranking starts;              ///< of the covers
    tc_sketch kept;
} sieve;

static void add_cover(sieve *s, const edge *e, tc_range cover) {
    cover = range_meet(cover, (tc_range){0, e->length});
    if (range_width(cover) <= fmin(s->reach, e->length / 2))
        return;
    TC_PUSH(s->arena, s->starts, (tc_ranked){cover.low, s->covers.count});
    TC_PUSH(s->arena, s->covers, cover);
}

/// Finds the `gaps` of the edge from a corner: what has not been drawn yet.
static edge find_gaps(sieve *s, int corner) {
    edge e = edge_from(&s->sketch->corners.at[corner], s->reach);
    s->covers.count = s->starts.count = s->gaps.count = 0;
    tc_vec2 chord = v2_sub(e.to, e.from);
    if (e.sweep == 0)
        tc_find_boxes(s->arena, &s->tree, box_at(e.from, 0), (tc_vec3){chord.x, chord.y, 0},
                      &s->near);
    else if (s->tree.boxes.at)
        tc_find_boxes(s->arena, &s->tree, s->tree.boxes.at[corner], (tc_vec3){0}, &s->near);
    s->pairs_left -= s->near.count;
    for (const int *near = s->near.at; near < TC_END(s->near); near++) {
        edge other =
            s->is_drawn[*near] ? edge_from(&s->sketch->corners.at[*near], s->reach) : (edge){0};
        if (!are_in_line(&e, &other, s->reach))
            continue;
        tc_range cover =
            range_around(e.length / 2 + place_along(&e, other.middle), other.length / 2);
        add_cover(s, &e, cover);
        if (e.sweep != 0) // it may come round to the other end
            add_cover(s, &e,
                      range_shift(
                          cover, copysign(TC_TURN * e.radius, e.length / 2 - range_middle(cover))));
    }
    tc_rank(s->starts);
    double drawn = 0, least = s->covers.count > 0 ? 2 * s->reach : 0;
    for (const tc_ranked *start = s->starts.at;
         start < TC_END(s->starts) && s->covers.at && !tc_exhausted(s->arena); start++) {
        if (start->key - drawn > least)
            TC_PUSH(s->arena, s->gaps, (tc_range){drawn, start->key});
        drawn = fmax(drawn, s->covers.at[start->item].high);
    }
    if (e.length - drawn > least)
        TC_PUSH(s->arena, s->gaps, (tc_range){drawn, e.length});
    return e;
}

/// Draws an edge of `stroke`, and carries on the last stroke if it is `joined` to that.
static void draw(sieve *s, const tc_dxf_stroke *stroke, tc_corner from, tc_vec2 to, bool joined) {
    tc_sketch *kept = &s->kept;
    if (joined)
        kept->corners.count--;
    else
        TC_PUSH(s->arena, kept->strokes, (tc_dxf_stroke){{kept->corners.count, 0}, stroke->line});
    TC_PUSH(s->arena, kept->corners, from);
    TC_PUSH(s->arena, kept->corners, (tc_corner){to, 0});
    if (!tc_exhausted(s->arena))
        kept->strokes.at[kept->strokes.count - 1].corners.end = kept->corners.count;
}

static bool goes_on(const sieve *s) {
    return s->pairs_left > 0 && !tc_exhausted(s->arena);
}

static void sift_open(sieve *s, const tc_dxf_stroke *stroke) {
    const tc_corner *corners = s->sketch->corners.at;
    bool joined = false;
    for (int i = stroke->corners.first; i + 1 < stroke->corners.end && goes_on(s); i++) {
        edge e = find_gaps(s, i);
        if (s->covers.count == 0)
            draw(s, stroke, corners[i], e.to, joined);
        joined = s->covers.count == 0;
        for (const tc_range *gap = s->gaps.at; !joined && gap < TC_END(s->gaps); gap++)
            draw(s, stroke,
                 (tc_corner){point_along(&e, gap->low),
                             tan(e.sweep * range_width(*gap) / e.length / 4)},
                 point_along(&e, gap->high), false);
    }
}

/// Rings may share a part of an edge, so one is dropped only if it has nothing new.
static void sift_closed(sieve *s, const tc_dxf_stroke *stroke) {
    const tc_corner *corners = s->sketch->corners.at;
    bool is_new = false;
    for (int i = stroke->corners.first; i + 1 < stroke->corners.end && !is_new && goes_on(s); i++)
        is_new = find_gaps(s, i).length > s->reach && s->gaps.count > 0;
    for (int i = stroke->corners.first; i + 1 < stroke->corners.end && is_new && goes_on(s); i++)
        draw(s, stroke, corners[i], corners[i + 1].at, i > stroke->corners.first);
}

bool tc_drop_overdrawn(tc_reading *r, tc_sketch *sketch) {
    double size = sketch_size(sketch), reach = fmin(SAME_MM, SAME_SHARE * size);
    sieve s = {r->scratch,
               sketch,
               tc_edge_tree(r->scratch, sketch, reach),
               reach,
               FREE_PAIRS + PAIRS_PER_EDGE * sketch->corners.count,
               TC_NEW(r->scratch, bool, sketch->corners.count),
               .kept = {.xs = sketch->xs, .ys = sketch->ys}};
    for (int turn = 0; turn < 2; turn++) {
        for (const tc_dxf_stroke *stroke = sketch->strokes.at;
             stroke < TC_END(sketch->strokes) && goes_on(&s); stroke++) {
            tc_run run = stroke->corners;
            bool is_closed =
                v2_length(v2_sub(sketch->corners.at[run.first].at,
                                 sketch->corners.at[run.end - 1].at)) <= TC_NOISE * size;
            if (is_closed != (turn == 0))
                continue;
            if (is_closed)
                sift_closed(&s, stroke);
            else
                sift_open(&s, stroke);
            for (int i = run.first; i + 1 < run.end; i++)
                s.is_drawn[i] = true;
        }
    }
    *sketch = s.kept;
    return goes_on(&s) || tc_fail(r->error, TC_ERROR_FORMAT,
                                  "too many of its edges lie on or across each other: delete what "
                                  "is no part of the section");
}
