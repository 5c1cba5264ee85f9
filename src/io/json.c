#include "io/json.h"

cJSON *tc_json_add(tc_json *json, cJSON *parent, const char *key, cJSON *item) {
    if (key ? cJSON_AddItemToObjectCS(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    json->arena->exhausted = true;
    return NULL;
}

cJSON *tc_json_number(double value, int places) {
    double power = pow(10, fabs((double)places));
    double rounded = places >= 0 ? round(value * power) / power : round(value / power) * power;
    return cJSON_CreateNumber(rounded + 0.0); // -0 becomes 0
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
