// terracut split
#include "cli/folder.h"
#include "cli/planning.h"

#include <stdio.h>
#include <unistd.h>

static tc_kit *make_kit(operands parts, tc_error *error) {
    tc_profile *profile = load_profile(parts, error);
    tc_options *options = profile ? make_options(exporting.pins, error) : NULL;
    tc_mesh *mesh = options ? tc_mesh_read_with(parts.at[0], options, error) : NULL;
    tc_kit *kit = mesh ? tc_kit_create_with(mesh, profile, options, error) : NULL;
    tc_mesh_free(mesh);
    tc_options_free(options);
    tc_profile_free(profile);
    return kit;
}

static void list_files(const tc_kit *kit) {
    fprintf(stderr, "Wrote into %s:", exporting.out);
    for (int i = 0; tc_kit_file_at(kit, i); i++)
        fprintf(stderr, " %s", tc_kit_file_at(kit, i)->name);
    fputc('\n', stderr);
}

static int run(operands parts) {
    if (!exporting.out) {
        complain("split needs --out DIR");
        return STATUS_USAGE;
    }
    tc_error error;
    tc_kit *kit = make_kit(parts, &error);
    bool written = kit && write_kit(kit, exporting.out, parts.at[0], exporting.force, &error);
    int status = written ? close_plan(tc_kit_plan(kit), parts.at[0]) : report(&error);
    if (written && isatty(STDERR_FILENO))
        list_files(kit);
    tc_kit_free(kit);
    return status;
}

const command SPLIT_COMMAND = {
    .name = "split",
    .summary = "write the pieces, plates and slicer settings",
    .description =
        "Plans the part, and writes into DIR all that is needed to print it: plan.json,\n"
        "plan.svg, an STL for each piece, a 3MF for each plate, and settings for PrusaSlicer,\n"
        "OrcaSlicer, Bambu Studio and CuraEngine. PART.stl may be - for standard input.\n\n"
        "Examples:\n"
        "  terracut split shaft.stl --out shaft --pins 2\n"
        "  terracut split rail.stl --out rail --profile my-printer.ini --force\n",
    .usage = "PART.stl --out DIR",
    .needs = "an STL file, or - for standard input",
    .least = 1,
    .most = 1,
    .flags = (const flag *const[]){EXPORT_FLAGS, PLANNING_FLAGS, NULL},
    .run = run,
};
