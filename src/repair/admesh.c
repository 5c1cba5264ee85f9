#include "repair/admesh.h"

#include "repair/child.h"

#include <admesh/stl.h>
#include <unistd.h>

/// Processor time for a repair. admesh needs about 13 s for a million facets that share no corner.
static int seconds_allowed(const tc_surface *surface) {
    return 2 + facet_count(surface) / 10000;
}

static void load(stl_file *stl, const tc_surface *surface) {
    stl_initialize(stl);
    stl->stats.type = inmemory;
    stl->stats.number_of_facets = stl->stats.original_num_facets = facet_count(surface);
    stl_allocate(stl);
    for (int facet = 0; facet < facet_count(surface); facet++) {
        for (int k = 0; k < 3; k++) {
            // admesh compares bytes, so -0 has to become 0.
            tc_vec3 p = facet_point(surface, facet, k);
            stl->facet_start[facet].vertex[k] =
                (stl_vertex){(float)p.x + 0.0F, (float)p.y + 0.0F, (float)p.z + 0.0F};
        }
        stl_facet_stats(stl, stl->facet_start[facet], facet == 0);
    }
    stl_get_size(stl);
}

static bool is_open(const stl_file *stl) {
    return stl->stats.connected_facets_3_edge < stl->stats.number_of_facets;
}

/// The narrowest gaps come first, so that an edge finds its nearest partner.
static void join_edges(stl_file *stl, tc_range gaps, tc_admesh_result *result) {
    const double STEP = 3.1; // no whole number, so that the grids of two tries differ
    double gap = gaps.low;
    while (is_open(stl) && gap <= gaps.high) {
        stl_check_facets_nearby(stl, (float)gap);
        if (stl->stats.edges_fixed > result->joined_edges)
            result->widest_gap = sqrt(3) * gap; // it joins within a cube of this side
        result->joined_edges = stl->stats.edges_fixed;
        gap *= STEP;
    }
}

typedef struct {
    const tc_surface *surface;
    tc_range gaps; ///< to join across; if it is empty, holes are filled instead
} task;

// admesh is not asked to orient the facets: it follows one facet of each shell, and so can turn a
// body inside out.
static void run_in_child(const void *context) {
    const task *t = context;
    close(STDOUT_FILENO);
    stl_file stl = {0};
    tc_admesh_result result = {0};
    load(&stl, t->surface);
    stl_check_facets_exact(&stl);
    if (range_is_empty(t->gaps)) {
        stl_remove_unconnected_facets(&stl);
        stl_fill_holes(&stl);
    } else {
        join_edges(&stl, t->gaps, &result);
    }
    result.removed_facets = stl.stats.facets_removed;
    result.added_facets = stl.stats.facets_added;
    result.corners.count = 3 * stl.stats.number_of_facets;
    tc_child parent = {.channel = STDIN_FILENO, .patience = seconds_allowed(t->surface)};
    if (!stl.error && tc_child_send(&parent, &result, sizeof result))
        tc_child_send(&parent, stl.facet_start,
                      (size_t)stl.stats.number_of_facets * sizeof(stl_facet));
}

static bool receive_result(tc_arena *arena, const tc_child *child, tc_admesh_result *result) {
    if (!tc_child_receive(child, result, sizeof *result) || result->corners.count < 0)
        return false;
    int count = result->corners.count;
    stl_facet *facets = TC_NEW(arena, stl_facet, count / 3);
    result->corners.at = TC_NEW(arena, tc_vec3, count);
    if (tc_exhausted(arena) ||
        !tc_child_receive(child, facets, (size_t)(count / 3) * sizeof *facets))
        return false;
    for (int side = 0; side < count; side++) {
        stl_vertex corner = facets[side / 3].vertex[side % 3];
        result->corners.at[side] = (tc_vec3){corner.x, corner.y, corner.z};
    }
    tc_release(arena, facets);
    return true;
}

static const char *run(tc_arena *arena, task t, tc_admesh_result *result) {
    tc_child child;
    if (!tc_child_start(&child, seconds_allowed(t.surface), run_in_child, &t))
        return "no process could be started to repair it";
    bool received = receive_result(arena, &child, result);
    tc_child_stop(&child);
    return received ? NULL : "it is too tangled for the repair to finish";
}

const char *tc_admesh_join(tc_arena *arena, const tc_surface *surface, tc_range gaps,
                           tc_admesh_result *result) {
    return run(arena, (task){surface, gaps}, result);
}

const char *tc_admesh_fill(tc_arena *arena, const tc_surface *surface, tc_admesh_result *result) {
    return run(arena, (task){surface, TC_NOTHING}, result);
}
