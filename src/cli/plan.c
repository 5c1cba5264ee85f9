// terracut plan
#include "cli/cli.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static tc_plan *make_plan(const request *req, tc_error *error) {
    tc_profile *profile = tc_profile_load(req->profile, error);
    bool ready = profile && (!(req->given & FLAG_OVERHANG) ||
                             tc_profile_set(profile, "overhang_deg", req->overhang_deg, error));
    tc_mesh *mesh = ready ? tc_mesh_read(req->input, &req->mesh, error) : NULL;
    tc_plan *plan = mesh ? tc_plan_create(mesh, profile, &req->plan, error) : NULL;
    tc_mesh_free(mesh);
    tc_profile_free(profile);
    return plan;
}

static int run(const request *req) {
    tc_error error;
    tc_plan *plan = make_plan(req, &error);
    if (!plan)
        return report(&error);
    int status = deliver(req->output, tc_plan_json(plan, &error), &error);
    if (status == STATUS_DONE && req->svg)
        status = deliver(req->svg, tc_plan_svg(plan, &error), &error);
    char *summary =
        status == STATUS_DONE && isatty(STDERR_FILENO) ? tc_plan_summary(plan, NULL) : NULL;
    if (summary)
        fputs(summary, stderr);
    free(summary);
    if (status == STATUS_DONE && (req->given & FLAG_REQUIRE_SUPPORT_FREE) &&
        !tc_plan_is_support_free(plan)) {
        complain("%s: the plan needs support", req->input);
        status = STATUS_NEEDS_SUPPORT;
    }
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
    .flags = FLAG_OUTPUT | FLAG_SVG | FLAG_PROFILE | FLAG_OVERHANG | FLAG_UNITS | FLAG_AXIS |
             FLAG_TOLERANCE | FLAG_KIND | FLAG_REQUIRE_SUPPORT_FREE | FLAG_HELP,
    .run = run,
};
