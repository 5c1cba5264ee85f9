#include "geometry/sweep.h"

#include "geometry/predicates.h"
#include "geometry/sweep_line.h"

/// All rings as one list of edges. Edge i starts at point i.
typedef struct {
    tc_points2 points;
    tc_edges edges;
    int *ring_of; ///< each edge
    int *starts;  ///< the first edge of each ring
    int *facings; ///< each ring: 1 if counter-clockwise, -1 if not, 0 until the sweep meets it
    tc_ints open; ///< scratch for find_weave()
} drawing;

static drawing draw(tc_arena *arena, tc_rings rings) {
    int count = tc_rings_corners(rings);
    drawing d = {.points = {.at = TC_NEW(arena, tc_vec2, count)},
                 .edges = {.at = TC_NEW(arena, tc_edge, count)},
                 .ring_of = TC_NEW(arena, int, count),
                 .starts = TC_NEW(arena, int, rings.count),
                 .facings = TC_NEW(arena, int, rings.count)};
    for (int r = 0; r < rings.count && !tc_exhausted(arena); r++) {
        int start = d.starts[r] = d.edges.count, corners = rings.at[r].count;
        for (int i = 0; i < corners; i++) {
            d.ring_of[start + i] = r;
            d.points.at[d.points.count++] = rings.at[r].at[i];
            d.edges.at[d.edges.count++] = (tc_edge){start + i, start + (i + 1) % corners};
        }
    }
    return d;
}

static tc_edge_id id_of(const drawing *d, int edge) {
    return (tc_edge_id){d->ring_of[edge], edge - d->starts[d->ring_of[edge]]};
}

/// Names the passage of a ring through `stop` that `edge` is one arm of.
static int passage(const drawing *d, int edge, tc_vec2 stop) {
    int head = d->edges.at[edge].head;
    return v2_same(d->points.at[head], stop) ? head : edge;
}

/// Goes round the stop. Passages that only touch nest like brackets, so any two that are left
/// open cross.
static void find_weave(drawing *d, tc_sweep *sweep, bool may_touch) {
    int arms = sweep->arriving.count + sweep->leaving.count;
    if (arms <= 2)
        return;
    d->open.count = 0;
    for (int i = 0; i < arms; i++) {
        int edge = arm_of(sweep, i);
        if (d->open.count == 0 ||
            passage(d, d->open.at[d->open.count - 1], sweep->at) != passage(d, edge, sweep->at))
            TC_PUSH(sweep->arena, d->open, edge);
        else if (may_touch)
            d->open.count--;
    }
    for (int k = 0; k < 2 && d->open.count > 1; k++)
        sweep->clash[k] = d->open.at[k];
}

static int heading(const drawing *d, int edge) {
    return v2_precedes(d->points.at[edge], d->points.at[d->edges.at[edge].head]) ? 1 : -1;
}

/// The first and lowest edge of a ring has the inside above it. The ring of the edge below is its
/// parent or its sibling.
static void adopt(drawing *d, const tc_sweep *sweep, int *parents) {
    for (int i = 0; i < sweep->leaving.count; i++) {
        int edge = sweep->leaving.at[i], ring = d->ring_of[edge];
        int below = i > 0 ? sweep->leaving.at[i - 1] : sweep->below;
        if (d->facings[ring] != 0)
            continue;
        d->facings[ring] = heading(d, edge);
        int other = below >= 0 ? d->ring_of[below] : -1;
        parents[ring] =
            other < 0 || d->facings[other] == heading(d, below) ? other : parents[other];
    }
}

/// A point of two edges that meet.
static tc_vec2 meeting(const drawing *d, const tc_sweep *sweep) {
    tc_edge first = d->edges.at[sweep->clash[0]], second = d->edges.at[sweep->clash[1]];
    tc_vec2 a = d->points.at[first.tail], b = d->points.at[first.head];
    tc_vec2 c = d->points.at[second.tail], e = d->points.at[second.head];
    if (tc_orientation(a, b, sweep->at) == 0 && tc_orientation(c, e, sweep->at) == 0)
        return sweep->at;
    double before = fabs(v2_cross(v2_sub(e, c), v2_sub(a, c)));
    double after = fabs(v2_cross(v2_sub(e, c), v2_sub(b, c)));
    return v2_mix(a, b, before > 0 ? before / (before + after) : 0);
}

bool tc_find_crossing(tc_arena *arena, tc_rings rings, bool may_touch, tc_crossing *crossing,
                      int *parents) {
    tc_arena scratch = tc_scratch(arena);
    drawing d = draw(&scratch, rings);
    tc_sweep sweep = tc_sweep_start(&scratch, d.points, d.edges);
    while (!tc_exhausted(arena) && tc_sweep_advance(&sweep)) {
        find_weave(&d, &sweep, may_touch);
        if (parents)
            adopt(&d, &sweep, parents);
    }
    bool found = sweep.clash[0] >= 0 && !tc_exhausted(arena);
    if (found && crossing) {
        crossing->point = meeting(&d, &sweep);
        int lesser = sweep.clash[1] < sweep.clash[0];
        for (int k = 0; k < 2; k++)
            crossing->edges[k] = id_of(&d, sweep.clash[k ^ lesser]);
    }
    tc_arena_free(&scratch);
    return found;
}

tc_edge_ids tc_find_tangles(tc_arena *arena, tc_rings rings) {
    tc_arena scratch = tc_scratch(arena);
    drawing d = draw(&scratch, rings);
    tc_sweep sweep = tc_sweep_start(&scratch, d.points, d.edges);
    sweep.may_overlap = true;
    sweep.crossed = TC_NEW(&scratch, bool, d.edges.count);
    while (!tc_exhausted(arena) && tc_sweep_advance(&sweep)) {
        int arms = sweep.arriving.count + sweep.leaving.count;
        bool shared = false;
        for (int i = 1; i < arms; i++)
            shared |= passage(&d, arm_of(&sweep, i), sweep.at) !=
                      passage(&d, arm_of(&sweep, 0), sweep.at);
        for (int i = 0; shared && i < arms; i++)
            sweep.crossed[arm_of(&sweep, i)] = true;
    }
    tc_edge_ids tangled = {0};
    for (int edge = 0; edge < d.edges.count && !tc_exhausted(arena); edge++)
        if (sweep.crossed[edge])
            TC_PUSH(arena, tangled, id_of(&d, edge));
    tc_arena_free(&scratch);
    return tangled;
}
