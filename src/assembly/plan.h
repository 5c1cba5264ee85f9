// What lies behind tc_plan.
#pragma once

#include "assembly/table.h"
#include "base/options.h"
#include "mesh/inspection.h"
#include "planner/diagnosis.h"

struct tc_plan {
    tc_arena arena;
    tc_inspection inspection;
    tc_profile profile;
    TC_LIST(tc_placed_option) options; ///< the plan, and then the alternatives
    tc_entry *entries;                 ///< one for each option
    const char *reason;                ///< NULL in an alternative
    tc_vec3 load_axis;
    tc_diagnosis diagnosis;
    struct tc_plan *alternatives; ///< each as a plan of one option, which borrows all that it has
};

/// The options of release 0.2.0, which may be NULL, in the form of today's.
tc_options tc_widen_options(const tc_plan_options *options);

/// The number of layers in a piece of this height.
double tc_layer_count(const tc_plan *plan, double height);
