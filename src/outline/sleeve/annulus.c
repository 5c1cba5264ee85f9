// The triangles with corners on both rings make the sleeve, and the others are its pockets. Where
// the rings touch, the room falls into cells, and the sleeve is pinched from each to the next.
#include "outline/sleeve/annulus.h"

enum {
    INNER,
    OUTER
};

/// A point of both rings.
typedef struct {
    tc_vec2 at;
    int edges[2]; ///< of each ring: the one that holds the point, and does not end there
} contact;

typedef TC_LIST(contact) contacts;

typedef struct {
    tc_arena *arena;
    tc_points2 points; ///< the inner ring's corners, and then the outer ring's
    int counts[2];     ///< of each ring's
    int *partners;     ///< each point's copy in the other ring, or -1. Triangles use the inner one.
    tc_sleeve sleeve;
} annulus;

static int ring_of(const annulus *a, int point) {
    return point >= a->counts[INNER];
}

/// The point that is `step` corners on in the same ring.
static int neighbour(const annulus *a, int point, int step) {
    int first = ring_of(a, point) * a->counts[INNER];
    return first + tc_wrap(point - first + step, a->counts[ring_of(a, point)]);
}

static int partner(const annulus *a, int point) {
    return a->partners ? a->partners[point] : -1;
}

/// Whether the edge from `point` belongs to both rings.
static bool is_shared(const annulus *a, int point) {
    return partner(a, point) >= 0 &&
           partner(a, neighbour(a, point, 1)) == neighbour(a, partner(a, point), 1);
}

/// The inner copy, if there are two.
static int canonical(const annulus *a, int point) {
    return partner(a, point) >= 0 ? tc_min(point, partner(a, point)) : point;
}

/// The edges that are not shared, with the room on their left.
static tc_edges boundary_of(tc_arena *arena, const annulus *a) {
    tc_edges edges = {TC_NEW(arena, tc_edge, a->points.count), 0, a->points.count};
    for (int point = 0; edges.at && point < a->points.count; point++) {
        int from = canonical(a, point), to = canonical(a, neighbour(a, point, 1));
        if (!is_shared(a, point))
            edges.at[edges.count++] =
                ring_of(a, point) == OUTER ? (tc_edge){from, to} : (tc_edge){to, from};
    }
    return edges;
}

static tc_ints triangulate(const annulus *a) {
    tc_arena scratch = tc_scratch(a->arena);
    tc_ints triangles = tc_triangulate(a->arena, a->points, boundary_of(&scratch, a));
    tc_arena_free(&scratch);
    return triangles;
}

/// Lists the contacts in the order of the sweep. Returns false if two edges cross.
static bool find_contacts(tc_arena *arena, const annulus *a, contacts *found, tc_vec2 *place) {
    tc_edges edges = boundary_of(arena, a);
    tc_sweep sweep = tc_sweep_start(arena, a->points, edges);
    sweep.may_overlap = true;
    while (!tc_exhausted(arena) && tc_sweep_advance(&sweep)) {
        contact c = {sweep.at, {-1, -1}};
        for (int i = 0; i < sweep.arriving.count + sweep.leaving.count; i++) {
            int edge = arm_of(&sweep, i);
            if (!v2_same(a->points.at[neighbour(a, edge, 1)], sweep.at))
                c.edges[ring_of(a, edge)] = edge;
        }
        if (c.edges[INNER] >= 0 && c.edges[OUTER] >= 0)
            TC_PUSH(arena, *found, c);
    }
    if (sweep.clash[0] < 0)
        return true;
    tc_arrow lines[2];
    for (int k = 0; k < 2; k++)
        lines[k] =
            (tc_arrow){a->points.at[sweep.clash[k]], a->points.at[neighbour(a, sweep.clash[k], 1)]};
    *place = tc_meeting(lines[0], lines[1]);
    return false;
}

/// Makes each contact a corner of both rings.
static void split_edges(tc_arena *scratch, annulus *a, contacts found) {
    int *ends = TC_NEW(scratch, int, 2 * found.count); // the edge of each, and then its point
    for (int i = 0; ends && i < 2 * found.count; i++)
        ends[i] = found.at[i / 2].edges[i % 2];
    tc_groups on_edge = tc_group(scratch, ends, 2 * found.count, a->points.count);
    annulus split = {a->arena,
                     {.at = TC_NEW(a->arena, tc_vec2, a->points.count + found.count)},
                     .partners = TC_NEW(a->arena, int, a->points.count + found.count)};
    if (!ends || !split.points.at || !split.partners)
        return;
    for (int edge = 0; edge < a->points.count; edge++) {
        tc_vec2 from = a->points.at[edge];
        bool forward = v2_precedes(from, a->points.at[neighbour(a, edge, 1)]);
        split.points.at[split.points.count++] = from;
        for (int low = on_edge.start[edge], high = on_edge.start[edge + 1]; low < high;) {
            int end = on_edge.items[forward ? low++ : --high];
            if (!v2_same(found.at[end / 2].at, from))
                split.points.at[split.points.count++] = found.at[end / 2].at;
            ends[end] = split.points.count - 1;
        }
        split.counts[ring_of(a, edge)] = split.points.count;
    }
    split.counts[OUTER] -= split.counts[INNER];
    for (int point = 0; point < split.points.count; point++)
        split.partners[point] = -1;
    for (int i = 0; i < 2 * found.count; i++)
        split.partners[ends[i]] = ends[i ^ 1];
    *a = split;
}

/// Whether the inner ring sets out from its contact `point` to the outside.
static bool escapes(const annulus *a, int point) {
    const tc_vec2 *at = a->points.at;
    tc_vec2 before = at[neighbour(a, partner(a, point), -1)], next = at[neighbour(a, point, 1)];
    tc_vec2 after = at[neighbour(a, partner(a, point), 1)];
    int outside = (tc_orientation(before, at[point], next) < 0) +
                  (tc_orientation(at[point], after, next) < 0);
    return outside > (tc_orientation(before, at[point], after) < 0);
}

/// For rings that are not strictly nested. Returns whether they only touch, and splits their edges
/// where they do.
static bool resolve_contacts(annulus *a, tc_vec2 *place) {
    tc_arena scratch = tc_scratch(a->arena);
    contacts found = {0};
    *place = a->points.at[0];
    bool inside = find_contacts(&scratch, a, &found, place) && found.count > 0;
    if (inside)
        split_edges(&scratch, a, found);
    tc_arena_free(&scratch);
    for (int point = 0; inside && point < a->counts[INNER]; point++) {
        if (partner(a, point) >= 0 && escapes(a, point)) {
            *place = v2_mix(a->points.at[point], a->points.at[neighbour(a, point, 1)], 0.5);
            inside = false;
        }
    }
    return inside;
}

static void add_post(annulus *a, int point, int hand, int pocket) {
    a->sleeve.posts.at[a->sleeve.posts.count++] = (tc_post){a->points.at[point], hand, pocket};
}

/// Adds the far corner of the triangle that is entered by `side`, and returns the side by which the
/// next is entered. Once the sleeve is `closing` on a contact, only the left wall goes on.
static int pass_triangle(annulus *a, int side, bool *closing) {
    const tc_tiling *t = &a->sleeve.pockets;
    int apex = apex_of(t, side);
    bool left = *closing || (ring_of(a, apex) == INNER && partner(a, apex) < 0);
    *closing |= partner(a, apex) >= 0;
    add_post(a, apex, left ? 1 : -1, t->twins[left ? side_before(side) : side_after(side)]);
    return t->twins[left ? side_after(side) : side_before(side)];
}

static void thread_open_ring(annulus *a) {
    const tc_tiling *t = &a->sleeve.pockets;
    int start = 0;
    while (ring_of(a, t->tails[start]) != INNER || ring_of(a, head_of(t, start)) != OUTER)
        start++;
    int side = start;
    do
        side = pass_triangle(a, side, &(bool){false});
    while (side != start);
}

/// Each cell is entered by the outer ring's edge from a contact, and left by the inner ring's edge
/// to the next contact.
static void thread_cells(annulus *a, int *entries) {
    const tc_tiling *t = &a->sleeve.pockets;
    for (int side = 0; side < t->side_count; side++) {
        int tail = t->tails[side];
        if (t->twins[side] < 0 && partner(a, tail) >= 0 &&
            head_of(t, side) == canonical(a, neighbour(a, partner(a, tail), 1)))
            entries[tail] = side;
    }
    for (int point = 0; point < a->counts[INNER]; point++) {
        if (partner(a, point) < 0)
            continue;
        int next = neighbour(a, partner(a, point), 1);
        bool closing = partner(a, next) >= 0;
        add_post(a, point, 1, -1);
        add_post(a, next, -1, -1);
        for (int side = is_shared(a, point) ? -1 : entries[point]; side >= 0;)
            side = pass_triangle(a, side, &closing);
    }
}

bool tc_annulus(tc_arena *arena, tc_ring inner, tc_ring outer, tc_sleeve *sleeve, tc_vec2 *place) {
    int count = inner.count + outer.count;
    annulus a = {
        arena, {TC_NEW(arena, tc_vec2, count), count, count}, .counts = {inner.count, outer.count}};
    *sleeve = (tc_sleeve){0};
    if (!a.points.at)
        return true;
    for (int i = 0; i < count; i++)
        a.points.at[i] = i < inner.count ? inner.at[i] : outer.at[i - inner.count];
    tc_ints triangles = triangulate(&a);
    if (triangles.count == 0) {
        if (!resolve_contacts(&a, place))
            return tc_exhausted(arena);
        triangles = triangulate(&a);
    }
    a.sleeve.pockets = tc_tile(arena, a.points, triangles);
    a.sleeve.rounding = tc_ring_rounding(outer);
    a.sleeve.posts.at = TC_NEW(arena, tc_post, a.points.count);
    int *entries = TC_NEW(arena, int, a.partners ? a.counts[INNER] : 0);
    if (!entries || !a.sleeve.posts.at)
        return true;
    if (a.partners)
        thread_cells(&a, entries);
    else
        thread_open_ring(&a);
    *sleeve = a.sleeve;
    return true;
}
