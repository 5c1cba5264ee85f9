// The files that take a plan to a printer.
#include "terracut/kit.h"

#include "io/words.h"
#include "write/kit/advice.h"
#include "write/kit/plate.h"
#include "write/kit/slicer_settings.h"
#include "write/kit/stl_writer.h"
#include "write/page/pieces.h"
#include "write/plan_json.h"

#include <stdlib.h>
#include <string.h>

struct tc_kit {
    tc_arena arena;
    tc_pieces *pieces;
    char *json, *svg, *html;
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

static void add_plate(tc_kit *kit, int plate) {
    const tc_plan *plan = tc_kit_plan(kit);
    const char *path = plan->inspection.source.file, *slash = strrchr(path, '/');
    tc_text mark = {.arena = &kit->arena};
    tc_print(&mark, TC_KIT_MARK "plate-%d.3mf", plate);
    if (mark.chars)
        add_file(kit, mark.chars + strlen(TC_KIT_MARK),
                 tc_write_plate(&kit->arena, &plan->profile, kit->pieces->items, plate,
                                slash ? slash + 1 : path, mark.chars));
}

static void add_files(tc_kit *kit) {
    tc_print_items items = kit->pieces->items;
    add_file(kit, "plan.json", bytes_of_string(kit->json));
    add_file(kit, "plan.svg", bytes_of_string(kit->svg));
    for (int i = 0; i < items.count; i++)
        add_piece(kit, &items.at[i]);
    for (int plate = 1; plate <= tc_kit_plan(kit)->options.at->plates; plate++)
        add_plate(kit, plate);
    tc_slicing slicing = tc_slicing_for(&tc_kit_plan(kit)->profile, items);
    tc_bytes preset = tc_write_orca_preset(&kit->arena, slicing);
    add_file(kit, "prusaslicer.ini", tc_write_prusa_ini(&kit->arena, slicing));
    add_file(kit, "orcaslicer.json", preset);
    add_file(kit, "bambustudio.json", preset);
    add_file(kit, "curaengine.def.json", tc_write_cura_definition(&kit->arena, slicing));
    add_file(kit, "slicer-settings.txt", tc_write_advice(&kit->arena, slicing, items));
    add_file(kit, "plan.html", bytes_of_string(kit->html));
}

tc_kit *tc_kit_create_with(const tc_mesh *mesh, const tc_profile *profile,
                           const tc_options *options, tc_error *error) {
    tc_kit *kit = calloc(1, sizeof *kit);
    if (!kit) {
        tc_conclude(false, &TC_NO_MEMORY, mesh->source.file, error);
        return NULL;
    }
    kit->pieces = tc_pieces_create(mesh, profile, options, error);
    kit->json = kit->pieces ? tc_prints_json(tc_kit_plan(kit), error) : NULL;
    kit->svg = kit->json ? tc_plan_svg(tc_kit_plan(kit), error) : NULL;
    kit->html = kit->svg ? tc_pieces_html(kit->pieces, error) : NULL;
    if (kit->html)
        add_files(kit);
    if (kit->html && tc_conclude(true, &kit->arena, mesh->source.file, error))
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
    tc_pieces_free(kit->pieces);
    free(kit->json);
    free(kit->svg);
    free(kit->html);
    free(kit);
}

const tc_plan *tc_kit_plan(const tc_kit *kit) {
    return tc_pieces_plan(kit->pieces);
}

const tc_pieces *tc_kit_pieces(const tc_kit *kit) {
    return kit->pieces;
}

const tc_kit_file *tc_kit_file_at(const tc_kit *kit, int index) {
    return index >= 0 && index < kit->files.count ? &kit->files.at[index] : NULL;
}
