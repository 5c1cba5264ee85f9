// Reading and planning when memory runs out.
#include "support/failing.h"
#include "support/suite.h"

#include <limits.h>

SUITE(memory);

/// Makes every kind of output, and returns whether all of them were made.
static bool run_everything(const void *stl, tc_error *error) {
    tc_bytes bytes = *(const tc_bytes *)stl;
    tc_profile *profile = tc_profile_load("fdm", error);
    tc_mesh *mesh = profile ? tc_mesh_parse(bytes.at, bytes.count, "part.stl", NULL, error) : NULL;
    tc_plan *plan = mesh ? tc_plan_create(mesh, profile, NULL, error) : NULL;
    char *texts[] = {plan ? tc_plan_json(plan, error) : NULL,
                     plan ? tc_plan_svg(plan, error) : NULL,
                     plan ? tc_plan_summary(plan, error) : NULL,
                     plan ? tc_inspect_json(mesh, NULL, error) : NULL};
    bool made = true;
    for (int i = 0; i < TC_COUNT(texts); i++) {
        made &= texts[i] != NULL;
        free(texts[i]);
    }
    tc_plan_free(plan);
    tc_mesh_free(mesh);
    tc_profile_free(profile);
    return made;
}

static void check_failures(tc_bytes stl, int samples) {
    const char *fault = fail_in_turn(run_everything, &stl, rng, samples);
    CHECK(!fault, "%s", fault);
}

Test(memory, a_repaired_part_with_a_split) {
    tc_ring zed =
        RING({2, 12}, {-12, 12}, {-12, 8}, {-2, 8}, {-2, -12}, {12, -12}, {12, -8}, {2, -8});
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{zed, 0}, {zed, 90}, {scaled(arena, zed, 0.9), 100}}, 3);
    soup.count -= 3;
    check_failures(text_stl(arena, soup, "%g"), 100);
}

Test(memory, every_allocation_for_a_plain_bar) {
    check_failures(binary_stl(arena, prism(arena, RING({0, 0}, {9, 0}, {0, 9}), 50)), INT_MAX);
}

Test(memory, a_part_that_needs_support) {
    check_failures(binary_stl(arena, prism(arena, regular_polygon(arena, 8, 0.6), 100)), 60);
}

Test(memory, a_part_in_scarfed_lengths) {
    check_failures(binary_stl(arena, prism(arena, RING({0, 0}, {12, 0}, {0, 12}), 420)), 100);
}

Test(memory, separate_objects) {
    tc_points3 soup = {0};
    add_box(arena, &soup, (tc_vec3){0, 0, 0}, (tc_vec3){10, 10, 50}, false);
    add_box(arena, &soup, (tc_vec3){20, 25, 30}, (tc_vec3){25, 30, 90}, true);
    add_box(arena, &soup, (tc_vec3){-20, 30, 10}, (tc_vec3){-15, 36, 70}, true);
    check_failures(binary_stl(arena, soup), 20);
}
