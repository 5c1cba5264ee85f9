#include "joint/convex.h"

#include "geometry/hull.h"
#include "geometry/plane.h"
#include "printer/zone.h"

/// The shortest way from a convex ring to a segment.
typedef struct {
    tc_vec2 from, to;
} link;

static double length_of(link l) {
    return v2_length(v2_sub(l.to, l.from));
}

static link shorter(link a, link b) {
    return square_of(v2_sub(b.to, b.from)) < square_of(v2_sub(a.to, a.from)) ? b : a;
}

static link link_to(tc_ring convex, tc_vec2 a, tc_vec2 b) {
    link best = {convex.at[0], a};
    for (int i = 0; i < convex.count; i++) {
        tc_vec2 corner = convex.at[i], next = ring_corner(convex, i + 1);
        best = shorter(best, (link){corner, nearest_on_segment(a, b, corner)});
        best = shorter(best, (link){nearest_on_segment(corner, next, a), a});
        best = shorter(best, (link){nearest_on_segment(corner, next, b), b});
    }
    return best;
}

double tc_convex_gap(tc_ring convex, tc_rings rings) {
    double gap = INFINITY;
    for (const tc_ring *ring = rings.at; convex.count > 0 && ring < TC_END(rings); ring++)
        for (int i = 0; i < ring->count; i++)
            gap = fmin(gap, length_of(link_to(convex, ring->at[i], ring_corner(*ring, i + 1))));
    return gap;
}

/// Whether the segment runs through `cell`, deeper than a zone is precise.
static bool runs_through(tc_ring cell, tc_vec2 a, tc_vec2 b) {
    tc_range shares = {0, 1};
    for (int i = 0; i < cell.count && !range_is_empty(shares); i++) {
        tc_vec2 edge = ring_edge(cell, i);
        double margin = TC_ZONE_PRECISION * v2_length(edge);
        double from = v2_cross(edge, v2_sub(a, cell.at[i])) - margin,
               to = v2_cross(edge, v2_sub(b, cell.at[i])) - margin;
        if (from < 0 && to < 0)
            return false;
        if (from < 0)
            shares.low = fmax(shares.low, from / (from - to));
        else if (to < 0)
            shares.high = fmin(shares.high, from / (from - to));
    }
    return !range_is_empty(shares);
}

// Starting from the hull, each edge that is still in the way, the nearest first, is cut off by the
// line that leaves the seed the most room.
tc_ring tc_convex_part(tc_arena *arena, tc_rings region, tc_ring seed) {
    for (int i = 0; i < seed.count; i++)
        if (tc_rings_distance(region, seed.at[i]) > 0)
            return (tc_ring){0};
    tc_points2 tails = {0}, heads = {0};
    tc_ranking by_distance = {0};
    for (const tc_ring *ring = region.at; seed.count > 0 && ring < TC_END(region); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 a = ring->at[i], b = ring_corner(*ring, i + 1);
            TC_PUSH(arena, by_distance, (tc_ranked){length_of(link_to(seed, a, b)), tails.count});
            TC_PUSH(arena, tails, a);
            TC_PUSH(arena, heads, b);
        }
    }
    tc_rank(by_distance);
    tc_ring cell = tc_hull(arena, tails);
    for (int i = 0; i < by_distance.count && !tc_exhausted(arena); i++) {
        tc_vec2 a = tails.at[by_distance.at[i].item], b = heads.at[by_distance.at[i].item];
        if (!runs_through(cell, a, b))
            continue;
        link l = link_to(seed, a, b);
        double angle = v2_angle(v2_sub(l.to, l.from)) + TC_QUARTER_TURN;
        cell = tc_ring_clip(arena, cell, (tc_line){angle, v2_dot(l.to, v2_left_of(angle))});
    }
    return tc_hull(arena, cell);
}

double tc_convex_span(tc_ring outer, tc_ring inner) {
    const tc_ring rings[] = {outer, inner};
    double span = 0;
    for (int r = 0; r < 2 && outer.count > 0 && inner.count > 0; r++) {
        for (int i = 0; i < rings[r].count && rings[r].count > 1; i++) {
            tc_vec2 out = v2_along(v2_angle(ring_edge(rings[r], i)) - TC_QUARTER_TURN);
            span = fmax(span, tc_hull_extent(outer, out).high - tc_hull_extent(inner, out).high);
        }
    }
    return span;
}

// Each corner is a mix of the two that are furthest in some direction, which changes only at the
// normal of an edge.
tc_ring tc_convex_between(tc_arena *arena, tc_ring first, tc_ring second, double share) {
    const tc_ring rings[] = {first, second};
    tc_points2 points = {0};
    for (int r = 0; r < 2 && first.count > 0 && second.count > 0; r++) {
        for (int i = 0; i < rings[r].count && rings[r].count > 1; i++) {
            tc_vec2 other = tc_hull_extreme(rings[!r], turned_right(ring_edge(rings[r], i)));
            for (int end = 0; end < 2; end++)
                TC_PUSH(arena, points,
                        v2_mix(ring_corner(rings[r], i + end), other, r ? 1 - share : share));
        }
    }
    return tc_hull(arena, points);
}
