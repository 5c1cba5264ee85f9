// The flags that say how to read and plan a part.
#pragma once

#include "cli/cli.h"

extern struct planning {
    const char *profile;
    double overhang_deg; ///< NAN for the profile's
    bool require_support_free;
    tc_mesh_options mesh;
    tc_plan_options plan;
} planning;

extern const flag PROFILE_FLAG, OVERHANG_FLAG, UNITS_FLAG, AXIS_FLAG, TOLERANCE_FLAG, KIND_FLAG,
    REQUIRE_FLAG;

#define PLANNING_FLAGS                                                                             \
    &PROFILE_FLAG, &OVERHANG_FLAG, &UNITS_FLAG, &AXIS_FLAG, &TOLERANCE_FLAG, &KIND_FLAG,           \
        &REQUIRE_FLAG

/// Starts `planning` from the library's defaults.
void reset_planning(void);

/// The profile that the flags ask for, to plan `inputs` with. Returns NULL with the cause.
tc_profile *load_profile(operands inputs, tc_error *error);

/// Ends a command that has written `plan`: sums it up on a terminal, and returns the status.
int close_plan(const tc_plan *plan, const char *input);
