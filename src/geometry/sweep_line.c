// The edges on the line are a treap, from lowest to highest. Each stop splits off those that hold
// it, and puts those that leave it in their place.
#include "geometry/sweep_line.h"

#include "geometry/predicates.h"

#include <stdint.h>
#include <stdlib.h>

struct tc_swept_edge {
    tc_vec2 left, right;
    int lower, higher; ///< its subtrees, or -1
};

struct tc_edge_end {
    tc_vec2 at;
    const struct tc_swept_edge *edge; ///< NULL at a right end
};

/// Positive if `b` leaves a point of both edges above `a`.
static int spread(const struct tc_swept_edge *a, const struct tc_swept_edge *b) {
    return tc_cross_sign(a->left, a->right, b->left, b->right);
}

static int compare_ends(const void *first, const void *second) {
    const struct tc_edge_end *a = first, *b = second;
    if (!v2_same(a->at, b->at))
        return v2_precedes(a->at, b->at) ? -1 : 1;
    if (!a->edge || !b->edge)
        return !b->edge - !a->edge;
    int order = spread(b->edge, a->edge);
    return order != 0 ? order : (a->edge > b->edge) - (a->edge < b->edge);
}

tc_sweep tc_sweep_start(tc_arena *arena, tc_points2 points, tc_edges edges) {
    tc_sweep sweep = {.clash = {-1, -1},
                      .arena = arena,
                      .edges = TC_NEW(arena, struct tc_swept_edge, edges.count),
                      .ends = TC_NEW(arena, struct tc_edge_end, 2 * edges.count),
                      .root = -1};
    bool *starts = TC_NEW(arena, bool, points.count);
    for (int e = 0; e < edges.count && !tc_exhausted(arena); e++) {
        tc_edge edge = edges.at[e];
        if (v2_precedes(points.at[edge.head], points.at[edge.tail]))
            edge = (tc_edge){edge.head, edge.tail};
        sweep.edges[e] = (struct tc_swept_edge){points.at[edge.tail], points.at[edge.head], -1, -1};
        sweep.ends[sweep.end_count++] = (struct tc_edge_end){sweep.edges[e].left, &sweep.edges[e]};
        starts[edge.tail] = true;
    }
    // A right end needs a stop of its own only where no edge starts.
    for (int i = 0; i < 2 * edges.count && !tc_exhausted(arena); i++) {
        int point = i % 2 ? edges.at[i / 2].head : edges.at[i / 2].tail;
        if (!starts[point])
            sweep.ends[sweep.end_count++] = (struct tc_edge_end){points.at[point], NULL};
        starts[point] = true;
    }
    if (sweep.end_count > 0)
        qsort(sweep.ends, (size_t)sweep.end_count, sizeof *sweep.ends, compare_ends);
    return sweep;
}

static uint32_t priority(int edge) {
    uint32_t bits = (uint32_t)edge * 0x9E3779B1U;
    bits = (bits ^ bits >> 15) * 0x85EBCA6BU;
    return (bits ^ bits >> 13) * 0xC2B2AE35U;
}

/// Every edge of `low` is below every edge of `high`.
static int join(tc_sweep *sweep, int low, int high) {
    int root, *link = &root;
    while (low >= 0 && high >= 0) {
        if (priority(low) > priority(high)) {
            *link = low;
            link = &sweep->edges[low].higher;
            low = *link;
        } else {
            *link = high;
            link = &sweep->edges[high].lower;
            high = *link;
        }
    }
    *link = tc_max(low, high);
    return root;
}

/// Positive if the stop is above the edge, and 0 if it is on it.
static int side_of(const struct tc_swept_edge *edge, tc_vec2 point) {
    if (v2_same(point, edge->left) || v2_same(point, edge->right))
        return 0;
    return tc_orientation(edge->left, edge->right, point);
}

/// The trees of the edges that pass below and above the stop, and the nearest edge in each.
typedef struct {
    int trees[2], nearest[2];
} parting;

/// Lists the other edges of `tree` as arriving.
static parting part(tc_sweep *sweep, int tree) {
    if (tree < 0)
        return (parting){{-1, -1}, {-1, -1}};
    struct tc_swept_edge *edge = &sweep->edges[tree];
    int side = side_of(edge, sweep->at);
    if (side == 0) {
        parting low = part(sweep, edge->lower);
        TC_PUSH(sweep->arena, sweep->arriving, tree);
        parting high = part(sweep, edge->higher);
        return (parting){{low.trees[0], high.trees[1]}, {low.nearest[0], high.nearest[1]}};
    }
    int *inner = side > 0 ? &edge->higher : &edge->lower, own = side < 0;
    parting parts = part(sweep, *inner);
    *inner = parts.trees[own];
    parts.trees[own] = tree;
    if (parts.nearest[own] < 0)
        parts.nearest[own] = tree;
    return parts;
}

static void add_leaving(tc_sweep *sweep, int edge) {
    TC_PUSH(sweep->arena, sweep->leaving, edge);
    int *order = sweep->leaving.at;
    for (int i = sweep->leaving.count - 1;
         i > 0 && spread(&sweep->edges[order[i - 1]], &sweep->edges[order[i]]) < 0; i--) {
        int lower = order[i];
        order[i] = order[i - 1];
        order[i - 1] = lower;
    }
}

static void note_clash(tc_sweep *sweep, int a, int b) {
    if (sweep->crossed) {
        sweep->crossed[a] = sweep->crossed[b] = true;
        return;
    }
    sweep->clash[0] = tc_min(a, b);
    sweep->clash[1] = tc_max(a, b);
}

/// The edges that start here come sorted. Of those that pass through, two would cross.
static void list_leaving(tc_sweep *sweep) {
    for (; sweep->ends_passed < sweep->end_count; sweep->ends_passed++) {
        const struct tc_edge_end *end = &sweep->ends[sweep->ends_passed];
        if (!v2_same(end->at, sweep->at))
            break;
        if (end->edge)
            add_leaving(sweep, (int)(end->edge - sweep->edges));
    }
    for (int i = 0, passing = -1; i < sweep->arriving.count && sweep->clash[0] < 0; i++) {
        int edge = sweep->arriving.at[i];
        if (v2_same(sweep->edges[edge].right, sweep->at))
            continue;
        if (passing >= 0)
            note_clash(sweep, passing, edge);
        add_leaving(sweep, passing = edge);
    }
}

static bool straddles(const struct tc_swept_edge *a, const struct tc_swept_edge *b) {
    return side_of(b, a->left) * side_of(b, a->right) < 0;
}

static bool cross(const tc_sweep *sweep, int a, int b) {
    return a >= 0 && b >= 0 && straddles(&sweep->edges[a], &sweep->edges[b]) &&
           straddles(&sweep->edges[b], &sweep->edges[a]);
}

/// The subtree of `edge` that is nearer to the stop, or further from it.
static int *branch(tc_sweep *sweep, int edge, int above, bool nearer) {
    return above == nearer ? &sweep->edges[edge].lower : &sweep->edges[edge].higher;
}

/// Drops the nearest of the edges below the stop, or of those `above` it.
static void drop_nearest(tc_sweep *sweep, parting *parts, int above) {
    int *link = &parts->trees[above], dropped = parts->nearest[above];
    while (*link != dropped)
        link = branch(sweep, *link, above, true);
    *link = *branch(sweep, dropped, above, false);
    parts->nearest[above] = -1;
    for (int edge = parts->trees[above]; edge >= 0; edge = *branch(sweep, edge, above, true))
        parts->nearest[above] = edge;
}

/// Checks `edge` against its new neighbour below the stop, or `above` it.
static void check_neighbour(tc_sweep *sweep, parting *parts, int above, int edge) {
    while (sweep->clash[0] < 0 && cross(sweep, edge, parts->nearest[above])) {
        note_clash(sweep, edge, parts->nearest[above]);
        drop_nearest(sweep, parts, above);
    }
}

bool tc_sweep_advance(tc_sweep *sweep) {
    if (sweep->ends_passed == sweep->end_count || sweep->clash[0] >= 0)
        return false;
    sweep->at = sweep->ends[sweep->ends_passed].at;
    sweep->arriving.count = sweep->leaving.count = 0;
    parting parts = part(sweep, sweep->root);
    list_leaving(sweep);
    int last = sweep->below = parts.nearest[0], middle = -1;
    for (int i = 0; i < sweep->leaving.count; i++) {
        int edge = sweep->leaving.at[i];
        if (i == 0)
            check_neighbour(sweep, &parts, 0, edge);
        else if (!sweep->may_overlap && spread(&sweep->edges[last], &sweep->edges[edge]) == 0)
            note_clash(sweep, last, edge);
        sweep->edges[edge].lower = sweep->edges[edge].higher = -1;
        middle = join(sweep, middle, last = edge);
    }
    check_neighbour(sweep, &parts, 1, last);
    sweep->root = join(sweep, join(sweep, parts.trees[0], middle), parts.trees[1]);
    return sweep->clash[0] < 0 && !tc_exhausted(sweep->arena);
}
