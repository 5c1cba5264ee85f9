// Crossings, nesting and triangulation, against tests of every pair.
#include "geometry/sweep.h"
#include "base/runs.h"
#include "geometry/predicates.h"
#include "geometry/triangulation.h"
#include "support/suite.h"

SUITE(sweep);

/// Whether `point` is on the segment, and if `strictly`, not at an end.
static bool lies_on(tc_vec2 point, tc_vec2 a, tc_vec2 b, bool strictly) {
    double along = v2_dot(v2_sub(a, point), v2_sub(b, point));
    return tc_orientation(a, b, point) == 0 && (strictly ? along < 0 : along <= 0);
}

static bool cross_properly(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d) {
    return tc_orientation(a, b, c) * tc_orientation(a, b, d) < 0 &&
           tc_orientation(c, d, a) * tc_orientation(c, d, b) < 0;
}

static int winding(tc_ring ring, tc_vec2 point) {
    double turned = 0;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = v2_sub(ring.at[i], point), b = v2_sub(ring_corner(ring, i + 1), point);
        turned += atan2(v2_cross(a, b), v2_dot(a, b));
    }
    return (int)lround(turned / TC_TURN);
}

static tc_ring scribble(int corners, int grid) {
    tc_ring ring = {0};
    while (ring.count < corners) {
        tc_vec2 point = {roll(rng, grid), roll(rng, grid)};
        if (ring.count == 0 ||
            (!v2_same(point, ring.at[0]) && !v2_same(point, ring_corner(ring, -1))))
            TC_PUSH(arena, ring, point);
    }
    return ring;
}

Test(sweep, finds_any_meeting_of_a_ring_with_itself) {
    for (int round = 0; round < 20000; round++) {
        tc_ring ring = scribble(3 + roll(rng, 5), 5);
        bool meets = false;
        for (int i = 0; i < ring.count; i++) {
            for (int j = 0; j < ring.count; j++) {
                tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1);
                meets |= cross_properly(a, b, ring.at[j], ring_corner(ring, j + 1)) ||
                         (j != i && j != (i + 1) % ring.count && lies_on(ring.at[j], a, b, false));
            }
        }
        tc_crossing crossing;
        bool found = tc_find_crossing(arena, (tc_rings){&ring, 1, 1}, false, &crossing, NULL);
        CHECK(found == meets, "%s", show_ring(arena, ring));
        for (int k = 0; found && k < 2; k++) {
            int edge = crossing.edges[k].edge;
            CHECK_NEAR(v2_cross(ring_edge(ring, edge), v2_sub(crossing.point, ring.at[edge])), 0,
                       1e-9);
        }
        CHECK(!found || crossing.edges[0].edge < crossing.edges[1].edge);
    }
}

/// Which sides of `other` the edges of `ring` visit: 1 for inside, 2 for outside, 4 for along it.
static int sides_visited(tc_ring ring, tc_ring other) {
    int sides = 0;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1);
        for (int j = 0; j < other.count; j++)
            sides |= cross_properly(a, b, other.at[j], ring_corner(other, j + 1)) ? 3 : 0;
        for (int step = 1; step < 64; step += 2) {
            tc_vec2 point = v2_mix(a, b, step / 64.0);
            bool along = false;
            for (int j = 0; j < other.count; j++)
                along |= lies_on(point, other.at[j], ring_corner(other, j + 1), false);
            sides |= along ? 4 : winding(other, point) ? 1 : 2;
        }
    }
    return sides;
}

static tc_ring simple_scribble(int corners, int grid, tc_vec2 shift) {
    tc_ring ring = scribble(corners, grid);
    while (tc_find_crossing(arena, (tc_rings){&ring, 1, 1}, false, NULL, NULL))
        ring = scribble(corners, grid);
    for (int i = 0; i < ring.count; i++)
        ring.at[i] = v2_add(ring.at[i], shift);
    return ring;
}

Test(sweep, lets_rings_touch_and_finds_their_parents) {
    int nested = 0;
    for (int round = 0; round < 6000; round++) {
        tc_ring rings[3] = {round % 2 ? RING({0, 0}, {8, 0}, {8, 8}, {0, 8})
                                      : simple_scribble(4, 9, (tc_vec2){0, 0}),
                            simple_scribble(4, 7, (tc_vec2){1, 1}),
                            simple_scribble(3, 2, (tc_vec2){roll(rng, 8), roll(rng, 8)})};
        int parents[3], wanted[3] = {-1, -1, -1};
        bool crosses = false;
        for (int i = 0; i < 9; i++) {
            int r = i / 3, s = i % 3, sides = r == s ? 2 : sides_visited(rings[r], rings[s]);
            crosses |= sides > 2;
            if (sides == 1 && (wanted[r] < 0 ||
                               fabs(tc_ring_area(rings[s])) < fabs(tc_ring_area(rings[wanted[r]]))))
                wanted[r] = s;
        }
        CHECK(tc_find_crossing(arena, (tc_rings){rings, 3, 3}, true, NULL, parents) == crosses,
              "round %d", round);
        for (int r = 0; r < 3 && !crosses; r++)
            CHECK(parents[r] == wanted[r], "round %d", round);
        nested += !crosses && wanted[2] == 1;
        tc_arena_free(arena);
    }
    CHECK(nested > 10);
}

/// Positive triangles whose sides cancel down to the boundary cover the region exactly once.
static void check_triangles(tc_points2 points, tc_edges boundary, tc_ints corners) {
    int n = points.count, *uses = TC_NEW(arena, int, n *n);
    CHECK(uses);
    for (int e = 0; e < boundary.count; e++)
        uses[boundary.at[e].head * n + boundary.at[e].tail]++;
    for (int i = 0; i < corners.count; i++) {
        const int *t = &corners.at[i - i % 3];
        CHECK(tc_orientation(points.at[t[0]], points.at[t[1]], points.at[t[2]]) > 0);
        uses[corners.at[i] * n + t[(i + 1) % 3]]++;
    }
    for (int i = 0; i < n * n; i++)
        CHECK(uses[i] <= 1 && uses[i] == uses[i % n * n + i / n]);
}

Test(sweep, triangulates_cells_with_holes_islands_and_pinches) {
    enum {
        SIDE = 9
    };
    for (int round = 0; round < 300; round++) {
        bool filled[SIDE + 1][SIDE + 1] = {0};
        tc_points2 points = {0};
        tc_edges boundary = {0};
        int shear = roll(rng, 5) - 2, density = 3 + roll(rng, 7);
        for (int i = 0; i < SIDE * SIDE; i++) {
            int x = i % SIDE, y = i / SIDE;
            TC_PUSH(arena, points, (tc_vec2){x + shear * y, y});
            filled[x + 1][y + 1] = x + 1 < SIDE && y + 1 < SIDE && roll(rng, 10) < density;
            bool here = filled[x + 1][y + 1];
            if (here != filled[x + 1][y])
                TC_PUSH(arena, boundary, here ? (tc_edge){i, i + 1} : (tc_edge){i + 1, i});
            if (here != filled[x][y + 1])
                TC_PUSH(arena, boundary, here ? (tc_edge){i + SIDE, i} : (tc_edge){i, i + SIDE});
        }
        check_triangles(points, boundary, tc_triangulate(arena, points, boundary));
    }
}

Test(sweep, triangulates_a_ring_unless_it_is_tangled_or_clockwise) {
    for (int round = 0; round < 6000; round++) {
        tc_ring ring = round % 4 ? scribble(3 + roll(rng, 5), 5) : random_polygon(arena, rng, 20);
        tc_edges boundary = {0};
        for (int i = 0; i < ring.count; i++)
            TC_PUSH(arena, boundary, (tc_edge){i, (i + 1) % ring.count});
        int culprits[2];
        tc_ints corners = tc_try_triangulation(arena, ring, boundary, culprits);
        if (tc_ring_area(ring) > 0 &&
            !tc_find_crossing(arena, (tc_rings){&ring, 1, 1}, false, NULL, NULL))
            check_triangles(ring, boundary, corners);
        else
            CHECK(corners.count == 0 && culprits[0] >= 0 && culprits[1] >= 0, "%s",
                  show_ring(arena, ring));
    }
}

static int compare_keys(const void *keys, int a, int b) {
    return ((const int *)keys)[a] - ((const int *)keys)[b];
}

Test(sweep, the_sort_by_runs_is_stable) {
    for (int trial = 0; trial < 500; trial++) {
        int keys[100] = {0}, items[100] = {0}, count = roll(rng, 100);
        tc_ranking wanted = {0};
        for (int i = 0, slope = 0; i < count; i++) {
            slope = roll(rng, 1 + trial % 9) ? slope : roll(rng, 5) - 2;
            keys[i] = i > 0 ? keys[i - 1] + slope : 0;
            items[i] = i;
            TC_PUSH(arena, wanted, (tc_ranked){keys[i], i});
        }
        tc_rank(wanted);
        tc_sort_runs(arena, (tc_ints){.at = items, .count = count}, compare_keys, keys);
        for (int i = 0; i < wanted.count; i++)
            CHECK(items[i] == wanted.at[i].item, "trial %d", trial);
    }
}
