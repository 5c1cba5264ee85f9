#include "cli/shapes.h"

#include <string.h>

static double arc_tolerance_mm; ///< 0 for the library's default

const flag ARC_TOLERANCE_FLAG = {"arc-tolerance",
                                 "MM",
                                 "how closely to follow the input's arcs; 0.001 if not given",
                                 read_positive,
                                 &arc_tolerance_mm,
                                 .expected = "a positive number"};

const flag DXF_FLAG = {
    "dxf",     "FILE",           "also write the result as a DXF, with true arcs",
    read_word, &destination.dxf, .expected = "a file name"};

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

int read_shapes(operands files, tc_shape **shapes) {
    if (!check_destination(files))
        return STATUS_USAGE;
    if (files.count == 2 && is_standard(files.at[0]) && is_standard(files.at[1])) {
        complain("the two shapes cannot both come from standard input");
        return STATUS_USAGE;
    }
    tc_shape_options options = tc_shape_defaults();
    options.units = planning.units;
    memcpy(options.axis, planning.plan.axis, sizeof options.axis);
    if (arc_tolerance_mm > 0)
        options.arc_tolerance_mm = arc_tolerance_mm;
    for (int i = 0; i < files.count; i++) {
        tc_error error;
        shapes[i] = tc_shape_read(files.at[i], &options, &error);
        if (!shapes[i])
            return report(&error);
        for (int k = 0; tc_shape_warning(shapes[i], k); k++)
            complain("%s: warning: %s", is_standard(files.at[i]) ? "standard input" : files.at[i],
                     tc_shape_warning(shapes[i], k));
    }
    return STATUS_DONE;
}

int run_on_shapes(operands files, shape_operation *operation) {
    tc_shape *shapes[2] = {NULL, NULL};
    tc_error error;
    int status = read_shapes(files, shapes);
    tc_shape *result = status == STATUS_DONE ? operation(shapes, &error) : NULL;
    tc_shape_free(shapes[0]);
    tc_shape_free(shapes[1]);
    if (!result)
        return status == STATUS_DONE ? report(&error) : status;
    status = deliver(destination.output, tc_shape_json(result, &error), &error);
    if (status == STATUS_DONE && destination.svg)
        status = deliver(destination.svg, tc_shape_svg(result, &error), &error);
    if (status == STATUS_DONE && destination.dxf)
        status = deliver(destination.dxf, tc_shape_dxf(result, &error), &error);
    tc_shape_free(result);
    return status;
}
