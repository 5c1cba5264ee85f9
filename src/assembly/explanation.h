// A diagnosis in words.
#pragma once

#include "assembly/plan.h"

/// Fills in the `message` and the `limit` of the plan's diagnosis, if it has one.
void tc_explain(tc_plan *plan);

/// Prints what hangs and where, such as "a keel of 60 mm is laid in mid-air at (0, 0, 30)".
void tc_print_overhang(tc_text *text, const tc_overhang *overhang);

/// Prints why a piece that has no overhang to blame is not support-free, such as "it would topple".
void tc_print_unsteadiness(tc_text *text, const tc_outcome *outcome, const tc_profile *profile);
