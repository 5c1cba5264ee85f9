// A printing process. docs/profiles.md gives the meaning of each field.
#pragma once

#include "geometry/ring.h"
#include "terracut/profile.h"

enum {
    TC_MOST_PIECES = 8 ///< that `max_pieces` may be
};

/// A convex polygon, counter-clockwise. It has no corners if the profile gives none.
typedef struct {
    tc_vec2 at[128];
    int count;
} tc_profile_outline;

struct tc_profile {
    char name[256];
    char process[256], machine[256]; ///< the slicer's presets that it was read from, or empty
    char assumed[160]; ///< the keys that a slicer's files did not give, with ", " between them
    double overhang_deg, layer_height_mm;
    double bed_width_mm, bed_depth_mm, max_height_mm; ///< infinite where there is no limit
    double min_wall_mm, min_base_width_mm;
    double bridge_mm, bore_mm, ledge_mm;
    double max_pieces; ///< a whole number
    bool allow_upright, allow_across;
    double stubby_ratio;
    double min_piece_fraction, min_saving_fraction;
    double nozzle_mm, first_layer_compensation_mm;
    double brim_mm, clearance_mm;
    double pin_width_mm, pin_depth_mm, pin_clearance_mm;
    tc_profile_outline bed_outline_mm;  ///< replaces the rectangle of the bed's width and depth
    tc_profile_outline head_outline_mm; ///< seen from above, with the nozzle at the origin
    double gantry_height_mm;            ///< infinite where there is no limit
};

/// Stores `ring`, which may run either way. Fails, naming it as `what`, unless it is convex to
/// within the rounding of a file, has room inside and has no more corners than an outline holds.
bool tc_store_outline(tc_arena *arena, tc_ring ring, const char *what, tc_profile_outline *outline,
                      tc_error *error);

/// The radius of the largest circle about the origin within `outline`; negative if it is outside.
double tc_outline_inradius(const tc_profile_outline *outline);

/// Gives the bed the width and depth of the box round its outline, if it has one.
void tc_measure_bed(tc_profile *profile);
