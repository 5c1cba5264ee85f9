#include "joint/splint.h"

#include "mesh/section.h"

enum {
    MOST_HOLES = 4 ///< that are tried, from the largest down
};

/// How near the surface comes to the line along w through `centre`.
static double free_radius(const tc_solid *solid, const tc_frame *frame, tc_vec2 centre) {
    double radius = INFINITY;
    for (int facet = 0; facet < facet_count(&solid->surface) && radius > 0; facet++) {
        tc_vec2 corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = frame_project(frame, facet_point(&solid->surface, facet, k));
        // A line that passes through the solid leaves it by a facet that runs counter-clockwise.
        radius =
            fmin(radius, tc_rings_distance((tc_rings){&(tc_ring){corners, 3, 3}, 1, 1}, centre));
    }
    return radius;
}

double tc_splint_diameter(tc_arena *arena, const tc_solid *solid, tc_plane cut) {
    tc_arena scratch = tc_scratch(arena);
    tc_frame frame = tc_frame_around(plane_foot(cut, solid->centroid), cut.normal);
    tc_slicer slicer = tc_slicer_create(&scratch, solid, &frame);
    tc_rings rings = tc_slice(&scratch, &slicer, solid->hair).rings;
    double radius = 0;
    for (int i = rings.count - 1; i >= tc_max(0, rings.count - MOST_HOLES); i--)
        if (tc_ring_area(rings.at[i]) < 0)
            radius = fmax(radius, free_radius(solid, &frame, tc_ring_centroid(rings.at[i])));
    tc_arena_free(&scratch);
    double diameter = floor(20 * (radius + solid->tolerance)) / 10;
    return diameter >= 1 ? diameter : 0;
}
