#include "repair/closing.h"

#include "repair/admesh.h"

#include <stdlib.h>

/// Filled holes may make up this much of a repaired surface. More would be guesswork.
static const double MOST_INVENTED = 0.4;

/// Links the sides afresh. Returns the number of open edges: those with an odd number of facets.
static int link_edges(tc_arena *arena, tc_linked *linked) {
    const int *around = linked->around = tc_link_sides(arena, &linked->surface);
    int open = 0;
    linked->crowded = false;
    for (int side = 0; side < linked->surface.corners.count && !tc_exhausted(arena); side++) {
        if (is_manifold(around, side) || !leads_edge(around, side))
            continue;
        int facets = 1;
        for (int other = around[side]; other != side; other = around[other])
            facets++;
        open += facets % 2;
        linked->crowded |= facets > 2;
    }
    return open;
}

/// A facet's corners in ascending order, and 1 if it is wound that way or -1 if not.
typedef struct {
    int corners[3], winding;
} triple;

static triple triple_of(const tc_surface *surface, int facet) {
    int side = 3 * facet;
    for (int other = side + 1; other < 3 * facet + 3; other++)
        if (side_tail(surface, other) < side_tail(surface, side))
            side = other;
    int next = side_head(surface, side), last = side_head(surface, next_side(side));
    return (triple){{side_tail(surface, side), tc_min(next, last), tc_max(next, last)},
                    next < last ? 1 : -1};
}

static int compare_triples(const void *left, const void *right) {
    const triple *a = left, *b = right;
    for (int k = 0; k < 3; k++)
        if (a->corners[k] != b->corners[k])
            return a->corners[k] - b->corners[k];
    return 0;
}

/// Keeps one of the facets that repeat each other, or none where they cancel, as on the shared wall
/// of two bodies.
static void drop_repeats(tc_arena *scratch, const tc_mending *job, tc_surface *surface) {
    int count = facet_count(surface), *kept = surface->corners.at;
    triple *triples = TC_NEW(scratch, triple, count);
    if (!triples)
        return;
    for (int facet = 0; facet < count; facet++)
        triples[facet] = triple_of(surface, facet);
    qsort(triples, (size_t)count, sizeof *triples, compare_triples);
    for (int i = 0, winding = 0; i < count; i++) {
        winding += triples[i].winding;
        if (i + 1 < count && compare_triples(&triples[i], &triples[i + 1]) == 0)
            continue;
        for (int k = 0; winding != 0 && k < 3; k++)
            *kept++ = triples[i].corners[winding > 0 ? k : 2 - k];
        winding = 0;
    }
    surface->corners.count = (int)(kept - surface->corners.at);
    int dropped = count - facet_count(surface);
    if (dropped > 0)
        tc_warn(job->arena, job->warnings, "repeated_facets",
                "Dropped %d facet%s that repeated or cancelled another.", dropped,
                tc_plural(dropped));
}

static double area_from(const tc_surface *surface, int first_facet) {
    double area = 0;
    for (int facet = tc_max(0, first_facet); facet < facet_count(surface); facet++)
        area += v3_length(facet_area(surface, facet));
    return area;
}

static void report_repairs(const tc_mending *job, const tc_admesh_result *result,
                           double filled_area) {
    if (result->joined_edges > 0)
        tc_warn(job->arena, job->warnings, "gaps_closed",
                "Joined %d open edge%s across gaps of at most %.2g mm.", result->joined_edges,
                tc_plural(result->joined_edges), result->widest_gap);
    if (result->removed_facets > 0)
        tc_warn(job->arena, job->warnings, "stray_facets", "Dropped %d stray facet%s.",
                result->removed_facets, tc_plural(result->removed_facets));
    if (result->added_facets > 0)
        tc_warn(job->arena, job->warnings, "holes_filled",
                "Filled holes with %d new facet%s of %.4g mm2 in all.", result->added_facets,
                tc_plural(result->added_facets), filled_area);
    if (result->joined_edges + result->removed_facets + result->added_facets == 0)
        tc_warn(job->arena, job->warnings, "gaps_closed",
                "Joined corners that differed only beyond single precision.");
}

static bool mend(tc_arena *scratch, tc_mending *job, int open_edges, tc_linked *linked) {
    tc_surface *surface = &linked->surface;
    tc_admesh_result result;
    const char *obstacle = tc_run_admesh(scratch, surface, job->tolerance, &result);
    if (!obstacle) {
        *surface = tc_weld(scratch, result.corners);
        job->invented = result.added_facets;
        double filled_area = area_from(surface, facet_count(surface) - job->invented);
        if (facet_count(surface) == 0)
            obstacle = "its facets do not join up";
        else if (link_edges(scratch, linked) > 0)
            obstacle = "some of them cannot be closed";
        else if (filled_area > MOST_INVENTED * area_from(surface, 0))
            obstacle = "too much of its surface is missing to fill in";
        else
            report_repairs(job, &result, filled_area);
    }
    return !obstacle || tc_fail(job->error, TC_ERROR_MESH,
                                "the mesh is not closed: it has %d open edge%s, and %s", open_edges,
                                tc_plural(open_edges), obstacle);
}

bool tc_close_surface(tc_arena *scratch, tc_mending *job, int facets, tc_linked *linked) {
    tc_surface *surface = &linked->surface;
    int collapsed = facets - facet_count(surface);
    if (facet_count(surface) == 0)
        return tc_fail(job->error, TC_ERROR_MESH,
                       "every facet has two equal corners, so the mesh has no surface");
    if (collapsed > 0)
        tc_warn(job->arena, job->warnings, "collapsed_facets",
                "Dropped %d facet%s with two equal corners.", collapsed, tc_plural(collapsed));
    int open = link_edges(scratch, linked);
    if (linked->crowded) {
        drop_repeats(scratch, job, surface);
        open = link_edges(scratch, linked);
    }
    return !tc_exhausted(scratch) && (open == 0 || mend(scratch, job, open, linked));
}
