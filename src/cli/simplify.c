// terracut simplify
#include "cli/shapes.h"

static double tolerance;

static const flag BAND_FLAG = {
    "tolerance",   "MM",       "how far the result may stray from the shape",
    read_positive, &tolerance, .expected = "a positive number"};

static tc_shape *simplify(tc_shape *const *shapes, tc_error *error) {
    return tc_shape_simplify(shapes[0], tolerance, error);
}

static int run(operands files) {
    if (tolerance > 0)
        return run_on_shapes(files, simplify);
    complain("simplify needs --tolerance");
    return STATUS_USAGE;
}

const command SIMPLIFY_COMMAND = {
    .name = "simplify",
    .summary = "redraw a shape with few corners, within a tolerance",
    .description =
        "Writes as JSON a polygon with few corners for each ring of the shape, within the\n"
        "tolerance on either side of it. No wall, gap, hole or island is lost.\n\n" SHAPE_HELP
        "Example:\n"
        "  terracut simplify shaft.stl --tolerance 0.1 --svg simple.svg\n",
    .usage = "SHAPE --tolerance MM",
    .needs = "a shape: a mesh, a DXF or JSON, or - for standard input",
    .least = 1,
    .most = 1,
    .flags = (const flag *const[]){&BAND_FLAG, SHAPE_FLAGS, &DXF_FLAG, NULL},
    .run = run,
};
