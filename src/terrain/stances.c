#include "terrain/stances.h"

static void index_reaches(tc_arena *arena, tc_stance_index *index) {
    const tc_turning *turning = &index->turning;
    int n = turning->count;
    tc_ints reached = {0};
    for (int base = 0; base < n; base++) {
        tc_chain reach = {tc_reach_from(turning, base, -1).edge,
                          tc_reach_from(turning, base, 1).edge};
        for (int edge = reach.first; edge <= reach.last; edge++) {
            int *furthest = &index->furthest[tc_wrap(edge, n)];
            *furthest = tc_max(*furthest, reach.last - tc_laps(edge, n) * n);
        }
        for (int edge = base; edge <= reach.last; edge++) {
            TC_PUSH(arena, reached, edge % n);
            TC_PUSH(arena, index->distances, edge - base);
        }
    }
    index->reached_by = tc_group(arena, reached.at, reached.count, n);
}

tc_stance_index tc_stance_index_create(tc_arena *arena, tc_terrain_problem problem) {
    int n = problem.ring.count;
    tc_stance_index index = {.turning = tc_turning_create(arena, problem),
                             .furthest = TC_NEW(arena, int, n),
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

bool tc_may_rest_on_edge(const tc_stance_index *index, tc_chain edges) {
    int n = index->turning.count, first = tc_wrap(edges.first, n);
    return index->furthest[first] - first >= edges.last - edges.first;
}

// The first and the last edge are let off, because they may lie in the cut.
tc_range tc_cuts_to_rest_on(const tc_stance_index *index, tc_chain edges) {
    return allowed_after(index, (tc_chain){edges.first + 1, edges.last - 1});
}

static void list_on_edges(tc_arena *arena, const tc_stance_index *index, tc_chain edges,
                          tc_stances *stances) {
    const tc_turning *turning = &index->turning;
    const tc_groups *reached_by = &index->reached_by;
    int last = tc_wrap(edges.last, turning->count);
    for (int k = reached_by->start[last]; k < reached_by->start[last + 1]; k++) {
        int base = edges.last - index->distances.at[reached_by->items[k]];
        if (base < edges.first)
            continue;
        tc_range bases = turning_at(turning, base);
        bases = range_meet(bases, allowed_after(index, (tc_chain){edges.first, base - 1}));
        bases = range_meet(bases, allowed_before(index, (tc_chain){base + 1, edges.last}));
        // The chord is one more edge after the base.
        if (!range_is_empty(bases))
            TC_PUSH(arena, *stances, (tc_stance){bases_after(turning, bases), bases, false});
    }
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
