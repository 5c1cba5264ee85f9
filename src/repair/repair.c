#include "repair/repair.h"

#include "base/parallel.h"
#include "mesh/locality.h"
#include "mesh/patches.h"
#include "repair/bodies.h"
#include "repair/closing.h"
#include "repair/overlap.h"

// Rounding moves a point by up to sqrt(3) times as much as one coordinate, and two points may move
// apart. That makes 3.5, and the rest is a margin, which a coarse file cannot afford. The floor
// covers files that were rounded more coarsely before they were last saved.
double tc_default_tolerance(double rounding, double size) {
    double noise = fmax(4 * rounding, fmin(8 * rounding, 0.004));
    return fmax(fmin(noise, 1e-3 * size), fmin(1e-5 * size, 1e-3));
}

/// A length that no printer resolves.
static double hair_of(double tolerance, double size) {
    return fmax(2 * tolerance, fmin(1e-3 * size, 0.01));
}

/// Adds the bodies that a damaged surface was meant to bound: at least one.
static bool mend(tc_arena *arena, tc_mending *job, tc_linked *linked, tc_bodies *bodies) {
    if (!tc_close_surface(arena, job, linked) || !tc_find_bodies(arena, job, linked, bodies))
        return false;
    return bodies->count > 0 ||
           tc_fail(job->error, TC_ERROR_MESH,
                   "the mesh encloses no volume: it is no thicker than the tolerance, %.2g mm. "
                   "Give it a thickness, or check its units",
                   job->tolerance);
}

/// A negative volume's own repairs are not reported, since they would seem to be the part's.
static bool subtract(tc_arena *arena, tc_mending *job, tc_surface negative, tc_bodies *bodies) {
    tc_error defect = {0};
    tc_mending quiet = {arena, &(tc_warnings){0}, &defect, .tolerance = job->tolerance};
    tc_linked linked = tc_link(arena, negative);
    tc_bodies holes = {0};
    if (mend(arena, &quiet, &linked, &holes))
        *bodies = tc_subtract_bodies(arena, job, *bodies, holes);
    else
        tc_warn(job->arena, job->warnings, "not_subtracted",
                "The plan is for the part without the holes of its negative volumes. In those, %s.",
                defect.message);
    job->is_all_subtracted = bodies->count == 0;
    return bodies->count > 0 || tc_fail(job->error, TC_ERROR_MESH, TC_ALL_SUBTRACTED);
}

static bool check_number(const tc_mending *job, int body, int count) {
    return (body >= 0 && body <= count) ||
           tc_fail(job->error, TC_ERROR_ARGUMENT, "there is no body %d: the file holds %d bod%s",
                   body, count, count == 1 ? "y" : "ies");
}

/// Gives the solid the shells of `bodies`, one after the other. Returns the shell of each facet.
static const int *adopt(tc_arena *arena, tc_bodies bodies, tc_solid *solid) {
    tc_surfaces shells = {0};
    for (const tc_body *body = bodies.at; body < TC_END(bodies); body++)
        for (int i = 0; i < body->count; i++)
            TC_PUSH(arena, shells, body->at[i]);
    solid->surface = tc_concatenate(arena, shells);
    solid->around = tc_link_sides(arena, &solid->surface);
    solid->bodies = bodies.count;
    solid->cavities = shells.count - bodies.count;
    int *shell_of = TC_NEW(arena, int, facet_count(&solid->surface));
    for (int id = 0, facet = 0; shell_of && id < shells.count; id++)
        for (int i = 0; i < facet_count(&shells.at[id]); i++)
            shell_of[facet++] = id;
    return shell_of;
}

/// Gives the solid its surface and its counts. Returns the shell of each facet, or NULL on failure.
static const int *repair(tc_arena *arena, tc_mending *job, tc_linked *linked, tc_surface negative,
                         int body, tc_solid *solid) {
    tc_bodies bodies = {0};
    if (!mend(arena, job, linked, &bodies))
        return NULL;
    bodies = tc_unite_bodies(arena, job, bodies);
    if ((facet_count(&negative) > 0 && !subtract(arena, job, negative, &bodies)) ||
        !check_number(job, body, bodies.count))
        return NULL;
    if (body > 0) {
        bodies.at[0] = tc_body_by_number(arena, bodies, body, job->hair);
        bodies.count = 1;
    }
    const int *shell_of = adopt(arena, bodies, solid);
    if (!shell_of || tc_measure_surface(&solid->surface).volume > 0)
        return shell_of;
    tc_fail(job->error, TC_ERROR_MESH,
            "the mesh encloses no volume: its cavities overlap and take all of it. Check which way "
            "its inner shells face");
    return NULL;
}

static bool check_facets(const tc_mending *job, const tc_soup *soup) {
    int collapsed = soup->facets - facet_count(&soup->surface);
    if (facet_count(&soup->surface) == 0)
        return tc_fail(job->error, TC_ERROR_MESH,
                       "every facet has two equal corners, so the mesh has no surface. Export it "
                       "again, with more digits or nearer to the origin");
    if (collapsed > 0)
        tc_warn(job->arena, job->warnings, "collapsed_facets",
                "Dropped %d facet%s with two equal corners.", collapsed, tc_plural(collapsed));
    return true;
}

static void warn_if_coarse(const tc_mending *job, const tc_solid *solid) {
    if (solid->hair > 0.02)
        tc_warn(job->arena, job->warnings, "coarse",
                "The tolerance is %.2g mm, so gaps and ledges of up to %.2g mm go unnoticed. "
                "A binary STL near the origin allows a finer one.",
                solid->tolerance, solid->hair);
}

/// Whether a surface needs any repair is settled by two tasks, side by side.
typedef struct {
    const tc_mending *job;
    tc_surface surface;
    tc_linked linked;
    bool is_one_shell, overlaps;
} examination;

static void examine(tc_arena *arena, void *context, int task) {
    examination *e = context;
    if (task == 0) {
        e->linked = tc_link(arena, e->surface);
        e->is_one_shell = tc_is_one_sound_shell(arena, &e->linked, e->job->tolerance);
    } else {
        e->overlaps = has_overlap(tc_find_overlap(arena, &e->surface, e->job->hair));
    }
}

/// As tc_find_faces(), but the soup and all that is `spent` go before the patches take their
/// memory.
static void divide_into_faces(tc_mesh *mesh, const int *shell_of, const tc_soup *soup,
                              tc_arena *spent) {
    tc_arena scratch = tc_scratch(&mesh->arena);
    tc_layout layout = tc_layout_create(&mesh->arena, &scratch, &mesh->solid, mesh->threads);
    tc_grow_faces(&mesh->arena, &mesh->solid, shell_of, &layout);
    tc_arena_free(spent);
    if (soup->arena) {
        tc_release(soup->arena, soup->surface.points.at);
        tc_release(soup->arena, soup->surface.corners.at);
    }
    tc_adopt_layout(&mesh->arena, &mesh->solid, &layout);
    tc_arena_free(&scratch);
}

bool tc_make_solid(tc_mesh *mesh, tc_soup soup, int body) {
    tc_arena *arena = &mesh->arena;
    tc_mending job = {arena, &mesh->warnings, &mesh->defect, .tolerance = mesh->source.tolerance};
    if (!check_facets(&job, &soup))
        return false;
    tc_arena scratch = tc_scratch(arena);
    tc_sort_if_scattered(&scratch, &soup.surface);
    double size = tc_diagonal(soup.surface.points);
    job.hair = hair_of(job.tolerance, size);
    examination e = {&job, .surface = soup.surface};
    tc_run_tasks(&scratch, examine, &e, 2,
                 &(tc_crew){.size = threads_for(&soup.surface, mesh->threads)});
    tc_linked linked = e.linked;
    tc_solid solid = {linked.surface, linked.around, .bodies = 1, .rounding = soup.rounding,
                      .tolerance = job.tolerance};
    const int *shell_of = NULL;
    bool made;
    if (tc_exhausted(arena))
        made = false;
    else if (facet_count(&soup.negative) == 0 && e.is_one_shell && !e.overlaps)
        made = check_number(&job, body, 1);
    else
        made = (shell_of = repair(&scratch, &job, &linked, soup.negative, body, &solid)) != NULL;
    mesh->is_all_subtracted = job.is_all_subtracted;
    if (made) {
        solid.size = shell_of ? tc_diagonal(solid.surface.points) : size;
        solid.hair = hair_of(solid.tolerance, solid.size);
        mesh->solid = solid;
        divide_into_faces(mesh, shell_of, &soup, &scratch);
        warn_if_coarse(&job, &solid);
    }
    tc_arena_free(&scratch);
    return made && !tc_exhausted(arena);
}
