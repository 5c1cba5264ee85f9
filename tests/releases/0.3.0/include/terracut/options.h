// How to read and plan a part.
#ifndef TERRACUT_OPTIONS_H
#define TERRACUT_OPTIONS_H

#include "terracut/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct tc_options tc_options;

/// Every option at its default. Returns options for tc_options_free(), or NULL with the cause in
/// `error`. A setter that is given a value out of range fails, and leaves the option as it was.
TC_API tc_options *tc_options_create(tc_error *error);

TC_API void tc_options_free(tc_options *options);

// Reading

/// "mm", "cm", "m" or "in". NULL, the default, takes the units that the file states. If it states
/// none, they are millimetres, with a warning if the size makes that unlikely.
TC_API bool tc_options_set_units(tc_options *options, const char *units, tc_error *error);

/// The length that decides what is collinear, coplanar or vertical. 0, the default, derives it from
/// the file.
TC_API bool tc_options_set_tolerance(tc_options *options, double millimetres, tc_error *error);

/// The length to which a section is extruded along z. Without one, a section is no part. A mesh
/// keeps its own length.
TC_API bool tc_options_set_length(tc_options *options, double millimetres, tc_error *error);

/// Which of a file's separate bodies to keep, from 1. 0, the default, keeps them all.
TC_API bool tc_options_set_body(tc_options *options, int body, tc_error *error);

// Planning

/// The part's axis, of any length. All zeros, the default, has it found.
TC_API bool tc_options_set_axis(tc_options *options, double x, double y, double z, tc_error *error);

/// The sum of `1u << kind` over the kinds to choose among. 0, the default, takes the profile's.
TC_API bool tc_options_set_kinds(tc_options *options, unsigned kinds, tc_error *error);

/// The number of loose pins that align the pieces. The default is none.
TC_API bool tc_options_set_pins(tc_options *options, int pins, tc_error *error);

// Running

/// The most threads that one call uses, the caller's included. 0, the default, is one for each
/// processor. The result is the same for any number.
TC_API bool tc_options_set_threads(tc_options *options, int threads, tc_error *error);

/// Told the share of a call's work that is done, from 0 to 1, on the thread that made the call.
/// Returning false cancels the call, which then fails with TC_ERROR_CANCELLED.
typedef bool tc_progress(void *context, double share);

/// Has planning report to `progress`, or to nobody if that is NULL.
TC_API void tc_options_set_progress(tc_options *options, tc_progress *progress, void *context);

#endif
