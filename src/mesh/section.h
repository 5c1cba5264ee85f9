// Cross-sections of a solid.
#pragma once

#include "base/parallel.h"
#include "geometry/ring.h"
#include "mesh/piece.h"

typedef struct {
    double level;   ///< along the frame's w
    tc_rings rings; ///< outlines, largest first, then holes
    bool is_copy;   ///< whether an earlier section of the part has the same shape at another scale
} tc_section;

typedef struct {
    tc_range levels;
    int patch;
} tc_near_patch;

/// A solid that is to be sliced along a frame's w. Both are borrowed.
typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    const tc_frame *frame;
    int *visits; ///< of each facet: the number of the last slice that met it
    int slices;
    tc_range *levels; ///< of each patch along w, once its bundle has been near a slice
    bool *is_known;   ///< of each bundle, whether it has
    double ahead;     ///< how far above a slice the next ones are expected; it starts as 0
    tc_range band;
    TC_LIST(tc_near_patch) near; ///< the patches that reach into the band
} tc_slicer;

static inline double slicer_level(const tc_slicer *slicer, int point) {
    return v3_dot(v3_sub(slicer->solid->surface.points.at[point], slicer->frame->origin),
                  slicer->frame->w);
}

tc_slicer tc_slicer_create(tc_arena *arena, const tc_solid *solid, const tc_frame *frame);

/// The section at `level`, without the corners that only the triangulation adds. It takes
/// the time to visit the patches there, and to simplify the rings.
tc_section tc_slice(tc_arena *arena, tc_slicer *slicer, double level);

/// The rings that a piece of the slicer's solid has there. For `effort`, see tc_overlay().
tc_rings tc_slice_piece(tc_arena *arena, tc_slicer *slicer, const tc_piece *piece, double level,
                        long *effort);

typedef enum {
    TC_PRISM,  ///< one section throughout
    TC_SCALED, ///< sections that are scaled copies of one
    TC_VARYING,
} tc_form;

/// A solid seen along an axis.
typedef struct {
    tc_frame
        frame; ///< w is the axis, and the origin is halfway along the line through the centroid
    double length;
    tc_form shape;
    TC_LIST(tc_section) sections; ///< distinct ones, starting with the one that runs furthest
} tc_part;

/// Samples the sections along the unit vector `axis`. Unless the arena is exhausted, there is one
/// at least.
tc_part tc_part_along(tc_arena *arena, const tc_solid *solid, tc_vec3 axis, tc_crew *crew);
