// Support volume. The columns from too-steep facets right down to the bed have a closed form. The
// share of them that the piece itself fills or shields is found by dropping evenly spread samples.
#include "mesh/overhang.h"

/// In the bed's frame: x and y on the bed, z above it.
typedef struct {
    tc_vec3 at[3];
} triangle;

typedef struct {
    tc_vec2 place;
    double top, floor;
} column;

typedef TC_LIST(column) column_list;

/// The columns, binned row by row into a square grid.
typedef struct {
    column_list columns;
    tc_range xs, ys;
    int cells; ///< a side
    tc_groups in_cell;
} grid;

static triangle on_bed(const tc_frame *bed, const tc_surface *surface, int facet) {
    triangle placed;
    for (int k = 0; k < 3; k++) {
        tc_vec3 p = v3_sub(facet_point(surface, facet, k), bed->origin);
        placed.at[k] = (tc_vec3){v3_dot(p, bed->u), v3_dot(p, bed->v), v3_dot(p, bed->w)};
    }
    return placed;
}

static tc_vec2 plan_of(tc_vec3 point) {
    return (tc_vec2){point.x, point.y};
}

/// Positive if the triangle faces up.
static double plan_area(triangle t) {
    return v2_cross(plan_of(v3_sub(t.at[1], t.at[0])), plan_of(v3_sub(t.at[2], t.at[0]))) / 2;
}

/// The signed volume between the triangle and the bed.
static double volume_under(triangle t) {
    return plan_area(t) * (t.at[0].z + t.at[1].z + t.at[2].z) / 3;
}

/// A point of the triangle from an additive sequence of low discrepancy, built on the plastic
/// number.
static column sample(triangle t, int index) {
    double a = fmod(0.5 + index * 0.7548776662466927, 1),
           b = fmod(0.5 + index * 0.5698402909980532, 1);
    tc_vec3 point = v3_mix(t.at[0], v3_mix(t.at[1], t.at[2], b), sqrt(a));
    return (column){plan_of(point), point.z, 0};
}

static int cell_of(const grid *g, tc_range range, double value) {
    double share = range_width(range) > 0 ? (value - range.low) / range_width(range) : 0;
    return (int)fmax(0, fmin(g->cells - 1, share * g->cells));
}

static grid bin_columns(tc_arena *arena, column_list columns) {
    grid g = {columns, TC_NOTHING, TC_NOTHING, 1 + (int)sqrt(columns.count) / 2, {0}};
    int *cells = TC_NEW(arena, int, columns.count);
    for (int i = 0; i < columns.count; i++) {
        g.xs = range_cover(g.xs, columns.at[i].place.x);
        g.ys = range_cover(g.ys, columns.at[i].place.y);
    }
    for (int i = 0; cells && i < columns.count; i++)
        cells[i] = cell_of(&g, g.ys, columns.at[i].place.y) * g.cells +
                   cell_of(&g, g.xs, columns.at[i].place.x);
    g.in_cell = tc_group(arena, cells, columns.count, g.cells * g.cells);
    return g;
}

/// The range of x over the part of the triangle whose y is in `strip`.
static tc_range span_in_strip(triangle t, tc_range strip) {
    tc_range span = TC_NOTHING;
    for (int k = 0; k < 3; k++) {
        tc_vec3 a = t.at[k], b = t.at[(k + 1) % 3];
        tc_range ys = range_meet(strip, (tc_range){fmin(a.y, b.y), fmax(a.y, b.y)});
        if (range_is_empty(ys) || a.y == b.y)
            continue;
        double slope = (b.x - a.x) / (b.y - a.y);
        span = range_cover(range_cover(span, a.x + slope * (ys.low - a.y)),
                           a.x + slope * (ys.high - a.y));
    }
    return span;
}

static void land_on(column *c, triangle t, double tolerance) {
    double level = 0, total = 0;
    for (int k = 0; k < 3; k++) {
        double weight = v2_cross(v2_sub(plan_of(t.at[(k + 1) % 3]), c->place),
                                 v2_sub(plan_of(t.at[(k + 2) % 3]), c->place));
        if (weight < 0)
            return;
        level += weight * t.at[k].z;
        total += weight;
    }
    if (total > 0 && level / total <= c->top + tolerance)
        c->floor = fmax(c->floor, fmin(c->top, level / total));
}

/// Stops the columns that pass through a triangle which faces up.
static void raise_floors(grid *g, triangle t, double tolerance) {
    tc_range ys = range_cover(range_cover(range_around(t.at[0].y, 0), t.at[1].y), t.at[2].y);
    double pitch = range_width(g->ys) / g->cells;
    for (int row = cell_of(g, g->ys, ys.low), last = cell_of(g, g->ys, ys.high); row <= last;
         row++) {
        tc_range xs =
            span_in_strip(t, range_around(g->ys.low + (row + 0.5) * pitch, pitch / 2 + tolerance));
        if (range_is_empty(range_meet(xs, g->xs)))
            continue;
        const int *start = &g->in_cell.start[row * g->cells];
        for (int k = start[cell_of(g, g->xs, xs.low)], end = start[cell_of(g, g->xs, xs.high) + 1];
             k < end; k++)
            land_on(&g->columns.at[g->in_cell.items[k]], t, tolerance);
    }
}

/// The share of the columns' height, from their tops to the bed, that is above their floors.
static double open_share(tc_arena *arena, const tc_piece *piece, const tc_frame *bed,
                         column_list columns) {
    grid g = bin_columns(arena, columns);
    for (int facet = 0; facet < facet_count(&piece->surface) && !tc_exhausted(arena); facet++)
        if (v3_dot(facet_area(&piece->surface, facet), bed->w) > 0)
            raise_floors(&g, on_bed(bed, &piece->surface, facet), piece->solid->tolerance);
    double tops = 0, floors = 0;
    for (int i = 0; i < columns.count; i++) {
        tops += columns.at[i].top;
        floors += columns.at[i].floor;
    }
    return tops > 0 ? 1 - floors / tops : 1;
}

/// Nothing of a piece lies under a cut that faces down. The columns under all of a closed surface
/// add up to its volume, so those under the cut are what the open surface has in excess.
static double volume_under_cut(const tc_piece *piece, const tc_frame *bed) {
    double volume = -piece->volume;
    for (int facet = 0; facet < facet_count(&piece->surface); facet++)
        volume += volume_under(on_bed(bed, &piece->surface, facet));
    return volume;
}

double tc_support_volume(tc_arena *arena, const tc_rest *rest, int samples) {
    if (!rest->too_steep)
        return 0;
    tc_arena scratch = tc_scratch(arena);
    const tc_piece *piece = rest->piece;
    tc_vec3 up = rest->build.up;
    tc_frame bed =
        tc_frame_around(v3_step(v3_reject(piece->solid->centroid, up), up, rest->levels.low), up);
    TC_LIST(triangle) steep = {0};
    double to_bed = 0, area = 0, due = 0.5;
    for (int facet = 0; facet < facet_count(&piece->surface); facet++) {
        if (tc_needs_support(rest, facet)) {
            triangle t = on_bed(&bed, &piece->surface, facet);
            to_bed -= volume_under(t);
            area += fabs(plan_area(t));
            TC_PUSH(&scratch, steep, t);
        }
    }
    column_list columns = {0};
    for (int i = 0; i < steep.count && area > 0; i++) {
        due += samples * fabs(plan_area(steep.at[i])) / area;
        while (columns.count + 1 <= due && !tc_exhausted(arena))
            TC_PUSH(&scratch, columns, sample(steep.at[i], columns.count));
    }
    double volume =
        columns.count > 0 ? to_bed * open_share(&scratch, piece, &bed, columns) : to_bed;
    tc_arena_free(&scratch);
    return fmax(0, volume + (rest->cut_is_steep ? volume_under_cut(piece, &bed) : 0));
}
