// The cuts, pieces and joints of an option, as JSON.
#pragma once

#include "assembly/plan.h"
#include "io/json.h"

/// Adds them to `object`. `with_files` names the files of a kit.
void tc_add_parts(tc_json *json, cJSON *object, const tc_plan *plan, const tc_placed_option *placed,
                  bool with_files);

void tc_add_overhang(tc_json *json, cJSON *object, const tc_overhang *overhang);
