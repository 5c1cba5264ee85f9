// Nested polygons, against a search among all the rings through a large set of points.
#include "outline/nesting.h"
#include "base/error.h"
#include "geometry/hull.h"
#include "geometry/meeting.h"
#include "support/failing.h"
#include "support/sight.h"
#include "support/suite.h"

SUITE(nesting);

static tc_ring moved(tc_ring ring, double factor, tc_vec2 by) {
    tc_ring copy = scaled(arena, ring, factor);
    for (int i = 0; i < copy.count; i++)
        copy.at[i] = v2_add(copy.at[i], by);
    return copy;
}

static bool lies_in(tc_ring inner, tc_ring outer) {
    return !ring_strays(outer, inner, -1);
}

static const char *show_pair(tc_ring inner, tc_ring outer) {
    tc_text text = {.arena = arena};
    tc_print(&text, "%s in %s", show_ring(arena, inner), show_ring(arena, outer));
    return text.chars;
}

static tc_ring nested(tc_ring inner, tc_ring outer) {
    tc_ring ring = {0};
    CHECK(tc_nested_ring(arena, inner, outer, &ring, &(tc_vec2){0}), "%s", show_pair(inner, outer));
    return ring;
}

static tc_ring checked(tc_ring inner, tc_ring outer) {
    tc_ring ring = nested(inner, outer);
    CHECK(are_apart(arena, (tc_rings){.at = &ring, .count = 1}) && tc_ring_area(ring) > 0 &&
              lies_in(inner, ring) && lies_in(ring, outer),
          "%s gave %s", show_pair(inner, outer), show_ring(arena, ring));
    return ring;
}

/// A copy with some corners moved, added or dropped, as long as it stays on one `side` of the last.
/// The moves are on the grid, so the two touch in every way.
static tc_ring mutated(tc_ring ring, int side, int tries) {
    for (; tries > 0; tries--) {
        tc_ring next = {0};
        for (int i = 0, chosen = roll(rng, ring.count), how = roll(rng, 4); i < ring.count; i++) {
            int x = roll(rng, 7) - 3, y = roll(rng, 7) - 3;
            if (i != chosen || (how == 0 && ring.count < 14))
                TC_PUSH(arena, next, ring.at[i]);
            if (i == chosen && how < 3)
                TC_PUSH(arena, next, v2_add(ring.at[i], (tc_vec2){2.5 * x, 2.5 * y}));
        }
        if (is_simple(next) && tc_ring_area(next) > 0 &&
            (side > 0 ? lies_in(next, ring) : lies_in(ring, next)))
            ring = next;
    }
    return ring;
}

static bool is_between(tc_ring inner, tc_ring outer, tc_vec2 a, tc_vec2 b) {
    return !brute_strays(outer, a, b, -1) && !brute_strays(inner, a, b, 1);
}

static void add_candidate(tc_points2 *points, tc_ring inner, tc_ring outer, tc_vec2 point) {
    for (int i = 0; i < points->count; i++)
        if (v2_length(v2_sub(points->at[i], point)) < 1e-6)
            return;
    if (brute_side(outer, point) >= 0 && brute_side(inner, point) <= 0)
        TC_PUSH(arena, *points, point);
}

/// The corners, and the meetings of the lines through two corners that see each other.
static tc_points2 candidates(tc_ring inner, tc_ring outer, int most) {
    tc_points2 points = {0};
    TC_LIST(tc_arrow) lines = {0};
    for (int i = 0; i < inner.count + outer.count; i++)
        add_candidate(&points, inner, outer,
                      i < inner.count ? inner.at[i] : outer.at[i - inner.count]);
    for (int i = 0; i < points.count; i++)
        for (int j = 0; j < i; j++)
            if (is_between(inner, outer, points.at[i], points.at[j]))
                TC_PUSH(arena, lines, (tc_arrow){points.at[i], points.at[j]});
    for (int tries = 0; lines.count > 0 && tries < 20 * most && points.count < most; tries++) {
        tc_arrow a = lines.at[roll(rng, lines.count)], b = lines.at[roll(rng, lines.count)];
        if (arrow_turn(a, b) != 0)
            add_candidate(&points, inner, outer, tc_meeting(a, b));
    }
    return points;
}

enum {
    CANDIDATES = 70,
    SHEETS = 5,
    BLOCKED = 99
};

/// The fewest steps from `start` to itself on the next sheet, breadth first.
static int shortest_lap(int count, int crossings[CANDIDATES][CANDIDATES], int start) {
    int steps[CANDIDATES * SHEETS] = {0}, queue[CANDIDATES * SHEETS] = {start * SHEETS + 2};
    steps[queue[0]] = 1;
    for (int head = 0, tail = 1; head < tail; head++) {
        for (int to = 0, from = queue[head]; to < count; to++) {
            int sheet = from % SHEETS + crossings[from / SHEETS][to];
            if (sheet < 0 || sheet >= SHEETS || steps[to * SHEETS + sheet] > 0)
                continue;
            if (to == start && sheet == 3)
                return steps[from];
            steps[queue[tail++] = to * SHEETS + sheet] = steps[from] + 1;
        }
    }
    return BLOCKED;
}

/// The fewest corners of a ring through the candidates that winds once round the inner ring.
static int brute_fewest(tc_ring inner, tc_ring outer) {
    tc_vec2 centre = inner.at[0];
    while (brute_side(inner, centre) <= 0)
        centre = v2_add(inner.at[roll(rng, inner.count)], v2_along(uniform(rng, 0, 7)));
    tc_points2 points = candidates(inner, outer, CANDIDATES);
    int crossings[CANDIDATES][CANDIDATES], fewest = BLOCKED;
    for (int i = 0; i < points.count; i++) {
        for (int j = 0; j <= i; j++) {
            double turn =
                v2_angle(v2_sub(points.at[j], centre)) - v2_angle(v2_sub(points.at[i], centre));
            int laps = (turn < -TC_HALF_TURN) - (turn > TC_HALF_TURN);
            bool clear = j < i && is_between(inner, outer, points.at[i], points.at[j]);
            crossings[i][j] = clear ? laps : BLOCKED;
            crossings[j][i] = clear ? -laps : BLOCKED;
        }
    }
    for (int start = 0; start < points.count; start++)
        fewest = tc_min(fewest, shortest_lap(points.count, crossings, start));
    return fewest;
}

static int spare_corners(tc_ring inner, tc_ring outer) {
    return lies_in(tc_hull(arena, inner), outer);
}

Test(nesting, no_ring_of_the_brute_force_has_fewer_corners) {
    int matched = 0, trials = 150;
    for (int trial = 0; trial < trials; trial++) {
        tc_ring middle = grid_polygon(arena, rng, 5 + trial % 8);
        tc_ring inner = mutated(middle, 1, roll(rng, 40)),
                outer = mutated(middle, -1, roll(rng, 40));
        if (inner.count + outer.count > CANDIDATES / 2)
            continue;
        int count = checked(inner, outer).count, fewest = brute_fewest(inner, outer);
        CHECK(count <= fewest + spare_corners(inner, outer), "%s: %d corners, but %d will do",
              show_pair(inner, outer), count, fewest);
        matched += count == fewest;
        tc_arena_free(arena);
    }
    CHECK(matched > trials / 2, "the brute force is too weak: %d", matched);
}

/// Turning makes near ties of the ties, and leaves touching corners on either side of their edges.
/// The ties hold again once the outer ring is a shade larger.
Test(nesting, the_count_survives_turning_and_moving_far_away) {
    for (int trial = 0; trial < 700; trial++) {
        tc_ring middle = grid_polygon(arena, rng, 5 + trial % 20);
        tc_ring inner = mutated(middle, 1, roll(rng, 60)),
                outer = mutated(middle, -1, roll(rng, 60));
        int count = checked(inner, outer).count, spare = spare_corners(inner, outer);
        CHECK(count <= without_collinear(arena, middle, 0).count + spare, "%s",
              show_pair(inner, outer));
        double angle = uniform(rng, 0, 7);
        tc_ring turned[] = {turned_ring(arena, inner, angle), turned_ring(arena, outer, angle)};
        checked(turned[0], turned[1]);
        int near = checked(turned[0], mitred_ring(arena, turned[1], 1e-13)).count;
        tc_vec2 far = {1e9, -3e8};
        int distant = nested(moved(inner, 1, far), moved(outer, 1, far)).count;
        CHECK(abs(near - count) <= spare && abs(distant - count) <= spare,
              "%s at %.17g: %d, %d and %d", show_pair(inner, outer), angle, count, near, distant);
        tc_arena_free(arena);
    }
}

Test(nesting, equal_rings_lose_only_their_collinear_corners) {
    for (int trial = 0; trial < 200; trial++) {
        tc_ring ring = grid_polygon(arena, rng, 14), plain = without_collinear(arena, ring, 0);
        CHECK(checked(ring, plain).count == plain.count &&
                  checked(plain, ring).count == plain.count,
              "%s", show_ring(arena, ring));
    }
}

/// A chord of the outer circle that touches the inner one spans 2 acos(r / R).
Test(nesting, circles_get_the_count_of_the_closed_form) {
    for (int corners = 3; corners < 40; corners += 3) {
        double radius = 50 * cos(TC_HALF_TURN / (corners - 0.3));
        int count =
            checked(regular_polygon(arena, 500, radius), regular_polygon(arena, 701, 50)).count;
        CHECK(count == corners, "%d instead of %d", count, corners);
    }
}

static tc_ring widened(tc_ring ring, double by) {
    return subdivided_ring(arena, mitred_ring(arena, ring, by), 3);
}

Test(nesting, a_band_round_a_spiral_needs_no_more_corners_than_the_spiral) {
    for (int count = 70; count <= 160; count += 30) {
        tc_ring spiral = spiral_polygon(arena, count, 3);
        CHECK(checked(widened(spiral, -0.5), widened(spiral, 0.5)).count <= count);
        CHECK(checked(spiral, widened(spiral, 1)).count <= count);
    }
}

Test(nesting, a_ring_that_is_not_inside_is_refused_with_the_place) {
    int refused = 0;
    for (int trial = 0; trial < 2000; trial++) {
        tc_ring outer = grid_polygon(arena, rng, 9), ring;
        tc_ring inner = trial % 2 ? mutated(mutated(outer, 1, 12), -1, 3)
                                  : moved(grid_polygon(arena, rng, 5), 0.5, (tc_vec2){5, 5});
        tc_vec2 place;
        bool inside = tc_nested_ring(arena, inner, outer, &ring, &place);
        CHECK(inside == lies_in(inner, outer), "%s", show_pair(inner, outer));
        CHECK(inside || (brute_side(inner, place) == 0 && brute_side(outer, place) <= 0),
              "%s at %g, %g", show_pair(inner, outer), place.x, place.y);
        refused += !inside;
        tc_arena_free(arena);
    }
    CHECK(refused > 500 && refused < 1800, "%d", refused);
}

static bool nest_pair(const void *input, tc_error *error) {
    const tc_ring *rings = input;
    tc_arena own = {0};
    tc_ring ring;
    bool made = tc_nested_ring(&own, rings[0], rings[1], &ring, &(tc_vec2){0});
    made = tc_conclude(made, &own, "pair", error);
    tc_arena_free(&own);
    return made;
}

Test(nesting, every_allocation_may_fail) {
    tc_ring gear = gear_polygon(arena, 120, 6), square = RING({0, 0}, {2, 0}, {2, 2}, {0, 2});
    tc_ring diamond = RING({1, 0}, {2, 1}, {1, 2}, {0, 1}),
            poking = moved(diamond, 1, (tc_vec2){0, -1e-16});
    const tc_ring pairs[][2] = {
        {gear, scaled(arena, gear, 1.02)}, {diamond, square}, {poking, square}};
    for (int i = 0; i < TC_COUNT(pairs); i++) {
        const char *fault = fail_in_turn(nest_pair, pairs[i], rng, 200);
        CHECK(!fault, "pair %d: %s", i, fault);
    }
}
