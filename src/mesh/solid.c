#include "mesh/solid.h"

#include "mesh/repair.h"
#include "mesh/shells.h"

// Rounding moves a point by up to sqrt(3) times as much as one coordinate, and two points may move
// apart. The floor covers files that were rounded more coarsely before they were last saved.
double tc_default_tolerance(double rounding, double size) {
    return fmax(fmin(8 * rounding, 1e-3 * size), fmin(1e-5 * size, 1e-3));
}

static void weigh(tc_solid *solid) {
    const tc_surface *surface = &solid->surface;
    tc_vec3 apex = surface->points.at[0], moment = {0, 0, 0};
    for (int facet = 0; facet < facet_count(surface); facet++) {
        double volume = facet_volume(surface, facet, apex);
        solid->volume += volume;
        moment = v3_step(moment, v3_sub(facet_centre(surface, facet), apex), 0.75 * volume);
    }
    solid->centroid = v3_step(apex, moment, 1 / solid->volume);
}

bool tc_solid_create(tc_arena *arena, tc_points3 corners, double rounding, double tolerance,
                     tc_solid *solid, tc_warnings *warnings, tc_error *error) {
    tc_arena scratch = tc_scratch(arena);
    tc_mending job = {arena, warnings, error, tolerance, 0};
    tc_surface closed = {0};
    tc_shells shells = {0};
    bool sound = tc_close_surface(&scratch, &job, corners, &closed) &&
                 tc_find_shells(&scratch, &job, &closed, &shells);
    if (sound) {
        double size = tc_diagonal(shells.surface.points);
        *solid = (tc_solid){.surface = shells.surface,
                            .around = tc_link_sides(arena, &shells.surface),
                            .bodies = shells.bodies,
                            .cavities = shells.cavities,
                            .rounding = rounding,
                            .size = size,
                            .tolerance = tolerance,
                            .hair = fmax(4 * tolerance, fmin(1e-3 * size, 0.01))};
        weigh(solid);
        tc_find_faces(arena, solid, shells.shell_of.at);
    }
    tc_arena_free(&scratch);
    return sound && !tc_exhausted(arena);
}
