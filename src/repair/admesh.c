#include "repair/admesh.h"

#include "platform/platform.h"

#include <admesh/stl.h>
#include <string.h>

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

/// What comes back from the isolated work.
typedef struct {
    tc_admesh_result result;
    stl_facet facets[];
} answer;

static size_t size_with(int facets) {
    return sizeof(answer) + (size_t)facets * sizeof(stl_facet);
}

// admesh is not asked to orient the facets: it follows one facet of each shell, and so can turn a
// body inside out.
static tc_bytes repair(tc_arena *arena, const void *context) {
    const task *t = context;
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
    size_t size = size_with(stl.stats.number_of_facets);
    answer *a = stl.error ? NULL : tc_allocate(arena, 1, size);
    if (a) {
        a->result = result;
        memcpy(a->facets, stl.facet_start, size - sizeof *a);
    }
    stl_clear_error(&stl); // or it would free nothing
    stl_close(&stl);
    return (tc_bytes){(const unsigned char *)a, a ? size : 0};
}

static bool read_answer(tc_arena *arena, tc_bytes bytes, tc_admesh_result *result) {
    const answer *a = (const void *)bytes.at;
    if (bytes.count < sizeof *a || a->result.corners.count < 0 ||
        bytes.count != size_with(a->result.corners.count / 3))
        return false;
    *result = a->result;
    result->corners.at = TC_NEW(arena, tc_vec3, result->corners.count);
    for (int side = 0; result->corners.at && side < result->corners.count; side++) {
        stl_vertex corner = a->facets[side / 3].vertex[side % 3];
        result->corners.at[side] = (tc_vec3){corner.x, corner.y, corner.z};
    }
    return !tc_exhausted(arena);
}

static const char *run(tc_arena *arena, task t, tc_admesh_result *result) {
    tc_arena scratch = tc_scratch(arena);
    tc_bytes bytes;
    if (!tc_isolate(&scratch, seconds_allowed(t.surface), repair, &t, &bytes))
        return "no process could be started to repair it";
    bool received = read_answer(arena, bytes, result);
    tc_arena_free(&scratch);
    return received ? NULL : "it is too tangled for the repair to finish";
}

const char *tc_admesh_join(tc_arena *arena, const tc_surface *surface, tc_range gaps,
                           tc_admesh_result *result) {
    return run(arena, (task){surface, gaps}, result);
}

const char *tc_admesh_fill(tc_arena *arena, const tc_surface *surface, tc_admesh_result *result) {
    return run(arena, (task){surface, TC_NOTHING}, result);
}
