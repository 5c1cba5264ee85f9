// A printing process. See docs/profiles.md for its keys.
#ifndef TERRACUT_PROFILE_H
#define TERRACUT_PROFILE_H

#include "terracut/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct tc_profile tc_profile;

/// The built-in profile "fdm", "resin" or "exact", or else the file of that name: a profile in
/// JSON, or a slicer's settings. NULL is "fdm". Returns a profile for tc_profile_free(), or NULL
/// with the cause in `error`.
TC_API tc_profile *tc_profile_load(const char *name, tc_error *error);

/// The same from `count` names, each of which overrides what those before it gave.
TC_API tc_profile *tc_profile_load_all(const char *const *names, int count, tc_error *error);

/// The same from a file in memory, which is not kept. `name` stands for it in errors and results. A
/// slicer's preset that inherits from another has to be loaded from its folder.
TC_API tc_profile *tc_profile_parse(const void *bytes, size_t size, const char *name,
                                    tc_error *error);

/// Changes one number, named as in a profile's file. Fails if the key is unknown or the value out
/// of range.
TC_API bool tc_profile_set(tc_profile *profile, const char *key, double value, tc_error *error);

/// Changes any key to `value`, which is JSON as in a profile's file. A name needs no quotes.
TC_API bool tc_profile_set_json(tc_profile *profile, const char *key, const char *value,
                                tc_error *error);

/// What the best plan is best at: "support", "strength" or "time". This and the next four fail, and
/// change nothing, on any other value than they list.
TC_API bool tc_profile_set_goal(tc_profile *profile, const char *goal, tc_error *error);

/// The load under which strength is compared: "tension", "bending" or "torsion".
TC_API bool tc_profile_set_load(tc_profile *profile, const char *load, tc_error *error);

/// Sets the five strengths and the density to those of "pla", "petg", "abs", "asa" or "resin".
TC_API bool tc_profile_set_material(tc_profile *profile, const char *material, tc_error *error);

/// "auto" allows scarfs and laps between lengths, and "butt" does not.
TC_API bool tc_profile_set_joint(tc_profile *profile, const char *joint, tc_error *error);

/// Allows from 0 to 1000 mm to be shaved off the part's underside, so that it can lie uncut.
TC_API bool tc_profile_set_flat(tc_profile *profile, double depth_mm, tc_error *error);

/// The value of a key that holds a number, with infinity for no limit, or of a boolean, as 0 or 1.
/// NAN for any other key.
TC_API double tc_profile_get(const tc_profile *profile, const char *key);

/// Every key, as a profile's file would have them. Returns UTF-8 for free(), or NULL with the cause
/// in `error`.
TC_API char *tc_profile_json(const tc_profile *profile, tc_error *error);

TC_API void tc_profile_free(tc_profile *profile);

#endif
