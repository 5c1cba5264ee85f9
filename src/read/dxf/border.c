// A sheet's border is a rectangle round the whole drawing. So is the outline of a plate with holes,
// and only the size tells them apart.
#include "read/dxf/drawing.h"

/// In millimetres: how near a rule is to another that it touches, a border to the size of its
/// sheet, and a frame to the border. The last allows for a filing margin.
static const double TOUCH = 0.01, SHEET_ERROR = 1, WIDEST_MARGIN = 40;

/// A narrower rectangle is never suspected. A6 is 105 mm wide.
static const double LEAST_SHEET = 100;

/// ISO A5 to A0, then Legal, and ANSI A to E.
static const tc_vec2 SHEETS[] = {{210, 148},     {297, 210},     {420, 297},     {594, 420},
                                 {841, 594},     {1189, 841},    {355.6, 215.9}, {279.4, 215.9},
                                 {431.8, 279.4}, {558.8, 431.8}, {863.6, 558.8}, {1117.6, 863.6}};

/// Whether `box` is less than some sheet by `margin` at most, each way.
static bool fits_a_sheet(tc_bounds3 box, double margin) {
    double length = fmax(range_width(box.x), range_width(box.y));
    double width = fmin(range_width(box.x), range_width(box.y));
    for (int i = 0; i < TC_COUNT(SHEETS); i++)
        if (range_holds((tc_range){-SHEET_ERROR, margin}, SHEETS[i].x - length) &&
            range_holds((tc_range){-SHEET_ERROR, margin}, SHEETS[i].y - width))
            return true;
    return false;
}

typedef struct {
    tc_arena *arena;
    const tc_sketch *sketch;
    tc_box_tree edges;
    int *rule_of;     ///< the stroke of each corner, from 1, if all its edges run along x or y
    bool *is_dropped; ///< each stroke
} sheet;

static bool is_ruled(const tc_sketch *sketch, tc_run run) {
    for (const tc_corner *c = sketch->corners.at + run.first; c + 1 < sketch->corners.at + run.end;
         c++)
        if (c->bulge != 0 || fmin(fabs(c[1].at.x - c->at.x), fabs(c[1].at.y - c->at.y)) > TOUCH)
            return false;
    return true;
}

/// The box round the corners of the strokes that are left.
static tc_bounds3 box_of_rest(const sheet *s) {
    tc_bounds3 box = {TC_NOTHING, TC_NOTHING, {0, 0}};
    for (int id = 0; id < s->sketch->strokes.count; id++) {
        for (tc_run run = s->sketch->strokes.at[id].corners;
             !s->is_dropped[id] && run.first < run.end; run.first++) {
            box.x = range_cover(box.x, s->sketch->corners.at[run.first].at.x);
            box.y = range_cover(box.y, s->sketch->corners.at[run.first].at.y);
        }
    }
    return box;
}

/// Adds the strokes that are ruled along one side of a box. Returns whether they are as long as it.
static bool find_side(const sheet *s, tc_bounds3 side, tc_ints *strokes) {
    tc_ints near = {0};
    tc_find_boxes(s->arena, &s->edges, side, (tc_vec3){0}, &near);
    double length = 0;
    for (const int *i = near.at; i < TC_END(near); i++) {
        if (s->rule_of[*i] == 0 ||
            !box_includes(box_widened(side, 2 * TOUCH), s->edges.boxes.at[*i]))
            continue;
        length += v2_length(v2_sub(s->sketch->corners.at[*i + 1].at, s->sketch->corners.at[*i].at));
        TC_PUSH(s->arena, *strokes, s->rule_of[*i] - 1);
    }
    return length > fmax(range_width(side.x), range_width(side.y)) - SHEET_ERROR;
}

/// If `box` is drawn, drops its sides and all rules that hang together with them, such as those of
/// a title block. Returns whether it did.
static bool drop_frame(sheet *s, tc_bounds3 box) {
    tc_ints pending = {0}, near = {0};
    if (!find_side(s, (tc_bounds3){box.x, range_around(box.y.low, 0), box.z}, &pending) ||
        !find_side(s, (tc_bounds3){box.x, range_around(box.y.high, 0), box.z}, &pending) ||
        !find_side(s, (tc_bounds3){range_around(box.x.low, 0), box.y, box.z}, &pending) ||
        !find_side(s, (tc_bounds3){range_around(box.x.high, 0), box.y, box.z}, &pending))
        return false;
    const int MOST_RULES = 5000; // edges, which is far more than a title block has
    for (int k = 0, edges = 0; k < pending.count && edges < MOST_RULES; k++) {
        int id = pending.at[k];
        tc_run run = s->sketch->strokes.at[id].corners;
        for (int i = run.first; !s->is_dropped[id] && i + 1 < run.end && edges < MOST_RULES;
             i++, edges++) {
            tc_find_boxes(s->arena, &s->edges, s->edges.boxes.at[i], (tc_vec3){0}, &near);
            for (const int *other = near.at; other < TC_END(near) && pending.count < MOST_RULES;
                 other++)
                if (s->rule_of[*other] > 0 && !s->is_dropped[s->rule_of[*other] - 1])
                    TC_PUSH(s->arena, pending, s->rule_of[*other] - 1);
        }
        s->is_dropped[id] = true;
    }
    return true;
}

static double area_of(tc_bounds3 box) {
    return range_width(box.x) * range_width(box.y);
}

/// Drops the border, and the frames within its margin. Returns the box round what is left, which is
/// empty if there is no border.
static tc_bounds3 peel(sheet *s, tc_bounds3 border) {
    if (!drop_frame(s, border))
        return (tc_bounds3){TC_NOTHING, TC_NOTHING, TC_NOTHING};
    const int MOST_FRAMES = 3;
    tc_bounds3 rest = box_of_rest(s);
    for (int i = 0; i < MOST_FRAMES && box_includes(box_widened(rest, WIDEST_MARGIN), border) &&
                    drop_frame(s, rest);
         i++)
        rest = box_of_rest(s);
    return rest;
}

static void keep_rest(const sheet *s, tc_bounds3 rest, tc_sketch *sketch) {
    int kept = 0;
    for (int id = 0; id < sketch->strokes.count; id++)
        if (!s->is_dropped[id])
            sketch->strokes.at[kept++] = sketch->strokes.at[id];
    sketch->strokes.count = kept;
    sketch->xs = rest.x;
    sketch->ys = rest.y;
}

void tc_find_border(tc_reading *r, tc_sketch *sketch, bool may_drop) {
    tc_bounds3 border = {sketch->xs, sketch->ys, {0, 0}};
    if (!(fmin(range_width(border.x), range_width(border.y)) >= LEAST_SHEET))
        return;
    tc_arena scratch = tc_scratch(r->scratch);
    sheet s = {&scratch, sketch, tc_edge_tree(&scratch, sketch, TOUCH),
               TC_NEW(&scratch, int, sketch->corners.count),
               TC_NEW(&scratch, bool, sketch->strokes.count)};
    for (int id = 0; s.is_dropped && id < sketch->strokes.count; id++) {
        tc_run run = sketch->strokes.at[id].corners;
        for (int i = is_ruled(sketch, run) ? run.first : run.end; i < run.end; i++)
            s.rule_of[i] = id + 1;
    }
    tc_bounds3 rest = s.is_dropped ? peel(&s, border) : border;
    bool holds_something = s.is_dropped && !range_is_empty(rest.x) && !tc_exhausted(&scratch);
    if (holds_something && may_drop && fits_a_sheet(border, SHEET_ERROR)) {
        keep_rest(&s, rest, sketch);
        tc_warn(
            r->keep, r->warnings, "border",
            "The rectangle of %.4g by %.4g mm round the drawing has the size of a sheet, and was "
            "left out as its border. If it is the outline of the section, round one of its "
            "corners.",
            range_width(border.x), range_width(border.y));
    } else if (holds_something &&
               (fits_a_sheet(border, WIDEST_MARGIN) || area_of(rest) < area_of(border) / 4)) {
        tc_warn(
            r->keep, r->warnings, "border",
            "The rectangle of %.4g by %.4g mm round the drawing was taken as the outline, and what "
            "is within it as holes. If it is the border of the sheet, delete it.",
            range_width(border.x), range_width(border.y));
    }
    tc_arena_free(&scratch);
}
