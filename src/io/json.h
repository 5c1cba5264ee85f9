// Builds JSON with cJSON. Numbers are rounded, so that noise in their last digits does not show.
#pragma once

#include "geometry/vector.h"

#include <cJSON.h>

typedef struct {
    tc_arena *arena;   ///< a root, which is marked as exhausted when cJSON runs out of memory
    int length_places; ///< the decimal places of a length
} tc_json;

enum {
    TC_UNIT_PLACES = 10,
    TC_ANGLE_PLACES = 2
};

/// Adds `item` to an object under `key`, a literal, or to an array if `key` is NULL. Returns the
/// item, or NULL if it or the parent could not be made.
cJSON *tc_json_add(tc_json *json, cJSON *parent, const char *key, cJSON *item);

/// The item holds the number as text, ready to print: cJSON's own printing is slow.
cJSON *tc_json_number(double value, int places);

/// A number with seven significant digits, for areas and volumes.
cJSON *tc_json_amount(double value);

cJSON *tc_json_numbers(tc_json *json, const double *values, int count, int places);
cJSON *tc_json_vec2(tc_json *json, tc_vec2 value);
cJSON *tc_json_vec3(tc_json *json, tc_vec3 value, int places);

/// An array of [x, y] as one item of text, which costs far less than an item for each number.
cJSON *tc_json_points(tc_json *json, tc_points2 points);
