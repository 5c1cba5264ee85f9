// Cuts across the axis, for pieces that are too long for the bed.
#pragma once

#include "planner/option.h"
#include "printer/bed.h"

/// What is printed in one go: a piece of an option, or a length of it.
typedef struct {
    tc_outcome outcome;
    tc_frame pose;    ///< its origin is at the level of the bed, and w is up
    tc_load load;     ///< with the footprint in that frame
    tc_range stretch; ///< along the axis, from the part's origin; infinite at an end of the part
    int half;         ///< which piece of the option it is from
    bool loose;       ///< whether the cuts across leave it in several parts
} tc_length;

typedef TC_LIST(tc_length) tc_lengths;

static inline tc_rules tc_rules_of(const tc_profile *profile) {
    return (tc_rules){profile->overhang_deg * TC_DEGREE, profile->min_wall_mm,
                      profile->min_base_width_mm};
}

typedef enum {
    TC_FITS,
    TC_FITS_IN_LENGTHS,
    TC_TOO_LARGE
} tc_fit;

tc_fit tc_option_fit(tc_arena *arena, const tc_view *view, const tc_option *option,
                     const tc_profile *profile);

/// The pieces of `option`, each in the fewest lengths that fit, and in order along the axis. A
/// length is checked on the mesh like any piece, and the joints of two pieces are staggered.
tc_lengths tc_cut_to_lengths(tc_arena *arena, const tc_view *view, const tc_option *option,
                             const tc_profile *profile);
