// What planes leave of a facet.
#pragma once

#include "mesh/triangle.h"

/// A convex polygon in space.
typedef struct {
    tc_vec3 at[64];
    int count;
} tc_polygon;

static inline void polygon_start(tc_polygon *polygon, tc_triangle t) {
    for (polygon->count = 0; polygon->count < 3; polygon->count++)
        polygon->at[polygon->count] = t.at[polygon->count];
}

/// Keeps what is behind `plane`, whose normal need not be a unit. A polygon that has no room for
/// another corner stays as it is, and so errs by being too large.
void tc_polygon_trim(tc_polygon *polygon, tc_plane plane);
