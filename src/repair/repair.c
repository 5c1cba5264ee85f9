#include "repair/repair.h"

#include "mesh/locality.h"
#include "repair/closing.h"
#include "repair/shells.h"

// Rounding moves a point by up to sqrt(3) times as much as one coordinate, and two points may move
// apart. That makes 3.5, and the rest is a margin, which a coarse file cannot afford. The floor
// covers files that were rounded more coarsely before they were last saved.
double tc_default_tolerance(double rounding, double size) {
    double noise = fmax(4 * rounding, fmin(8 * rounding, 0.004));
    return fmax(fmin(noise, 1e-3 * size), fmin(1e-5 * size, 1e-3));
}

/// Whether a point just outside some face is inside the solid. Large meshes are sampled.
static bool bodies_meet(const tc_solid *solid) {
    const tc_surface *surface = &solid->surface;
    int samples = tc_max(16, 4000000 / facet_count(surface));
    for (int face = 0; face < solid->faces.count; face += 1 + solid->faces.count / samples) {
        int seed =
            solid->patches.at[solid->patches_of.items[solid->patches_of.start[face]]].facets.first;
        tc_vec3 eye =
            v3_step(facet_centre(surface, seed), solid->faces.at[face].normal, solid->hair);
        double angle = 0;
        for (int facet = 0; facet < facet_count(surface); facet++)
            angle += tc_solid_angle(surface, facet, eye);
        if (angle > TC_TURN)
            return true;
    }
    return false;
}

static void warn_of_limits(tc_arena *arena, const tc_solid *solid, tc_warnings *warnings) {
    if (solid->hair > 0.02)
        tc_warn(arena, warnings, "coarse",
                "The tolerance is %.2g mm, so gaps and ledges of up to %.2g mm go unnoticed. "
                "A binary STL near the origin allows a finer one.",
                solid->tolerance, solid->hair);
    if (solid->bodies > 1 && bodies_meet(solid))
        tc_warn(arena, warnings, "bodies_overlap",
                "Some bodies touch or overlap. They are not merged, so buried faces count as "
                "overhang and shared volume counts twice. Unite them for a better plan.");
}

bool tc_make_solid(tc_mesh *mesh, tc_soup soup, int body) {
    (void)body;
    tc_arena *arena = &mesh->arena;
    tc_solid *solid = &mesh->solid;
    tc_warnings *warnings = &mesh->warnings;
    double tolerance = mesh->source.tolerance;
    tc_arena scratch = tc_scratch(arena);
    tc_mending job = {arena, warnings, &mesh->defect, tolerance, 0};
    tc_sort_if_scattered(&scratch, &soup.surface);
    tc_linked linked = {.surface = soup.surface};
    tc_shells shells = {0};
    bool sound = tc_close_surface(&scratch, &job, soup.facets, &linked) &&
                 tc_find_shells(&scratch, &job, &linked, &shells);
    if (sound) {
        double size = tc_diagonal(linked.surface.points);
        *solid = (tc_solid){.surface = linked.surface,
                            .around = linked.around,
                            .bodies = shells.bodies,
                            .cavities = shells.cavities,
                            .rounding = soup.rounding,
                            .size = size,
                            .tolerance = tolerance,
                            .hair = fmax(2 * tolerance, fmin(1e-3 * size, 0.01))};
        tc_find_faces(arena, solid, shells.shell_of);
    }
    if (sound && !tc_exhausted(arena))
        warn_of_limits(arena, solid, warnings);
    tc_arena_free(&scratch);
    return sound && !tc_exhausted(arena);
}
