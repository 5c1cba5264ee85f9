// Bed fit and plates, against distances between every pair of edges.
#include "printer/bed.h"
#include "geometry/hull.h"
#include "support/suite.h"

SUITE(bed);

static tc_profile desktop(void) {
    tc_profile *loaded = tc_profile_load("fdm", NULL), profile = *loaded;
    tc_profile_free(loaded);
    return profile;
}

static tc_footprint bar(double length, double width, double height) {
    return (tc_footprint){
        tc_hull(arena, RING({7, -3}, {7 + length, -3}, {7 + length, width - 3}, {7, width - 3})),
        .height = height};
}

static void set_outline(tc_profile_outline *outline, tc_ring ring) {
    CHECK(tc_store_outline(arena, ring, "outline", outline, NULL));
}

/// How far the points keep from the edges of a convex ring, inside it.
static double depth_in(tc_ring ring, tc_points2 points) {
    double depth = INFINITY;
    for (int i = 0; i < ring.count; i++)
        for (int k = 0; k < points.count; k++)
            depth = fmin(depth, v2_cross(ring_edge(ring, i), v2_sub(points.at[k], ring.at[i])) /
                                    v2_length(ring_edge(ring, i)));
    return depth;
}

/// The distance between two convex rings, or a little less; not positive if they overlap.
static double gap_between(tc_ring a, tc_ring b) {
    double gap = -INFINITY;
    for (int step = 0; step < 2880; step++) {
        tc_vec2 way = v2_along(step * TC_TURN / 2880);
        gap = fmax(gap, tc_extent(b, way).low - tc_extent(a, way).high);
    }
    return gap;
}

static tc_ring swept_by_head(tc_ring outline, const tc_profile *profile) {
    tc_points2 swept = {0};
    for (int i = 0; i < outline.count; i++)
        for (int k = 0; k < tc_max(1, profile->head_outline_mm.count); k++)
            TC_PUSH(arena, swept, v2_add(outline.at[i], profile->head_outline_mm.at[k]));
    return swept;
}

Test(bed, a_bar_fits_if_it_does_at_any_angle) {
    tc_profile profile = desktop();
    for (int round = 0; round < 200; round++) {
        double length = uniform(rng, 230, 320), width = uniform(rng, 1, 60), room = -INFINITY;
        for (int step = 0; step <= 9000; step++) {
            double c = cos(step * TC_DEGREE / 100), s = sin(step * TC_DEGREE / 100);
            room = fmax(room, fmin(244 - length * c - width * s, 204 - length * s - width * c));
        }
        tc_footprint load = bar(length, width, 10);
        bool holds = tc_bed_holds(arena, &profile, &load);
        CHECK(holds ? room > -0.05 : room < 0.6, "%g by %g", length, width);
    }
    tc_footprint exact = bar(244, 204, 210), high = bar(10, 10, 210.01);
    CHECK(tc_bed_holds(arena, &profile, &exact) && !tc_bed_holds(arena, &profile, &high));
}

static void check_plates(const tc_profile *profile, const tc_footprint *loads, int count) {
    for (int i = 0; i < count; i++) {
        CHECK((loads[i].plate > 0) == tc_bed_holds(arena, profile, &loads[i]));
        tc_ring outline = tc_footprint_outline(arena, &loads[i]);
        CHECK(!loads[i].plate ||
              depth_in(tc_bed_outline(arena, profile), outline) > profile->brim_mm - 1e-3);
        for (int k = 0; k < i; k++) {
            if (!loads[i].plate || loads[k].plate != loads[i].plate)
                continue;
            double gap = gap_between(tc_footprint_outline(arena, &loads[k]),
                                     swept_by_head(outline, profile));
            CHECK(gap > 2 * profile->brim_mm + profile->clearance_mm - 0.02, "a gap of %g", gap);
            CHECK(profile->head_outline_mm.count == 0 ||
                  loads[k].height <= profile->gantry_height_mm);
        }
    }
}

Test(bed, plates_keep_brim_clearance_and_room_for_the_head) {
    int shared = 0;
    for (int round = 0; round < 24; round++) {
        tc_profile profile = desktop();
        profile.gantry_height_mm = 20;
        if (round % 2)
            set_outline(&profile.head_outline_mm, RING({-10, -5}, {35, -15}, {20, 25}, {-10, 10}));
        if (round % 3 == 0)
            set_outline(&profile.bed_outline_mm, regular_polygon(arena, round % 4 ? 24 : 3, 140));
        tc_measure_bed(&profile);
        tc_footprint loads[5];
        for (int i = 0; i < TC_COUNT(loads); i++) {
            loads[i] = bar(uniform(rng, 10, 320), uniform(rng, 4, 50), uniform(rng, 1, 24));
            if (i == 3)
                loads[i].footprint =
                    tc_hull(arena, scaled(arena, random_polygon(arena, rng, 9), 8));
        }
        tc_arrange(arena, &profile, loads, TC_COUNT(loads));
        check_plates(&profile, loads, TC_COUNT(loads));
        shared += loads[0].plate > 0 && loads[0].plate == loads[4].plate;
    }
    CHECK(shared >= 4);
}

Test(bed, two_halves_share_a_plate_if_some_turn_allows) {
    tc_profile profile = desktop();
    tc_footprint straight[] = {bar(200, 20, 10), bar(200, 20, 10)},
                 slanted[] = {bar(262, 20, 10), bar(262, 20, 10)},
                 apart[] = {bar(295, 20, 10), bar(295, 20, 10)};
    tc_arrange(arena, &profile, straight, 2);
    tc_arrange(arena, &profile, slanted, 2);
    tc_arrange(arena, &profile, apart, 2);
    CHECK(straight[1].plate == 1 && straight[0].turn == 0);
    CHECK_NEAR(straight[0].shift.x + 7, 25, 1e-6);
    CHECK_NEAR(straight[0].shift.y + straight[1].shift.y + 14, 210, 1e-6);
    CHECK(slanted[0].plate == 1 && slanted[1].plate == 1 && slanted[0].turn != 0);
    CHECK(apart[0].plate == 1 && apart[1].plate == 2);
}

// With the gap of 11 mm, the bed is a field of 255 by 215 for cells that are 11 larger than a bar.
Test(bed, copies_fill_a_plate_in_rows_and_across_what_is_left) {
    static const struct {
        double length, width;
        int most;
    } CASES[] = {{100, 12, 19}, {60, 60, 9}, {30, 10, 60}, {200, 20, 8}, {295, 20, 1}};
    for (int k = 0; k < TC_COUNT(CASES); k++) {
        tc_profile profile = desktop();
        int count = 2 * CASES[k].most;
        tc_footprint *loads = TC_NEW(arena, tc_footprint, count),
                     one = bar(CASES[k].length, CASES[k].width, 5);
        for (int i = 0; i < count; i++)
            loads[i] = one;
        tc_arrange(arena, &profile, loads, count);
        CHECK(loads[count - 1].plate == 2, "case %d takes %d", k, loads[count - 1].plate);
        check_plates(&profile, loads, tc_min(count, 24));
    }
}

Test(bed, copies_of_several_shapes_keep_their_distance) {
    for (int round = 0; round < 6; round++) {
        tc_profile profile = desktop();
        if (round % 2)
            set_outline(&profile.head_outline_mm, RING({-10, -5}, {35, -15}, {20, 25}, {-10, 10}));
        if (round % 3 == 0)
            set_outline(&profile.bed_outline_mm, regular_polygon(arena, 24, 140));
        tc_measure_bed(&profile);
        tc_footprint loads[24];
        for (int i = 0; i < TC_COUNT(loads); i++)
            loads[i] = i % 8 ? loads[i - 1] : bar(uniform(rng, 10, 150), uniform(rng, 4, 50), 5);
        tc_arrange(arena, &profile, loads, TC_COUNT(loads));
        check_plates(&profile, loads, TC_COUNT(loads));
    }
}

Test(bed, a_bed_without_limits_takes_all_on_one_plate) {
    tc_profile profile = desktop();
    profile.bed_width_mm = profile.bed_depth_mm = INFINITY;
    tc_footprint loads[] = {bar(5000, 20, 10), bar(4000, 900, 10), bar(5, 5, 5)};
    tc_arrange(arena, &profile, loads, 3);
    CHECK(loads[0].plate == 1 && loads[1].plate == 1 && loads[2].plate == 1);
    CHECK_NEAR(loads[0].shift.x + 7, profile.brim_mm, 1e-6);
    check_plates(&profile, loads, 3);
}
