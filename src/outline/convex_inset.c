#include "outline/convex_inset.h"

#include "geometry/plane.h"
#include "outline/kernel.h"

bool tc_is_convex(tc_ring ring) {
    for (int i = 0; i < ring.count; i++)
        if (tc_orientation(ring_corner(ring, i - 1), ring.at[i], ring_corner(ring, i + 1)) < 0)
            return false;
    return true;
}

/// The largest circle in a convex ring has a radius of between one and two times this.
static double area_over_perimeter(tc_ring ring) {
    return ring.count < 3 ? 0 : tc_ring_area(ring) / tc_ring_perimeter(ring);
}

static tc_ring without_short_edges(tc_ring ring, double slack) {
    int kept = 0;
    for (int i = 0; i < ring.count; i++)
        if (kept == 0 || (square_of(v2_sub(ring.at[i], ring.at[kept - 1])) > slack * slack &&
                          square_of(v2_sub(ring.at[i], ring.at[0])) > slack * slack))
            ring.at[kept++] = ring.at[i];
    ring.count = kept;
    return ring;
}

// The moved edges are all made long, so that rounding their ends does not turn the short ones.
tc_ring tc_convex_inset(tc_arena *arena, tc_ring ring, double depth, double slack) {
    if (depth > 2 * area_over_perimeter(ring))
        return (tc_ring){0};
    double length = tc_ring_perimeter(ring) / 2;
    tc_arrows lines = {TC_NEW(arena, tc_arrow, ring.count), ring.count, ring.count};
    for (int i = 0; lines.at && i < ring.count; i++) {
        tc_vec2 edge = ring_edge(ring, i);
        tc_vec2 along = {edge.x / v2_length(edge), edge.y / v2_length(edge)};
        tc_vec2 from = stepped(ring.at[i], turned_left(along), depth);
        lines.at[i] = (tc_arrow){from, stepped(from, along, length)};
    }
    tc_ring inset = without_short_edges(tc_intersect_half_planes(arena, lines).corners, slack);
    return area_over_perimeter(inset) > slack ? inset : (tc_ring){0};
}
