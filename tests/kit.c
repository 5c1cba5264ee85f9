// The kit as a caller of the library sees it. tests/program/split.py looks into its files.
#include "terracut/kit.h"

#include "support/failing.h"
#include "support/suite.h"
#include "write/kit/slicer_settings.h"

#include <string.h>

SUITE(kit);

typedef struct {
    tc_mesh *mesh;
    tc_profile *profile;
} order;

static order shaft_order(void) {
    return (order){mesh_of(prism(arena, regular_polygon(arena, 14, 8), 60)),
                   tc_profile_load("fdm", NULL)};
}

static void free_order(order o) {
    tc_mesh_free(o.mesh);
    tc_profile_free(o.profile);
}

static const tc_kit_file *file_named(const tc_kit *kit, const char *name) {
    for (int i = 0; tc_kit_file_at(kit, i); i++)
        if (strcmp(tc_kit_file_at(kit, i)->name, name) == 0)
            return tc_kit_file_at(kit, i);
    CHECK(false, "there is no %s", name);
}

/// The volume of a piece read back, which must need no repair.
static double volume_in(const tc_kit_file *file) {
    tc_mesh *mesh = tc_mesh_parse(file->bytes, file->size, file->name, NULL, NULL);
    CHECK(mesh && mesh->defect.status == TC_OK && mesh->warnings.count == 0, "%s", file->name);
    double volume = mesh->solid.volume;
    tc_mesh_free(mesh);
    return volume;
}

Test(kit, outlives_its_input_and_its_pieces_make_up_the_part) {
    order o = shaft_order();
    double volume = o.mesh->solid.volume;
    tc_kit *kit = tc_kit_create(o.mesh, o.profile, NULL, 0, NULL);
    free_order(o);
    CHECK(kit && tc_plan_kind(tc_kit_plan(kit)) == TC_COMMON_BASE);
    CHECK(tc_kit_file_at(kit, 0) == file_named(kit, "plan.json"));
    CHECK(tc_kit_file_at(kit, 10) && !tc_kit_file_at(kit, 11) && !tc_kit_file_at(kit, -1));
    CHECK_NEAR(volume_in(file_named(kit, "A.stl")) + volume_in(file_named(kit, "B.stl")), volume,
               1e-5 * volume);
    tc_kit_free(kit);
}

Test(kit, pieces_and_plates_carry_their_marks) {
    static const char PIECE[] = TC_KIT_MARK "pins.stl", PLATE[] = TC_KIT_MARK "plate-1.3mf";
    order o = shaft_order();
    tc_kit *kit = tc_kit_create(o.mesh, o.profile, NULL, 2, NULL);
    const tc_kit_file *plate = file_named(kit, "plate-1.3mf");
    CHECK(memcmp(file_named(kit, "pins.stl")->bytes, PIECE, sizeof PIECE) == 0);
    CHECK(memcmp((const char *)plate->bytes + plate->size - strlen(PLATE), PLATE, strlen(PLATE)) ==
          0);
    tc_kit_free(kit);
    free_order(o);
}

static tc_points3 facets_of(const tc_piece_arrays *mesh) {
    tc_points3 facets = {0};
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++) {
        CHECK(mesh->triangles[i] < mesh->point_count);
        const double *at = &mesh->points[3 * (size_t)mesh->triangles[i]];
        TC_PUSH(arena, facets, (tc_vec3){at[0], at[1], at[2]});
    }
    return facets;
}

Test(kit, the_arrays_are_the_solids_in_the_files) {
    static const char *const NAMES[] = {"A", "B", "pins"}, *const FILES[] = {"A.stl", "B.stl",
                                                                             "pins.stl"};
    order o = shaft_order();
    tc_kit *kit = tc_kit_create(o.mesh, o.profile, NULL, 2, NULL);
    const tc_pieces *pieces = tc_kit_pieces(kit);
    CHECK(!tc_pieces_mesh(pieces, -1) && !tc_pieces_mesh(pieces, TC_COUNT(NAMES)));
    for (int i = 0; i < TC_COUNT(NAMES); i++) {
        const tc_piece_arrays *arrays = tc_pieces_mesh(pieces, i);
        CHECK(strcmp(arrays->name, NAMES[i]) == 0 && arrays->plate == 1 && !arrays->needs_support);
        CHECK(!memchr(arrays->marks, TC_TRIANGLE_SUPPORTED, arrays->triangle_count));
        tc_mesh *solid = mesh_of(facets_of(arrays));
        CHECK(solid->defect.status == TC_OK && solid->warnings.count == 0);
        CHECK_NEAR(solid->solid.volume, volume_in(file_named(kit, FILES[i])), 1e-6);
        tc_mesh_free(solid);
    }
    tc_kit_free(kit);
    free_order(o);
}

Test(kit, the_pieces_alone_give_the_same_page) {
    order o = shaft_order();
    tc_kit *kit = tc_kit_create(o.mesh, o.profile, NULL, 0, NULL);
    tc_pieces *pieces = tc_pieces_create(o.mesh, o.profile, NULL, NULL);
    free_order(o);
    char *page = tc_pieces_html(pieces, NULL);
    const tc_kit_file *file = file_named(kit, "plan.html");
    CHECK(page && strlen(page) == file->size && memcmp(page, file->bytes, file->size) == 0);
    free(page);
    tc_pieces_free(pieces);
    tc_kit_free(kit);
}

/// Whether bridges go unsupported on a piece with a facet of each of these two marks. The first is
/// a ceiling, and the second leans by `degrees` from vertical.
static bool skips_bridges(unsigned char first, unsigned char second, double degrees) {
    tc_vec3 slope = {sin(degrees * TC_DEGREE), 0, cos(degrees * TC_DEGREE)};
    tc_vec3 corners[] = {{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {0, 0, 0}, {0, 1, 0}, slope};
    tc_print_item item = {.marks = (unsigned char[]){first, second},
                          .surface = tc_weld(arena, (tc_points3){.at = corners, .count = 6}),
                          .needs_support = true};
    tc_profile *profile = tc_profile_load("fdm", NULL);
    bool skips = tc_slicing_for(profile, (tc_print_items){.at = &item, .count = 1}).skips_bridges;
    tc_profile_free(profile);
    return skips;
}

Test(kit, bridges_are_skipped_only_where_none_needs_support) {
    CHECK(skips_bridges(TC_FACET_SPANNED, TC_FACET_SUPPORTED, 60));
    CHECK(!skips_bridges(TC_FACET_PLAIN, TC_FACET_SUPPORTED, 60), "there is no bridge to skip");
    CHECK(!skips_bridges(TC_FACET_SPANNED, TC_FACET_SUPPORTED, 88), "a ceiling that is too wide");
    CHECK(!skips_bridges(TC_FACET_SPANNED, TC_FACET_SUPPORTED, 45), "the flank of a keel");
}

Test(kit, bad_input_is_an_error) {
    order o = shaft_order();
    tc_error error;
    CHECK(!tc_kit_create(o.mesh, o.profile, NULL, -1, &error) && error.status == TC_ERROR_ARGUMENT);
    tc_points3 sheet = prism(arena, regular_polygon(arena, 4, 8), 60);
    sheet.count = 3;
    tc_mesh *flat = mesh_of(sheet);
    CHECK(!tc_kit_create(flat, o.profile, NULL, 0, &error) && error.status == TC_ERROR_MESH);
    tc_kit_free(NULL);
    tc_mesh_free(flat);
    free_order(o);
}

static bool make_and_free(const void *input, tc_error *error) {
    const order *o = input;
    tc_kit *kit = tc_kit_create(o->mesh, o->profile, NULL, 2, error);
    tc_kit_free(kit);
    return kit != NULL;
}

Test(kit, lack_of_memory_is_reported) {
    order o = shaft_order();
    const char *fault = fail_in_turn(make_and_free, &o, rng, 150);
    CHECK(!fault, "%s", fault);
    free_order(o);
}
