#include "write/report/row.h"

#include "base/order.h"
#include "io/json.h"
#include "io/json_text.h"
#include "write/page/thumbnail.h"

#include <string.h>

enum {
    PLAN_VERSION = 1
};

static const char *copy_text(tc_arena *arena, const cJSON *object, const char *key) {
    const char *text = json_text(object, key);
    return *text ? tc_valid_utf8(arena, text) : "";
}

static tc_remark copy_remark(tc_arena *arena, const cJSON *object) {
    return (tc_remark){copy_text(arena, object, "code"), copy_text(arena, object, "message")};
}

static bool fits(const cJSON *piece) {
    return !cJSON_IsFalse(json_member(piece, "fits"));
}

/// The plates are printed one after another, and each takes the layers of its highest piece. A plan
/// that names no plates has one. What fits no plate adds its layers, but no plate.
static void count_layers(tc_arena *arena, const cJSON *pieces, tc_row *row) {
    tc_arena scratch = tc_scratch(arena);
    tc_ranking plates = {0};
    tc_reals layers = {0};
    for (const cJSON *piece = json_first(pieces); piece; piece = piece->next) {
        double plate = fits(piece) ? fmax(1, json_number(piece, "plate")) : 0;
        TC_PUSH(&scratch, plates, (tc_ranked){plate, layers.count});
        TC_PUSH(&scratch, layers, json_number(piece, "layers"));
    }
    tc_rank(plates);
    row->plates = row->layers = 0;
    double highest = 0;
    for (int i = 0; i < plates.count && !tc_exhausted(arena); i++) {
        highest = fmax(highest, layers.at[plates.at[i].item]);
        if (i + 1 == plates.count || plates.at[i + 1].key != plates.at[i].key) {
            row->plates += plates.at[i].key > 0;
            row->layers += highest;
            highest = 0;
        }
    }
    tc_arena_free(&scratch);
}

static bool add_up_pieces(tc_arena *arena, const cJSON *pieces, tc_row *row) {
    row->pieces = row->support_volume_mm3 = row->overhang_deg = 0;
    row->fits = true;
    for (const cJSON *piece = json_first(pieces); piece; piece = piece->next) {
        if (isnan(json_number(piece, "layers")))
            return false;
        row->pieces++;
        row->support_volume_mm3 += json_number(piece, "support_volume_mm3");
        row->overhang_deg = fmax(row->overhang_deg, json_number(piece, "overhang_deg"));
        row->fits &= fits(piece);
    }
    count_layers(arena, pieces, row);
    return row->pieces > 0 && isfinite(row->support_volume_mm3);
}

/// Counted as the planner counts a piece's.
static double standing_layers(const cJSON *result, double length) {
    double tolerance = fmax(0, json_number(json_member(result, "source"), "tolerance_mm"));
    double layer = json_number(json_member(result, "profile"), "layer_height_mm");
    return layer > 0 && length >= 0 ? fmax(1, ceil((length - tolerance) / layer)) : NAN;
}

static bool read_plan(tc_arena *arena, const cJSON *result, tc_row *row) {
    const cJSON *plan = json_member(result, "plan"), *part = json_member(result, "part"),
                *profile = json_member(result, "profile"),
                *diagnosis = json_member(result, "diagnosis");
    row->kind = copy_text(arena, plan, "kind");
    row->support_free = cJSON_IsTrue(json_member(plan, "support_free"));
    row->shape = copy_text(arena, part, "shape");
    row->length_mm = json_number(part, "length_mm");
    row->volume_mm3 = json_number(part, "volume_mm3");
    row->standing_layers = standing_layers(result, row->length_mm);
    row->profile = copy_text(arena, profile, "name");
    row->allowed_overhang_deg = json_number(profile, "overhang_deg");
    row->load = copy_text(arena, profile, "load");
    row->strength = json_number(json_member(json_member(plan, "strength"), row->load), "ratio");
    row->filament_g = json_number(json_member(plan, "estimate"), "filament_g");
    row->print_minutes = json_number(json_member(plan, "estimate"), "print_minutes");
    row->diagnosis = copy_text(arena, diagnosis, "message");
    row->least_overhang_deg = json_number(diagnosis, "least_overhang_deg");
    row->blocked_by_limits = cJSON_IsTrue(json_member(diagnosis, "blocked_by_limits"));
    row->folder = copy_text(arena, json_member(result, "batch"), "folder");
    row->kits = copy_text(arena, json_member(result, "batch"), "out");
    for (const cJSON *item = json_first(json_member(result, "warnings")); item; item = item->next)
        TC_PUSH(arena, row->warnings, copy_remark(arena, item));
    row->picture = tc_draw_thumbnail(arena, result, plan);
    return *row->kind && cJSON_IsBool(json_member(plan, "support_free")) &&
           isfinite(row->standing_layers) && add_up_pieces(arena, json_member(plan, "pieces"), row);
}

bool tc_read_row(tc_arena *arena, const cJSON *result, tc_row *row, tc_error *error) {
    *row = (tc_row){.file = copy_text(arena, json_member(result, "source"), "file"),
                    .path_hex = copy_text(arena, json_member(result, "batch"), "path_hex"),
                    .body = fmax(0, json_number(json_member(result, "source"), "body")),
                    .error = copy_remark(arena, json_member(result, "error"))};
    row->kind = row->shape = row->profile = row->diagnosis = row->picture = "";
    row->folder = row->kits = row->link = row->load = "";
    row->strength = row->filament_g = row->print_minutes = NAN;
    row->pieces = row->plates = row->layers = row->standing_layers = NAN;
    row->length_mm = row->volume_mm3 = row->support_volume_mm3 = NAN;
    row->overhang_deg = row->allowed_overhang_deg = row->least_overhang_deg = NAN;
    row->failed = *row->error.code;
    if (*row->file && row->failed)
        return true;
    if (strcmp(json_text(result, "format"), "terracut-plan") != 0)
        return tc_fail(error, TC_ERROR_FORMAT, "this is neither a plan nor a part's error");
    if (json_number(result, "version") > PLAN_VERSION)
        return tc_fail(error, TC_ERROR_FORMAT, "this plan needs a later version of terracut");
    return (*row->file && read_plan(arena, result, row)) ||
           tc_fail(error, TC_ERROR_FORMAT, "this plan lacks some of its fields");
}

char *tc_failure_json(const char *file, const char *code, const char *message, tc_error *error) {
    tc_arena arena = {0};
    tc_json json = {.arena = &arena};
    cJSON *root = cJSON_CreateObject();
    cJSON *source = tc_json_add(&json, root, "source", cJSON_CreateObject());
    cJSON *cause = tc_json_add(&json, root, "error", cJSON_CreateObject());
    tc_json_add(&json, source, "file", cJSON_CreateString(tc_valid_utf8(&arena, file)));
    tc_json_add(&json, cause, "code", cJSON_CreateString(tc_valid_utf8(&arena, code)));
    tc_json_add(&json, cause, "message", cJSON_CreateString(tc_valid_utf8(&arena, message)));
    tc_text text = {.arena = &arena};
    tc_print_json_line(&text, root);
    return tc_hand_over(&text, file, error);
}
