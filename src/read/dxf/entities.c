// The entities that can be part of an outline, as curves. The codes are those of Autodesk's DXF
// Reference: 10, 20 and 30 are the x, y and z of a first point, 11, 21 and 31 those of a second,
// and 70 holds flags.
#include "read/dxf/record.h"

enum {
    CLOSED = 1,        ///< a flag of polylines and splines
    SPATIAL = 8,       ///< of a POLYLINE whose vertices are in the world's coordinates
    SURFACE = 16 | 64, ///< of a POLYLINE that is a mesh
    CONTROL = 16       ///< of a VERTEX that steers a smoothed polyline and is not on it
};

/// The slope, out of the xy plane, that is taken for rounding.
static const double MOST_TILT = 1e-3;

static void fail_for_tilt(tc_record *e) {
    tc_record_fail(e, "is not parallel to the xy plane, in which a section is drawn");
}

/// 1, or -1 for an entity whose normal points down. Mirroring in a CAD program makes those.
static double side_of(tc_record *e) {
    double up = tc_record_number(e, 230, 1);
    if (v2_length(tc_record_point(e, 210)) > MOST_TILT * fabs(up))
        fail_for_tilt(e);
    return up < 0 ? -1 : 1;
}

/// From the entity's own coordinates to the world's.
static tc_map own_frame(tc_record *e) {
    return (tc_map){.x.x = side_of(e), .y.y = 1};
}

static void add_corner(tc_record *e, tc_drawing *d, tc_vec2 at, double bulge) {
    TC_PUSH(e->reading->scratch, d->corners, (tc_corner){at, bulge});
}

/// Counter-clockwise, and a whole turn if the angles are equal. No arc takes more than half a turn,
/// so a bulge stays small.
static void add_arc(tc_record *e, tc_drawing *d, tc_vec2 centre, double radius, double from,
                    double to) {
    const double SLACK = 1e-9; // for angles that were written with few digits
    double sweep = tc_unwrap_after(to, from + SLACK) - from;
    int parts = sweep > TC_HALF_TURN + SLACK ? 2 : 1;
    for (int k = 0; k <= parts; k++) {
        tc_vec2 way = v2_along(from + sweep * k / parts);
        way = (tc_vec2){fabs(way.x) < 1e-14 ? 0 : way.x, fabs(way.y) < 1e-14 ? 0 : way.y};
        add_corner(e, d, v2_add(centre, v2_scale(way, radius)),
                   fabs(sweep / parts - TC_HALF_TURN) < 1e-14 ? 1 : tan(sweep / parts / 4));
    }
}

static void close_if_flagged(tc_record *e, tc_drawing *d, const tc_curve *curve, long flags) {
    if (flags & CLOSED && d->corners.count > curve->corners.first) {
        tc_vec2 start = d->corners.at[curve->corners.first].at;
        add_corner(e, d, start, 0);
    }
}

static void read_line(tc_record *e, tc_drawing *d, tc_curve *curve) {
    (void)curve;
    tc_vec2 from = tc_record_point(e, 10), to = tc_record_point(e, 11);
    double rise = fabs(tc_record_number(e, 31, 0) - tc_record_number(e, 30, 0));
    if (rise > MOST_TILT * (1 + v2_length(v2_sub(to, from))))
        fail_for_tilt(e);
    add_corner(e, d, from, 0);
    add_corner(e, d, to, 0);
}

/// A circle has no angles.
static void read_arc(tc_record *e, tc_drawing *d, tc_curve *curve) {
    double from = tc_record_number(e, 50, 0), to = tc_record_number(e, 51, 360);
    curve->map = own_frame(e);
    if (from != to)
        add_arc(e, d, tc_record_point(e, 10), tc_record_number(e, 40, 0), from * TC_DEGREE,
                to * TC_DEGREE);
}

static void read_ellipse(tc_record *e, tc_drawing *d, tc_curve *curve) {
    const double WRITTEN_TURN = 1e-4; // by which a whole turn may be rounded up
    tc_vec2 major = tc_record_point(e, 11);
    double ratio = tc_record_number(e, 40, 1) * side_of(e);
    double from = tc_record_number(e, 41, 0), to = tc_record_number(e, 42, TC_TURN);
    curve->map = (tc_map){major, {-ratio * major.y, ratio * major.x}, tc_record_point(e, 10)};
    add_arc(e, d, (tc_vec2){0, 0}, 1, from, fabs(to - from - TC_TURN) < WRITTEN_TURN ? from : to);
}

static void read_light_polyline(tc_record *e, tc_drawing *d, tc_curve *curve) {
    curve->map = own_frame(e);
    for (const tc_dxf_group *g = e->groups.at; g < TC_END(e->groups); g++) {
        tc_corner *last =
            d->corners.count > curve->corners.first ? &d->corners.at[d->corners.count - 1] : NULL;
        if (g->code == 10)
            add_corner(e, d, (tc_vec2){tc_group_number(e, g), 0}, 0);
        else if (last && (g->code == 20 || g->code == 42))
            *(g->code == 20 ? &last->at.y : &last->bulge) = tc_group_number(e, g);
    }
    close_if_flagged(e, d, curve, tc_record_integer(e, 70, 0));
}

/// The heights of an entity's points may differ by rounding alone.
static void check_level(tc_record *e, tc_range heights) {
    if (range_width(heights) > MOST_TILT)
        fail_for_tilt(e);
}

static void read_polyline(tc_record *e, tc_drawing *d, tc_curve *curve) {
    long flags = tc_record_integer(e, 70, 0);
    curve->map = flags & SPATIAL ? TC_SAME_PLACE : own_frame(e);
    tc_range heights = TC_NOTHING;
    while (tc_is_among(e->next_type, "VERTEX") && tc_next_record(e)) {
        heights = range_cover(heights, flags & SPATIAL ? tc_record_number(e, 30, 0) : 0);
        if (!(tc_record_integer(e, 70, 0) & CONTROL))
            add_corner(e, d, tc_record_point(e, 10), tc_record_number(e, 42, 0));
    }
    check_level(e, heights);
    close_if_flagged(e, d, curve, flags);
}

/// All points with the given code for x, with 1 for z.
static tc_points3 points_of(tc_record *e, long code) {
    tc_points3 points = {0};
    tc_range heights = TC_NOTHING;
    for (const tc_dxf_group *g = e->groups.at; g < TC_END(e->groups); g++) {
        if (g->code == code)
            TC_PUSH(e->reading->scratch, points, (tc_vec3){tc_group_number(e, g), 0, 1});
        else if (g->code == code + 10 && points.count > 0)
            points.at[points.count - 1].y = tc_group_number(e, g);
        else if (g->code == code + 20)
            heights = range_cover(heights, tc_group_number(e, g));
    }
    check_level(e, heights);
    return points;
}

/// A spline that has only the points that it passes through.
static tc_spline fitted_spline(tc_record *e) {
    tc_points3 given = points_of(e, 11);
    tc_points2 points = {0};
    for (int i = 0; i < given.count; i++)
        if (i == 0 || v3_length(v3_sub(given.at[i], given.at[i - 1])) > 0)
            TC_PUSH(e->reading->scratch, points, (tc_vec2){given.at[i].x, given.at[i].y});
    bool closed = tc_record_integer(e, 70, 0) & CLOSED;
    points.count -= closed && points.count > 1 &&
                    v2_length(v2_sub(points.at[0], points.at[points.count - 1])) == 0;
    tc_vec2 tangents[2];
    for (int k = 0; k < 2; k++) {
        tc_vec2 way = tc_record_point(e, 12 + k);
        tangents[k] = v2_length(way) > 0 ? v2_scale(way, 1 / v2_length(way)) : way;
    }
    return points.count < 2 ? (tc_spline){0}
                            : tc_spline_through(e->reading->scratch, points, closed, tangents);
}

static bool is_sound(const tc_spline *s) {
    bool sound = s->degree >= 1 && s->degree <= TC_MOST_DEGREE && s->points.count > s->degree &&
                 s->knots.count == s->points.count + s->degree + 1;
    for (int i = 1; sound && i < s->knots.count; i++)
        sound = s->knots.at[i - 1] <= s->knots.at[i];
    for (int i = 0; sound && i < s->points.count; i++)
        sound = s->points.at[i].z > 0;
    return sound && s->knots.at[s->degree] < s->knots.at[s->points.count];
}

static void read_spline(tc_record *e, tc_drawing *d, tc_curve *curve) {
    (void)d;
    tc_spline *s = TC_NEW(e->reading->scratch, tc_spline, 1);
    if (!s)
        return;
    *s = (tc_spline){(int)tc_record_integer(e, 71, 3), .points = points_of(e, 10)};
    int weights = 0;
    for (const tc_dxf_group *g = e->groups.at; g < TC_END(e->groups); g++) {
        if (g->code == 40)
            TC_PUSH(e->reading->scratch, s->knots, tc_group_number(e, g));
        else if (g->code == 41 && weights < s->points.count)
            s->points.at[weights++].z = tc_group_number(e, g);
    }
    if (s->points.count == 0)
        *s = fitted_spline(e);
    if (!is_sound(s))
        tc_record_fail(e, "has a degree over %d, or points, weights and knots that do not agree",
                       TC_MOST_DEGREE);
    curve->kind = TC_SPLINE;
    curve->spline = s;
}

static void read_insert(tc_record *e, tc_drawing *d, tc_curve *curve) {
    (void)d;
    double angle = tc_record_number(e, 50, 0) * TC_DEGREE;
    tc_map frame = own_frame(e),
           turn = {v2_along(angle), v2_left_of(angle), tc_record_point(e, 10)};
    tc_map placed = map_after(&frame, &turn),
           scale = {.x.x = tc_record_number(e, 41, 1), .y.y = tc_record_number(e, 42, 1)};
    curve->kind = TC_INSERT;
    curve->map = map_after(&placed, &scale);
    curve->block = tc_record_text(e, 2);
    curve->columns = tc_record_integer(e, 70, 1);
    curve->rows = tc_record_integer(e, 71, 1);
    curve->column_step = v2_scale(placed.x, tc_record_number(e, 44, 0));
    curve->row_step = v2_scale(placed.y, tc_record_number(e, 45, 0));
}

bool tc_read_entity(tc_record *record, tc_style style, tc_drawing *drawing) {
    static const struct {
        const char *types;
        void (*read)(tc_record *, tc_drawing *, tc_curve *);
    } READERS[] = {{"LINE", read_line},         {"ARC CIRCLE", read_arc},
                   {"ELLIPSE", read_ellipse},   {"LWPOLYLINE", read_light_polyline},
                   {"POLYLINE", read_polyline}, {"SPLINE", read_spline},
                   {"INSERT", read_insert}};
    if (tc_is_among(record->type, "POLYLINE") && tc_record_integer(record, 70, 0) & SURFACE)
        return false;
    for (int i = 0; i < TC_COUNT(READERS); i++) {
        if (!tc_is_among(record->type, READERS[i].types))
            continue;
        tc_curve curve = {.line = record->line,
                          .style = style,
                          .map = TC_SAME_PLACE,
                          .corners.first = drawing->corners.count};
        READERS[i].read(record, drawing, &curve);
        curve.corners.end = drawing->corners.count;
        TC_PUSH(record->reading->scratch, drawing->curves, curve);
        return true;
    }
    return false;
}
