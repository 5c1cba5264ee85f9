// Words for a plan.
#pragma once

#include "assembly/plan.h"

/// What to do, and whether it needs support, in one line with no full stop.
void tc_print_headline(tc_text *text, const tc_plan *plan);
