// A sliver is a needle or a cap (Botsch and Kobbelt). A needle has a short edge, which is
// collapsed. A cap has a corner close to its longest edge, which is flipped. Both are done in
// place, and the links between sides are kept up.
#include "repair/slivers.h"

#include "repair/repeats.h"

/// Flips could go round in a circle, so there are at most this many looks at a facet on average.
enum {
    PATIENCE = 50
};

/// Growing the operands puts needless corners up to about this many tolerances from true ones.
static const double NEEDLESS = 30;

typedef struct {
    tc_arena *arena;
    tc_surface *surface;
    int *twin; ///< of each side
    const bool *is_new;
    bool *gone;  ///< each facet
    int *stamps; ///< of each point: `stamp` if it is a neighbour of the point last marked
    int stamp;
    tc_ints pending; ///< facets to look at
    double tolerance;
} tidying;

static int previous_side(int side) {
    return next_side(next_side(side));
}

/// The next side that starts at the same point.
static int next_spoke(const tidying *t, int side) {
    return t->twin[previous_side(side)];
}

static void pair(tidying *t, int side, int other) {
    t->twin[side] = other;
    t->twin[other] = side;
}

static void mark_neighbours(tidying *t, int side) {
    int spoke = side;
    t->stamp++;
    do
        t->stamps[side_head(t->surface, spoke)] = t->stamp;
    while ((spoke = next_spoke(t, spoke)) != side);
}

/// Whether the ends of `side` have no common neighbours but the two that their facets give them.
static bool may_collapse(tidying *t, int side) {
    mark_neighbours(t, side);
    int common = 0, spoke = t->twin[side];
    do
        common += t->stamps[side_head(t->surface, spoke)] == t->stamp;
    while ((spoke = next_spoke(t, spoke)) != t->twin[side]);
    return common == 2;
}

/// Merges the tail of `side` into its head.
static void collapse(tidying *t, int side) {
    int head = side_head(t->surface, side), spoke = side;
    do {
        t->surface->corners.at[spoke] = head;
        TC_PUSH(t->arena, t->pending, spoke / 3);
    } while ((spoke = next_spoke(t, spoke)) != side);
    for (int k = 0; k < 2; k++, side = t->twin[side]) {
        pair(t, t->twin[next_side(side)], t->twin[previous_side(side)]);
        t->gone[side / 3] = true;
    }
}

/// Whether the facets round the tail of `side` stay in their planes, and the same way up, if it
/// moves to the head.
static bool keeps_shape(const tidying *t, int side) {
    const tc_surface *s = t->surface;
    tc_vec3 way = side_vector(s, side), head = s->points.at[side_head(s, side)];
    if (v3_length(way) < t->tolerance || v3_length(way) > NEEDLESS * t->tolerance)
        return v3_length(way) < t->tolerance;
    for (int spoke = next_spoke(t, side); next_spoke(t, spoke) != side;
         spoke = next_spoke(t, spoke)) {
        tc_vec3 normal = v3_unit(facet_area(s, spoke / 3));
        tc_triangle moved = {
            {head, s->points.at[side_head(s, spoke)], s->points.at[side_apex(s, spoke)]}};
        if (fabs(v3_dot(way, normal)) > t->tolerance / 2 ||
            v3_dot(triangle_area(moved), normal) < 0)
            return false;
    }
    return true;
}

/// Three times the volume that the facets round the tail of `side` sweep if it moves to the head.
static double swept_volume(const tidying *t, int side) {
    double volume = 0;
    for (int spoke = next_spoke(t, side); spoke != side; spoke = next_spoke(t, spoke))
        volume += fabs(v3_dot(side_vector(t->surface, side), facet_area(t->surface, spoke / 3)));
    return volume;
}

static bool may_move_along(const tidying *t, int side) {
    return t->is_new[side_tail(t->surface, side)] && keeps_shape(t, side);
}

/// Of two ends that may move, that one does which changes the shape less. So a corner stays sharp.
static bool collapse_needle(tidying *t, int facet) {
    for (int side = 3 * facet; side < 3 * facet + 3; side++) {
        int twin = t->twin[side];
        bool forwards = may_move_along(t, side), backwards = may_move_along(t, twin);
        if ((!forwards && !backwards) || !may_collapse(t, side))
            continue;
        if (forwards && backwards)
            forwards = swept_volume(t, side) <= swept_volume(t, twin);
        collapse(t, forwards ? side : twin);
        return true;
    }
    return false;
}

/// Replaces the edge of `side` with the other diagonal of its two facets.
static void flip(tidying *t, int side) {
    int other = t->twin[side], *corners = t->surface->corners.at;
    int mine = next_side(side), theirs = next_side(other);
    int beyond_mine = t->twin[mine], beyond_theirs = t->twin[theirs];
    corners[mine] = side_apex(t->surface, other);
    corners[theirs] = side_apex(t->surface, side);
    pair(t, side, beyond_theirs);
    pair(t, other, beyond_mine);
    pair(t, mine, theirs);
    for (int k = 0; k < 3; k++) {
        TC_PUSH(t->arena, t->pending, t->twin[side / 3 * 3 + k] / 3);
        TC_PUSH(t->arena, t->pending, t->twin[other / 3 * 3 + k] / 3);
    }
}

static double width_of(tc_vec3 a, tc_vec3 b, tc_vec3 c) {
    int corners[] = {0, 1, 2};
    tc_surface lone = {{(tc_vec3[]){a, b, c}, 3, 3}, {corners, 3, 3}};
    return height_over(&lone, tc_longest_side(&lone, 0));
}

/// Whether a flip leaves wider facets, or else a shorter edge between two caps.
static bool gains_by_flip(const tidying *t, int side) {
    const tc_surface *s = t->surface;
    int other = t->twin[side];
    tc_vec3 tail = s->points.at[side_tail(s, side)], head = s->points.at[side_head(s, side)];
    tc_vec3 near = s->points.at[side_apex(s, side)], far = s->points.at[side_apex(s, other)];
    if (width_of(tail, head, far) < t->tolerance)
        return v3_length(v3_sub(far, near)) < v3_length(side_vector(s, side)) &&
               tc_longest_side(s, other / 3) == other;
    tc_vec3 normal = facet_area(s, other / 3);
    return v3_dot(triangle_area((tc_triangle){{tail, far, near}}), normal) > 0 &&
           v3_dot(triangle_area((tc_triangle){{head, near, far}}), normal) > 0 &&
           fmin(width_of(tail, far, near), width_of(head, near, far)) > height_over(s, side);
}

static void flip_cap(tidying *t, int facet) {
    int side = tc_longest_side(t->surface, facet), far = side_apex(t->surface, t->twin[side]);
    if (height_over(t->surface, side) >= t->tolerance || !gains_by_flip(t, side))
        return;
    mark_neighbours(t, previous_side(side));
    if (t->stamps[far] != t->stamp && far != side_apex(t->surface, side))
        flip(t, side);
}

static bool is_on_seam(const tidying *t, int facet) {
    const int *corners = &t->surface->corners.at[3 * facet];
    return !t->gone[facet] &&
           (t->is_new[corners[0]] || t->is_new[corners[1]] || t->is_new[corners[2]]);
}

static bool is_oriented_manifold(const tc_linked *linked) {
    const tc_surface *surface = &linked->surface;
    for (int side = 0; side < surface->corners.count; side++)
        if (side_tail(surface, side) != side_head(surface, linked->around[side]))
            return false;
    return linked->open == 0 && linked->crowd == 0;
}

/// A short edge that is left runs across a neck of no width, where bodies touched along an edge or
/// at a corner. It is collapsed too, and the surface touches itself there.
static void pinch_necks(tc_arena *arena, tc_linked *linked, const bool *is_new, double tolerance) {
    tc_surface *surface = &linked->surface;
    int *targets = tc_sets(arena, surface->points.count), necks = 0;
    for (int side = 0; targets && side < surface->corners.count; side++) {
        int tail = tc_set_of(targets, side_tail(surface, side));
        int head = tc_set_of(targets, side_head(surface, side));
        if (tail != head && is_new[side_tail(surface, side)] &&
            v3_length(v3_sub(surface->points.at[tail], surface->points.at[head])) < tolerance) {
            tc_join(targets, tail, head);
            necks++;
        }
    }
    if (necks == 0)
        return;
    tc_merge_points(arena, linked, targets);
    tc_cancel_opposites(arena, linked);
}

void tc_remove_slivers(tc_arena *arena, tc_surface *surface, const bool *is_new, double tolerance) {
    int count = facet_count(surface);
    tc_linked linked = tc_link(arena, *surface);
    tidying t = {arena,
                 surface,
                 linked.around,
                 is_new,
                 .gone = TC_NEW(arena, bool, count),
                 .stamps = TC_NEW(arena, int, surface->points.count),
                 .tolerance = tolerance};
    if (tc_exhausted(arena) || !is_oriented_manifold(&linked))
        return;
    // Needles go first, because a flip next to one would only hand it on.
    for (int facet = 0; facet < count; facet++) {
        if (is_on_seam(&t, facet) && !collapse_needle(&t, facet))
            TC_PUSH(arena, t.pending, facet);
    }
    for (int i = 0; i < t.pending.count && i / PATIENCE < count; i++) {
        int facet = t.pending.at[i];
        if (is_on_seam(&t, facet) && !collapse_needle(&t, facet))
            flip_cap(&t, facet);
    }
    tc_drop_facets(arena, &linked, t.gone);
    pinch_necks(arena, &linked, is_new, tolerance);
    *surface = linked.surface;
}
