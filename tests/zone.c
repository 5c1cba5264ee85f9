// Offsets and Minkowski sums, against the distance from every edge.
#include "geometry/hull.h"
#include "geometry/sweep.h"
#include "geometry/sweep_line.h"
#include "outline/minkowski.h"
#include "outline/offset.h"
#include "outline/zone/border.h"
#include "support/failing.h"
#include "support/regions.h"
#include "support/suite.h"

#include <string.h>

SUITE(zone);

static const double SLACK = 1e-8, CRACK = 1e-7;

static tc_contours solve(zone_problem problem) {
    if (problem.tool.count == 0)
        return tc_offset(arena, problem.region, problem.radius, 1);
    tc_rings rings = tc_minkowski(arena, problem.region, problem.tool);
    tc_contours contours = {0};
    for (int r = 0; r < rings.count; r++) {
        tc_contour contour = {0};
        for (int i = 0; i < rings.at[r].count; i++)
            TC_PUSH(arena, contour, (tc_corner){rings.at[r].at[i], 0});
        TC_PUSH(arena, contours, contour);
    }
    return contours;
}

/// The problem as the program reads it.
static const char *show(zone_problem problem) {
    tc_text text = {.arena = arena};
    tc_print(&text, "radius %.17g", problem.radius);
    for (int r = -1; r < problem.region.count; r++) {
        tc_ring ring = r < 0 ? problem.tool : problem.region.at[r];
        tc_print(&text, r < 0 ? ", tool [" : r == 0 ? "], rings [" : "], [");
        for (int i = 0; i < ring.count; i++)
            tc_print(&text, "%s[%.17g,%.17g]", i ? "," : "", ring.at[i].x, ring.at[i].y);
    }
    tc_print(&text, "]");
    return text.chars;
}

static void judge(zone_problem problem, tc_contours found, double slack, double crack) {
    tc_vec2 at;
    double factor = problem.tool.count ? 10 : 1; // a thin tool must swell more along its length
    const char *fault = zone_fault(problem, found, rng, 100, factor * slack, factor * crack, &at);
    CHECK(!fault, "%s at (%.17g, %.17g): %s", fault, at.x, at.y, show(problem));
}

static tc_contours check(zone_problem problem, double slack, double crack) {
    tc_contours found = solve(problem);
    judge(problem, found, slack, crack);
    return found;
}

static double area_of(tc_contours contours) {
    double area = 0;
    for (int r = 0; r < contours.count; r++)
        area += tc_contour_area(contours.at[r]);
    return area;
}

/// The hull of a few points, which are multiples of 2.5 if `ties` are wanted.
static tc_ring random_tool(bool ties) {
    for (;;) {
        tc_points2 points = {0};
        tc_vec2 shift = {10 * roll(rng, 3) - 10, 10 * roll(rng, 3) - 10};
        for (int count = 3 + roll(rng, 9), grid = 2 + roll(rng, 5); points.count < count;) {
            double x = ties ? 2.5 * roll(rng, grid) : uniform(rng, 0, 2 * grid);
            double y = ties ? 2.5 * roll(rng, grid) : uniform(rng, 0, 2 * grid);
            TC_PUSH(arena, points, v2_add(shift, (tc_vec2){x, y}));
        }
        tc_ring hull = tc_hull(arena, points);
        if (hull.count >= 3)
            return hull;
    }
}

/// Half of the tools are discs, and most close some gap or wall of a grid exactly.
static zone_problem problem_for(tc_rings region) {
    const double closing[] = {2.5, 5, 7.5, 10, 12.5, 2.5 * sqrt(2), 1.25 * sqrt(2), 5 * sqrt(2)};
    bool ties = roll(rng, 4) > 0;
    if (roll(rng, 2))
        return (zone_problem){region, .tool = random_tool(ties)};
    double radius = ties ? closing[roll(rng, TC_COUNT(closing))] : exp(uniform(rng, -4, 4));
    return (zone_problem){region, .radius = roll(rng, 2) ? radius : -radius};
}

static zone_problem moved(zone_problem problem, double angle, tc_vec2 shift) {
    problem.region = moved_region(arena, problem.region, angle, shift);
    problem.tool = moved_region(arena, region_of(arena, problem.tool), angle, (tc_vec2){0}).at[0];
    return problem;
}

Test(zone, regions_on_a_grid_match_the_definition) {
    for (int trial = 0; trial < 1000; trial++) {
        check(problem_for(random_region(arena, rng)), SLACK, CRACK);
        tc_arena_free(arena);
    }
}

Test(zone, gaps_still_close_when_turning_has_rounded_them) {
    for (int trial = 0; trial < 600; trial++) {
        zone_problem problem = problem_for(random_region(arena, rng));
        tc_contours turned = check(moved(problem, uniform(rng, 0, 7), (tc_vec2){0}), SLACK, CRACK);
        CHECK_NEAR(area_of(turned), area_of(solve(problem)), 1e-6);
        tc_arena_free(arena);
    }
}

Test(zone, distance_from_the_origin_costs_only_its_rounding) {
    for (int trial = 0; trial < 400; trial++) {
        zone_problem problem = problem_for(random_region(arena, rng));
        double far = pow(10, 3 + roll(rng, 8)), slack = SLACK + 1e-14 * far;
        tc_vec2 shift = {far, -far * roll(rng, 2)};
        tc_contours found =
            check(moved(problem, roll(rng, 2) * uniform(rng, 0, 7), shift), slack, 0);
        CHECK_NEAR(area_of(found), area_of(solve(problem)), 1000 * slack);
        tc_arena_free(arena);
    }
}

/// Repeats some corners, cuts some off by `size`, and puts a step of that size in some edges.
static tc_ring roughened(tc_ring ring, double size) {
    tc_ring rough = {0};
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 corner = ring.at[i], way = ring_edge(ring, i);
        int kind = roll(rng, 4);
        if (kind == 0)
            TC_PUSH(arena, rough, v2_mix(corner, ring_corner(ring, i - 1), size));
        TC_PUSH(arena, rough, kind == 0 ? v2_mix(corner, ring_corner(ring, i + 1), size) : corner);
        if (kind == 1)
            TC_PUSH(arena, rough, corner);
        for (int k = 0; kind == 2 && k < 2; k++) {
            tc_vec2 aside = v2_scale((tc_vec2){way.y, -way.x}, size * uniform(rng, -1, 1));
            TC_PUSH(arena, rough, v2_add(v2_add(corner, v2_scale(way, 0.5 + k * size)), aside));
        }
    }
    return rough;
}

Test(zone, edges_may_be_tiny_or_repeated) {
    for (int trial = 0; trial < 800; trial++) {
        tc_ring ring = random_polygon(arena, rng, 12);
        zone_problem problem = problem_for(region_of(arena, ring));
        problem = moved(problem, roll(rng, 2) * uniform(rng, 0, 7), (tc_vec2){0});
        problem.region.at[0] = roughened(problem.region.at[0], pow(10, uniform(rng, -15, -4)));
        ring = tc_clean_ring(arena, problem.region.at[0], (tc_vec2){0}, false);
        if (!tc_find_crossing(arena, region_of(arena, ring), true, &(tc_crossing){0}, NULL))
            check(problem, SLACK, 0); // else rounding has twisted the tip of a sharp corner
        tc_arena_free(arena);
    }
}

Test(zone, the_tool_may_be_of_any_size) {
    for (int trial = 0; trial < 500; trial++) {
        zone_problem problem = problem_for(random_region(arena, rng));
        problem = moved(problem, roll(rng, 2) * uniform(rng, 0, 7), (tc_vec2){0});
        double factor = pow(10, uniform(rng, -14, 10));
        problem.radius *= factor;
        problem.tool = scaled(arena, problem.tool, factor);
        check(problem, SLACK * (3 + factor), 0);
        tc_arena_free(arena);
    }
}

Test(zone, the_tool_may_be_round_or_a_sliver_or_have_corners_in_line) {
    for (int trial = 0; trial < 300; trial++) {
        tc_ring tool = random_tool(true), fuller = {0};
        double flattening = trial % 3 == 1 ? pow(10, -roll(rng, 12)) : 1;
        if (trial % 10 == 0)
            tool = regular_polygon(arena, 4 + roll(rng, 30), 2.5 * (1 + roll(rng, 3)));
        for (int k = 0, parts = 1 + trial % 3; k < tool.count * parts; k++) {
            tc_vec2 at = v2_mix(tool.at[k / parts], ring_corner(tool, k / parts + 1),
                                (double)(k % parts) / parts);
            TC_PUSH(arena, fuller, (tc_vec2){at.x, at.y * flattening});
        }
        zone_problem problem = {random_mosaic(arena, rng, 3), .tool = fuller};
        problem = moved(problem, roll(rng, 2) * uniform(rng, 0, 7), (tc_vec2){0});
        tc_contours found = solve(problem);
        problem.tool = tc_hull(arena, problem.tool);
        judge(problem, found, SLACK, 0);
        tc_arena_free(arena);
    }
}

static bool is_rectilinear_on_grid(tc_rings rings) {
    bool holds = true;
    for (int r = 0; r < rings.count; r++) {
        for (int i = 0; i < rings.at[r].count; i++) {
            tc_vec2 corner = rings.at[r].at[i], edge = ring_edge(rings.at[r], i);
            holds &= edge.x * edge.y == 0 && fmod(corner.x, 2.5) == 0 && fmod(corner.y, 2.5) == 0;
        }
    }
    return holds;
}

Test(zone, a_sum_of_rectangles_has_no_rounding) {
    for (int trial = 0; trial < 1000; trial++) {
        double x = 2.5 * (1 + roll(rng, 4)), y = 2.5 * (1 + roll(rng, 4));
        zone_problem problem = {random_region(arena, rng),
                                .tool = RING({0, 0}, {x, 0}, {x, y}, {0, y})};
        if (is_rectilinear_on_grid(problem.region)) {
            tc_rings sum = tc_minkowski(arena, problem.region, problem.tool);
            CHECK(sum.count > 0 && is_rectilinear_on_grid(sum) &&
                      !tc_find_crossing(arena, sum, true, &(tc_crossing){0}, NULL),
                  "%s", show(problem));
        }
        tc_arena_free(arena);
    }
}

Test(zone, the_rings_of_a_sum_never_cross) {
    for (int trial = 0; trial < 2000; trial++) {
        zone_problem problem = {.region = random_region(arena, rng)};
        for (int i = 3 + roll(rng, 3); i > 0; i--)
            TC_PUSH(arena, problem.tool, (tc_vec2){roll(rng, 7), roll(rng, 7)});
        problem.tool = tc_hull(arena, problem.tool);
        if (problem.tool.count >= 3) {
            tc_rings sum = tc_minkowski(arena, problem.region, problem.tool);
            CHECK(!tc_find_crossing(arena, sum, true, &(tc_crossing){0}, NULL), "%s",
                  show(problem));
        }
        tc_arena_free(arena);
    }
}

Test(zone, smooth_curves_match_the_definition) {
    for (int trial = 0; trial < 24; trial++) {
        int count = 150 + roll(rng, 150);
        tc_ring rings[] = {gear_polygon(arena, count, 3 + roll(rng, 20)),
                           spiral_polygon(arena, count, uniform(rng, 1, 4)),
                           comb_polygon(arena, count / 8), ellipse_polygon(arena, count)};
        zone_problem problem = problem_for(region_of(arena, rings[trial % 4]));
        check(moved(problem, roll(rng, 2) * uniform(rng, 0, 7), (tc_vec2){0}), SLACK, 0);
        tc_arena_free(arena);
    }
}

Test(zone, an_offset_can_be_taken_back) {
    for (int trial = 0; trial < 60; trial++) {
        tc_rings region = region_of(arena, random_polygon(arena, rng, 10)), grown = {0};
        double radius = uniform(rng, 0.5, 6), sagitta = uniform(rng, 0.002, 0.05);
        tc_contours zone = tc_offset(arena, region, radius, 1);
        for (int r = 0; r < zone.count; r++)
            TC_PUSH(arena, grown, tc_flatten(arena, zone.at[r], sagitta));
        check((zone_problem){grown, .radius = -radius}, SLACK, 0);
        tc_contours closed = check((zone_problem){grown, .radius = sagitta - radius}, SLACK, 0);
        CHECK(area_of(closed) > tc_ring_area(region.at[0]));
        tc_arena_free(arena);
    }
}

Test(zone, notches_lie_between_corners_of_the_hull) {
    for (int trial = 0; trial < 300; trial++) {
        tc_rings region = region_of(arena, random_polygon(arena, rng, 16));
        tc_stretches stretches = tc_find_notches(arena, region, 1000);
        tc_ring ring = region.at[0], hull = tc_hull(arena, ring);
        int lid = 0, end = 0;
        while (!v2_same(hull.at[lid], ring.at[0]))
            CHECK(++lid < hull.count, "%s", show_ring(arena, ring));
        for (int k = 0; k < stretches.count; k++) {
            tc_stretch stretch = stretches.at[k];
            int lids = 0;
            for (int i = stretch.first + 1; i <= stretch.end; i++)
                lids += v2_same(ring_corner(ring, i), ring_corner(hull, lid + lids + 1));
            lid += lids;
            CHECK(stretch.first == end && stretch.on_hull == (lids == stretch.end - end) &&
                      v2_same(ring_corner(ring, stretch.end), ring_corner(hull, lid)),
                  "%s", show_ring(arena, ring));
            end = stretch.end;
        }
        CHECK(end == ring.count);
        tc_arena_free(arena);
    }
    tc_stretches gear = tc_find_notches(arena, region_of(arena, gear_polygon(arena, 2000, 20)), 50);
    int notches = 0;
    for (int k = 0; k < gear.count; k++)
        notches += !gear.at[k].on_hull;
    CHECK(notches == 20, "%d", notches);
}

Test(zone, a_regular_polygon_shrinks_to_its_centre_and_is_gone) {
    for (int count = 3; count < 400; count += 1 + count / 8) {
        tc_rings region = region_of(arena, regular_polygon(arena, count, 10));
        double apothem = 10 * cos(TC_HALF_TURN / count);
        CHECK(tc_offset(arena, region, -apothem, 1).count == 0, "%d", count);
        CHECK(tc_offset(arena, region, -1e9, 1).count == 0, "%d", count);
        for (int digits = 1; digits < 15; digits++) {
            double left = pow(10, -digits);
            tc_contours found = check((zone_problem){region, .radius = left - apothem}, SLACK, 0);
            CHECK(digits > 8 ? found.count <= 1 : found.count == 1, "%d, %g", count, left);
            if (digits < 7)
                CHECK_NEAR(area_of(found) / (left * left), count * tan(TC_HALF_TURN / count), 1e-5);
        }
    }
}

Test(zone, insets_of_large_convex_polygons_match_the_definition) {
    for (int trial = 0; trial < 40; trial++) {
        double width = trial % 2 ? 10 : exp(uniform(rng, -3, 2)), arc = uniform(rng, 1, 9);
        tc_points2 points = {0};
        for (int i = 0; i < 250; i++) {
            tc_vec2 way = v2_along(uniform(rng, 0, arc));
            TC_PUSH(arena, points, (tc_vec2){10 * way.x, width * way.y});
        }
        tc_rings region = moved_region(arena, region_of(arena, tc_hull(arena, points)),
                                       uniform(rng, 0, 7), (tc_vec2){0});
        double depth = width * (trial % 3 ? 1 - exp(uniform(rng, -9, 0)) : uniform(rng, 0, 0.3));
        check((zone_problem){region, .radius = -depth}, SLACK, 0);
        tc_arena_free(arena);
    }
}

Test(zone, arcs_that_meet_in_one_point_leave_no_hole) {
    for (int teeth = 3; teeth < 100; teeth += 1 + teeth / 4) {
        tc_ring star = regular_polygon(arena, 2 * teeth, 10);
        for (int i = 0; i < star.count; i += 2)
            star.at[i] = v2_scale(star.at[i], 5);
        tc_rings region = region_of(arena, star);
        CHECK(tc_offset(arena, region, -10, 1).count == 0, "%d", teeth);
        for (int digits = 1; digits < 15; digits++) {
            zone_problem problem = {region, .radius = pow(10, -digits) - 10};
            int count = check(problem, SLACK, 0).count;
            CHECK(digits > 8 ? count <= 1 : count == 1, "%d teeth, 1e-%d", teeth, digits);
        }
    }
}

Test(zone, a_square_gets_four_true_arcs) {
    tc_rings square = region_of(arena, RING({0, 0}, {10, 0}, {10, 10}, {0, 10}));
    tc_contours grown = tc_offset(arena, square, 2, 1), same = tc_offset(arena, square, 0, 1);
    CHECK(grown.count == 1 && grown.at[0].count == 8 && same.count == 1 && same.at[0].count == 4);
    CHECK_NEAR(area_of(grown), 100 + 80 + 4 * TC_HALF_TURN, 1e-12);
    CHECK(area_of(same) == 100);
    tc_contours shrunk = tc_offset(arena, square, -2, 1);
    CHECK(shrunk.count == 1 && shrunk.at[0].count == 4);
    for (int i = 0; i < 4; i++)
        CHECK(fabs(shrunk.at[0].at[i].at.x - 5) == 3 && fabs(shrunk.at[0].at[i].at.y - 5) == 3);
}

/// By the angles that the edges span.
static bool surrounds(tc_ring ring, tc_vec2 point) {
    double angle = 0;
    for (int i = 0; i < ring.count; i++) {
        tc_vec2 a = v2_sub(ring.at[i], point), b = v2_sub(ring_corner(ring, i + 1), point);
        angle += atan2(v2_cross(a, b), v2_dot(a, b));
    }
    return fabs(angle) > TC_HALF_TURN;
}

Test(zone, the_outer_boundary_drops_holes_and_their_islands) {
    int islands = 0;
    for (int trial = 0; trial < 60; trial++) {
        tc_rings region = random_mosaic(arena, rng, 10);
        double delta = uniform(rng, -1, 2);
        tc_contours all = tc_offset(arena, region, delta, 1), wanted = {0};
        tc_rings flat = {0};
        for (int r = 0; r < all.count; r++)
            TC_PUSH(arena, flat, tc_flatten(arena, all.at[r], 0.01));
        for (int r = 0; r < all.count; r++) {
            bool inside = false;
            for (int other = 0; other < all.count; other++)
                inside |= other != r && surrounds(flat.at[other], flat.at[r].at[0]);
            islands += inside && tc_contour_area(all.at[r]) > 0;
            if (!inside)
                TC_PUSH(arena, wanted, all.at[r]);
        }
        tc_contours found = tc_offset_outline(arena, region, delta, 1);
        CHECK(found.count == wanted.count && area_of(found) == area_of(wanted), "%s",
              show((zone_problem){region, .radius = delta}));
        tc_arena_free(arena);
    }
    CHECK(islands > 0);
}

Test(zone, any_number_of_threads_gives_the_same_bytes) {
    tc_rings region = region_of(arena, gear_polygon(arena, 20000, 300));
    for (int delta = -1; delta <= 1; delta += 2) {
        tc_contours alone = tc_offset(arena, region, 0.2 * delta, 1);
        CHECK(alone.count > 0);
        for (int threads = 0; threads < 9; threads += 3) {
            tc_contours shared = tc_offset(arena, region, 0.2 * delta, threads);
            CHECK(shared.count == alone.count);
            for (int r = 0; r < alone.count; r++)
                CHECK(shared.at[r].count == alone.at[r].count &&
                      !memcmp((void *)shared.at[r].at, (void *)alone.at[r].at,
                              (size_t)alone.at[r].count * sizeof(tc_corner)));
        }
    }
}

static bool make_zone(const void *input, tc_error *error) {
    const zone_problem *problem = input;
    tc_arena own = {0};
    int count = problem->tool.count
                    ? tc_minkowski(&own, problem->region, problem->tool).count
                    : tc_offset_outline(&own, problem->region, problem->radius, 3).count;
    CHECK(own.exhausted == (count == 0));
    tc_arena_free(&own);
    return count > 0 || tc_fail(error, TC_ERROR_MEMORY, "out of memory");
}

Test(zone, each_allocation_may_fail) {
    tc_rings mosaic = random_mosaic(arena, rng, 7),
             comb = region_of(arena, comb_polygon(arena, 600));
    zone_problem problems[] = {{mosaic, .radius = 1},
                               {mosaic, .radius = -1},
                               {mosaic, .radius = 0},
                               {mosaic, .tool = random_tool(true)},
                               {comb, .radius = 1}};
    for (int k = 0; k < TC_COUNT(problems); k++) {
        const char *fault = fail_in_turn(make_zone, &problems[k], rng, 200);
        CHECK(!fault, "problem %d: %s", k, fault);
    }
}
