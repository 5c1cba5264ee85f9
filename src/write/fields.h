// Short ways to add a field to JSON. In an array, the key is NULL.
#pragma once

#include "io/json.h"

static inline void add_text(tc_json *json, cJSON *object, const char *key, const char *text) {
    tc_json_add(json, object, key, cJSON_CreateString(text));
}

static inline void add_number(tc_json *json, cJSON *object, const char *key, double value,
                              int places) {
    tc_json_add(json, object, key,
                isfinite(value) ? tc_json_number(value, places) : cJSON_CreateNull());
}

static inline cJSON *add_object(tc_json *json, cJSON *parent, const char *key) {
    return tc_json_add(json, parent, key, cJSON_CreateObject());
}

static inline cJSON *add_array(tc_json *json, cJSON *parent, const char *key) {
    return tc_json_add(json, parent, key, cJSON_CreateArray());
}
