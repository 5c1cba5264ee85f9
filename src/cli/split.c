// terracut split
#include "cli/folder.h"
#include "cli/planning.h"

#include <stdio.h>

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
    job j;
    tc_kit *kit = open_job(&j, parts, exporting.pins, &error)
                      ? tc_kit_create_with(j.mesh, j.profile, j.options, &error)
                      : NULL;
    close_job(&j);
    bool written = kit && write_kit(kit, exporting.out, parts.at[0], exporting.force, &error);
    int status = written ? close_plan(tc_kit_plan(kit), parts.at[0]) : report(&error);
    if (written)
        list_files(kit);
    tc_kit_free(kit);
    return status;
}

const command SPLIT_COMMAND = {
    .name = "split",
    .summary = "write the pieces, plates and slicer settings",
    .description =
        "Plans the part, and writes into DIR all that is needed to print it: plan.json,\n"
        "plan.svg, plan.html, an STL for each piece, a 3MF for each plate, and settings for\n"
        "PrusaSlicer, OrcaSlicer, Bambu Studio and CuraEngine, which slicer-settings.txt "
        "explains.\n\n" PART_HELP "\n"
        "Examples:\n"
        "  terracut split shaft.stl --out shaft --pins 2\n"
        "  terracut split rail.stl --out rail --profile my-printer.ini --force\n",
    .usage = "PART --out DIR",
    .needs = PART_NEEDED,
    .least = 1,
    .most = 1,
    .flags = (const flag *const[]){EXPORT_FLAGS, &DOWEL_FLAG, &COPIES_FLAG, PLANNING_FLAGS, NULL},
    .run = run,
};
