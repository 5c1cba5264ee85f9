#include "write/plan_json.h"

#include "io/json_text.h"
#include "read/profile_file.h"

#include <stdio.h>

enum {
    FORMAT_VERSION = 1,
    LEEWAY_PLACES = 2
};

static void add_text(tc_json *json, cJSON *object, const char *key, const char *text) {
    tc_json_add(json, object, key, cJSON_CreateString(text));
}

static void add_number(tc_json *json, cJSON *object, const char *key, double value, int places) {
    tc_json_add(json, object, key,
                isfinite(value) ? tc_json_number(value, places) : cJSON_CreateNull());
}

static cJSON *add_object(tc_json *json, cJSON *parent, const char *key) {
    return tc_json_add(json, parent, key, cJSON_CreateObject());
}

static cJSON *add_array(tc_json *json, cJSON *parent, const char *key) {
    return tc_json_add(json, parent, key, cJSON_CreateArray());
}

static void add_piece_name(tc_json *json, cJSON *object, const char *key, int piece) {
    add_text(json, object, key, (char[]){(char)('A' + piece), 0});
}

static cJSON *begin(tc_json *json, const char *format, const tc_source *source) {
    json->length_places = tc_max(6, 1 - (int)floor(log10(source->tolerance)));
    cJSON *root = cJSON_CreateObject();
    add_text(json, root, "format", format);
    add_number(json, root, "version", FORMAT_VERSION, 0);
    cJSON *object = add_object(json, root, "source");
    add_text(json, object, "file", source->file);
    add_number(json, object, "triangles", source->triangles, 0);
    add_text(json, object, "units", source->units);
    if (source->body > 0)
        add_number(json, object, "body", source->body, 0);
    tc_json_add(json, object, "tolerance_mm", tc_json_amount(source->tolerance));
    return root;
}

static void add_section(tc_json *json, cJSON *root, const tc_part *part) {
    const tc_section *section = part->sections.at;
    cJSON *object = add_object(json, root, "section");
    tc_json_add(json, object, "origin",
                tc_json_vec3(json, v3_step(part->frame.origin, part->frame.w, section->level),
                             json->length_places));
    tc_json_add(json, object, "u", tc_json_vec3(json, part->frame.u, TC_UNIT_PLACES));
    tc_json_add(json, object, "v", tc_json_vec3(json, part->frame.v, TC_UNIT_PLACES));
    cJSON *rings = add_array(json, object, "rings");
    for (int r = 0; r < section->rings.count; r++)
        tc_json_add(json, rings, NULL, tc_json_points(json, section->rings.at[r]));
}

static void add_part(tc_json *json, cJSON *root, const tc_inspection *inspection) {
    static const char *const SHAPES[] = {
        [TC_PRISM] = "prism", [TC_SCALED] = "scaled", [TC_VARYING] = "varying"};
    if (!inspection->is_solid) {
        tc_json_add(json, root, "part", cJSON_CreateNull());
        tc_json_add(json, root, "section", cJSON_CreateNull());
        return;
    }
    cJSON *object = add_object(json, root, "part");
    add_text(json, object, "shape", SHAPES[inspection->part.shape]);
    tc_json_add(json, object, "axis", tc_json_vec3(json, inspection->part.frame.w, TC_UNIT_PLACES));
    add_number(json, object, "length_mm", inspection->part.length, json->length_places);
    tc_json_add(json, object, "volume_mm3", tc_json_amount(inspection->volume));
    add_number(json, object, "bodies", inspection->bodies, 0);
    add_number(json, object, "cavities", inspection->cavities, 0);
    add_section(json, root, &inspection->part);
}

static void add_piece(tc_json *json, cJSON *object, const tc_plan *plan,
                      const tc_piece_info *piece) {
    tc_json_add(json, object, "build_direction",
                tc_json_numbers(json, piece->build_direction, 3, TC_UNIT_PLACES));
    cJSON *rows = add_array(json, object, "transform");
    for (int i = 0; i < 4; i++) {
        cJSON *row = tc_json_add(json, rows, NULL,
                                 tc_json_numbers(json, piece->transform[i], 3, TC_UNIT_PLACES));
        add_number(json, row, NULL, piece->transform[i][3], json->length_places);
    }
    add_number(json, object, "height_mm", piece->height_mm, json->length_places);
    add_number(json, object, "layers", tc_layer_count(plan, piece->height_mm), 0);
    tc_json_add(json, object, "volume_mm3", tc_json_amount(piece->volume_mm3));
    add_number(json, object, "overhang_deg", piece->overhang_deg, TC_ANGLE_PLACES);
    tc_json_add(json, object, "support_volume_mm3", tc_json_amount(piece->support_volume_mm3));
    tc_json_add(json, object, "fits", cJSON_CreateBool(piece->fits));
}

/// A keel is a tip that has a length.
static void add_overhang(tc_json *json, cJSON *object, const tc_overhang *overhang) {
    add_text(json, object, "type", overhang->kind == TC_STEEP ? "overhang" : "hanging_tip");
    tc_json_add(json, object, "point",
                tc_json_vec3(json, overhang_point(overhang), json->length_places));
    tc_json_add(json, object, "area_mm2", tc_json_amount(overhang->area));
    add_number(json, object, "length_mm", overhang_length(overhang), json->length_places);
    add_number(json, object, "overhang_deg", asin(overhang->sine) / TC_DEGREE, TC_ANGLE_PLACES);
}

static void add_needs(tc_json *json, cJSON *object, const tc_outcome *outcome) {
    tc_json_add(json, object, "support_free", cJSON_CreateBool(outcome->support_free));
    cJSON *unsupported = add_object(json, object, "unsupported");
    add_number(json, unsupported, "bridge_mm", outcome->leeway.bridge, LEEWAY_PLACES);
    add_number(json, unsupported, "bore_mm", outcome->leeway.bore, LEEWAY_PLACES);
    add_number(json, unsupported, "ledge_mm", outcome->leeway.ledge, LEEWAY_PLACES);
    if (outcome->worst.supported)
        add_overhang(json, add_object(json, object, "obstacle"), &outcome->worst);
}

/// Each cut is glued after those that divide its sides.
static void add_gluing(tc_json *json, cJSON *steps, const tc_parts_list *parts) {
    for (int cut = parts->cuts.count - 1; cut >= 0; cut--) {
        cJSON *step = add_object(json, steps, NULL);
        add_number(json, step, "cut", cut, 0);
        cJSON *sides = add_array(json, step, "pieces");
        for (int side = 0; side < 2; side++) {
            cJSON *names = add_array(json, sides, NULL);
            tc_run run = parts->cuts.at[cut].sides[side];
            for (int i = run.first; i < run.end; i++)
                add_text(json, names, NULL, parts->pieces.at[i].name);
        }
    }
}

/// Where a piece or the loose pins are printed.
static void add_whereabouts(tc_json *json, cJSON *object, const tc_listed_piece *item,
                            bool with_file) {
    add_number(json, object, "plate", item->info.fits ? (double)item->info.plate : NAN, 0);
    char file[sizeof item->name + 4];
    snprintf(file, sizeof file, "%s.stl", item->name);
    if (with_file)
        add_text(json, object, "file", file);
}

static void add_pins(tc_json *json, cJSON *object, const tc_placed_option *placed) {
    tc_pin_size size = placed->pins.size;
    add_text(json, object, "section", "square");
    add_number(json, object, "width_mm", size.width, json->length_places);
    add_number(json, object, "length_mm", 2 * size.depth, json->length_places);
    add_whereabouts(json, object, &placed->loose_pins, true);
    cJSON *sites = add_array(json, object, "sites");
    for (int i = 0; i < placed->pins.list.count; i++) {
        const tc_pin *pin = &placed->pins.list.at[i];
        cJSON *site = add_object(json, sites, NULL);
        tc_json_add(json, site, "point",
                    tc_json_vec3(json, pin->frame.origin, json->length_places));
        tc_json_add(json, site, "axis", tc_json_vec3(json, pin->frame.w, TC_UNIT_PLACES));
        tc_json_add(json, site, "across", tc_json_vec3(json, pin->frame.u, TC_UNIT_PLACES));
        cJSON *names = add_array(json, site, "pieces");
        for (int side = 0; side < 2; side++)
            add_text(json, names, NULL, placed->parts.pieces.at[pin->pieces[side]].name);
    }
}

static void add_option(tc_json *json, cJSON *object, const tc_plan *plan,
                       const tc_placed_option *placed, bool with_files) {
    add_text(json, object, "kind", tc_kind_name(placed->kind));
    tc_json_add(json, object, "support_free", cJSON_CreateBool(tc_placed_is_support_free(placed)));
    cJSON *cuts = add_array(json, object, "cuts"), *pieces = add_array(json, object, "pieces");
    for (int i = 0; i < placed->parts.cuts.count; i++) {
        cJSON *cut = add_object(json, cuts, NULL);
        tc_json_add(
            json, cut, "point",
            tc_json_numbers(json, placed->parts.cuts.at[i].info.point, 3, json->length_places));
        tc_json_add(json, cut, "normal",
                    tc_json_numbers(json, placed->parts.cuts.at[i].info.normal, 3, TC_UNIT_PLACES));
    }
    for (int i = 0; i < placed->parts.pieces.count; i++) {
        const tc_listed_piece *piece = &placed->parts.pieces.at[i];
        cJSON *item = add_object(json, pieces, NULL);
        add_text(json, item, "name", piece->name);
        cJSON *sides = add_array(json, item, "sides");
        for (int cut = 0; cut < placed->parts.cuts.count; cut++)
            add_number(json, sides, NULL, tc_side_of_cut(&placed->parts, i, cut), 0);
        add_piece(json, item, plan, &piece->info);
        add_needs(json, item, &piece->outcome);
        add_whereabouts(json, item, piece, with_files);
    }
    add_gluing(json, add_array(json, object, "gluing"), &placed->parts);
    if (placed->pins.list.count > 0)
        add_pins(json, add_object(json, object, "pins"), placed);
}

static void add_diagnosis(tc_json *json, cJSON *root, const tc_diagnosis *diagnosis) {
    if (!diagnosis->message) {
        tc_json_add(json, root, "diagnosis", cJSON_CreateNull());
        return;
    }
    cJSON *object = add_object(json, root, "diagnosis");
    add_text(json, object, "message", diagnosis->message);
    add_text(json, object, "kind", tc_kind_name(diagnosis->kind));
    add_number(json, object, "least_overhang_deg", diagnosis->least_overhang_deg, TC_ANGLE_PLACES);
    add_number(json, object, "pieces_to_be_free",
               diagnosis->pieces_to_be_free > 0 ? (double)diagnosis->pieces_to_be_free : NAN, 0);
    tc_json_add(json, object, "blocked_by_limits", cJSON_CreateBool(diagnosis->limits != 0));
    cJSON *edges = add_array(json, object, "blocking_edges"),
          *obstacles = add_array(json, object, "obstacles");
    for (int i = 0; i < diagnosis->edges.count; i++) {
        const tc_blocking_edge *edge = &diagnosis->edges.at[i];
        cJSON *item = add_object(json, edges, NULL);
        add_piece_name(json, item, "piece", edge->piece);
        add_number(json, item, "ring", edge->ring, 0);
        add_number(json, item, "edge", edge->edge, 0);
        tc_json_add(json, item, "from", tc_json_vec2(json, edge->from));
        tc_json_add(json, item, "to", tc_json_vec2(json, edge->to));
        add_number(json, item, "overhang_deg", edge->lean / TC_DEGREE, TC_ANGLE_PLACES);
    }
    for (int i = 0; i < diagnosis->obstacles.count; i++) {
        const tc_obstacle *obstacle = &diagnosis->obstacles.at[i];
        cJSON *item = add_object(json, obstacles, NULL);
        add_piece_name(json, item, "piece", obstacle->piece);
        add_overhang(json, item, &obstacle->overhang);
    }
}

/// Adds the warnings, prints the whole and frees it.
static char *finish(tc_json *json, cJSON *root, const tc_inspection *inspection, tc_error *error) {
    cJSON *warnings = add_array(json, root, "warnings");
    for (int i = 0; i < inspection->warnings.count; i++) {
        cJSON *item = add_object(json, warnings, NULL);
        add_text(json, item, "code", inspection->warnings.at[i].code);
        add_text(json, item, "message", inspection->warnings.at[i].message);
    }
    tc_text text = {.arena = json->arena};
    tc_print_json(&text, root);
    return tc_hand_over(&text, inspection->source.file, error);
}

static char *plan_text(const tc_plan *plan, bool with_files, tc_error *error) {
    tc_arena arena = {0};
    tc_json json = {.arena = &arena};
    cJSON *root = begin(&json, "terracut-plan", &plan->inspection.source);
    tc_write_profile(&json, add_object(&json, root, "profile"), &plan->profile);
    add_part(&json, root, &plan->inspection);
    add_option(&json, add_object(&json, root, "plan"), plan, plan->options.at, with_files);
    cJSON *alternatives = add_array(&json, root, "alternatives");
    for (int i = 1; i < plan->options.count; i++)
        add_option(&json, add_object(&json, alternatives, NULL), plan, &plan->options.at[i], false);
    add_diagnosis(&json, root, &plan->diagnosis);
    return finish(&json, root, &plan->inspection, error);
}

char *tc_plan_json(const tc_plan *plan, tc_error *error) {
    return plan_text(plan, false, error);
}

char *tc_prints_json(const tc_plan *plan, tc_error *error) {
    return plan_text(plan, true, error);
}

char *tc_inspect_json(const tc_mesh *mesh, const tc_plan_options *options, tc_error *error) {
    tc_arena arena = {0};
    tc_json json = {.arena = &arena};
    tc_inspection inspection;
    if (!tc_conclude(tc_inspect(&arena, mesh, tc_widen_options(options).axis, &inspection, error),
                     &arena, mesh->source.file, error)) {
        tc_arena_free(&arena);
        return NULL;
    }
    cJSON *root = begin(&json, "terracut-inspection", &inspection.source);
    add_part(&json, root, &inspection);
    return finish(&json, root, &inspection, error);
}
