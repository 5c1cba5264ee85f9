#include "support/asking.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

tc_plan *plan_with(tc_points3 soup, const char *keys, const tc_options *options, tc_error *error) {
    tc_profile *profile = tc_profile_load("fdm", NULL);
    char key[64], value[64];
    for (int used; sscanf(keys, " %63[^=]=%63s%n", key, value, &used) == 2; keys += used)
        if (!tc_profile_set_json(profile, key, value, NULL))
            abort();
    tc_mesh *mesh = mesh_of(soup);
    tc_plan *plan = tc_plan_create_with(mesh, profile, options, error);
    tc_mesh_free(mesh);
    tc_profile_free(profile);
    return plan;
}

double strength_of(const tc_plan *plan, const char *load) {
    tc_strength_info strength;
    return tc_plan_strength(plan, load, &strength) ? strength.ratio : NAN;
}

bool has_warning(const tc_plan *plan, const char *code) {
    tc_warning_info warning;
    for (int i = 0; tc_plan_warning(plan, i, &warning); i++)
        if (strcmp(warning.code, code) == 0)
            return true;
    return false;
}

tc_points3 bar(tc_arena *arena, double width, double depth, double length) {
    double x = width / 2, y = depth / 2;
    return prism(arena, RING({x, y}, {-x, y}, {-x, -y}, {x, -y}), length);
}

tc_points3 rod(tc_arena *arena, double diameter, double length) {
    return prism(arena, regular_polygon(arena, 32, diameter / 2), length);
}
