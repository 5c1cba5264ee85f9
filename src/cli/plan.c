// terracut plan
#include "cli/output.h"
#include "cli/planning.h"

static tc_plan *make_plan(operands parts, tc_error *error) {
    tc_profile *profile = load_profile(parts, error);
    tc_options *options = profile ? make_options(0, error) : NULL;
    tc_mesh *mesh = options ? tc_mesh_read_with(parts.at[0], options, error) : NULL;
    tc_plan *plan = mesh ? tc_plan_create_with(mesh, profile, options, error) : NULL;
    tc_mesh_free(mesh);
    tc_options_free(options);
    tc_profile_free(profile);
    return plan;
}

static int run(operands parts) {
    if (!check_destination(parts))
        return STATUS_USAGE;
    tc_error error;
    tc_plan *plan = make_plan(parts, &error);
    if (!plan)
        return report(&error);
    int status = deliver(destination.output, tc_plan_json(plan, &error), &error);
    if (status == STATUS_DONE && destination.svg)
        status = deliver(destination.svg, tc_plan_svg(plan, &error), &error);
    if (status == STATUS_DONE)
        status = close_plan(plan, parts.at[0]);
    tc_plan_free(plan);
    return status;
}

const command PLAN_COMMAND = {
    .name = "plan",
    .summary = "find the cut and each piece's build orientation",
    .description =
        "Finds a way to print the part lying down with no support, whole or cut once along\n"
        "its length, and writes the plan as JSON. If there is none, the plan has the least\n"
        "support and says what is in the way. PART.stl may be - for standard input.\n\n"
        "Examples:\n"
        "  terracut plan shaft.stl -o plan.json --svg plan.svg\n"
        "  terracut plan rail.stl --units in --overhang 30 --require-support-free\n",
    .usage = "PART.stl",
    .needs = "an STL file, or - for standard input",
    .least = 1,
    .most = 1,
    .flags = (const flag *const[]){&OUTPUT_FLAG, &SVG_FLAG, PLANNING_FLAGS, NULL},
    .run = run,
};
