// Filament and time, against shapes that can be worked out by hand.
#include "measure/estimate.h"

#include "mesh/mesh.h"
#include "support/suite.h"

SUITE(estimate);

static const tc_vec3 X = {1, 0, 0}, Z = {0, 0, 1};

static tc_profile profile_of(const char *name) {
    tc_profile *loaded = tc_profile_load(name, NULL), copy = *loaded;
    tc_profile_free(loaded);
    return copy;
}

static tc_workload workload_of(tc_points3 soup, tc_vec3 up, double support,
                               const tc_profile *profile) {
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, soup, &motion, rng));
    tc_piece whole = tc_piece_whole(&mesh->solid);
    tc_workload work = tc_workload_of(&whole, turned(&motion, up), support, profile);
    tc_mesh_free(mesh);
    return work;
}

static tc_points3 box(double x, double y, double z) {
    tc_points3 soup = {0};
    add_box(arena, &soup, (tc_vec3){0}, (tc_vec3){x, y, z}, false);
    return soup;
}

static double minutes_of(tc_workload work, const tc_profile *profile) {
    return tc_print_cost_of(&work, NULL, 1, profile).minutes;
}

Test(estimate, a_box_weighs_its_shell_and_its_brim_or_all_of_it) {
    tc_profile p = profile_of("fdm");
    p.infill_fraction = 0;
    double wall = 2 * (0.45 - 0.2 * (1 - TC_HALF_TURN / 4)),
           core = (40 - 2 * wall) * (30 - 2 * wall) * (20 - 1.8);
    double brim = (140 * 3 + TC_HALF_TURN * 9) * 0.2;
    CHECK_NEAR(workload_of(box(40, 30, 20), Z, 0, &p).extruded_mm3, 24000 - core + brim, 60);
    p.infill_fraction = 1;
    tc_workload solid = workload_of(box(40, 30, 20), Z, 0, &p);
    CHECK_NEAR(tc_print_cost_of(&solid, NULL, 1, &p).grams, (24000 + brim) * 1.24e-3, 0.01);
}

Test(estimate, an_open_piece_costs_what_the_closed_one_does) {
    tc_profile p = profile_of("fdm");
    tc_mesh *mesh = mesh_of(box(40, 30, 20));
    tc_piece piece = tc_piece_cut(arena, &mesh->solid, (tc_plane){X, 25});
    for (int i = 0; i < 2; i++) {
        tc_vec3 up = i == 0 ? X : Z;
        tc_workload open = tc_workload_of(&piece, up, 0, &p),
                    closed = workload_of(box(15, 30, 20), up, 0, &p);
        CHECK_NEAR(open.extruded_mm3 / closed.extruded_mm3, 1, 0.002);
        CHECK_NEAR(minutes_of(open, &p) / minutes_of(closed, &p), 1, 0.005);
    }
    tc_mesh_free(mesh);
    tc_workload pins = tc_workload_of_pins(5, 3, 8, &p), pin = workload_of(box(8, 3, 3), Z, 0, &p);
    CHECK_NEAR(pins.extruded_mm3 / pin.extruded_mm3, 5, 0.1);
}

Test(estimate, time_is_length_over_speed_until_acceleration_or_flow_tells) {
    tc_profile p = profile_of("fdm");
    p.outer_wall_mm_s = p.inner_wall_mm_s = p.infill_mm_s = p.solid_mm_s = p.top_mm_s =
        p.first_layer_mm_s = 50;
    p.acceleration_mm_s2 = p.travel_mm_s = INFINITY;
    tc_workload work = workload_of(box(60, 60, 60), Z, 0, &p);
    double steady = work.extruded_mm3 / (0.2 * (0.45 - 0.2 * (1 - TC_HALF_TURN / 4))) / 50 / 60;
    CHECK_NEAR(minutes_of(work, &p), steady, 0.01);
    p.acceleration_mm_s2 = 100; // each stroke of about 50 mm takes half as long again
    CHECK_NEAR(minutes_of(workload_of(box(60, 60, 60), Z, 0, &p), &p) / steady, 1.5, 0.06);
    p.acceleration_mm_s2 = INFINITY;
    p.max_flow_mm3_s = 1;
    CHECK_NEAR(minutes_of(workload_of(box(60, 60, 60), Z, 0, &p), &p), work.extruded_mm3 / 60, 1);
}

Test(estimate, pieces_on_one_plate_share_the_time_that_a_layer_needs_to_cool) {
    tc_profile p = profile_of("fdm");
    p.min_speed_mm_s = 0;
    const tc_workload posts[] = {
        {20, 1, 60, 10, INFINITY}, {50, 1, 60, 10, INFINITY}, {20, 1, 60, 10, INFINITY}};
    CHECK_NEAR(tc_print_cost_of(posts, NULL, 3, &p).minutes, 3 + 250 / 6.0, 1e-9);
    CHECK_NEAR(tc_print_cost_of(posts, (int[]){1, 2, 1}, 3, &p).minutes, 3 + 350 / 6.0, 1e-9);
    p.head_outline_mm.count = 4;
    CHECK_NEAR(tc_print_cost_of(posts, NULL, 3, &p).minutes, 3 + 450 / 6.0, 1e-9);
    CHECK_NEAR(minutes_of((tc_workload){20, 1, 60, 10, 120}, &p), 3, 1e-9); // at the least speed
}

Test(estimate, support_costs_filament_and_time) {
    tc_profile p = profile_of("fdm");
    tc_points3 rod = prism(arena, regular_polygon(arena, 64, 10), 40);
    tc_workload bare = workload_of(rod, X, 0, &p), supported = workload_of(rod, X, 515, &p);
    CHECK_NEAR(supported.extruded_mm3 - bare.extruded_mm3, 434, 60); // as PrusaSlicer has it
    CHECK(supported.rising_seconds > bare.rising_seconds + 100);
}

Test(estimate, resin_is_solid_and_takes_its_layers_times_their_seconds) {
    tc_profile p = profile_of("resin");
    const tc_workload pieces[] = {workload_of(box(40, 30, 20), Z, 0, &p),
                                  workload_of(box(5, 5, 10), Z, 0, &p)};
    tc_print_cost cost = tc_print_cost_of(pieces, NULL, 2, &p);
    CHECK_NEAR(cost.grams, 24.25 * 1.15, 0.001);
    CHECK_NEAR(cost.minutes, 400 * 8 / 60.0, 0.001);
}
