// terracut minkowski
#include "cli/shapes.h"

static tc_shape *sum(tc_shape *const *shapes, tc_error *error) {
    return tc_shape_minkowski(shapes[0], shapes[1], error);
}

static int run(operands files) {
    return run_on_shapes(files, sum);
}

const command MINKOWSKI_COMMAND = {
    .name = "minkowski",
    .summary = "add a convex tool to a shape",
    .description =
        "Writes the Minkowski sum as JSON, with its holes: all that the convex shape covers\n"
        "while its origin moves over SHAPE.\n\n" SHAPE_HELP "Example:\n"
        "  terracut minkowski rail.stl print-head.json --svg room.svg\n",
    .usage = "SHAPE CONVEX",
    .needs = "two shapes, of which the second is convex",
    .least = 2,
    .most = 2,
    .flags = (const flag *const[]){SHAPE_FLAGS, &DXF_FLAG, NULL},
    .run = run,
};
