#include "support/regions.h"

enum {
    MOST_CELLS = 12,
    WAYS = 8
};

static const int DX[WAYS] = {1, 1, 0, -1, -1, -1, 0, 1}, DY[WAYS] = {0, 1, 1, 1, 0, -1, -1, -1};

typedef struct {
    bool leaves[MOST_CELLS + 1][MOST_CELLS + 1][WAYS]; ///< whether an edge leaves a node that way
    double xs[MOST_CELLS + 1], ys[MOST_CELLS + 1];
} mosaic;

/// Adds the square without its corner `missing`, or all of it if that is 4 or more. Edges that run
/// against each other cancel.
static void add_tile(mosaic *m, int x, int y, int missing) {
    int way = missing < 4 ? (2 * missing + 2) % WAYS : 0;
    x += way == 2 || way == 4;
    y += way == 4 || way == 6;
    for (int k = 0; k < (missing < 4 ? 3 : 4); k++) {
        bool *back = &m->leaves[x + DX[way]][y + DY[way]][(way + 4) % WAYS];
        m->leaves[x][y][way] = !*back;
        *back = false;
        x += DX[way];
        y += DY[way];
        way = (way + (missing < 4 && k == 1 ? 3 : 2)) % WAYS;
    }
}

/// Where there is a choice, it takes the sharpest turn to one side: `sense` is 1 or -1.
static tc_ring trace(tc_arena *arena, const mosaic *m, mosaic *unused, const int start[3],
                     int sense) {
    tc_ring ring = {0};
    for (int x = start[0], y = start[1], way = start[2]; unused->leaves[x][y][way];) {
        unused->leaves[x][y][way] = false;
        TC_PUSH(arena, ring, (tc_vec2){m->xs[x], m->ys[y]});
        x += DX[way];
        y += DY[way];
        for (way = (way + 4) % WAYS; !m->leaves[x][y][way];)
            way = tc_wrap(way + sense, WAYS);
    }
    return ring;
}

tc_rings random_mosaic(tc_arena *arena, dice *d, int side) {
    mosaic m = {0};
    side = tc_min(side, MOST_CELLS);
    int sizes = 1 + roll(d, 3), filled = 3 + roll(d, 6), sense = 2 * roll(d, 2) - 1;
    for (int k = 1; k <= side; k++) {
        m.xs[k] = m.xs[k - 1] + 5 * (1 + roll(d, sizes));
        m.ys[k] = m.ys[k - 1] + 5 * (1 + roll(d, sizes));
    }
    for (int cell = 0, kinds = 5 + roll(d, 20); cell < side * side; cell++)
        if (cell == 0 || roll(d, 10) < filled)
            add_tile(&m, cell / side, cell % side, roll(d, kinds));
    mosaic unused = m;
    tc_rings rings = {0};
    for (int k = 0; k < (side + 1) * (side + 1) * WAYS; k++) {
        int start[] = {k / WAYS / (side + 1), k / WAYS % (side + 1), k % WAYS};
        tc_ring ring = trace(arena, &m, &unused, start, sense);
        if (ring.count > 0)
            TC_PUSH(arena, rings, ring);
    }
    return rings;
}

tc_rings region_of(tc_arena *arena, tc_ring ring) {
    tc_rings region = {0};
    TC_PUSH(arena, region, ring);
    return region;
}

tc_rings random_region(tc_arena *arena, dice *d) {
    int kind = roll(d, 4);
    if (kind < 2)
        return random_mosaic(arena, d, 2 + roll(d, 5));
    tc_ring ring = random_polygon(arena, d, 16), hole = {0}, plate = {0};
    tc_rings region = region_of(arena, ring);
    if (kind == 2 || region.count == 0)
        return region;
    for (int i = ring.count - 1; i >= 0; i--)
        TC_PUSH(arena, hole, ring.at[i]);
    tc_range x = tc_extent(ring, (tc_vec2){1, 0}), y = tc_extent(ring, (tc_vec2){0, 1});
    for (int k = 0; k < 4; k++)
        TC_PUSH(arena, plate,
                (tc_vec2){k % 3 ? x.high + 5 : x.low - 10, k / 2 ? y.high + 15 : y.low - 5});
    region.at[0] = hole;
    TC_PUSH(arena, region, plate);
    return region;
}

tc_rings moved_region(tc_arena *arena, tc_rings region, double angle, tc_vec2 shift) {
    tc_vec2 u = v2_along(angle), v = v2_left_of(angle);
    tc_rings moved = {0};
    for (int r = 0; r < region.count; r++) {
        tc_ring ring = {0};
        for (int i = 0; i < region.at[r].count; i++) {
            tc_vec2 at = region.at[r].at[i];
            TC_PUSH(arena, ring, v2_add(v2_add(v2_scale(u, at.x), v2_scale(v, at.y)), shift));
        }
        TC_PUSH(arena, moved, ring);
    }
    return moved;
}

/// What an edge adds to the winding number of the origin.
static int crossing(tc_vec2 a, tc_vec2 b) {
    int rise = (b.y > 0) - (a.y > 0);
    return rise * v2_cross(a, b) > 0 ? rise : 0;
}

static double distance_from_origin(tc_vec2 a, tc_vec2 b) {
    tc_vec2 way = v2_sub(b, a);
    double part = -v2_dot(a, way), whole = v2_dot(way, way);
    return v2_length(part <= 0 ? a : part >= whole ? b : v2_mix(a, b, part / whole));
}

/// How far the origin is beyond the side of the edge's sum that it is furthest beyond.
static double separation(tc_vec2 a, tc_vec2 b, tc_ring tool) {
    double most = -INFINITY;
    for (int k = -2; k < tool.count; k++) {
        tc_vec2 way = k >= 0 ? ring_edge(tool, k) : k == -1 ? v2_sub(a, b) : v2_sub(b, a);
        if (way.x == 0 && way.y == 0)
            continue;
        tc_vec2 out = v2_scale((tc_vec2){way.y, -way.x}, 1 / v2_length(way));
        double reach = k >= 0 ? v2_dot(tool.at[k], out) : tc_extent(tool, out).high;
        most = fmax(most, -fmax(v2_dot(a, out), v2_dot(b, out)) - reach);
    }
    return most;
}

double brute_clearance(zone_problem problem, tc_vec2 point) {
    tc_vec2 centre = {0, 0};
    for (int k = 0; k < problem.tool.count; k++)
        centre = v2_add(centre, v2_scale(problem.tool.at[k], 1.0 / problem.tool.count));
    double distance = INFINITY, gap = INFINITY;
    int winding = 0;
    for (int r = 0; r < problem.region.count; r++) {
        tc_ring ring = problem.region.at[r];
        for (int i = 0, before = ring.count - 1; i < ring.count; before = i++) {
            tc_vec2 a = v2_sub(ring.at[before], point), b = v2_sub(ring.at[i], point);
            if (problem.tool.count > 0)
                gap = fmin(gap, separation(a, b, problem.tool));
            distance = fmin(distance, distance_from_origin(v2_add(a, centre), v2_add(b, centre)));
            winding += crossing(v2_add(a, centre), v2_add(b, centre));
        }
    }
    if (problem.tool.count > 0)
        return winding ? fmin(gap, -distance) : gap;
    return (winding ? -distance : distance) - problem.radius;
}

static int winding_of(tc_contours contours, tc_vec2 point) {
    int winding = 0;
    for (int r = 0; r < contours.count; r++) {
        tc_contour contour = contours.at[r];
        for (int i = 0, before = contour.count - 1; i < contour.count; before = i++) {
            tc_vec2 a = v2_sub(contour.at[before].at, point), b = v2_sub(contour.at[i].at, point);
            winding += crossing(a, b);
            // From between an arc and its chord, the ends are further apart than from the arc.
            double bulge = contour.at[before].bulge, area = v2_cross(a, b);
            if (bulge * area < 0 && v2_dot(a, b) < 0 &&
                atan2(fabs(area), -v2_dot(a, b)) < 2 * atan(fabs(bulge)))
                winding += bulge > 0 ? 1 : -1;
        }
    }
    return winding;
}

static const char *edge_fault(zone_problem problem, tc_corner start, tc_vec2 end, double slack,
                              double crack, tc_vec2 *place) {
    tc_vec2 chord = v2_sub(end, start.at), right = {chord.y, -chord.x};
    double length = v2_length(chord);
    *place = start.at;
    if (!(length > 0 && fabs(start.bulge) <= 1))
        return "an edge is empty, or an arc is more than half a circle";
    if (!(fabs(brute_clearance(problem, *place)) <= slack))
        return "a corner is off the boundary";
    double share = start.bulge != 0 ? 0.5 : sqrt(0.19); // another ring may touch at the middle
    *place = v2_add(v2_mix(start.at, end, share), v2_scale(right, start.bulge / 2));
    if (!(fabs(brute_clearance(problem, *place)) <= slack))
        return "the middle of an edge is off the boundary";
    if (crack == 0 || length < 1e5 * crack)
        return NULL;
    tc_vec2 aside = v2_scale(right, crack / length);
    bool open = brute_clearance(problem, v2_add(*place, aside)) > 0;
    return open && brute_clearance(problem, v2_sub(*place, aside)) < 0 ? NULL
                                                                       : "an edge lines a crack";
}

/// A point at which a tool that is a little larger, or much larger, touches the border.
static tc_vec2 sample(zone_problem problem, dice *d, double slack) {
    tc_ring ring = problem.region.at[roll(d, problem.region.count)];
    int i = roll(d, ring.count);
    double share = roll(d, 2) * uniform(d, 0, 1);
    double angle = share > 0 ? v2_angle(ring_edge(ring, i)) - TC_QUARTER_TURN * (roll(d, 2) * 2 - 1)
                             : uniform(d, 0, TC_TURN);
    double beyond = roll(d, 4) ? 4 * slack : uniform(d, -5, 5);
    tc_vec2 point = v2_add(v2_mix(ring.at[i], ring_corner(ring, i + 1), share),
                           v2_scale(v2_along(angle), fabs(problem.radius) + beyond));
    if (problem.tool.count == 0)
        return point;
    int k = roll(d, problem.tool.count);
    return v2_add(point, v2_mix(problem.tool.at[k], ring_corner(problem.tool, k + 1),
                                share > 0 ? 0 : uniform(d, 0, 1)));
}

const char *zone_fault(zone_problem problem, tc_contours found, dice *d, int samples, double slack,
                       double crack, tc_vec2 *place) {
    for (int r = 0; r < found.count; r++) {
        tc_contour contour = found.at[r];
        for (int i = 0; i < contour.count; i++) {
            tc_vec2 end = contour.at[(i + 1) % contour.count].at;
            const char *fault = edge_fault(problem, contour.at[i], end, slack, crack, place);
            if (fault)
                return fault;
        }
    }
    for (int k = 0; k < samples; k++) {
        *place = sample(problem, d, slack);
        double clearance = brute_clearance(problem, *place);
        if (fabs(clearance) > slack && winding_of(found, *place) != (clearance < 0))
            return clearance < 0 ? "a point of the zone is not wound once"
                                 : "a free point is wound";
    }
    return NULL;
}
