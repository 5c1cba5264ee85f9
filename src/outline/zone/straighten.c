#include "outline/zone/straighten.h"

#include "geometry/plane.h"
#include "geometry/sweep_line.h"

/// Two sides of a touch compute its point this many slacks apart at most.
#define NEAR 16

/// Moves corners that nearly coincide onto each other, and tells for each whether it is such a one.
static bool *share_corners(tc_arena *arena, tc_contours contours, double near) {
    int count = 0;
    for (int r = 0; r < contours.count; r++)
        count += contours.at[r].count;
    tc_vec2 **corners = TC_NEW(arena, tc_vec2 *, count);
    tc_ranking order = {TC_NEW(arena, tc_ranked, count), 0, count};
    bool *shared = TC_NEW(arena, bool, count);
    for (int r = 0; shared && r < contours.count; r++) {
        for (int i = 0; i < contours.at[r].count; i++, order.count++) {
            corners[order.count] = &contours.at[r].at[i].at;
            order.at[order.count] =
                (tc_ranked){v2_dot(*corners[order.count], TC_ASKEW), order.count};
        }
    }
    tc_rank(order);
    for (int k = 1; k < order.count; k++) {
        for (int m = k - 1; m >= 0 && order.at[k].key - order.at[m].key <= near; m--) {
            int a = order.at[m].item, b = order.at[k].item;
            if (square_of(v2_sub(*corners[a], *corners[b])) <= near * near) {
                *corners[b] = *corners[a];
                shared[a] = shared[b] = true;
                break;
            }
        }
    }
    return shared;
}

/// The corners of `ring` that are in `simple` or are shared.
static tc_ring with_shared(tc_arena *arena, tc_ring ring, tc_ring simple, const bool *shared) {
    tc_ring kept = {TC_NEW(arena, tc_vec2, ring.count), 0, ring.count};
    int start = 0, next = 0;
    while (!v2_same(ring.at[start], simple.at[0]))
        start++;
    for (int k = 0; kept.at && k < ring.count; k++) {
        int i = (start + k) % ring.count;
        bool is_next = next < simple.count && v2_same(ring.at[i], simple.at[next]);
        next += is_next;
        bool repeats = k > 0 && (v2_same(ring.at[i], kept.at[kept.count - 1]) ||
                                 v2_same(ring.at[i], kept.at[0]));
        if (!(is_next || shared[i]) || repeats)
            continue;
        if (kept.count > 1 && v2_same(ring.at[i], kept.at[kept.count - 2]))
            kept.count--; // the neck of a speck has closed
        else
            kept.at[kept.count++] = ring.at[i];
    }
    return kept;
}

tc_rings tc_straighten(tc_arena *arena, tc_contours contours, double slack) {
    tc_arena flags = tc_scratch(arena);
    const bool *shared = share_corners(&flags, contours, NEAR * slack);
    tc_rings rings = {0};
    for (int r = 0; shared && r < contours.count; shared += contours.at[r++].count) {
        tc_arena scratch = tc_scratch(arena);
        tc_ring ring = tc_flatten(&scratch, contours.at[r], slack);
        tc_ring simple = tc_ring_simplify(&scratch, ring, slack);
        tc_ring kept = simple.count >= 3 ? with_shared(arena, ring, simple, shared) : simple;
        if (kept.count >= 3)
            TC_PUSH(arena, rings, kept);
        tc_arena_free(&scratch);
    }
    tc_arena_free(&flags);
    return rings;
}
