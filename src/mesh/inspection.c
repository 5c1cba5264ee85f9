#include "mesh/inspection.h"

bool tc_list_axes(tc_arena *arena, const tc_solid *solid, const double axis[3], tc_crew *crew,
                  tc_axes *axes, tc_error *error) {
    tc_vec3 given = {axis[0], axis[1], axis[2]};
    *axes = (tc_axes){.likely = 1};
    if (given.x == 0 && given.y == 0 && given.z == 0)
        *axes = tc_find_axes(arena, solid, crew);
    else if (isnormal(v3_dot(given, given)))
        TC_PUSH(arena, axes->directions, tc_sharpen_axis(solid, given));
    else
        return tc_fail(error, TC_ERROR_ARGUMENT, "the axis is too long, too short or not a number");
    return axes->directions.count > 0;
}

tc_inspection tc_begin_inspection(tc_arena *arena, const tc_mesh *mesh) {
    tc_inspection inspection = {.source = mesh->source,
                                .is_solid = mesh->defect.status == TC_OK,
                                .volume = mesh->solid.volume,
                                .bodies = mesh->solid.bodies,
                                .cavities = mesh->solid.cavities};
    inspection.source.file = tc_valid_utf8(arena, mesh->source.file);
    for (int i = 0; i < mesh->warnings.count; i++)
        TC_PUSH(arena, inspection.warnings, mesh->warnings.at[i]);
    return inspection;
}

void tc_warn_of_axes(tc_arena *arena, tc_inspection *inspection, int axes) {
    if (axes > 1)
        tc_warn(arena, &inspection->warnings, "axis_unclear",
                "%d directions could be the part's axis. Give the axis to settle it.", axes);
}

bool tc_inspect(tc_arena *arena, const tc_mesh *mesh, const double axis[3],
                tc_inspection *inspection, tc_error *error) {
    *inspection = tc_begin_inspection(arena, mesh);
    if (!inspection->is_solid) {
        tc_warn(arena, &inspection->warnings, "not_solid", "This is no solid: %s.",
                mesh->defect.message);
        return true;
    }
    if (inspection->bodies > 1)
        tc_warn(arena, &inspection->warnings, "several_bodies",
                "The file holds %d bodies, which are described together. To inspect one, pick it "
                "with --body N.",
                inspection->bodies);
    tc_crew crew = {.size = mesh->threads};
    tc_axes axes;
    if (!tc_list_axes(arena, &mesh->solid, axis, &crew, &axes, error) || !axes.directions.at)
        return false;
    inspection->part = tc_part_along(arena, &mesh->solid, axes.directions.at[0], &crew);
    tc_warn_of_axes(arena, inspection, axes.likely);
    return !tc_exhausted(arena);
}
