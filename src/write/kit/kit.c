// The files that take a plan to a printer.
#include "terracut/kit.h"

#include "write/kit/plate.h"
#include "write/kit/slicer_settings.h"
#include "write/kit/stl_writer.h"
#include "write/plan_json.h"

#include <stdlib.h>
#include <string.h>

struct tc_kit {
    tc_arena arena;
    tc_plan *plan;
    char *json, *svg;
    TC_LIST(tc_kit_file) files;
};

static void add_file(tc_kit *kit, const char *name, tc_bytes bytes) {
    TC_PUSH(&kit->arena, kit->files, (tc_kit_file){name, bytes.at, bytes.count});
}

static void add_piece(tc_kit *kit, const tc_print_item *item) {
    tc_text mark = {.arena = &kit->arena};
    tc_print(&mark, TC_KIT_MARK "%s.stl", item->name);
    if (mark.chars)
        add_file(kit, mark.chars + strlen(TC_KIT_MARK),
                 tc_write_stl(&kit->arena, &item->surface, mark.chars));
}

static void add_plate(tc_kit *kit, tc_print_items items, int plate) {
    const char *path = kit->plan->inspection.source.file, *slash = strrchr(path, '/');
    tc_text mark = {.arena = &kit->arena};
    tc_print(&mark, TC_KIT_MARK "plate-%d.3mf", plate);
    if (mark.chars)
        add_file(kit, mark.chars + strlen(TC_KIT_MARK),
                 tc_write_plate(&kit->arena, &kit->plan->profile, items, plate,
                                slash ? slash + 1 : path, mark.chars));
}

static void add_files(tc_kit *kit, tc_print_items items) {
    add_file(kit, "plan.json", string_bytes(kit->json));
    add_file(kit, "plan.svg", string_bytes(kit->svg));
    for (int i = 0; i < items.count; i++)
        add_piece(kit, &items.at[i]);
    for (int plate = 1; plate <= kit->plan->options.at->plates; plate++)
        add_plate(kit, items, plate);
    tc_slicing slicing = tc_slicing_for(&kit->plan->profile, items);
    tc_bytes preset = tc_write_orca_preset(&kit->arena, slicing);
    add_file(kit, "prusaslicer.ini", tc_write_prusa_ini(&kit->arena, slicing));
    add_file(kit, "orcaslicer.json", preset);
    add_file(kit, "bambustudio.json", preset);
    add_file(kit, "curaengine.def.json", tc_write_cura_definition(&kit->arena, slicing));
}

tc_kit *tc_kit_create_with(const tc_mesh *mesh, const tc_profile *profile,
                           const tc_options *options, tc_error *error) {
    tc_kit *kit = calloc(1, sizeof *kit);
    if (!kit) {
        tc_conclude(false, &TC_NO_MEMORY, mesh->source.file, error);
        return NULL;
    }
    tc_arena meshes = {0};
    tc_print_items items = {0};
    kit->plan = tc_plan_prints(&meshes, mesh, profile, options, &items, error);
    kit->json = kit->plan ? tc_prints_json(kit->plan, error) : NULL;
    kit->svg = kit->json ? tc_plan_svg(kit->plan, error) : NULL;
    if (kit->svg)
        add_files(kit, items);
    tc_arena_free(&meshes);
    if (kit->svg && tc_conclude(true, &kit->arena, mesh->source.file, error))
        return kit;
    tc_kit_free(kit);
    return NULL;
}

tc_kit *tc_kit_create(const tc_mesh *mesh, const tc_profile *profile,
                      const tc_plan_options *options, int pins, tc_error *error) {
    tc_options wide = tc_widen_options(options);
    wide.pins = pins;
    return tc_kit_create_with(mesh, profile, &wide, error);
}

void tc_kit_free(tc_kit *kit) {
    if (!kit)
        return;
    tc_arena_free(&kit->arena);
    tc_plan_free(kit->plan);
    free(kit->json);
    free(kit->svg);
    free(kit);
}

const tc_plan *tc_kit_plan(const tc_kit *kit) {
    return kit->plan;
}

const tc_kit_file *tc_kit_file_at(const tc_kit *kit, int index) {
    return index >= 0 && index < kit->files.count ? &kit->files.at[index] : NULL;
}
