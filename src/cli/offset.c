// terracut offset
#include "cli/shapes.h"

#include <math.h>

static double delta = NAN;
static bool outline;
static int jobs;

static const flag DELTA_FLAG = {"delta",     "MM",   "how far to grow, or to shrink if negative",
                                read_number, &delta, .expected = "a number"};
static const flag OUTLINE_FLAG = {"outline", NULL, "fill the holes: the safety zone", read_switch,
                                  .setting = &outline};
static const flag JOBS_FLAG = {
    "jobs",     "N",   "use N threads; one for each processor if not given",
    read_count, &jobs, .expected = "a whole number"};

static tc_shape *offset(tc_shape *const *shapes, tc_error *error) {
    return outline ? tc_shape_safety_zone(shapes[0], delta, jobs, error)
                   : tc_shape_offset(shapes[0], delta, jobs, error);
}

static int run(operands files) {
    if (!isnan(delta))
        return run_on_shapes(files, offset);
    complain("offset needs --delta");
    return STATUS_USAGE;
}

const command OFFSET_COMMAND = {
    .name = "offset",
    .summary = "grow or shrink a shape by a distance",
    .description =
        "Writes the offset of a shape as JSON: segments and true arcs, with the holes and\n"
        "islands that appear. If the shape shrinks to nothing, there are no rings.\n\n" SHAPE_HELP
        "Examples:\n"
        "  terracut offset shaft.stl --delta 5 --outline --svg zone.svg\n"
        "  terracut offset section.json --delta=-0.4\n",
    .usage = "SHAPE --delta MM",
    .needs = "a shape: a mesh, a DXF or JSON, or - for standard input",
    .least = 1,
    .most = 1,
    .flags =
        (const flag *const[]){&DELTA_FLAG, &OUTLINE_FLAG, &JOBS_FLAG, SHAPE_FLAGS, &DXF_FLAG, NULL},
    .run = run,
};
