// The keys of a profile, as its JSON has them.
#pragma once

#include "io/file.h"
#include "read/profile_file.h"

enum {
    TC_MOST_PROFILE_BYTES = 4 << 20
};

/// The JSON object in `text`, which lives in `arena`, or NULL with the cause.
const cJSON *tc_parse_profile_object(tc_arena *arena, tc_bytes text, tc_error *error);

/// Overrides the keys that `root` names, but for "extends".
bool tc_apply_keys(tc_arena *arena, tc_profile *profile, const cJSON *root, tc_error *error);

/// Puts `key` on the profile's list of those that are assumed.
void tc_note_assumed(tc_profile *profile, const char *key);

/// Takes `key` off that list.
void tc_note_given(tc_profile *profile, const char *key);
