// Holds every struct that release 0.4.0 added, and passes it to the library or takes it back.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <terracut/joints.h>
#include <terracut/pieces.h>

#define SIZE(type) printf("sizeof " #type " %zu\n", sizeof(type))
#define PLACE(type, field) printf("offsetof " #type "." #field " %zu\n", offsetof(type, field))

static tc_error error;

static void require(bool done) {
    if (!done) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

static void *need(void *made) {
    require(made != NULL);
    return made;
}

static void print_layout(void) {
    SIZE(tc_estimate_info), PLACE(tc_estimate_info, handwork_minutes);
    SIZE(tc_strength_info), PLACE(tc_strength_info, limited_by), PLACE(tc_strength_info, point);
    SIZE(tc_remedy_info), PLACE(tc_remedy_info, flags), PLACE(tc_remedy_info, pieces);
    SIZE(tc_lap_info), PLACE(tc_lap_info, depth_mm), PLACE(tc_lap_info, clearance_mm);
    SIZE(tc_gluing_info), PLACE(tc_gluing_info, pieces), PLACE(tc_gluing_info, counts);
}

/// A bar of 20 by 20 by 200 mm, along z.
static tc_mesh *make_bar(const tc_options *options) {
    static const uint32_t TRIANGLES[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                         2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};
    double points[8][3];
    for (int i = 0; i < 8; i++)
        for (int k = 0; k < 3; k++)
            points[i][k] = (i >> k & 1) * (k == 2 ? 200 : 20);
    return need(tc_mesh_create(points[0], 8, TRIANGLES, 12, "bar", options, &error));
}

static void print_plan(const tc_plan *plan) {
    tc_estimate_info estimate = tc_plan_estimate(plan);
    tc_strength_info strength;
    tc_lap_info lap;
    tc_gluing_info step;
    printf("filament %d, handwork %d\n", estimate.filament_g > 0, estimate.handwork_minutes > 0);
    require(tc_plan_strength(plan, "tension", &strength));
    printf("weaker than solid %d, limited %d\n", strength.ratio < 1, strength.limited_by != NULL);
    printf("joint %s, discards %d\n", tc_joint_name(tc_plan_joint(plan, 0)),
           tc_plan_discards(plan, 0));
    if (tc_plan_lap(plan, 0, &lap))
        printf("lap stands beyond its depth %d\n", lap.height_mm >= lap.depth_mm);
    for (int i = 0; tc_plan_gluing(plan, i, &step); i++)
        printf("step %d closes cut %d, with %d and %d\n", i, step.cut, step.counts[0],
               step.counts[1]);
    printf("dowels %d, second set %d, remedy %d\n", tc_plan_has_dowels(plan),
           tc_plan_copy(plan, 0, 1, &(tc_piece_info){0}),
           tc_plan_remedy(plan, 0, &(tc_remedy_info){0}));
    printf("label %d, reason %d\n", tc_plan_label(plan) != NULL, tc_plan_reason(plan) != NULL);
}

/// Plans the bar as two standing lengths, and returns the plan as JSON.
static char *plan_given(const tc_mesh *mesh, const tc_profile *profile) {
    const double MIDDLE[] = {0, 0, 100}, UP[] = {0, 0, 1};
    tc_options *options = need(tc_options_create(&error));
    tc_options_require_support_free(options, true);
    require(tc_options_add_cut(options, MIDDLE, UP, &error) &&
            tc_options_set_up(options, "A", UP, &error) &&
            tc_options_set_up(options, "B", UP, &error) &&
            tc_options_keep_clear(options, 'z', 0, 10, &error) &&
            tc_options_set_copies(options, 2, &error));
    tc_pieces *pieces = need(tc_pieces_create(mesh, profile, options, &error));
    print_plan(tc_pieces_plan(pieces));
    char *json = need(tc_plan_json(tc_pieces_plan(pieces), &error));
    tc_pieces_free(pieces);
    tc_options_free(options);
    return json;
}

int main(void) {
    print_layout();
    tc_options *options = need(tc_options_create(&error));
    tc_profile *profile = need(tc_profile_parse("{}", 2, "own.json", &error));
    tc_mesh *mesh = make_bar(options);
    require(tc_profile_set_goal(profile, "strength", &error) &&
            tc_profile_set_load(profile, "torsion", &error) &&
            tc_profile_set_material(profile, "petg", &error) &&
            tc_profile_set_flat(profile, 1, &error));
    char *json = plan_given(mesh, profile);
    tc_options_set_comparing(options, false);
    require(tc_profile_set_joint(profile, "butt", &error) &&
            tc_options_follow_bytes(options, json, strlen(json), "plan.json", &error) &&
            tc_options_set_option(options, 0, &error) && tc_options_set_pins(options, 2, &error) &&
            tc_options_set_dowel(options, 3, 8, &error));
    tc_pieces *pieces = need(tc_pieces_create(mesh, profile, options, &error));
    print_plan(tc_pieces_plan(pieces));
    tc_pieces_free(pieces);
    free(json);
    tc_mesh_free(mesh);
    tc_profile_free(profile);
    tc_options_free(options);
    return 0;
}
