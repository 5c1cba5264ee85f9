// Profiles as JSON.
#pragma once

#include "io/json.h"
#include "printer/profile.h"

typedef struct {
    const char *name, *json;
} tc_builtin_profile;

/// The files of profiles/, which the build compiles in. The last entry has no name.
extern const tc_builtin_profile TC_BUILTIN_PROFILES[];

/// Adds every key of `profile` to `object`, as a profile's file would have them.
void tc_write_profile(tc_json *json, cJSON *object, const tc_profile *profile);
