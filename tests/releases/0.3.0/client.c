// Holds every struct that release 0.3.0 added, and passes it to the library or takes it back.
#include <stdio.h>
#include <stdlib.h>
#include <terracut/kit.h>
#include <terracut/pieces.h>

#define SIZE(type) printf("sizeof " #type " %zu\n", sizeof(type))
#define PLACE(type, field) printf("offsetof " #type "." #field " %zu\n", offsetof(type, field))

static tc_error error;

static void *need(void *made) {
    if (!made) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
    return made;
}

static void print_layout(void) {
    SIZE(tc_needs_info), PLACE(tc_needs_info, bridge_mm), PLACE(tc_needs_info, ledge_mm);
    SIZE(tc_pin_info), PLACE(tc_pin_info, across), PLACE(tc_pin_info, pieces);
    SIZE(tc_warning_info), PLACE(tc_warning_info, message);
    SIZE(tc_diagnosis_info), PLACE(tc_diagnosis_info, blocked_by_limits);
    SIZE(tc_obstacle_info), PLACE(tc_obstacle_info, overhang_deg), PLACE(tc_obstacle_info, piece);
    SIZE(tc_piece_arrays), PLACE(tc_piece_arrays, marks), PLACE(tc_piece_arrays, needs_support);
}

static bool note_progress(void *context, double share) {
    *(double *)context = share;
    return true;
}

/// A bar of 20 by 20 by 400 mm, which is too long for the bed.
static tc_mesh *make_bar(const tc_options *options) {
    static const uint32_t TRIANGLES[] = {0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                         2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5};
    double points[8][3];
    for (int i = 0; i < 8; i++)
        for (int k = 0; k < 3; k++)
            points[i][k] = (i >> k & 1) * (k == 2 ? 400 : 20);
    return need(tc_mesh_create(points[0], 8, TRIANGLES, 12, "bar", options, &error));
}

static void print_pieces(const tc_pieces *pieces) {
    const tc_plan *plan = tc_pieces_plan(pieces);
    const tc_piece_arrays *arrays;
    tc_needs_info needs;
    tc_pin_info pin;
    tc_warning_info warning;
    for (int i = 0; (arrays = tc_pieces_mesh(pieces, i)); i++)
        printf("mesh %s, has triangles %d, support %d\n", arrays->name, arrays->triangle_count > 0,
               arrays->needs_support);
    for (int i = 0; tc_plan_piece_needs(plan, i, &needs); i++)
        printf("piece %s, support %d\n", tc_plan_piece_name(plan, i), needs.support);
    for (int i = 0; tc_plan_pin(plan, i, &pin); i++)
        printf("pin %d joins %d and %d\n", i, pin.pieces[0], pin.pieces[1]);
    for (int i = 0; tc_plan_warning(plan, i, &warning); i++)
        printf("warning %s\n", warning.code);
    printf("diagnosis %d, obstacle %d\n", tc_plan_diagnosis(plan, &(tc_diagnosis_info){0}),
           tc_plan_obstacle(plan, 0, &(tc_obstacle_info){0}));
    free(need(tc_pieces_html(pieces, &error)));
}

int main(void) {
    print_layout();
    double share = 0;
    tc_options *options = need(tc_options_create(&error));
    tc_options_set_progress(options, note_progress, &share);
    printf("set %d\n", tc_options_set_pins(options, 2, &error) &&
                           tc_options_set_threads(options, 2, &error) &&
                           tc_options_set_kinds(options, 1u << TC_WHOLE, &error));
    const char KEYS[] = "{\"extends\": \"fdm\", \"bridge_mm\": 7}";
    tc_profile *profile = need(tc_profile_parse(KEYS, sizeof KEYS - 1, "own.json", &error));
    tc_mesh *mesh = make_bar(options);
    printf("bridge %g, bodies %d\n", tc_profile_get(profile, "bridge_mm"), tc_mesh_bodies(mesh));
    tc_kit *kit = need(tc_kit_create_with(mesh, profile, options, &error));
    print_pieces(tc_kit_pieces(kit));
    printf("progress %g\n", share);
    tc_kit_free(kit);
    tc_mesh_free(mesh);
    tc_profile_free(profile);
    tc_options_free(options);
    return 0;
}
