// From a soup to a solid: repairs, bodies, cavities and units.
#include "platform/child.h"
#include "support/failing.h"
#include "support/suite.h"

#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

SUITE(repair);

static tc_points3 with_cube(tc_points3 soup, double low, double high, bool inwards) {
    add_box(arena, &soup, (tc_vec3){low, low, low}, (tc_vec3){high, high, high}, inwards);
    return soup;
}

static tc_points3 cube(void) {
    return with_cube((tc_points3){0}, 0, 10, false);
}

static void check_solid(tc_points3 soup, double volume, int bodies, int cavities,
                        const char *warnings) {
    tc_mesh *mesh = mesh_of(soup);
    CHECK(mesh->defect.status == TC_OK, "%s", mesh->defect.message);
    CHECK_NEAR(mesh->solid.volume, volume, 1e-3 * volume);
    CHECK(mesh->solid.bodies == bodies && mesh->solid.cavities == cavities);
    CHECK(mesh->source.triangles == soup.count / 3);
    cr_assert_str_eq(codes_of(arena, mesh->warnings), warnings);
    tc_mesh_free(mesh);
}

static void check_beyond_repair(tc_points3 soup, const char *cause) {
    tc_mesh *mesh = mesh_of(soup);
    tc_profile *profile = tc_profile_load(NULL, NULL);
    tc_error error;
    CHECK(!tc_plan_create(mesh, profile, NULL, &error));
    CHECK(error.status == TC_ERROR_MESH && strstr(error.message, "part.stl: ") &&
              strstr(error.message, cause),
          "%s", error.message);
    tc_profile_free(profile);
    tc_mesh_free(mesh);
}

Test(repair, shells_are_nested_by_place_and_winding) {
    check_solid(cube(), 1000, 1, 0, "");
    check_solid(with_cube((tc_points3){0}, 0, 10, true), 1000, 1, 0, "inside_out ");
    check_solid(with_cube(cube(), 20, 25, true), 1125, 2, 0, "inside_out ");
    check_solid(with_cube(cube(), 2, 8, true), 784, 1, 1, "");
    check_solid(with_cube(with_cube(cube(), 2, 8, true), 4, 6, false), 792, 2, 1, "");
    check_solid(with_cube(with_cube((tc_points3){0}, 0, 10, true), 2, 8, false), 784, 1, 1,
                "inside_out ");
}

Test(repair, a_body_within_the_box_of_another_is_no_cavity) {
    tc_points3 soup = prism(arena, RING({0, 0}, {30, 0}, {30, 5}, {5, 5}, {5, 30}, {0, 30}), 30);
    check_solid(with_cube(soup, 10, 20, true), 275 * 30 + 1000, 2, 0, "inside_out ");
}

Test(repair, bodies_that_touch_are_told_apart) {
    check_solid(with_cube(cube(), 10, 20, false), 2000, 2, 0, "");
    tc_points3 on_edge = cube(), on_face = cube();
    add_box(arena, &on_edge, (tc_vec3){10, 10, 0}, (tc_vec3){20, 20, 10}, false);
    check_solid(on_edge, 2000, 2, 0, "");
    add_box(arena, &on_face, (tc_vec3){0, 0, 10}, (tc_vec3){10, 10, 20}, false);
    check_solid(on_face, 2000, 1, 0, "repeated_facets ");
}

Test(repair, one_wrong_facet_never_turns_a_shell) {
    for (int facet = 0; facet < 24; facet++) {
        tc_points3 soup = with_cube(cube(), 2, 8, true);
        flip_facet(soup, facet);
        check_solid(soup, 784, 1, 1, "facets_reversed ");
    }
}

Test(repair, each_repair_is_a_warning) {
    tc_points3 holed = cube(), cracked = cube(), stray = with_cube(cube(), 20, 30, false),
               pinched = with_cube(cube(), 20, 30, false);
    holed.count -= 3;
    check_solid(holed, 1000, 1, 0, "holes_filled ");
    cracked.at[0].x += 0.002;
    check_solid(cracked, 1000, 1, 0, "gaps_closed ");
    stray.count = pinched.count = 39;
    check_solid(stray, 1000, 1, 0, "loose_sheets ");
    pinched.at[38] = pinched.at[37];
    check_solid(pinched, 1000, 1, 0, "collapsed_facets ");
    check_solid(with_cube(cube(), 0, 10, false), 1000, 1, 0, "repeated_facets ");
}

Test(repair, randomly_damaged_cylinders_come_back_whole) {
    for (int trial = 0; trial < 40; trial++) {
        tc_ring ring = regular_polygon(arena, 24, 10);
        tc_frame motion = random_motion(rng);
        tc_points3 soup = tumbled(arena, subdivided(arena, prism(arena, ring, 50)), &motion, rng);
        soup.count -= 3 * (1 + roll(rng, 2));
        for (int k = 0; k < 10; k++)
            flip_facet(soup, roll(rng, soup.count / 3));
        tc_mesh *mesh = mesh_of(soup);
        CHECK(mesh->defect.status == TC_OK, "%s", mesh->defect.message);
        CHECK_NEAR(mesh->solid.volume / (50 * tc_ring_area(ring)), 1, 0.01);
        tc_mesh_free(mesh);
    }
}

Test(repair, what_is_beyond_repair_says_why) {
    tc_points3 soup = cube();
    soup.count = 3;
    check_beyond_repair(soup, "3 open edges");
    check_beyond_repair(soup, "One is at (5, 5, 0). Close the surface there");
    soup.count = 6;
    check_beyond_repair(soup, "too much of its surface is missing");
    soup.at[1] = soup.at[0];
    soup.count = 3;
    check_beyond_repair(soup, "two equal corners");
    check_beyond_repair(prism(arena, RING({0, 0}, {10, 0}, {0, 10}), 1e-6), "no volume");

    // The projective plane on six points is closed, and has only one side.
    static const int FACETS[] = {0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0, 5, 1,
                                 1, 2, 4, 2, 3, 5, 3, 4, 1, 4, 5, 2, 5, 1, 3};
    soup.count = 0;
    for (int i = 0; i < TC_COUNT(FACETS); i++)
        TC_PUSH(arena, soup, (tc_vec3){FACETS[i], pow(FACETS[i], 2), pow(FACETS[i], 3)});
    check_beyond_repair(soup, "no inside and outside");
}

static enum {
    BEHAVES,
    LOOPS,
    EXITS
} admesh_conduct;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap gives these their names
void __real_stl_fill_holes(void *stl);

void __wrap_stl_fill_holes(void *stl) {
    for (volatile bool looping = admesh_conduct == LOOPS; looping;)
        continue;
    if (admesh_conduct == EXITS)
        _Exit(0);
    __real_stl_fill_holes(stl);
}
// NOLINTEND(bugprone-reserved-identifier)

Test(repair, admesh_cannot_hang_or_end_the_program) {
    tc_points3 square = cube();
    square.count = 6;
    for (admesh_conduct = LOOPS; admesh_conduct <= EXITS; admesh_conduct++)
        check_beyond_repair(square, "too tangled");
}

static void ignore(int number) {
    (void)number;
}

static void tell_of_inheritance(const void *file) {
    struct sigaction action;
    sigaction(SIGUSR1, NULL, &action);
    bool inherited[] = {action.sa_handler != SIG_DFL, fcntl(*(const int *)file, F_GETFD) >= 0,
                        fcntl(STDERR_FILENO, F_GETFD) >= 0};
    tc_child_send(&(tc_child){.channel = STDOUT_FILENO, .patience = 9}, inherited, 3);
}

Test(repair, a_child_has_none_of_the_hosts_handlers_or_files) {
    int file = fcntl(STDERR_FILENO, F_DUPFD, 100);
    bool inherited[] = {true, true, true};
    tc_child child;
    signal(SIGUSR1, ignore);
    CHECK(file >= 0 && tc_child_start(&child, 9, tell_of_inheritance, &file));
    CHECK(tc_child_receive(&child, inherited, 3) && !tc_child_receive(&child, inherited, 1));
    CHECK(!inherited[0] && !inherited[1] && !inherited[2]);
    CHECK(!tc_child_send(&child, inherited, 1), "a send to a child that has ended must only fail");
    tc_child_stop(&child);
    close(file);
}

Test(repair, tangled_soups_end_in_a_solid_or_a_cause) {
    for (int trial = 0; trial < 100; trial++) {
        tc_points3 soup = {0};
        for (int count = 3 * (10 + roll(rng, 40)); soup.count < count;) {
            int point = roll(rng, 12);
            TC_PUSH(arena, soup, (tc_vec3){10 * (point % 2), 10 * (point % 3), 10 * (point % 5)});
        }
        tc_mesh *mesh = mesh_of(soup);
        CHECK(mesh->defect.status == TC_OK ? mesh->warnings.count > 0 && mesh->solid.volume > 0
                                           : mesh->defect.message[0] != 0,
              "volume %g, %d warnings", mesh->solid.volume, mesh->warnings.count);
        tc_mesh_free(mesh);
    }
}

Test(repair, small_parts_are_questioned_and_never_rescaled) {
    tc_ring section = RING({0, 0}, {0.5, 0}, {0.5, 0.5}, {0, 0.5});
    check_solid(prism(arena, section, 6), 1.5, 1, 0, "units ");
    check_solid(prism(arena, scaled(arena, section, 0.04), 0.2), 8e-5, 1, 0, "units ");
    check_solid(prism(arena, scaled(arena, section, 4), 12), 48, 1, 0, "");

    tc_bytes bytes = binary_stl(arena, prism(arena, section, 6));
    tc_mesh *mesh =
        tc_mesh_parse(bytes.at, bytes.count, NULL, &(tc_mesh_options){.units = "in"}, NULL);
    CHECK_NEAR(mesh->solid.volume, 1.5 * pow(25.4, 3), 1e-6);
    CHECK(mesh->warnings.count == 0);
    tc_mesh_free(mesh);
}

Test(repair, bodies_that_overlap_or_rest_on_each_other_are_united) {
    check_solid(with_cube(cube(), 5, 15, false), 1875, 1, 0, "bodies_united ");
    check_solid(with_cube(cube(), 2, 8, false), 1000, 1, 0, "bodies_united ");
    tc_points3 stacked = cube(), parted = cube();
    add_box(arena, &stacked, (tc_vec3){4, 0, 10}, (tc_vec3){6, 10, 20}, false);
    check_solid(stacked, 1200, 1, 0, "bodies_united ");
    add_box(arena, &parted, (tc_vec3){4, 0, 10.01}, (tc_vec3){6, 10, 20.01}, false);
    check_solid(parted, 1200, 2, 0, "");
}

Test(repair, cavities_that_meet_another_shell_are_opened) {
    tc_points3 soup = cube();
    add_box(arena, &soup, (tc_vec3){1, 1, 0}, (tc_vec3){9, 9, 10}, true);
    for (int trial = 0; trial < 10; trial++) {
        tc_frame motion = random_motion(rng);
        check_solid(tumbled(arena, soup, &motion, rng), 360, 1, 0, "cavities_opened ");
    }
    check_solid(with_cube(with_cube(cube(), 1, 6, true), 4, 9, true), 758, 1, 1,
                "cavities_opened ");
}

Test(repair, open_domes_on_a_plate_are_bodies_and_not_loose_sheets) {
    tc_points3 soup = {0};
    add_box(arena, &soup, (tc_vec3){0, 0, -5}, (tc_vec3){100, 100, 0}, false);
    tc_ring rim = regular_polygon(arena, 12, 4);
    for (int dome = 0; dome < 100; dome++) {
        int column = dome % 10, row = dome / 10;
        tc_vec3 tip = {5 + 10 * column, 5 + 10 * row, 1.5};
        for (int i = 0; i < rim.count; i++) {
            for (int k = i; k < i + 2; k++)
                TC_PUSH(arena, soup,
                        (tc_vec3){tip.x + ring_corner(rim, k).x, tip.y + ring_corner(rim, k).y, 0});
            TC_PUSH(arena, soup, tip);
        }
    }
    check_solid(soup, 50000 + 100 * tc_ring_area(rim) / 2, 1, 0, "holes_filled bodies_united ");
}

Test(repair, walls_that_were_meshed_apart_are_sewn) {
    tc_points3 soup = {0};
    for (int half = 0; half < 2; half++) {
        tc_ring ring = regular_polygon(arena, 41 + 10 * half, 10);
        tc_points3 rod = {0};
        add_loft(arena, &rod, (loop[]){{ring, 50 * half}, {ring, 50 * half + 50}}, 2);
        for (const tc_vec3 *p = rod.at; p < TC_END(rod); p += 3)
            for (int k = 0; k < 3 && (p[0].z != 50 || p[1].z != 50 || p[2].z != 50); k++)
                TC_PUSH(arena, soup, p[k]);
    }
    tc_mesh *mesh = mesh_of(soup);
    const char *codes = codes_of(arena, mesh->warnings);
    CHECK(mesh->solid.bodies == 1 && strstr(codes, "gaps_closed") && !strstr(codes, "bodies"), "%s",
          codes);
    CHECK_NEAR(mesh->solid.volume, 31315, 30);
    tc_mesh_free(mesh);
}

Test(repair, an_edge_with_very_many_facets_is_refused) {
    tc_points3 soup = {0};
    for (int i = 0; i < 5000; i++) {
        TC_PUSH(arena, soup, (tc_vec3){0, 0, 0});
        TC_PUSH(arena, soup, (tc_vec3){0, 0, 10});
        TC_PUSH(arena, soup, (tc_vec3){100 * cos(i), 100 * sin(i), 0});
    }
    check_beyond_repair(soup, "5000 facets meet on the edge at (0, 0, 5)");
}

Test(repair, each_allocation_may_fail) {
    tc_points3 soup = subdivided(arena, with_cube((tc_points3){0}, 5, 15, false)), whole = cube();
    soup.count -= 3;
    soup = with_cube(with_cube(soup, 1, 3, true), 5, 15, false);
    soup.count -= 3 * 11;
    for (int i = 0; i < whole.count + 3; i++)
        TC_PUSH(arena, soup, whole.at[i % whole.count]);
    add_box(arena, &soup, (tc_vec3){10, 0, 0}, (tc_vec3){20, 10, 10}, false);
    tc_bytes stl = binary_stl(arena, soup);
    const char *fault = fail_in_turn(read_solid, &stl, rng, 150);
    CHECK(!fault, "%s", fault);
}
