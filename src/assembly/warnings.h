// The warnings about the option that a plan has chosen.
#pragma once

#include "assembly/plan.h"

/// Adds them to the plan, which has its diagnosis. `view` is the one that it was found in.
void tc_add_warnings(tc_plan *plan, const tc_view *view);
