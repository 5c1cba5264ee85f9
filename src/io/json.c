#include "io/json.h"

#include "io/number.h"

#include <string.h>

cJSON *tc_json_add(tc_json *json, cJSON *parent, const char *key, cJSON *item) {
    if (key ? cJSON_AddItemToObjectCS(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    tc_exhaust(json->arena);
    return NULL;
}

cJSON *tc_json_number(double value, int places) {
    char text[TC_NUMBER_ROOM];
    tc_put_number(text, tc_round_to(value, places));
    return cJSON_CreateRaw(text);
}

cJSON *tc_json_amount(double value) {
    return tc_json_number(value, value > 1e-100 ? 6 - (int)floor(log10(value)) : 0);
}

cJSON *tc_json_numbers(tc_json *json, const double *values, int count, int places) {
    cJSON *array = cJSON_CreateArray();
    for (int i = 0; i < count; i++)
        tc_json_add(json, array, NULL, tc_json_number(values[i], places));
    return array;
}

cJSON *tc_json_vec2(tc_json *json, tc_vec2 value) {
    return tc_json_numbers(json, (double[]){value.x, value.y}, 2, json->length_places);
}

cJSON *tc_json_vec3(tc_json *json, tc_vec3 value, int places) {
    return tc_json_numbers(json, (double[]){value.x, value.y, value.z}, 3, places);
}

cJSON *tc_json_points(tc_json *json, tc_points2 points) {
    tc_arena scratch = tc_scratch(json->arena);
    char *text = tc_allocate(&scratch, (size_t)points.count + 1, 2 * TC_NUMBER_ROOM + 4);
    if (!text)
        return NULL;
    char *at = stpcpy(text, "[");
    for (int i = 0; i < points.count; i++) {
        at = stpcpy(at, i > 0 ? ", [" : "[");
        at = stpcpy(tc_put_number(at, tc_round_to(points.at[i].x, json->length_places)), ", ");
        at = stpcpy(tc_put_number(at, tc_round_to(points.at[i].y, json->length_places)), "]");
    }
    stpcpy(at, "]");
    cJSON *array = cJSON_CreateRaw(text);
    tc_arena_free(&scratch);
    return array;
}
