// What a report keeps of each result.
#pragma once

#include "base/error.h"
#include "terracut/report.h"

#include <cJSON.h>

typedef struct {
    const char *code, *message;
} tc_remark;

/// Texts are never NULL. Where they do not apply they are empty, and numbers are NAN.
typedef struct {
    const char *file;
    const char *path_hex; ///< tells apart names that differ only in bytes that are not UTF-8
    bool failed, support_free, fits, blocked_by_limits;
    tc_remark error;
    const char *kind, *shape, *profile, *diagnosis, *folder;
    double pieces, plates, layers, standing_layers;
    double length_mm, volume_mm3, support_volume_mm3;
    double overhang_deg, allowed_overhang_deg, least_overhang_deg;
    TC_LIST(tc_remark) warnings;
    const char *picture; ///< JSON, from tc_draw_thumbnail()
    int arrival;         ///< its place among all the results that were read
} tc_row;

struct tc_report {
    tc_arena arena;
    TC_LIST(tc_row) rows; ///< in path order, one for each part
    TC_LIST(const char *) notes;
};

/// Fills `row` from a result, with copies in `arena`. Fails if it is no result.
bool tc_read_row(tc_arena *arena, const cJSON *result, tc_row *row, tc_error *error);

/// Prints `root` on one line, and frees it.
void tc_print_json_line(tc_text *text, cJSON *root);

// These accept NULL, and anything of the wrong type.

static inline const cJSON *json_member(const cJSON *object, const char *key) {
    return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

static inline const cJSON *json_first(const cJSON *array) {
    return array && cJSON_IsArray(array) ? array->child : NULL;
}

static inline double json_number(const cJSON *object, const char *key) {
    return cJSON_GetNumberValue(json_member(object, key));
}

static inline const char *json_text(const cJSON *object, const char *key) {
    const char *text = cJSON_GetStringValue(json_member(object, key));
    return text ? text : "";
}
