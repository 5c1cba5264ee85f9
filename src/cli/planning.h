// The flags that say how to read and plan a part.
#pragma once

#include "cli/cli.h"

enum {
    MOST_REPEATS = 64 ///< of a flag that may be repeated
};

/// A key of the profile, and its new value as JSON.
typedef struct {
    char key[64];
    const char *value;
} override;

/// All zeros are the defaults.
extern struct planning {
    const char *profile;
    override overrides[MOST_REPEATS]; ///< in the order of their flags
    int override_count;
    bool require_support_free;
    const char *units;
    double tolerance, length;
    int body, threads;
    tc_plan_options plan;
} planning;

extern const flag PROFILE_FLAG, OVERHANG_FLAG, STRICT_FLAG, MAX_PIECES_FLAG, SET_FLAG, UNITS_FLAG,
    AXIS_FLAG, TOLERANCE_FLAG, KIND_FLAG, THREADS_FLAG, REQUIRE_FLAG;

#define PLANNING_FLAGS                                                                             \
    &PROFILE_FLAG, &OVERHANG_FLAG, &STRICT_FLAG, &MAX_PIECES_FLAG, &SET_FLAG, &UNITS_FLAG,         \
        &AXIS_FLAG, &TOLERANCE_FLAG, &KIND_FLAG, &THREADS_FLAG, &REQUIRE_FLAG

/// The options that the flags ask for, with `pins`. Returns NULL with the cause.
tc_options *make_options(int pins, tc_error *error);

/// The profile that the flags ask for, to plan `inputs` with. Returns NULL with the cause.
tc_profile *load_profile(operands inputs, tc_error *error);

/// Ends a command that has written `plan`: sums it up on a terminal, and returns the status.
int close_plan(const tc_plan *plan, const char *input);
