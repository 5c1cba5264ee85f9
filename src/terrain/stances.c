#include "terrain/stances.h"

static void index_reaches(tc_arena *arena, tc_stance_index *index) {
    const tc_turning *turning = &index->turning;
    int n = turning->count;
    tc_chain *reaches = index->reaches = TC_NEW(arena, tc_chain, n);
    int *start = index->reachers.start = TC_NEW(arena, int, n + 1);
    if (!reaches || !start)
        return;
    for (int base = 0; base < n; base++) {
        reaches[base] = (tc_chain){tc_reach_from(turning, base, -1).edge - base,
                                   tc_reach_from(turning, base, 1).edge - base};
        for (int step = reaches[base].first; step <= reaches[base].last; step++)
            start[tc_wrap(base + step, n)]++;
    }
    for (int edge = 0; edge < n; edge++)
        start[edge + 1] += start[edge];
    int *items = index->reachers.items = TC_NEW(arena, int, start[n]);
    for (int base = n - 1; items && base >= 0; base--)
        for (int step = reaches[base].last; step >= reaches[base].first; step--)
            items[--start[tc_wrap(base + step, n)]] = -step;
}

tc_stance_index tc_stance_index_create(tc_arena *arena, tc_terrain_problem problem) {
    int n = problem.ring.count;
    tc_stance_index index = {.turning = tc_turning_create(arena, problem),
                             .allowed_tree = TC_NEW(arena, tc_range, 2 * n)};
    if (tc_exhausted(arena))
        return index;
    index_reaches(arena, &index);
    tc_range *tree = index.allowed_tree;
    for (int edge = 0; edge < n; edge++)
        tree[n + edge] = bases_before(&index.turning, index.turning.directions[edge]);
    for (int node = n - 1; node > 0; node--)
        tree[node] = range_meet(tree[2 * node], tree[2 * node + 1]);
    return index;
}

/// The directions that a base may have if all of `edges` come after it.
static tc_range allowed_before(const tc_stance_index *index, tc_chain edges) {
    int n = index->turning.count;
    tc_range allowed = TC_EVERYTHING;
    for (int lap = tc_laps(edges.first, n); lap <= tc_laps(edges.last, n); lap++) {
        tc_range in_lap = TC_EVERYTHING;
        int low = n + tc_max(edges.first - lap * n, 0),
            high = n + tc_min(edges.last + 1 - lap * n, n);
        for (; low < high; low /= 2, high /= 2) {
            if (low % 2)
                in_lap = range_meet(in_lap, index->allowed_tree[low++]);
            if (high % 2)
                in_lap = range_meet(in_lap, index->allowed_tree[--high]);
        }
        allowed = range_meet(allowed, range_shift(in_lap, lap * TC_TURN));
    }
    return allowed;
}

static tc_range allowed_after(const tc_stance_index *index, tc_chain edges) {
    return range_shift(allowed_before(index, edges), TC_TURN);
}

/// Steps through the bases among `outer` that reach all of `inner`. `cursor` starts at 0.
static bool next_base(const tc_stance_index *index, tc_chain inner, tc_chain outer, int *cursor,
                      int *base) {
    int n = index->turning.count;
    const int *start = &index->reachers.start[tc_wrap(inner.last, n)];
    while (start[0] + *cursor < start[1]) {
        *base = inner.last + index->reachers.items[start[0] + (*cursor)++];
        if (chain_holds(outer, *base) &&
            *base + index->reaches[tc_wrap(*base, n)].first <= inner.first)
            return true;
    }
    return false;
}

bool tc_may_rest_on_edge(const tc_stance_index *index, tc_chain inner, tc_chain outer) {
    int cursor = 0, base;
    return next_base(index, inner, outer, &cursor, &base);
}

// The first and the last edge are let off, because they may lie in the cut.
tc_range tc_cuts_to_rest_on(const tc_stance_index *index, tc_chain edges) {
    return allowed_after(index, (tc_chain){edges.first + 1, edges.last - 1});
}

static tc_stance stance_on(const tc_stance_index *index, tc_chain edges, int base) {
    tc_range bases = turning_at(&index->turning, base);
    bases = range_meet(bases, allowed_after(index, (tc_chain){edges.first, base - 1}));
    bases = range_meet(bases, allowed_before(index, (tc_chain){base + 1, edges.last}));
    return (tc_stance){bases_after(&index->turning, bases), bases,
                       false}; // the chord is one more edge
}

/// Only a base next to the chord limits its direction. So one of the others will do: the longest,
/// which has the least slack.
static void list_on_edges(tc_arena *arena, const tc_stance_index *index, tc_chain edges,
                          tc_stances *stances) {
    tc_stance longest = {0};
    double least_slack = INFINITY;
    for (int cursor = 0, base; next_base(index, edges, edges, &cursor, &base);) {
        bool at_end = base == edges.first || base == edges.last;
        double slack = range_width(turning_at(&index->turning, base));
        if (!at_end && slack >= least_slack)
            continue;
        tc_stance stance = stance_on(index, edges, base);
        if (range_is_empty(stance.bases))
            continue;
        if (at_end) {
            TC_PUSH(arena, *stances, stance);
        } else {
            longest = stance;
            least_slack = slack;
        }
    }
    if (isfinite(least_slack))
        TC_PUSH(arena, *stances, longest);
}

/// At an end that is a corner, the next edge may lie in the cut and be part of the base.
static void list_on_cut(tc_arena *arena, const tc_stance_index *index, tc_chord piece,
                        tc_stances *stances) {
    tc_chain edges = edges_between(piece.start, piece.end);
    for (int flush_first = 0; flush_first <= is_corner(piece.start); flush_first++) {
        for (int flush_last = 0; flush_last <= is_corner(piece.end); flush_last++) {
            tc_chain walls = {edges.first + flush_first, edges.last - flush_last};
            tc_range cuts = walls.first < walls.last ? allowed_after(index, walls) : TC_NOTHING;
            if (flush_first)
                cuts = range_meet(cuts,
                                  range_shift(turning_at(&index->turning, edges.first), TC_TURN));
            if (flush_last)
                cuts = range_meet(cuts, turning_at(&index->turning, edges.last));
            if (!range_is_empty(cuts))
                TC_PUSH(arena, *stances, (tc_stance){cuts, cuts, true});
        }
    }
}

void tc_list_stances(tc_arena *arena, const tc_stance_index *index, tc_chord piece,
                     tc_stances *stances) {
    stances->count = 0;
    list_on_edges(arena, index, edges_between(piece.start, piece.end), stances);
    list_on_cut(arena, index, piece, stances);
}

double tc_stance_base(const tc_stance_index *index, tc_stance stance, double cut) {
    if (stance.on_cut)
        return cut;
    return range_middle(
        range_meet(stance.bases, bases_before(&index->turning, range_around(cut, 0))));
}
