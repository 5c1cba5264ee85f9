// terracut inspect
#include "cli/output.h"
#include "cli/planning.h"

static int run(operands parts) {
    if (!check_destination(parts))
        return STATUS_USAGE;
    tc_error error;
    tc_options *options = make_options(0, &error);
    tc_mesh *mesh = options ? tc_mesh_read_with(parts.at[0], options, &error) : NULL;
    tc_options_free(options);
    char *json = mesh ? tc_inspect_json(mesh, &planning.plan, &error) : NULL;
    tc_mesh_free(mesh);
    return deliver(destination.output, json, &error);
}

const command INSPECT_COMMAND = {
    .name = "inspect",
    .summary = "report a part's axis, section and repairs",
    .description =
        "Writes the part's shape, axis and cross-section as JSON, with a warning for each\n"
        "repair. For a mesh that is no solid, the part and the section are null.\n\n" PART_HELP,
    .usage = "PART",
    .needs = PART_NEEDED,
    .least = 1,
    .most = 1,
    .flags = (const flag *const[]){&OUTPUT_FLAG, READING_FLAGS, &THREADS_FLAG, NULL},
    .run = run,
};
