// terracut inspect
#include "cli/cli.h"

static int run(const request *req) {
    tc_error error;
    tc_mesh *mesh = tc_mesh_read(req->input, &req->mesh, &error);
    char *json = mesh ? tc_inspect_json(mesh, &req->plan, &error) : NULL;
    tc_mesh_free(mesh);
    return deliver(req->output, json, &error);
}

const command INSPECT_COMMAND = {
    .name = "inspect",
    .summary = "report a part's axis, section and repairs",
    .description =
        "Writes the part's shape, axis and cross-section as JSON, with a warning for each\n"
        "repair. For a mesh that is no solid, the part and the section are null.\n"
        "PART.stl may be - for standard input.\n",
    .flags = FLAG_OUTPUT | FLAG_UNITS | FLAG_AXIS | FLAG_TOLERANCE | FLAG_HELP,
    .run = run,
};
