// Support volume. The columns from too-steep facets right down to the bed have a closed form. The
// share of them that the piece itself fills or shields is found by dropping evenly spread samples.
#include "geometry/plane.h"
#include "printability/overhang.h"

typedef struct {
    tc_vec2 place;
    double top, floor;
    int shells[2]; ///< of what it holds up, and of what it stands on
} column;

typedef TC_LIST(column) column_list;

/// The columns, sorted row by row into a grid.
typedef struct {
    column *columns;
    tc_range xs, ys;
    int rows, across;
    const int *start; ///< of each cell's columns
    double *tops;     ///< of the highest column in each cell
} grid;

/// Positive if the triangle faces up.
static double plan_area(tc_triangle t) {
    return v2_cross(v3_plan(v3_sub(t.at[1], t.at[0])), v3_plan(v3_sub(t.at[2], t.at[0]))) / 2;
}

/// The signed volume between the triangle and the bed.
static double volume_under(tc_triangle t) {
    return plan_area(t) * (t.at[0].z + t.at[1].z + t.at[2].z) / 3;
}

static column sample(tc_triangle t, int index, int shell) {
    tc_vec3 point = triangle_sample(t, index);
    return (column){v3_plan(point), point.z, 0, {shell, shell}};
}

static int cell_of(tc_range range, int cells, double value) {
    double share = range_width(range) > 0 ? (value - range.low) / range_width(range) : 0;
    return share <= 0 ? 0 : share >= 1 ? cells - 1 : (int)(share * cells);
}

/// The cells hold about four columns, and are shaped for triangles of the given `size`. A row costs
/// as much as a few cells.
static grid bin_columns(tc_arena *arena, column_list columns, tc_vec2 size) {
    grid g = {TC_NEW(arena, column, columns.count), TC_NOTHING, .ys = TC_NOTHING};
    for (int i = 0; i < columns.count; i++) {
        g.xs = range_cover(g.xs, columns.at[i].place.x);
        g.ys = range_cover(g.ys, columns.at[i].place.y);
    }
    int count = 1 + columns.count / 4, *cells = TC_NEW(arena, int, columns.count);
    double wide = size.x * range_width(g.ys), tall = 4 * size.y * range_width(g.xs);
    g.rows = (int)range_clamp((tc_range){1, count}, tall > 0 ? sqrt(count * wide / tall) : count);
    g.across = count / g.rows;
    for (int i = 0; cells && i < columns.count; i++)
        cells[i] = cell_of(g.ys, g.rows, columns.at[i].place.y) * g.across +
                   cell_of(g.xs, g.across, columns.at[i].place.x);
    tc_groups in_cell = tc_group(arena, cells, columns.count, g.rows * g.across);
    g.tops = TC_NEW(arena, double, g.rows *g.across);
    for (int i = 0; g.tops && i < columns.count; i++) {
        g.columns[i] = columns.at[in_cell.items[i]];
        g.tops[cells[i]] = greater(g.tops[cells[i]], columns.at[i].top);
    }
    g.start = in_cell.start;
    return g;
}

/// The range of x over the part of the triangle whose y is in `strip`.
static tc_range span_in_strip(tc_triangle t, tc_range strip) {
    tc_range span = TC_NOTHING;
    for (int k = 0; k < 3; k++) {
        tc_vec3 a = t.at[k], b = t.at[(k + 1) % 3];
        tc_range ys = range_meet(strip, range_cover(range_around(a.y, 0), b.y));
        if (range_is_empty(ys) || a.y == b.y)
            continue;
        double slope = (b.x - a.x) / (b.y - a.y);
        span = range_cover(range_cover(span, a.x + slope * (ys.low - a.y)),
                           a.x + slope * (ys.high - a.y));
    }
    return span;
}

static void land_on(column *c, tc_triangle t, int shell, double tolerance) {
    tc_vec2 p = v2_sub(v3_plan(t.at[0]), c->place), q = v2_sub(v3_plan(t.at[1]), c->place),
            r = v2_sub(v3_plan(t.at[2]), c->place);
    tc_vec3 weights = {v2_cross(q, r), v2_cross(r, p), v2_cross(p, q)};
    if (lesser(weights.x, lesser(weights.y, weights.z)) < 0)
        return;
    double total = weights.x + weights.y + weights.z;
    double level = v3_dot(weights, (tc_vec3){t.at[0].z, t.at[1].z, t.at[2].z}) / total;
    if (total > 0 && level <= c->top + tolerance && level > c->floor) {
        c->floor = lesser(c->top, level);
        c->shells[1] = shell;
    }
}

/// Stops the columns that pass through a triangle which faces up.
static void raise_floors(grid *g, tc_triangle t, int shell, double tolerance) {
    tc_range ys = range_cover(range_cover(range_around(t.at[0].y, 0), t.at[1].y), t.at[2].y);
    tc_range zs = range_cover(range_cover(range_around(t.at[0].z, 0), t.at[1].z), t.at[2].z);
    double pitch = range_width(g->ys) / g->rows;
    for (int row = cell_of(g->ys, g->rows, ys.low), last = cell_of(g->ys, g->rows, ys.high);
         row <= last; row++) {
        tc_range strip = range_around(g->ys.low + (row + 0.5) * pitch, pitch / 2 + tolerance);
        tc_range xs = span_in_strip(t, strip);
        if (range_is_empty(range_meet(xs, g->xs)))
            continue;
        int first = row * g->across + cell_of(g->xs, g->across, xs.low),
            end = row * g->across + cell_of(g->xs, g->across, xs.high) + 1;
        for (int cell = first; cell < end; cell++)
            for (int i = g->start[cell];
                 g->tops[cell] + tolerance >= zs.low && i < g->start[cell + 1]; i++)
                land_on(&g->columns[i], t, shell, tolerance);
    }
}

/// Whether `box` may be in the way of a column. Most boxes of a fine mesh are within one cell, and
/// between its columns.
static bool may_meet_columns(const grid *g, const tc_frame *bed, const tc_cuboid *box) {
    tc_range xs = cuboid_extent_in(box, bed, bed->u), ys = cuboid_extent_in(box, bed, bed->v);
    if (!ranges_overlap(xs, g->xs) || !ranges_overlap(ys, g->ys))
        return false;
    int row = cell_of(g->ys, g->rows, ys.low), place = cell_of(g->xs, g->across, xs.low);
    if (row != cell_of(g->ys, g->rows, ys.high) || place != cell_of(g->xs, g->across, xs.high))
        return true;
    const int *start = &g->start[row * g->across + place];
    for (const column *c = &g->columns[start[0]]; c < &g->columns[start[1]]; c++)
        if (range_holds(xs, c->place.x) && range_holds(ys, c->place.y))
            return true;
    return false;
}

/// The columns under some surface, down to the bed.
typedef struct {
    double volume, area;
    double top; ///< no column is higher
} shadow;

typedef struct {
    const tc_pose *pose;
    const tc_solid *solid;
    tc_frame bed;
    bool joins_bodies; ///< whether a column has landed on another shell than its own
} survey;

/// A patch is flat within the tolerance, so the mean height of its columns is that of its centre.
static shadow columns_of(const survey *s, const tc_patch *patch) {
    const tc_measure *share = piece_share(s->pose->piece, patch);
    tc_vec3 centre = v3_add(solid_anchor(s->solid), measure_centre(share));
    double area = -v3_dot(share->vector, s->bed.w);
    return (shadow){area * v3_dot(v3_sub(centre, s->bed.origin), s->bed.w), fmax(0, area),
                    cuboid_extent(&patch->box, s->bed.w).high - s->pose->levels.low};
}

static shadow steep_columns_of(const survey *s, const tc_patch *patch) {
    tc_need need = tc_patch_need(s->pose, patch);
    shadow sum = {0};
    if (need != TC_SOME_FACETS)
        return need == TC_EVERY_FACET ? columns_of(s, patch) : sum;
    for (tc_walk walk = walk_patch(s->pose->piece, patch); walk_on(&walk);) {
        if (tc_needs_support(s->pose, &walk)) {
            tc_triangle t = triangle_in(&s->bed, walk.triangle);
            sum.volume -= volume_under(t);
            sum.area += fabs(plan_area(t));
            sum.top = fmax(sum.top, triangle_extent(t, (tc_vec3){0, 0, 1}).high);
        }
    }
    return sum;
}

static bool faces_up(const survey *s, const tc_patch *patch) {
    double rise = v3_dot(patch->normal, s->bed.w);
    return rise > TC_SUPPORT_SLACK || (rise > 0 && rise > patch_face(s->solid, patch)->slack);
}

/// The patches that face up and are low enough to stop a column.
static tc_ints find_floors(tc_arena *arena, const survey *s, double top) {
    tc_ints floors = {0};
    for (const tc_bundle *b = s->solid->bundles.at; b < TC_END(s->solid->bundles); b++) {
        if (bundle_sines(b, s->bed.w).low >= 0)
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++) {
            const tc_patch *patch = &s->solid->patches.at[id];
            if (piece_share(s->pose->piece, patch) && faces_up(s, patch) &&
                cuboid_extent_in(&patch->box, &s->bed, s->bed.w).low <= top + s->solid->tolerance)
                TC_PUSH(arena, floors, id);
        }
    }
    return floors;
}

/// Turns the bed's frame along the sides of some of the floors' facets, which on a shaft are long
/// and thin. Returns how far those reach along u and v, on average.
static tc_vec2 turn_to_grain(survey *s, tc_ints floors) {
    enum {
        MOST = 3 * 32
    };
    tc_vec2 sides[MOST], doubled = {0, 0}, size = {0, 0};
    int count = tc_min(MOST, 3 * floors.count);
    for (int i = 0; i < count; i++) {
        int floor = floors.at[(long long)(i / 3) * floors.count / (count / 3)];
        tc_triangle t =
            facet_triangle(&s->solid->surface, s->solid->patches.at[floor].facets.first);
        tc_vec2 side = sides[i] = frame_flatten(&s->bed, v3_sub(t.at[i % 3], t.at[(i + 1) % 3]));
        doubled =
            v2_add(doubled, (tc_vec2){side.x * side.x - side.y * side.y, 2 * side.x * side.y});
    }
    tc_vec2 grain = v2_along(v2_angle(doubled) / 2);
    for (int i = 0; i < count; i++)
        size =
            v2_add(size, (tc_vec2){fabs(v2_dot(sides[i], grain)), fabs(v2_cross(sides[i], grain))});
    s->bed.u = frame_lift(&s->bed, grain);
    s->bed.v = v3_cross(s->bed.w, s->bed.u);
    return v2_scale(size, 1.5 / count);
}

/// One column for each `pitch` of area. `areas` has that of each patch's shadow. A patch gets no
/// more than its share, even if its facets fold over each other.
static column_list drop_columns(tc_arena *arena, const survey *s, const double *areas,
                                double pitch) {
    column_list columns = {0};
    double due = 0.5;
    for (int id = 0; id < s->solid->patches.count; id++) {
        if (areas[id] <= 0)
            continue;
        const tc_patch *patch = &s->solid->patches.at[id];
        double after = due + areas[id] / pitch;
        if (columns.count + 1 > after) {
            due = after;
            continue;
        }
        bool every = tc_patch_need(s->pose, patch) == TC_EVERY_FACET;
        for (tc_walk walk = walk_patch(s->pose->piece, patch);
             columns.count + 1 <= after && walk_on(&walk);) {
            if (!every && !tc_needs_support(s->pose, &walk))
                continue;
            due += fabs(v3_dot(triangle_area(walk.triangle), s->bed.w)) / pitch;
            while (columns.count + 1 <= due && columns.count + 1 <= after && !tc_exhausted(arena))
                TC_PUSH(arena, columns,
                        sample(triangle_in(&s->bed, walk.triangle), columns.count,
                               patch_face(s->solid, patch)->shell));
        }
        due = after;
    }
    return columns;
}

/// The share of the columns' height, from their tops to the bed, that is above their floors.
static double open_share(tc_arena *arena, survey *s, tc_ints floors, column_list columns,
                         tc_vec2 size) {
    grid g = bin_columns(arena, columns, size);
    for (int i = 0; i < floors.count && !tc_exhausted(arena); i++) {
        const tc_patch *patch = &s->solid->patches.at[floors.at[i]];
        if (!may_meet_columns(&g, &s->bed, &patch->box))
            continue;
        for (tc_walk walk = walk_patch(s->pose->piece, patch); walk_on(&walk);) {
            tc_triangle t = triangle_in(&s->bed, walk.triangle);
            if (plan_area(t) > 0)
                raise_floors(&g, t, patch_face(s->solid, patch)->shell, s->solid->tolerance);
        }
    }
    double tops = 0, bottoms = 0;
    for (int i = 0; g.start && i < columns.count; i++) {
        tops += g.columns[i].top;
        bottoms += g.columns[i].floor;
        s->joins_bodies |= g.columns[i].shells[0] != g.columns[i].shells[1];
    }
    return tops > 0 ? 1 - bottoms / tops : 1;
}

/// Nothing of a piece lies under a cut that faces down. The columns under all of a closed surface
/// add up to its volume, so those under the cut are what the open surface has in excess.
static double volume_under_cut(const survey *s) {
    double volume = -s->pose->piece->volume;
    for (int id = 0; id < s->solid->patches.count; id++)
        if (piece_share(s->pose->piece, &s->solid->patches.at[id]))
            volume -= columns_of(s, &s->solid->patches.at[id]).volume;
    return volume;
}

static double measure(tc_arena *arena, const tc_pose *pose, int samples, bool *joins_bodies) {
    if (!pose->too_steep)
        return 0;
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = pose->piece->solid;
    tc_vec3 up = pose->build.up;
    survey s = {pose, solid, tc_bed_of(pose), false};
    double *areas = TC_NEW(&scratch, double, solid->patches.count);
    shadow all = {0};
    for (int b = 0; areas && b < solid->bundles.count; b++) {
        const tc_bundle *bundle = &solid->bundles.at[b];
        if (bundle_sines(bundle, up).high <= pose->build.sine ||
            !piece_may_reach(pose->piece, &bundle->box))
            continue;
        for (int id = bundle->patches.first; id < bundle->patches.end; id++) {
            shadow one = steep_columns_of(&s, &solid->patches.at[id]);
            all = (shadow){all.volume + one.volume, all.area + one.area,
                           one.top > all.top ? one.top : all.top};
            areas[id] = one.area;
        }
    }
    tc_ints floors = all.area > 0 ? find_floors(&scratch, &s, all.top) : (tc_ints){0};
    if (floors.count > 0) {
        tc_vec2 size = turn_to_grain(&s, floors);
        column_list columns = drop_columns(&scratch, &s, areas, all.area / samples);
        all.volume *= open_share(&scratch, &s, floors, columns, size);
    }
    tc_arena_free(&scratch);
    *joins_bodies = s.joins_bodies;
    return fmax(0, all.volume + (pose->cut_is_steep ? volume_under_cut(&s) : 0));
}

double tc_support_volume(tc_arena *arena, const tc_pose *pose, int samples) {
    return measure(arena, pose, samples, &(bool){false});
}

bool tc_support_joins_bodies(tc_arena *arena, const tc_pose *pose, int samples) {
    bool joins = false;
    if (pose->piece->solid->bodies > 1)
        measure(arena, pose, samples, &joins);
    return joins;
}
