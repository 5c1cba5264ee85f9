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

/// Whether an option that needs no support comes before any that does, whatever the profile's goal.
TC_API void tc_options_require_support_free(tc_options *options, bool required);

/// Keeps joints across the axis, pins and flats out of the stretch in which a coordinate, 'x', 'y'
/// or 'z', is between `from` and `to`. Each call adds a stretch.
TC_API bool tc_options_keep_clear(tc_options *options, char coordinate, double from, double to,
                                  tc_error *error);

// A plan of your own. It is checked, pinned and exported like any other, and its first alternative
// is the plan that would have been chosen without it. What does not suit the part, such as a cut
// that misses it, fails when the part is planned, with TC_ERROR_NO_PLAN.

/// Adds a cut, which divides every piece that it passes through. The normal may have any length.
/// The search adds further cuts only up to the profile's `max_pieces`, and to fit the bed.
TC_API bool tc_options_add_cut(tc_options *options, const double point[3], const double normal[3],
                               tc_error *error);

/// The way up, of any length, of the piece of that name, or of the uncut part if `piece` is NULL.
TC_API bool tc_options_set_up(tc_options *options, const char *piece, const double up[3],
                              tc_error *error);

/// Makes alternative number `number`, from 1, the plan. 0, the default, takes the best option.
TC_API bool tc_options_set_option(tc_options *options, int number, tc_error *error);

/// Takes the cuts and poses from the plan, of any release, in the file at `path`.
TC_API bool tc_options_follow(tc_options *options, const char *path, tc_error *error);

/// The same for a file in memory, which is not kept. `name` stands for it in errors.
TC_API bool tc_options_follow_bytes(tc_options *options, const void *bytes, size_t size,
                                    const char *name, tc_error *error);

/// Whether a plan gets alternatives and remedies, as it does by default. Without them, a plan of
/// your own is checked quickly enough to follow a pointer.
TC_API void tc_options_set_comparing(tc_options *options, bool comparing);

// Exporting

/// The number of loose pins that align the pieces, up to 1000. The default is none.
TC_API bool tc_options_set_pins(tc_options *options, int pins, tc_error *error);

/// Makes the pins bought round dowels of this size. Two zeros, the default, are printed pins.
TC_API bool tc_options_set_dowel(tc_options *options, double diameter, double length,
                                 tc_error *error);

/// The number of sets of pieces on the plates, from 1 to 1000.
TC_API bool tc_options_set_copies(tc_options *options, int copies, tc_error *error);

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
