// A printing process. docs/profiles.md gives the meaning of each field.
#pragma once

#include "geometry/vector.h"
#include "terracut/terracut.h"

/// A convex polygon, counter-clockwise. It has no corners if the profile gives none.
typedef struct {
    tc_vec2 at[128];
    int count;
} tc_profile_outline;

struct tc_profile {
    char name[256];
    double overhang_deg, layer_height_mm;
    double bed_width_mm, bed_depth_mm, max_height_mm; ///< infinite where there is no limit
    double min_wall_mm, min_base_width_mm;
    bool allow_upright;
    double stubby_ratio;
    double min_piece_fraction, min_saving_fraction;
    double nozzle_mm, first_layer_compensation_mm;
    double brim_mm, clearance_mm;
    double pin_width_mm, pin_depth_mm, pin_clearance_mm;
    tc_profile_outline bed_outline_mm;  ///< replaces the rectangle of the bed's width and depth
    tc_profile_outline head_outline_mm; ///< seen from above, with the nozzle at the origin
    double gantry_height_mm;            ///< infinite where there is no limit
};
