// A printing process. docs/profiles.md gives the meaning of each field.
#pragma once

#include "terracut/terracut.h"

struct tc_profile {
    char name[256];
    double overhang_deg, layer_height_mm;
    double bed_width_mm, bed_depth_mm, max_height_mm; ///< infinite where there is no limit
    double min_wall_mm, min_base_width_mm;
    bool allow_upright;
    double stubby_ratio;
    double min_piece_fraction, min_saving_fraction;
};
