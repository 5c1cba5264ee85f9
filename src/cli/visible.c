// terracut visible
#include "cli/shapes.h"

#include <math.h>

static double eye[2] = {NAN, NAN};

static bool read_point(const char *text, void *setting) {
    return parse_numbers(text, setting, 2);
}

static const flag FROM_FLAG = {"from",     "X,Y", "also write the rings of what this point sees",
                               read_point, eye,   .expected = "two numbers, as X,Y"};

static int run(operands files) {
    tc_shape *shape = NULL;
    int status = read_shapes(files, &shape);
    if (status != STATUS_DONE)
        return status;
    tc_error error;
    tc_visibility *visibility = tc_visibility_create(shape, isnan(eye[0]) ? NULL : eye, &error);
    tc_shape_free(shape);
    if (!visibility)
        return report(&error);
    status = deliver(destination.output, tc_visibility_json(visibility, &error), &error);
    if (status == STATUS_DONE && destination.svg)
        status = deliver(destination.svg, tc_visibility_svg(visibility, &error), &error);
    tc_visibility_free(visibility);
    return status;
}

const command VISIBLE_COMMAND = {
    .name = "visible",
    .summary = "find the edges and the points that see all of a shape",
    .description =
        "Writes as JSON the edges from which all of the shape is weakly visible, and its\n"
        "kernel: the points that see all of it. If there are none, three edges witness that.\n"
        "The shape is one ring, and edge i runs from its corner i to corner i + 1.\n\n" SHAPE_HELP
        "Examples:\n"
        "  terracut visible slot.json --svg slot.svg\n"
        "  terracut visible rail.stl --from 0,2.5\n",
    .usage = "SHAPE",
    .needs = "a shape: a mesh, a DXF or JSON, or - for standard input",
    .least = 1,
    .most = 1,
    .flags = (const flag *const[]){&FROM_FLAG, SHAPE_FLAGS, NULL},
    .run = run,
};
