// Reads a profile from a configuration that PrusaSlicer exported.
#pragma once

#include "io/file.h"
#include "printer/profile.h"

/// Whether `text` is lines of "key = value", as opposed to JSON, well formed or not.
bool tc_is_prusa_config(tc_bytes text);

/// The built-in profile that such a configuration starts from.
const char *tc_prusa_base(tc_bytes text);

/// Overrides what the configuration names. Only ASCII is read, so its encoding does not matter.
bool tc_apply_prusa_config(tc_arena *arena, tc_profile *profile, tc_bytes text, tc_error *error);
