// Holds every struct of release 0.2.0, and passes it to the library or takes it back.
#include <stdio.h>
#include <stdlib.h>
#include <terracut/kit.h>
#include <terracut/outline.h>
#include <terracut/report.h>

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
    SIZE(tc_error), PLACE(tc_error, message);
    SIZE(tc_mesh_options), PLACE(tc_mesh_options, tolerance_mm);
    SIZE(tc_plan_options), PLACE(tc_plan_options, kinds);
    SIZE(tc_shape_options), PLACE(tc_shape_options, axis), PLACE(tc_shape_options, arc_tolerance_mm);
    SIZE(tc_shape_corner), PLACE(tc_shape_corner, bulge);
    SIZE(tc_cut_info), PLACE(tc_cut_info, normal);
    SIZE(tc_piece_info), PLACE(tc_piece_info, transform), PLACE(tc_piece_info, height_mm);
    PLACE(tc_piece_info, support_volume_mm3), PLACE(tc_piece_info, fits), PLACE(tc_piece_info, plate);
    SIZE(tc_kit_file), PLACE(tc_kit_file, bytes), PLACE(tc_kit_file, size);
}

static void print_plan(const tc_plan *plan) {
    printf("%s, support-free %d, normal along the axis %g\n", tc_kind_name(tc_plan_kind(plan)),
           tc_plan_is_support_free(plan), tc_plan_cut(plan, 0)->normal[2] + 0.0);
    const tc_piece_info *piece;
    double volume = 0;
    for (int i = 0; (piece = tc_plan_piece(plan, i)); i++) {
        printf("side %d, fits %d, plate %d\n", tc_plan_side(plan, i, 0), piece->fits, piece->plate);
        volume += piece->volume_mm3;
    }
    printf("volume %.0f\n", volume);
    free(need(tc_plan_json(plan, &error)));
    free(need(tc_plan_svg(plan, &error)));
    free(need(tc_plan_summary(plan, &error)));
}

static void use_plans(const char *path) {
    tc_mesh_options reading = tc_mesh_defaults();
    tc_plan_options planning = tc_plan_defaults();
    reading.units = "mm";
    planning.axis[2] = 1;
    planning.kinds = 1u << TC_COMMON_BASE;
    tc_mesh *mesh = need(tc_mesh_read(path, &reading, &error));
    tc_profile *profile = need(tc_profile_load("fdm", &error));
    printf("set %d\n", tc_profile_set(profile, "overhang_deg", 40, &error));
    tc_plan *plan = need(tc_plan_create(mesh, profile, &planning, &error));
    print_plan(plan);
    free(need(tc_inspect_json(mesh, &planning, &error)));
    tc_kit *kit = need(tc_kit_create(mesh, profile, &planning, 2, &error));
    const tc_kit_file *file;
    for (int i = 0; (file = tc_kit_file_at(kit, i)); i++)
        printf("file %s\n", file->size > 0 ? file->name : "is empty");
    tc_kit_free(kit);
    tc_plan_free(plan);
    tc_profile_free(profile);
    tc_mesh_free(mesh);
    tc_mesh_free(tc_mesh_parse("none", 4, "none.stl", &reading, &error));
    printf("refused as a wrong format %d\n", error.status == TC_ERROR_FORMAT);
}

static void use_shapes(void) {
    const tc_shape_corner square[] = {{0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0}};
    int count = 4;
    tc_shape_options options = tc_shape_defaults();
    tc_shape *shape = need(tc_shape_create(square, &count, 1, &options, &error));
    tc_shape *grown = need(tc_shape_offset(shape, 1, 1, &error));
    const tc_shape_corner *corners = tc_shape_ring(grown, 0, &count);
    printf("corners %d, bulge %.3f\n", count, corners[0].bulge + corners[1].bulge);
    tc_shape_free(grown);
    tc_shape_free(shape);
}

int main(int count, char **words) {
    if (count != 3)
        return 2;
    print_layout();
    use_plans(words[1]);
    use_shapes();
    tc_report *report = need(tc_report_read((const char *[]){words[2]}, 1, &error));
    free(need(tc_report_csv(report, &error)));
    free(need(tc_report_html(report, &error)));
    tc_report_free(report);
    return 0;
}
