// What lies behind the public handles of terracut/outline.h.
#pragma once

#include "base/error.h"
#include "outline/contour.h"
#include "terracut/outline.h"

enum {
    TC_MOST_CORNERS = 10000000
};

/// A ring as a user gives or gets it.
typedef TC_LIST(tc_shape_corner) tc_path;
typedef TC_LIST(tc_path) tc_paths;

static inline tc_vec2 path_point(tc_path path, int i) {
    return (tc_vec2){path.at[i % path.count].x, path.at[i % path.count].y};
}

/// A shape as the algorithms want it: chords for arcs, no empty edge, and material on the left.
typedef struct {
    tc_rings rings;
    tc_ints *edges; ///< for each edge of each ring, the edge of the path that it is part of
    int holes;
} tc_polygons;

/// What a result was made from, for its picture.
typedef struct {
    const char *name;
    tc_paths paths;
} tc_operand;

struct tc_shape {
    tc_arena arena;
    const char *name; ///< valid UTF-8
    tc_paths paths;
    double arc_tolerance;
    double rounding; ///< how far a corner may be from where it was meant to be
    tc_warnings warnings;
    tc_polygons polygons; ///< empty in a result, which may never be worked on
    const char *title;    ///< of a result
    tc_operand operands[2];
};

struct tc_visibility {
    tc_shape *seen; ///< from the eye, if there is one; its arena holds all that follows
    tc_ints edges;
    tc_path kernel;
    int witness[3];
    bool has_eye;
    tc_vec2 eye;
};

/// A shape with no rings yet, or NULL with the cause.
tc_shape *tc_shape_begin(const char *name, const tc_shape_options *options, tc_error *error);

/// Copies `count` rings, laid out as for tc_shape_create().
bool tc_shape_add_rings(tc_shape *shape, const tc_shape_corner *corners, const int *sizes,
                        int count, tc_error *error);

/// Checks the paths, if they are `complete`. Returns the shape, or frees it and returns NULL.
tc_shape *tc_shape_finish(tc_shape *shape, bool complete, tc_error *error);

/// An empty result of `first` and `second`, which may be NULL. Returns NULL with the cause.
tc_shape *tc_result_begin(const tc_shape *first, const tc_shape *second, tc_error *error);

/// Returns the result if it was `made`, or frees it and blames `culprit` for the cause in `error`.
tc_shape *tc_result_finish(tc_shape *result, bool made, const tc_shape *culprit, tc_error *error);

tc_path tc_path_of(tc_arena *arena, tc_ring ring);

typedef enum {
    TC_ANY_RINGS,      ///< that do not cross
    TC_SEPARATE_RINGS, ///< that do not touch either
    TC_ONE_RING,       ///< that does not touch itself
} tc_demand;

/// Fails with the place where the shape does not meet the demand. O(n log n).
bool tc_polygons_of(tc_arena *arena, const tc_shape *shape, tc_demand demand, tc_polygons *polygons,
                    tc_error *error);

/// The shape as one ring that is strictly convex. Fails with the place of its deepest dent.
bool tc_convex_ring_of(tc_arena *arena, const tc_shape *shape, tc_ring *convex, tc_error *error);
