// The problem is that of B. Dasgupta and C. E. Veni Madhavan, "An approximate algorithm for the
// minimal vertex nested polygon problem" (1989). docs/internals/nesting.md says how the method
// differs.
#include "outline/nesting.h"

#include "geometry/plane.h"
#include "geometry/sweep.h"
#include "outline/sleeve/annulus.h"

static bool is_simple(tc_arena *arena, tc_ring ring) {
    for (int i = 0; i < ring.count; i++)
        if (v2_same(ring.at[i], ring_corner(ring, i + 1)))
            return false;
    return ring.count >= 3 &&
           !tc_find_crossing(arena, (tc_rings){.at = &ring, .count = 1}, false, NULL, NULL);
}

static tc_vec2 outward(tc_ring ring, int edge) {
    tc_vec2 way = ring_edge(ring, edge);
    return v2_scale(turned_right(way), 1 / v2_length(way));
}

/// The ring with its edges moved out by `margin`, or by less at the tip of a needle.
static tc_ring swollen(tc_arena *arena, tc_ring ring, double margin) {
    tc_ring copy = {TC_NEW(arena, tc_vec2, ring.count), 0, ring.count};
    for (int i = 0; copy.at && i < ring.count; i++) {
        tc_vec2 mitre = v2_add(outward(ring, i - 1), outward(ring, i));
        double factor = 2 * margin / fmax(v2_dot(mitre, mitre), 1e-8);
        copy.at[copy.count++] = stepped(ring.at[i], mitre, factor);
    }
    return copy;
}

// A corner that was meant to lie on a slanted edge is as often just outside it as just inside.
static bool forgiving_annulus(tc_arena *arena, tc_ring inner, tc_ring outer, tc_sleeve *sleeve,
                              tc_vec2 *place) {
    if (tc_annulus(arena, inner, outer, sleeve, place))
        return true;
    tc_arena_free(arena);
    double margin = tc_ring_rounding(outer);
    tc_ring roomier = swollen(arena, outer, margin);
    tc_vec2 beyond = *place;
    if (is_simple(arena, roomier) && tc_annulus(arena, inner, roomier, sleeve, &beyond))
        return true;
    if (v2_length(v2_sub(beyond, *place)) > 1000 * margin)
        *place = beyond;
    return tc_exhausted(arena);
}

// A ring with the fewest corners is simple, since cutting off a loop would save one. Only where
// the room is as narrow as the rounding can it fail to be, and then the taut ring stands in.
bool tc_nested_ring(tc_arena *arena, tc_ring inner, tc_ring outer, tc_ring *nested,
                    tc_vec2 *place) {
    tc_arena scratch = tc_scratch(arena);
    tc_sleeve sleeve = {0};
    *nested = (tc_ring){0};
    bool inside = forgiving_annulus(&scratch, inner, outer, &sleeve, place);
    if (inside && !tc_exhausted(arena)) {
        tc_ints taut = tc_pull_taut(&scratch, &sleeve);
        *nested = tc_ring_of_links(arena, tc_fewest_links(&scratch, &sleeve, taut));
        if (!is_simple(&scratch, *nested)) {
            *nested = (tc_ring){0};
            for (int i = 0; i < taut.count; i++)
                TC_PUSH(arena, *nested, sleeve_post(&sleeve, taut.at[i])->at);
        }
    }
    tc_arena_free(&scratch);
    return inside;
}
