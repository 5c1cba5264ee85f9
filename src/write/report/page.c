// The report as one HTML file: page.html, with the rows set into it.
#include "io/json.h"
#include "write/page/html.h"
#include "write/report/row.h"

static void add_text(tc_json *json, cJSON *object, const char *key, const char *text) {
    if (*text)
        tc_json_add(json, object, key, cJSON_CreateString(text));
}

static void add_number(tc_json *json, cJSON *object, const char *key, double value) {
    if (isfinite(value))
        tc_json_add(json, object, key, tc_json_number(value, 6));
}

static void add_remark(tc_json *json, cJSON *parent, const char *key, tc_remark remark) {
    cJSON *pair = tc_json_add(json, parent, key, cJSON_CreateArray());
    tc_json_add(json, pair, NULL, cJSON_CreateString(remark.code));
    tc_json_add(json, pair, NULL, cJSON_CreateString(remark.message));
}

static cJSON *describe(tc_json *json, const tc_row *row) {
    cJSON *object = cJSON_CreateObject();
    add_text(json, object, "file", row->file);
    add_number(json, object, "body", row->body > 0 ? row->body : NAN);
    if (row->failed) {
        add_remark(json, object, "error", row->error);
        return object;
    }
    add_text(json, object, "kind", row->kind);
    tc_json_add(json, object, "free", cJSON_CreateBool(row->support_free));
    add_number(json, object, "pieces", row->pieces);
    add_number(json, object, "plates", row->plates);
    add_number(json, object, "layers", row->layers);
    add_number(json, object, "standing", row->standing_layers);
    add_number(json, object, "support", row->support_volume_mm3);
    add_number(json, object, "overhang", row->overhang_deg);
    add_number(json, object, "length", row->length_mm);
    add_number(json, object, "strength", row->strength);
    add_text(json, object, "load", row->load);
    add_number(json, object, "grams", row->filament_g);
    add_number(json, object, "minutes", row->print_minutes);
    if (!row->fits)
        tc_json_add(json, object, "oversize", cJSON_CreateTrue());
    add_text(json, object, "shape", row->shape);
    add_text(json, object, "profile", row->profile);
    add_number(json, object, "allowed", row->allowed_overhang_deg);
    add_text(json, object, "diagnosis", row->diagnosis);
    add_number(json, object, "least", row->least_overhang_deg);
    if (row->blocked_by_limits)
        tc_json_add(json, object, "limited", cJSON_CreateTrue());
    add_text(json, object, "folder", row->folder);
    add_text(json, object, "link", row->link);
    cJSON *warnings =
        row->warnings.count > 0 ? tc_json_add(json, object, "warnings", cJSON_CreateArray()) : NULL;
    for (int i = 0; i < row->warnings.count; i++)
        add_remark(json, warnings, NULL, row->warnings.at[i]);
    if (*row->picture)
        tc_json_add(json, object, "picture", cJSON_CreateRaw(row->picture));
    return object;
}

static void print_data(tc_text *page, const tc_report *report) {
    tc_json json = {.arena = page->arena};
    cJSON *notes = cJSON_CreateArray();
    for (int i = 0; i < report->notes.count; i++)
        tc_json_add(&json, notes, NULL, cJSON_CreateString(report->notes.at[i]));
    tc_print(page, "{\"notes\":");
    tc_embed_item(page, notes);
    tc_print(page, ",\"parts\":[\n");
    for (int i = 0; i < report->rows.count; i++) {
        tc_print(page, "%s", i > 0 ? "," : "");
        tc_embed_item(page, describe(&json, &report->rows.at[i]));
    }
    tc_print(page, "]}");
}

char *tc_report_html(const tc_report *report, tc_error *error) {
    tc_arena arena = {0};
    tc_text page = {.arena = &arena};
    const char *rest = tc_print_until(&page, (const char *)TC_REPORT_PAGE, "@DATA@");
    print_data(&page, report);
    tc_print(&page, "%s", rest);
    return tc_hand_over(&page, "the report", error);
}

char *tc_report_data(const tc_report *report, tc_error *error) {
    tc_arena arena = {0};
    tc_text data = {.arena = &arena};
    print_data(&data, report);
    return tc_hand_over(&data, "the report", error);
}
