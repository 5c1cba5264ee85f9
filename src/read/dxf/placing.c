// Puts each curve of a drawing in its place, through the blocks that hold it.
#include "read/dxf/drawing.h"
#include "read/formats.h"

enum {
    MOST_DEPTH = 32, ///< of blocks within blocks
    /// A drawing may unfold into this many corners and copies, and one more for each of its bytes.
    FREE_CORNERS = 1000000
};

typedef struct {
    tc_reading *reading;
    const tc_drawing *drawing;
    double sagitta;
    int limit, spent; ///< corners that are in the sketch count as spent too
    int unseen;       ///< entities that an INSERT has hidden
    tc_sketch sketch;
} placer;

static int room_of(const placer *p) {
    return p->limit - p->spent - p->sketch.corners.count;
}

static bool fail_for_size(const placer *p) {
    return tc_fail(p->reading->error, TC_ERROR_FORMAT,
                   "its blocks repeat too often, or its curves are too large: the limit is %d "
                   "corners for a file of this size",
                   p->limit);
}

/// Only a map that keeps angles takes arcs to arcs.
static bool keeps_circles(const tc_map *map) {
    double size = v2_dot(map->x, map->x) + v2_dot(map->y, map->y);
    return fabs(v2_dot(map->x, map->y)) + fabs(v2_dot(map->x, map->x) - v2_dot(map->y, map->y)) <=
           1e-12 * size;
}

static void add_arcs(placer *p, tc_run run, bool keeps_arcs, double sagitta) {
    const tc_corner *corners = p->drawing->corners.at;
    for (int i = run.first; i < run.end && room_of(p) > 0; i++) {
        if (keeps_arcs || corners[i].bulge == 0 || i + 1 == run.end) {
            TC_PUSH(p->reading->scratch, p->sketch.corners, corners[i]);
            continue;
        }
        tc_arena scratch = tc_scratch(p->reading->scratch);
        tc_corner arc[] = {corners[i], {corners[i + 1].at, 0}};
        tc_ring chords = tc_flatten(&scratch, (tc_contour){.at = arc, .count = 2}, sagitta);
        for (int k = 0; k + 1 < chords.count; k++)
            TC_PUSH(p->reading->scratch, p->sketch.corners, (tc_corner){chords.at[k], 0});
        tc_arena_free(&scratch);
    }
}

static bool add_stroke(placer *p, const tc_curve *curve, const tc_map *map) {
    tc_contour *corners = &p->sketch.corners;
    int first = corners->count;
    double sagitta = p->sagitta / hypot(v2_length(map->x), v2_length(map->y));
    if (curve->kind == TC_SPLINE) {
        p->spent += curve->spline->points.count;
        tc_flatten_spline(p->reading->scratch, curve->spline, sagitta, first + room_of(p), corners);
    } else {
        add_arcs(p, curve->corners, keeps_circles(map), sagitta);
    }
    double turning = v2_cross(map->x, map->y) < 0 ? -1 : 1;
    for (int i = first; i < corners->count; i++) {
        corners->at[i] =
            (tc_corner){map_point(map, corners->at[i].at), turning * corners->at[i].bulge};
        if (!(v2_length(corners->at[i].at) <= TC_FARTHEST))
            return tc_fail(p->reading->error, TC_ERROR_FORMAT,
                           "line %ld: this entity is over %g mm from the origin", curve->line,
                           TC_FARTHEST);
        p->sketch.xs = range_cover(p->sketch.xs, corners->at[i].at.x);
        p->sketch.ys = range_cover(p->sketch.ys, corners->at[i].at.y);
    }
    if (corners->count - first >= 2)
        TC_PUSH(p->reading->scratch, p->sketch.strokes,
                (tc_dxf_stroke){{first, corners->count}, curve->line});
    return true;
}

/// What an INSERT hands down to the entities of its block. Those of the drawing itself have depth
/// 0.
typedef struct {
    tc_map map;
    tc_style style;
    int depth;
} context;

static tc_style settled(tc_style style, const context *outer) {
    if (style.is_on_layer_0 && outer->depth > 0)
        style.layer = outer->style.layer;
    if (style.line_type == TC_BY_LAYER)
        style.line_type = style.layer.is_dashed ? TC_DASHED : TC_CONTINUOUS;
    if (style.line_type == TC_BY_BLOCK)
        style.line_type = outer->style.line_type;
    return style;
}

static bool place(placer *p, tc_run curves, const context *outer);

static bool insert(placer *p, const tc_curve *curve, const context *outer) {
    const tc_dxf_block *block = tc_find_block(p->drawing, curve->block);
    if (!block || block->is_external)
        return tc_fail(p->reading->error, TC_ERROR_FORMAT,
                       "line %ld: the block \"%s\" is not in this file", curve->line,
                       tc_excerpt_of(curve->block).chars);
    if (outer->depth == MOST_DEPTH)
        return tc_fail(p->reading->error, TC_ERROR_FORMAT,
                       "line %ld: blocks hold themselves, or nest too deeply: the limit is %d",
                       curve->line, MOST_DEPTH);
    long columns = curve->columns > 1 ? curve->columns : 1,
         rows = curve->rows > 1 ? curve->rows : 1;
    if ((double)columns * (double)rows > room_of(p))
        return fail_for_size(p);
    p->spent += (int)(columns * rows);
    for (long copy = 0; copy < columns * rows; copy++) {
        long column = copy % columns, row = copy / columns;
        tc_vec2 step = v2_add(v2_scale(curve->column_step, (double)column),
                              v2_scale(curve->row_step, (double)row));
        tc_map own = curve->map;
        own.origin = v2_add(map_point(&own, v2_scale(block->base, -1)), step);
        context inner = {map_after(&outer->map, &own), settled(curve->style, outer),
                         outer->depth + 1};
        if (!place(p, block->curves, &inner))
            return false;
    }
    return true;
}

static bool place(placer *p, tc_run curves, const context *outer) {
    for (int i = curves.first; i < curves.end; i++) {
        const tc_curve *curve = &p->drawing->curves.at[i];
        tc_map map = map_after(&outer->map, &curve->map);
        p->spent++;
        if (is_unseen(settled(curve->style, outer), curve->kind == TC_INSERT))
            p->unseen++;
        else if (!(curve->kind == TC_INSERT ? insert(p, curve, outer)
                                            : add_stroke(p, curve, &map)) ||
                 tc_exhausted(p->reading->scratch))
            return false;
        if (room_of(p) <= 0)
            return fail_for_size(p);
    }
    return true;
}

static bool take_units(tc_reading *r, long code) {
    static const char *const NAMES[] = {
        [1] = "in", [2] = "ft", [4] = "mm", [5] = "cm", [6] = "m", [13] = "um"};
    const char *name = code > 0 && code < TC_COUNT(NAMES) ? NAMES[code] : NULL;
    if (name)
        tc_state_units(r, tc_unit_named(name));
    return code == 0 || r->units ||
           tc_fail(r->error, TC_ERROR_FORMAT,
                   "its unit, $INSUNITS %ld, is none that terracut knows: give the units", code);
}

/// Many programs write no unit, and some write metres whatever was meant.
static void question_units(tc_reading *r, double size) {
    const tc_range USUAL_MM = {3, 3000};
    if (!r->options->units && (size > USUAL_MM.high || (size < USUAL_MM.low && !r->units)))
        tc_warn(r->keep, r->warnings, "units",
                "Read in %s, the section is %.4g mm across. Give the units if that is wrong.",
                r->units ? r->units->name : "mm", size);
}

/// Starts the sketch afresh, in the reading's units.
static bool place_drawing(placer *p) {
    double scale = reading_scale(p->reading);
    p->spent = p->unseen = 0;
    p->sketch = (tc_sketch){.xs = TC_NOTHING, .ys = TC_NOTHING};
    return place(p, p->drawing->entities,
                 &(context){.map = {.x.x = scale, .y.y = scale}, .style.line_type = TC_CONTINUOUS});
}

/// $MEASUREMENT 0 stands for inches, but it is also what a metric drawing has from a template that
/// nobody changed. Few sections are a foot across, so a larger one is taken for that.
static bool settle_measurement(placer *p) {
    const double FOOT = 12;
    tc_reading *r = p->reading;
    double size = sketch_size(&p->sketch);
    if (size <= FOOT)
        r->units = tc_unit_named("in");
    tc_warn(r->keep, r->warnings, "units",
            "The drawing names no unit, but its $MEASUREMENT is imperial. It is %.4g across, and "
            "was read in %s. Give the units if that is wrong.",
            size, r->units ? "inches" : "millimetres, since that would be over a foot");
    return !r->units || place_drawing(p);
}

static bool make_sketch(placer *p) {
    tc_reading *r = p->reading;
    bool is_in_doubt = !r->units && p->drawing->is_imperial;
    if (!place_drawing(p) || (is_in_doubt && !settle_measurement(p)))
        return false;
    int unseen = p->drawing->unseen + p->unseen;
    if (unseen > 0)
        tc_warn(r->keep, r->warnings, "entities_left_out",
                "Left out %d entit%s drawn dashed, as centre lines are, or switched off.", unseen,
                unseen == 1 ? "y" : "ies");
    tc_find_border(r, &p->sketch, r->options->length > 0);
    if (!is_in_doubt)
        question_units(r, sketch_size(&p->sketch));
    return tc_drop_overdrawn(r, &p->sketch);
}

bool tc_read_dxf(tc_reading *r, tc_bytes text, tc_shape *shape) {
    tc_arena scratch = tc_scratch(r->scratch);
    tc_reading own = *r;
    own.scratch = &scratch;
    tc_drawing drawing = {0};
    placer p = {&own, &drawing, shape->arc_tolerance,
                .limit = (int)fmin(TC_MOST_CORNERS, FREE_CORNERS + (double)text.count)};
    bool read = tc_parse_drawing(&own, text, &drawing) && take_units(&own, drawing.units) &&
                make_sketch(&p) && tc_join_into_rings(&own, &p.sketch, shape);
    r->units = own.units;
    tc_arena_free(&scratch);
    return read;
}
