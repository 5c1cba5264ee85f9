// The warnings about the option that a plan has chosen.
#pragma once

#include "assembly/plan.h"

/// Adds them to the plan of `solid`, which has its entries.
void tc_add_warnings(tc_plan *plan, const tc_solid *solid);
