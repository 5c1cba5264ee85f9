// Looks into parsed JSON. These accept NULL, and anything of the wrong type.
#pragma once

#include <cJSON.h>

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
