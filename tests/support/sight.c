#include "support/sight.h"

#include "geometry/predicates.h"
#include "outline/nesting.h"
#include "outline/offset.h"

double distance_to_ring(tc_ring ring, tc_vec2 point) {
    double square = INFINITY;
    for (int i = 0, previous = ring.count - 1; i < ring.count; previous = i++) {
        tc_vec2 edge = v2_sub(ring.at[previous], ring.at[i]), off = v2_sub(point, ring.at[i]);
        double share = v2_dot(off, edge) > 0 ? v2_dot(off, edge) / v2_dot(edge, edge) : 0;
        off = v2_sub(off, v2_scale(edge, share < 1 ? share : 1));
        square = v2_dot(off, off) < square ? v2_dot(off, off) : square;
    }
    return sqrt(square);
}

int brute_side(tc_ring ring, tc_vec2 point) {
    if (distance_to_ring(ring, point) < BRUSH)
        return 0;
    int side = -1;
    for (int i = 0, previous = ring.count - 1; i < ring.count; previous = i++) {
        tc_vec2 a = ring.at[previous], b = ring.at[i];
        if ((a.y > point.y) != (b.y > point.y) &&
            v2_mix(a, b, (point.y - a.y) / (b.y - a.y)).x > point.x)
            side = -side;
    }
    return side;
}

/// The least share of the way from a to b, past `after`, at which the segment meets the ring.
static double next_meeting(tc_ring ring, tc_vec2 a, tc_vec2 b, double after) {
    tc_vec2 way = v2_sub(b, a);
    double next = 1, near = BRUSH * v2_length(way);
    for (int i = 0, previous = ring.count - 1; i < ring.count; previous = i++) {
        tc_vec2 p = v2_sub(ring.at[i], a), q = v2_sub(ring.at[previous], a);
        double p_off = v2_cross(way, p), q_off = v2_cross(way, q);
        if (fabs(p_off) > near && p_off * q_off >= 0)
            continue;
        tc_vec2 met = fabs(p_off) > near ? v2_mix(p, q, p_off / (p_off - q_off)) : p;
        double share = v2_dot(met, way) / v2_dot(way, way);
        next = share > after && share < next ? share : next;
    }
    return next;
}

bool brute_strays(tc_ring ring, tc_vec2 a, tc_vec2 b, int side) {
    for (double from = 0; from < 1;) {
        double to = next_meeting(ring, a, b, from);
        if (brute_side(ring, v2_mix(a, b, (from + to) / 2)) == side)
            return true;
        from = to;
    }
    return false;
}

bool ring_strays(tc_ring ring, tc_ring path, int side) {
    for (int i = 0; i < path.count; i++)
        if (brute_strays(ring, path.at[i], ring_corner(path, i + 1), side))
            return true;
    return false;
}

/// Grid points in the order of their angles. Ties put edges in line with the centre.
static tc_ring star(tc_arena *arena, dice *d, int most) {
    for (;;) {
        tc_points2 points = {0};
        tc_ranking angles = {0};
        for (int i = 0, count = 4 + roll(d, most - 3), reach = 2 + roll(d, 4); i < count; i++) {
            int x = roll(d, 2 * reach + 1) - reach, y = roll(d, 2 * reach + 1) - reach;
            TC_PUSH(arena, points, (tc_vec2){5 * x, 5 * y});
            TC_PUSH(arena, angles, (tc_ranked){atan2(y, x), i});
        }
        tc_rank(angles);
        tc_ring ring = {0};
        for (int i = 0; i < angles.count && i < points.count; i++)
            TC_PUSH(arena, ring, points.at[angles.at[i].item]);
        if (is_simple(ring) && tc_ring_area(ring) > 0)
            return ring;
    }
}

tc_ring grid_polygon(tc_arena *arena, dice *d, int most) {
    tc_ring plain = roll(d, 3) ? random_polygon(arena, d, most) : star(arena, d, most), ring = {0};
    for (int i = 0, odds = 2 + roll(d, 12); i < plain.count; i++) {
        TC_PUSH(arena, ring, plain.at[i]);
        if (roll(d, odds) == 0)
            TC_PUSH(arena, ring, v2_mix(plain.at[i], ring_corner(plain, i + 1), 0.5));
    }
    return ring;
}

tc_ring turned_ring(tc_arena *arena, tc_ring ring, double angle) {
    tc_ring copy = {0};
    for (int i = 0; i < ring.count; i++)
        TC_PUSH(arena, copy,
                v2_add(v2_scale(v2_along(angle), ring.at[i].x),
                       v2_scale(v2_left_of(angle), ring.at[i].y)));
    return copy;
}

tc_ring mitred_ring(tc_arena *arena, tc_ring ring, double by) {
    tc_ring copy = {0};
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = v2_left_of(v2_angle(ring_edge(ring, i - 1)));
        tc_vec2 b = v2_left_of(v2_angle(ring_edge(ring, i)));
        TC_PUSH(arena, copy, v2_sub(ring.at[i], v2_scale(v2_add(a, b), by / (1 + v2_dot(a, b)))));
    }
    return copy;
}

tc_ring subdivided_ring(tc_arena *arena, tc_ring ring, int parts) {
    tc_ring copy = {0};
    for (int i = 0; i < ring.count; i++)
        for (int k = 0; k < parts; k++)
            TC_PUSH(arena, copy, v2_mix(ring.at[i], ring_corner(ring, i + 1), (double)k / parts));
    return copy;
}

/// Whether `point` lies on the segment from a to b.
static bool holds(tc_vec2 a, tc_vec2 b, tc_vec2 point) {
    return v2_dot(v2_sub(a, point), v2_sub(b, point)) <= 0 && tc_orientation(a, b, point) == 0;
}

bool edges_clash(tc_rings rings, tc_edge_id e, tc_edge_id f) {
    tc_ring first = rings.at[e.ring], second = rings.at[f.ring];
    tc_vec2 a = first.at[e.edge], b = ring_corner(first, e.edge + 1);
    tc_vec2 c = second.at[f.edge], d = ring_corner(second, f.edge + 1);
    bool leads = e.ring == f.ring && (e.edge + 1) % first.count == f.edge;
    bool follows = e.ring == f.ring && (f.edge + 1) % first.count == e.edge;
    return (!leads && (holds(a, b, c) || holds(c, d, b))) ||
           (!follows && (holds(a, b, d) || holds(c, d, a))) ||
           (tc_orientation(a, b, c) * tc_orientation(a, b, d) < 0 &&
            tc_orientation(c, d, a) * tc_orientation(c, d, b) < 0);
}

tc_edge_ids edges_of(tc_arena *arena, tc_rings rings) {
    tc_edge_ids edges = {0};
    for (int r = 0; r < rings.count; r++)
        for (int i = 0; i < rings.at[r].count; i++)
            TC_PUSH(arena, edges, (tc_edge_id){r, i});
    return edges;
}

bool are_apart(tc_arena *arena, tc_rings rings) {
    tc_edge_ids edges = edges_of(arena, rings);
    for (int i = 0; i < edges.count; i++)
        for (int j = 0; j < i; j++)
            if (edges_clash(rings, edges.at[i], edges.at[j]))
                return false;
    return true;
}

tc_ring shaken_ring(tc_arena *arena, dice *d, tc_ring ring, double by) {
    tc_ring copy = {0};
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 across = v2_left_of(v2_angle(v2_add(ring_edge(ring, i - 1), ring_edge(ring, i))));
        TC_PUSH(arena, copy, v2_add(ring.at[i], v2_scale(across, uniform(d, -by, by))));
    }
    return copy;
}

int corners_between_offsets(tc_arena *arena, tc_ring ring, double delta) {
    tc_ring walls[2], nested;
    for (int k = 0; k < 2; k++) {
        tc_contours wall =
            tc_offset(arena, (tc_rings){.at = &ring, .count = 1}, k ? delta : -delta, 1);
        if (wall.count != 1)
            return 0;
        walls[k] = tc_flatten(arena, wall.at[0], delta / 1000);
    }
    return tc_nested_ring(arena, walls[0], walls[1], &nested, &(tc_vec2){0}) ? nested.count : 0;
}
