// Kernels and visibility, against sight lines that are tried one by one.
#include "outline/visibility.h"
#include "base/error.h"
#include "outline/illumination.h"
#include "outline/kernel.h"
#include "support/failing.h"
#include "support/sight.h"
#include "support/suite.h"

SUITE(visibility);

static bool sees(tc_ring ring, tc_vec2 a, tc_vec2 b) {
    return !brute_strays(ring, a, b, -1);
}

/// If any sight line joins `point` to the edge, then one through a corner does.
static bool edge_sees(tc_ring ring, int edge, tc_vec2 point) {
    tc_vec2 a = ring.at[edge], way = ring_edge(ring, edge);
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 ray = v2_sub(ring.at[i], point);
        double share = v2_cross(v2_sub(point, a), ray) / v2_cross(way, ray);
        if (share > 0 && share < 1 && sees(ring, v2_add(a, v2_scale(way, share)), point))
            return true;
    }
    return sees(ring, a, point) || sees(ring, v2_add(a, way), point);
}

static tc_vec2 on_edge(tc_ring ring, int edge, double share) {
    return v2_mix(ring.at[edge], ring_corner(ring, edge + 1), share);
}

/// Whether `point` is on the inner side of the listed edges, or of all if `edges` is NULL.
static bool is_before(tc_ring ring, const int *edges, int count, tc_vec2 point) {
    for (int i = 0; i < count; i++) {
        int edge = edges ? edges[i] : i;
        if (v2_cross(ring_edge(ring, edge), v2_sub(point, ring.at[edge])) < -BRUSH)
            return false;
    }
    return true;
}

/// The distinct meetings of edges' lines that are on the inner side of those edges.
static tc_points2 common_corners(tc_ring ring, const int *edges, int count) {
    tc_points2 corners = {0};
    for (int i = 0; i < ring.count; i++) {
        for (int j = 0; j < i; j++) {
            double turn = v2_cross(ring_edge(ring, i), ring_edge(ring, j));
            double share = v2_cross(v2_sub(ring.at[j], ring.at[i]), ring_edge(ring, j)) / turn;
            tc_vec2 met = on_edge(ring, i, share);
            bool fresh = turn != 0 && is_before(ring, edges, count, met);
            for (int k = 0; k < corners.count; k++)
                fresh &= v2_length(v2_sub(corners.at[k], met)) > BRUSH;
            if (fresh)
                TC_PUSH(arena, corners, met);
        }
    }
    return corners;
}

Test(visibility, a_meeting_is_placed_exactly) {
    for (int trial = 0; trial < 20000; trial++) {
        // Three lines through one point, of which the last is moved by one unit in the last place.
        tc_vec2 hub = {roll(rng, 1 << 30), roll(rng, 1 << 30)};
        tc_arrow lines[3];
        for (int i = 0; i < 3; i++) {
            tc_vec2 way = {(1 << 28) + 3 * roll(rng, 1 << trial % 28) + i, 1 << 27};
            lines[i] = (tc_arrow){v2_sub(hub, way), v2_add(hub, v2_scale(way, 2))};
        }
        int side = roll(rng, 3) - 1;
        lines[2].to.y = nextafter(lines[2].to.y, lines[2].to.y - side);
        CHECK(tc_meeting_side(lines[0], lines[1], lines[2]) == side);
        CHECK(tc_meeting_side(lines[1], lines[0], lines[2]) == side);
        CHECK_NEAR(v2_length(v2_sub(tc_meeting(lines[0], lines[1]), hub)), 0, 1e-6);
    }
}

Test(visibility, the_kernel_is_found_or_refuted) {
    int sizes[4] = {0};
    for (int trial = 0; trial < 6000; trial++) {
        tc_ring ring = grid_polygon(arena, rng, 5 + trial % 8);
        tc_kernel kernel = tc_ring_kernel(arena, ring);
        tc_points2 wanted = common_corners(ring, NULL, ring.count);
        CHECK(kernel.corners.count == wanted.count, "%s", show_ring(arena, ring));
        sizes[tc_min(wanted.count, 3)]++;
        for (int i = 0; i < wanted.count; i++)
            CHECK(distance_to_ring(kernel.corners, wanted.at[i]) < BRUSH);
        CHECK(wanted.count < 3 || tc_ring_area(kernel.corners) > 0);
        const int *w = kernel.witnesses;
        CHECK(wanted.count > 0 || (0 <= w[0] && w[0] < w[1] && w[1] < w[2] && w[2] < ring.count &&
                                   common_corners(ring, w, 3).count == 0));
        tc_arena_free(arena);
    }
    CHECK(sizes[0] > 500 && sizes[1] > 20 && sizes[2] > 20 && sizes[3] > 500);
}

Test(visibility, a_point_sees_its_visibility_polygon) {
    int places[3] = {0};
    for (int trial = 0; trial < 3000; trial++) {
        tc_ring ring = grid_polygon(arena, rng, 16);
        tc_vec2 a = ring.at[roll(rng, ring.count)], b = ring.at[roll(rng, ring.count)];
        tc_vec2 eye = v2_mix(a, b, roll(rng, 4) / 4.0);
        tc_ring seen = tc_visibility_polygon(arena, ring, eye);
        places[1 + brute_side(ring, eye)]++;
        CHECK((seen.count == 0) == (brute_side(ring, eye) < 0));
        CHECK(seen.count == 0 || (is_simple(seen) && tc_ring_area(seen) > 0), "%s from %g, %g",
              show_ring(arena, ring), eye.x, eye.y);
        for (int k = 0; seen.count > 0 && k < 2 * ring.count; k++) {
            tc_vec2 near = on_edge(ring, k / 2, uniform(rng, 0, 1));
            tc_vec2 point = v2_add(near, v2_scale(v2_along(uniform(rng, 0, 7)), k % 2 ? 1e-3 : 3));
            CHECK(sees(ring, eye, point) == (brute_side(seen, point) >= 0), "%s from %g, %g",
                  show_ring(arena, ring), eye.x, eye.y);
        }
        tc_arena_free(arena);
    }
    CHECK(places[0] > 100 && places[1] > 500 && places[2] > 300);
}

/// Tries points at random, and just either side of where the edge's hidden stretches end.
static void check_hidden(tc_ring ring, int mouth, int edge, tc_stretches hidden, double slack) {
    tc_reals shares = {0};
    TC_PUSH(arena, shares, uniform(rng, 0, 1));
    TC_PUSH(arena, shares, slack);
    TC_PUSH(arena, shares, 1 - slack);
    tc_range dark[2] = {TC_NOTHING, TC_NOTHING};
    for (int i = 0, found = 0; i < hidden.count; i++) {
        for (int k = 0; k < 2 && hidden.at[i].edge == edge; k++, found++) {
            tc_vec2 off = v2_sub(k ? hidden.at[i].to : hidden.at[i].from, ring.at[edge]);
            double share = v2_length(off) / v2_length(ring_edge(ring, edge));
            CHECK(found < 4);
            dark[found / 2] = range_cover(dark[found / 2], share);
            TC_PUSH(arena, shares, fmax(slack, share - slack));
            TC_PUSH(arena, shares, fmin(1 - slack, share + slack));
        }
    }
    for (int i = 0; i < shares.count; i++)
        CHECK(edge_sees(ring, mouth, on_edge(ring, edge, shares.at[i])) !=
                  (range_holds(dark[0], shares.at[i]) || range_holds(dark[1], shares.at[i])),
              "%s from %d at %d + %g", show_ring(arena, ring), mouth, edge, shares.at[i]);
}

Test(visibility, hidden_stretches_are_those_that_the_mouth_cannot_see) {
    int stretches = 0;
    for (int trial = 0; trial < 1200; trial++) {
        tc_ring ring = grid_polygon(arena, rng, trial % 10 ? 14 : 30);
        int mouth = roll(rng, ring.count);
        tc_stretches hidden = tc_hidden_stretches(arena, ring, mouth);
        for (int edge = 0; edge < ring.count; edge++)
            check_hidden(ring, mouth, edge, hidden, 1.37e-5);
        stretches += hidden.count;
        tc_arena_free(arena);
    }
    CHECK(stretches > 2000);
}

Test(visibility, long_hulls_bound_the_light_in_a_curved_slot) {
    for (int trial = 0; trial < 12; trial++) {
        tc_ring ring = spiral_polygon(arena, 60, uniform(rng, 0.2, 0.6));
        for (int i = 0; i < ring.count; i++)
            ring.at[i] = v2_scale(ring.at[i], 1 + uniform(rng, 0, 0.01 * trial));
        int mouth = trial % 2 ? ring.count - 1 : roll(rng, ring.count);
        tc_stretches hidden = tc_hidden_stretches(arena, ring, mouth);
        for (int edge = 0; edge < ring.count; edge++)
            check_hidden(ring, mouth, edge, hidden, 1.37e-5);
    }
}

static bool sees_all(tc_ring ring, int edge) {
    for (int k = 0; k < 2 * ring.count; k++)
        if (!edge_sees(ring, edge, on_edge(ring, k / 2, k % 2 ? 1e-4 : 1 - 1e-4)))
            return false;
    return true;
}

Test(visibility, visible_edges_see_both_ends_of_every_edge) {
    int with_kernel = 0, without = 0;
    for (int trial = 0; trial < 1200; trial++) {
        tc_ring ring = grid_polygon(arena, rng, 6 + trial % 9);
        tc_ints edges = tc_visible_edges(arena, ring);
        for (int edge = 0, found = 0; edge < ring.count; edge++) {
            bool listed = found < edges.count && edges.at[found] == edge;
            CHECK(listed == sees_all(ring, edge), "%s edge %d", show_ring(arena, ring), edge);
            found += listed;
        }
        *(tc_ring_kernel(arena, ring).corners.count > 0 ? &with_kernel : &without) += edges.count;
        tc_arena_free(arena);
    }
    CHECK(with_kernel > 1000 && without > 100);
}

/// Near ties are beyond the brute force, but the three exact methods must still agree.
Test(visibility, near_ties_are_decided_alike) {
    for (int trial = 0; trial < 2000; trial++) {
        tc_ring ring = turned_ring(arena, grid_polygon(arena, rng, 12), uniform(rng, 0, 7));
        tc_ints edges = tc_visible_edges(arena, ring);
        tc_room room = tc_room_create(arena, ring);
        for (int edge = 0, found = 0; edge < ring.count; edge++) {
            tc_room_darken(&room);
            tc_light_from_edge(&room, edge);
            bool all = true, listed = found < edges.count && edges.at[found] == edge;
            for (int i = 0; i < ring.count; i++)
                all &= room.lit[i].low == 0 && room.lit[i].high == 1;
            CHECK(listed == all, "trial %d, edge %d", trial, edge);
            found += listed;
        }
        tc_arena_free(arena);
    }
}

static bool look_round(const void *input, tc_error *error) {
    const tc_ring *ring = input;
    tc_arena own = {0};
    tc_visible_edges(&own, *ring);
    tc_visibility_polygon(&own, *ring, ring->at[0]);
    tc_hidden_stretches(&own, *ring, 0);
    bool made = tc_conclude(true, &own, "ring", error);
    tc_arena_free(&own);
    return made;
}

Test(visibility, every_allocation_may_fail) {
    const tc_ring rings[] = {gear_polygon(arena, 60, 5), comb_polygon(arena, 20)};
    for (int i = 0; i < TC_COUNT(rings); i++) {
        const char *fault = fail_in_turn(look_round, &rings[i], rng, 200);
        CHECK(!fault, "ring %d: %s", i, fault);
    }
}
