// A DXF on its way to rings: its entities as curves, these placed as strokes, and those joined.
#pragma once

#include "geometry/box_tree.h"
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

typedef struct {
    bool is_off, is_frozen, is_dashed;
} tc_layer;

/// What decides whether an entity is seen, and how.
typedef struct {
    tc_layer layer;
    bool is_on_layer_0; ///< which, within a block, stands for the layer of the block's INSERT
    enum {
        TC_BY_LAYER,
        TC_BY_BLOCK,
        TC_CONTINUOUS,
        TC_DASHED
    } line_type;
} tc_style;

/// One of the three things that an entity can be. An ellipse is a circle's arcs under a map.
typedef struct {
    enum {
        TC_ARCS,
        TC_SPLINE,
        TC_INSERT
    } kind;
    long line; ///< in the file
    tc_style style;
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
    bool is_imperial;             ///< whether $MEASUREMENT is 0
    int unseen;                   ///< entities that were left out as dashed or hidden
} tc_drawing;

/// Whether an entity whose style has been settled is no part of the outline. The entities of a
/// block have styles of their own, so only a frozen layer hides all of an INSERT.
static inline bool is_unseen(tc_style style, bool is_insert) {
    bool is_dashed =
        style.line_type == TC_DASHED || (style.line_type == TC_BY_LAYER && style.layer.is_dashed);
    return style.layer.is_frozen || (!is_insert && (style.layer.is_off || is_dashed));
}

/// Reads the curves that may be part of the outline, and warns of kinds that are not read.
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

/// As a share of the drawing's size: what is one point.
#define TC_NOISE 1e-9

static inline double sketch_size(const tc_sketch *sketch) {
    return fmax(0, fmax(range_width(sketch->xs), range_width(sketch->ys)));
}

/// The edge from each corner to the next, as boxes at z = 0 that are `margin` wider. A corner that
/// starts no edge has its box far off that plane.
tc_box_tree tc_edge_tree(tc_arena *arena, const tc_sketch *sketch, double margin);

/// Leaves out what is drawn over again, however it is divided into entities. A closed stroke stays
/// or goes as a whole. Fails if too many edges lie on each other.
bool tc_drop_overdrawn(tc_reading *r, tc_sketch *sketch);

/// Warns if the outermost lines look like the border of a sheet. If they have the size of one and
/// `may_drop` is set, they are left out, with the frame and the title block within them.
void tc_find_border(tc_reading *r, tc_sketch *sketch, bool may_drop);

/// Joins the strokes end to end, into the paths of `shape`. Fails with the place of a loose end.
bool tc_join_into_rings(tc_reading *r, const tc_sketch *sketch, tc_shape *shape);
