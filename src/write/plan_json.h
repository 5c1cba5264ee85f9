// Plans as JSON. docs/plan.schema.json is the contract.
#pragma once

#include "assembly/plan.h"

/// The plan as JSON, in which each item has the `file` of its name and ".stl". For free().
char *tc_prints_json(const tc_plan *plan, tc_error *error);
