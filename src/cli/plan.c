// terracut plan
#include "cli/output.h"
#include "cli/planning.h"
#include "terracut/pieces.h"

static const flag HTML_FLAG = {"html",
                               "FILE",
                               "also write a page that shows the plan in 3D",
                               read_word,
                               &destination.html,
                               .expected = "a file name"};

/// There are `pieces` only if the page is wanted.
static int deliver_plan(const tc_plan *plan, const tc_pieces *pieces, const char *input) {
    tc_error error;
    int status = deliver(destination.output, tc_plan_json(plan, &error), &error);
    if (status == STATUS_DONE && destination.svg)
        status = deliver(destination.svg, tc_plan_svg(plan, &error), &error);
    if (status == STATUS_DONE && pieces)
        status = deliver(destination.html, tc_pieces_html(pieces, &error), &error);
    return status == STATUS_DONE ? close_plan(plan, input) : status;
}

static int run(operands parts) {
    if (!check_destination(parts))
        return STATUS_USAGE;
    const char *outputs[] = {destination.output, destination.svg, destination.html};
    for (size_t i = 0; i < sizeof outputs / sizeof *outputs; i++)
        if (outputs[i] && !spares_profiles(outputs[i]))
            return STATUS_USAGE;
    tc_error error;
    job j;
    bool opened = open_job(&j, parts, 0, &error);
    tc_pieces *pieces =
        opened && destination.html ? tc_pieces_create(j.mesh, j.profile, j.options, &error) : NULL;
    tc_plan *plan = opened && !destination.html
                        ? tc_plan_create_with(j.mesh, j.profile, j.options, &error)
                        : NULL;
    close_job(&j);
    int status = plan || pieces
                     ? deliver_plan(plan ? plan : tc_pieces_plan(pieces), pieces, parts.at[0])
                     : report(&error);
    tc_plan_free(plan);
    tc_pieces_free(pieces);
    return status;
}

const command PLAN_COMMAND = {
    .name = "plan",
    .summary = "find the cut and each piece's build orientation",
    .description =
        "Finds the best way to print the part, whole or in pieces, and writes the plan as JSON,\n"
        "with its strength and cost and those of the alternatives. If it needs support, it says\n"
        "what is in the way and what would help.\n\n" PART_HELP "\n"
        "Examples:\n"
        "  terracut plan shaft.stl -o plan.json --html plan.html\n"
        "  terracut plan v-slot.dxf --length 400 --profile my-project.3mf\n"
        "  terracut plan drive-shaft.stl --load torsion --flat 2\n"
        "  terracut plan bar.stl --cut z=120 --up A=0,0,1\n"
        "  terracut plan rail.stl --units in --overhang 30 --require-support-free\n",
    .usage = "PART",
    .needs = PART_NEEDED,
    .least = 1,
    .most = 1,
    .flags = (const flag *const[]){&OUTPUT_FLAG, &SVG_FLAG, &HTML_FLAG, PLANNING_FLAGS, NULL},
    .run = run,
};
