#include "read/filling.h"

#include "geometry/triangulation.h"

#include <stdlib.h>

typedef struct {
    tc_vec2 at;
    int corner;
} placed;

static int compare_places(const void *first, const void *second) {
    const placed *a = first, *b = second;
    return v2_same(a->at, b->at) ? a->corner - b->corner : v2_precedes(a->at, b->at) ? -1 : 1;
}

/// For each point, the first one in its place.
static int *first_equals(tc_arena *arena, tc_points2 points) {
    placed *order = TC_NEW(arena, placed, points.count);
    int *first = TC_NEW(arena, int, points.count);
    if (!order || !first)
        return NULL;
    for (int i = 0; i < points.count; i++)
        order[i] = (placed){points.at[i], i};
    qsort(order, (size_t)points.count, sizeof *order, compare_places);
    for (int i = 0; i < points.count; i++)
        first[order[i].corner] = i > 0 && v2_same(order[i].at, order[i - 1].at)
                                     ? first[order[i - 1].corner]
                                     : order[i].corner;
    return first;
}

/// Orders edges by their ends, whichever way they run.
static int compare_edges(const void *first, const void *second) {
    const tc_edge *a = first, *b = second;
    int order = tc_min(a->tail, a->head) - tc_min(b->tail, b->head);
    return order != 0 ? order : tc_max(a->tail, a->head) - tc_max(b->tail, b->head);
}

/// Drops each edge that is empty, or that another one runs back along.
static void cancel_edges(tc_edges *edges) {
    qsort(edges->at, (size_t)edges->count, sizeof *edges->at, compare_edges);
    int kept = 0;
    for (int i = 0; i < edges->count; i++) {
        tc_edge edge = edges->at[i];
        if (kept > 0 && edges->at[kept - 1].tail == edge.head &&
            edges->at[kept - 1].head == edge.tail)
            kept--;
        else if (edge.tail != edge.head)
            edges->at[kept++] = edge;
    }
    edges->count = kept;
}

tc_ints tc_fill_rings(tc_arena *arena, tc_rings rings) {
    tc_arena scratch = tc_scratch(arena);
    tc_points2 points = {0};
    tc_edges edges = {0};
    for (int r = 0; r < rings.count; r++)
        for (int i = 0; i < rings.at[r].count; i++)
            TC_PUSH(&scratch, points, rings.at[r].at[i]);
    const int *first = first_equals(&scratch, points);
    for (int r = 0, start = 0; first && r < rings.count; start += rings.at[r++].count)
        for (int i = 0; i < rings.at[r].count; i++)
            TC_PUSH(&scratch, edges,
                    (tc_edge){first[start + i], first[start + (i + 1) % rings.at[r].count]});
    if (edges.count > 0)
        cancel_edges(&edges);
    tc_ints triangles = tc_exhausted(arena) ? (tc_ints){0} : tc_triangulate(arena, points, edges);
    tc_arena_free(&scratch);
    return triangles;
}
