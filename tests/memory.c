// Fails the library's allocations in turn. Each failure must be reported, and must leak nothing.
#include "support/suite.h"

SUITE(memory);

static long countdown = -1; ///< allocations until the one that fails

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap gives these their names
void *__real_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
    return countdown >= 0 && countdown-- == 0 ? NULL : __real_calloc(count, size);
}
// NOLINTEND(bugprone-reserved-identifier)

/// Makes every kind of output, and returns whether all of them were made.
static bool run_everything(tc_bytes bytes, tc_error *error) {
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

/// Tries each of the first allocations and of the last, and `samples` of those between.
static void fail_in_turn(tc_bytes bytes, int samples) {
    enum {
        PLENTY = 1 << 30,
        FIRST = 150,
        LAST = 30
    };
    tc_error error;
    countdown = PLENTY;
    CHECK(run_everything(bytes, &error), "%s", error.message);
    int total = (int)(PLENTY - countdown);
    for (int k = 0; k < FIRST + LAST + samples; k++) {
        long failing = countdown = k < FIRST          ? k
                                   : k < FIRST + LAST ? total - 1 - (k - FIRST)
                                                      : roll(rng, total);
        bool made = run_everything(bytes, &error);
        countdown = -1;
        CHECK(!made && error.status == TC_ERROR_MEMORY, "allocation %ld of %d", failing, total);
    }
}

Test(memory, a_repaired_part_with_a_split) {
    tc_ring zed =
        RING({2, 12}, {-12, 12}, {-12, 8}, {-2, 8}, {-2, -12}, {12, -12}, {12, -8}, {2, -8});
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{zed, 0}, {zed, 90}, {scaled(arena, zed, 0.9), 100}}, 3);
    soup.count -= 3;
    fail_in_turn(text_stl(arena, soup, "%g"), 100);
}

Test(memory, a_part_that_needs_support) {
    tc_points3 soup = {0};
    add_box(arena, &soup, (tc_vec3){0, 0, 0}, (tc_vec3){10, 10, 50}, false);
    add_box(arena, &soup, (tc_vec3){20, 25, 30}, (tc_vec3){25, 30, 90}, true);
    add_box(arena, &soup, (tc_vec3){-20, 30, 10}, (tc_vec3){-15, 36, 70}, true);
    fail_in_turn(binary_stl(arena, soup), 20);
}
