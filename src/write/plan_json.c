#include "write/plan_json.h"

#include "io/json_text.h"
#include "read/profile_file.h"
#include "write/fields.h"
#include "write/joints_json.h"

#include <stdio.h>
#include <string.h>

enum {
    FORMAT_VERSION = 1,
    RATIO_PLACES = 4,
    COST_PLACES = 2
};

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

/// The words of `flags`, which has spaces between them.
static void add_flags(tc_json *json, cJSON *object, const char *flags) {
    cJSON *words = add_array(json, object, "flags");
    while (*flags) {
        char word[64];
        size_t length = strcspn(flags, " ");
        snprintf(word, sizeof word, "%.*s", (int)length, flags);
        add_text(json, words, NULL, word);
        flags += length + strspn(flags + length, " ");
    }
}

static void add_entry(tc_json *json, cJSON *object, const tc_entry *entry, bool is_plan) {
    add_text(json, object, "label", entry->label);
    char flags[32] = "";
    if (!is_plan)
        snprintf(flags, sizeof flags, "--option %d", entry->number);
    add_flags(json, object, flags);
    tc_json_add(json, object, "given", cJSON_CreateBool(entry->is_given));
    cJSON *wins = add_array(json, object, "wins"), *strength = add_object(json, object, "strength");
    for (tc_goal goal = 0; goal < TC_GOALS; goal++)
        if (entry->wins & TC_BIT(goal))
            add_text(json, wins, NULL, tc_goal_name(goal));
    for (tc_load_case load = 0; load < TC_LOAD_CASES; load++) {
        const tc_strength *own = &entry->strength[load];
        const char *limit = tc_strength_limit_name(own->limited_by);
        cJSON *item = add_object(json, strength, tc_load_case_name(load));
        add_number(json, item, "ratio", own->ratio, RATIO_PLACES);
        tc_json_add(json, item, "limited_by",
                    limit ? cJSON_CreateString(limit) : cJSON_CreateNull());
        tc_json_add(json, item, "point", tc_json_vec3(json, own->point, json->length_places));
    }
    cJSON *estimate = add_object(json, object, "estimate");
    add_number(json, estimate, "filament_g", entry->cost.grams, COST_PLACES);
    add_number(json, estimate, "print_minutes", entry->cost.minutes, COST_PLACES);
    add_number(json, estimate, "handwork_minutes", entry->handwork, COST_PLACES);
}

static void add_option(tc_json *json, cJSON *object, const tc_plan *plan, int index,
                       bool with_files) {
    const tc_placed_option *placed = &plan->options.at[index];
    add_text(json, object, "kind", tc_kind_name(placed->kind));
    tc_json_add(json, object, "support_free", cJSON_CreateBool(tc_placed_is_support_free(placed)));
    add_entry(json, object, &plan->entries[index], index == 0);
    tc_add_parts(json, object, plan, placed, with_files);
}

static void add_places(tc_json *json, cJSON *object, const tc_diagnosis *diagnosis,
                       const tc_listed_piece *pieces) {
    cJSON *edges = add_array(json, object, "blocking_edges"),
          *obstacles = add_array(json, object, "obstacles");
    for (int i = 0; i < diagnosis->edges.count; i++) {
        const tc_blocking_edge *edge = &diagnosis->edges.at[i];
        cJSON *item = add_object(json, edges, NULL);
        add_text(json, item, "piece", pieces[edge->piece].letters);
        add_number(json, item, "ring", edge->ring, 0);
        add_number(json, item, "edge", edge->edge, 0);
        tc_json_add(json, item, "from", tc_json_vec2(json, edge->from));
        tc_json_add(json, item, "to", tc_json_vec2(json, edge->to));
        add_number(json, item, "overhang_deg", edge->lean / TC_DEGREE, TC_ANGLE_PLACES);
    }
    for (int i = 0; i < diagnosis->obstacles.count; i++) {
        const tc_obstacle *obstacle = &diagnosis->obstacles.at[i];
        cJSON *item = add_object(json, obstacles, NULL);
        add_text(json, item, "piece", pieces[obstacle->piece].letters);
        tc_add_overhang(json, item, &obstacle->overhang);
    }
}

static void add_diagnosis(tc_json *json, cJSON *root, const tc_plan *plan) {
    const tc_diagnosis *diagnosis = &plan->diagnosis;
    if (!diagnosis->message) {
        tc_json_add(json, root, "diagnosis", cJSON_CreateNull());
        return;
    }
    cJSON *object = add_object(json, root, "diagnosis");
    add_text(json, object, "message", diagnosis->message);
    add_text(json, object, "kind", tc_kind_name(diagnosis->kind));
    add_text(json, object, "limit", diagnosis->limit);
    add_number(json, object, "least_overhang_deg", diagnosis->least_overhang_deg, TC_ANGLE_PLACES);
    add_number(json, object, "pieces_to_be_free",
               diagnosis->pieces_to_be_free > 0 ? (double)diagnosis->pieces_to_be_free : NAN, 0);
    tc_json_add(json, object, "blocked_by_limits", cJSON_CreateBool(diagnosis->limits != 0));
    cJSON *remedies = add_array(json, object, "remedies");
    for (const tc_remedy *r = diagnosis->remedies.at; r < TC_END(diagnosis->remedies); r++) {
        cJSON *item = add_object(json, remedies, NULL);
        add_text(json, item, "message", r->message);
        add_flags(json, item, r->flags);
        add_number(json, item, "pieces", r->pieces, 0);
    }
    add_places(json, object, diagnosis, plan->options.at[diagnosis->row].parts.pieces.at);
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
    tc_json_add(&json, cJSON_GetObjectItemCaseSensitive(root, "part"), "load_axis",
                tc_json_vec3(&json, plan->load_axis, TC_UNIT_PLACES));
    add_option(&json, add_object(&json, root, "plan"), plan, 0, with_files);
    if (plan->reason)
        add_text(&json, root, "reason", plan->reason);
    cJSON *alternatives = add_array(&json, root, "alternatives");
    for (int i = 1; i < plan->options.count; i++)
        add_option(&json, add_object(&json, alternatives, NULL), plan, i, false);
    add_diagnosis(&json, root, plan);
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
