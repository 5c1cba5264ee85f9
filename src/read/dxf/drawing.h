// A DXF on its way to rings: its entities as curves, these placed as strokes, and those joined.
#pragma once

#include "io/words.h"
#include "read/reading.h"

/// Takes p to `origin` + p.x `x` + p.y `y`.
typedef struct {
    tc_vec2 x, y, origin;
} tc_map;

#define TC_SAME_PLACE ((tc_map){.x.x = 1, .y.y = 1})

static inline tc_vec2 map_direction(const tc_map *map, tc_vec2 v) {
    return v2_add(v2_scale(map->x, v.x), v2_scale(map->y, v.y));
}

static inline tc_vec2 map_point(const tc_map *map, tc_vec2 p) {
    return v2_add(map_direction(map, p), map->origin);
}

/// The map that applies `inner` and then `outer`.
static inline tc_map map_after(const tc_map *outer, const tc_map *inner) {
    return (tc_map){map_direction(outer, inner->x), map_direction(outer, inner->y),
                    map_point(outer, inner->origin)};
}

/// A rational B-spline. Its knots ascend, and number its points and its degree and one.
typedef struct {
    int degree;
    tc_points3 points; ///< x, y and a positive weight
    tc_reals knots;
} tc_spline;

enum {
    TC_MOST_DEGREE = 15
};

/// The cubic spline through `points`, of which there are two or more and no two in a row are equal.
/// Its parameter goes by the chords. `tangents` are unit vectors at the two ends, or zero.
tc_spline tc_spline_through(tc_arena *arena, tc_points2 points, bool closed,
                            const tc_vec2 tangents[2]);

/// Appends the ends of chords that stray from the spline by about `sagitta` at most, until
/// `corners` has `most`.
void tc_flatten_spline(tc_arena *arena, const tc_spline *spline, double sagitta, int most,
                       tc_contour *corners);

/// One of the three things that an entity can be. An ellipse is a circle's arcs under a map.
typedef struct {
    enum {
        TC_ARCS,
        TC_SPLINE,
        TC_INSERT
    } kind;
    long line; ///< in the file
    tc_map map;
    tc_run corners; ///< in the drawing's. A closed curve ends with its first corner again.
    const tc_spline *spline;
    tc_bytes block;
    long columns, rows;
    tc_vec2 column_step, row_step; ///< after the map
} tc_curve;

typedef struct {
    tc_bytes name;
    tc_vec2 base;
    tc_run curves;
    bool is_external;
} tc_dxf_block;

typedef struct {
    tc_contour corners;
    TC_LIST(tc_curve) curves;
    TC_LIST(tc_dxf_block) blocks; ///< by name, whatever its case
    tc_run entities;              ///< the curves of the drawing itself
    long units;                   ///< the value of $INSUNITS
} tc_drawing;

/// Reads the curves that are part of the outline, and warns of what else might have been.
bool tc_parse_drawing(tc_reading *r, tc_bytes text, tc_drawing *drawing);

/// O(log n). NULL if there is none.
const tc_dxf_block *tc_find_block(const tc_drawing *drawing, tc_bytes name);

/// A curve in its place. The bulge of its last corner means nothing.
typedef struct {
    tc_run corners;
    long line;
} tc_dxf_stroke;

typedef struct {
    tc_contour corners; ///< in millimetres
    TC_LIST(tc_dxf_stroke) strokes;
    tc_range xs, ys; ///< of the corners
} tc_sketch;

static inline double sketch_size(const tc_sketch *sketch) {
    return fmax(0, fmax(range_width(sketch->xs), range_width(sketch->ys)));
}

/// Joins the strokes end to end, into the paths of `shape`. Fails with the place of a loose end.
bool tc_join_into_rings(tc_reading *r, const tc_sketch *sketch, tc_shape *shape);
