// The edges on the line are a treap, from lowest to highest. Each stop splits off those that hold
// it, and puts those that leave it in their place.
#include "geometry/sweep_line.h"

#include "base/runs.h"
#include "geometry/predicates.h"

#include <stdint.h>

struct tc_swept_edge {
    int left, right;   ///< its points
    int lower, higher; ///< its subtrees, or -1
};

static tc_vec2 left_end(const tc_sweep *sweep, int edge) {
    return sweep->points[sweep->edges[edge].left];
}

static tc_vec2 right_end(const tc_sweep *sweep, int edge) {
    return sweep->points[sweep->edges[edge].right];
}

/// Positive if `b` leaves a point of both edges above `a`.
static int spread(const tc_sweep *sweep, int a, int b) {
    return tc_cross_sign(left_end(sweep, a), right_end(sweep, a), left_end(sweep, b),
                         right_end(sweep, b));
}

static tc_vec2 place_of(const tc_sweep *sweep, int end) {
    return end >= 0 ? left_end(sweep, end) : sweep->points[~end];
}

static int compare_ends(const void *context, int a, int b) {
    const tc_sweep *sweep = context;
    tc_vec2 first = place_of(sweep, a), second = place_of(sweep, b);
    if (!v2_same(first, second))
        return v2_precedes(first, second) ? -1 : 1;
    return a < 0 || b < 0 ? (b < 0) - (a < 0) : spread(sweep, b, a);
}

tc_sweep tc_sweep_start(tc_arena *arena, tc_points2 points, tc_edges edges) {
    tc_sweep sweep = {.clash = {-1, -1},
                      .arena = arena,
                      .points = points.at,
                      .edges = TC_NEW(arena, struct tc_swept_edge, edges.count),
                      .ends = {.at = TC_NEW(arena, int, 2 * edges.count)},
                      .root = -1};
    bool *starts = TC_NEW(arena, bool, points.count);
    for (int e = 0; e < edges.count && !tc_exhausted(arena); e++) {
        tc_edge edge = edges.at[e];
        if (v2_precedes(points.at[edge.head], points.at[edge.tail]))
            edge = (tc_edge){edge.head, edge.tail};
        sweep.edges[e] = (struct tc_swept_edge){edge.tail, edge.head, -1, -1};
        sweep.ends.at[sweep.ends.count++] = e;
        starts[edge.tail] = true;
    }
    // A right end needs a stop of its own only where no edge starts.
    for (int e = 0; e < edges.count && !tc_exhausted(arena); e++) {
        int point = sweep.edges[e].right;
        if (!starts[point])
            sweep.ends.at[sweep.ends.count++] = ~point;
        starts[point] = true;
    }
    tc_sort_runs(arena, sweep.ends, compare_ends, &sweep);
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
static int side_of(const tc_sweep *sweep, int edge, tc_vec2 point) {
    tc_vec2 left = left_end(sweep, edge), right = right_end(sweep, edge);
    return v2_same(point, left) || v2_same(point, right) ? 0 : tc_orientation(left, right, point);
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
    int side = side_of(sweep, tree, sweep->at);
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
    for (int i = sweep->leaving.count - 1; i > 0 && spread(sweep, order[i - 1], order[i]) < 0;
         i--) {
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
    for (; sweep->ends_passed < sweep->ends.count; sweep->ends_passed++) {
        int end = sweep->ends.at[sweep->ends_passed];
        if (!v2_same(place_of(sweep, end), sweep->at))
            break;
        if (end >= 0)
            add_leaving(sweep, end);
    }
    for (int i = 0, passing = -1; i < sweep->arriving.count && sweep->clash[0] < 0; i++) {
        int edge = sweep->arriving.at[i];
        if (v2_same(right_end(sweep, edge), sweep->at))
            continue;
        if (passing >= 0)
            note_clash(sweep, passing, edge);
        add_leaving(sweep, passing = edge);
    }
}

static bool straddles(const tc_sweep *sweep, int a, int b) {
    return side_of(sweep, b, left_end(sweep, a)) * side_of(sweep, b, right_end(sweep, a)) < 0;
}

static bool cross(const tc_sweep *sweep, int a, int b) {
    return a >= 0 && b >= 0 && straddles(sweep, a, b) && straddles(sweep, b, a);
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
    if (sweep->ends_passed == sweep->ends.count || sweep->clash[0] >= 0 ||
        tc_exhausted(sweep->arena))
        return false;
    sweep->at = place_of(sweep, sweep->ends.at[sweep->ends_passed]);
    sweep->arriving.count = sweep->leaving.count = 0;
    parting parts = part(sweep, sweep->root);
    list_leaving(sweep);
    int last = sweep->below = parts.nearest[0], middle = -1;
    for (int i = 0; i < sweep->leaving.count; i++) {
        int edge = sweep->leaving.at[i];
        if (i == 0)
            check_neighbour(sweep, &parts, 0, edge);
        else if (!sweep->may_overlap && spread(sweep, last, edge) == 0)
            note_clash(sweep, last, edge);
        sweep->edges[edge].lower = sweep->edges[edge].higher = -1;
        middle = join(sweep, middle, last = edge);
    }
    check_neighbour(sweep, &parts, 1, last);
    sweep->root = join(sweep, join(sweep, parts.trees[0], middle), parts.trees[1]);
    return sweep->clash[0] < 0 && !tc_exhausted(sweep->arena);
}
