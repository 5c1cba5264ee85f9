// What all holes for joints keep to.
#pragma once

#include "printer/profile.h"

/// By how much a roof leans from vertical, or 0 if the allowance leaves no room for one.
static inline double tc_roof_pitch(const tc_profile *profile) {
    // Slicers differ on what lies at the limit, so a roof uses only nine tenths of the allowance.
    // With under 5 degrees, it would be over ten times as high as it is half wide.
    double pitch = 0.9 * fmin(profile->overhang_deg, 45) * TC_DEGREE;
    return pitch >= 5 * TC_DEGREE ? pitch : 0;
}

/// The material that a hole keeps all round it.
static inline double tc_hole_wall(const tc_profile *profile) {
    return fmax(profile->min_wall_mm, 2 * profile->nozzle_mm);
}
