// terracut nest
#include "cli/shapes.h"

static tc_shape *nest(tc_shape *const *shapes, tc_error *error) {
    return tc_shape_nest(shapes[0], shapes[1], error);
}

static int run(operands files) {
    return run_on_shapes(files, nest);
}

const command NEST_COMMAND = {
    .name = "nest",
    .summary = "find a polygon with few corners between two others",
    .description =
        "Writes as JSON a polygon that holds INNER and lies in OUTER, with at most one corner\n"
        "more than the fewest possible. It may touch them. Each shape is one ring.\n\n" SHAPE_HELP
        "Example:\n"
        "  terracut nest shaft.stl bore.json --svg between.svg\n",
    .usage = "INNER OUTER",
    .needs = "two shapes, of which the first lies in the second",
    .least = 2,
    .most = 2,
    .flags = (const flag *const[]){SHAPE_FLAGS, &DXF_FLAG, NULL},
    .run = run,
};
