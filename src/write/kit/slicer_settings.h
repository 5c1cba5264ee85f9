// What a slicer must be told to print a plan as it was meant.
#pragma once

#include "assembly/piece_meshes.h"
#include "io/file.h"

/// The bluntest wedge that a slicer is to fill to its tip, in degrees: a little over a scarf of 1
/// in
/// 2. docs/joints.md has what it does to the feather edge.
#define TC_WALL_TRANSITION_DEG 30

/// What the items that share a set of settings ask for.
typedef struct {
    const tc_profile *profile;
    bool needs_support;
    bool skips_bridges; ///< whether the slicer may leave every bridge that it finds unsupported
    bool is_sequential;
    bool has_scarf; ///< whose feather edge the slicer must follow beyond the width of a line
    double first_layer_mm, compensation_mm;
    double slope_threshold; ///< degrees from horizontal, for PrusaSlicer and its descendants
    double cura_angle;      ///< degrees from vertical
    tc_vec2 middle;         ///< of the bed, or of the items where the bed has no limit
} tc_slicing;

tc_slicing tc_slicing_for(const tc_profile *profile, tc_print_items items);

typedef struct {
    const char *key;
    const char *value; ///< a word, or NULL for the number
    double number;
} tc_setting;

typedef TC_LIST(tc_setting) tc_settings;

/// The settings that PrusaSlicer can hold for one object.
tc_settings tc_prusa_object_settings(tc_arena *arena, tc_slicing slicing);

/// The same for OrcaSlicer and Bambu Studio.
tc_settings tc_orca_object_settings(tc_arena *arena, tc_slicing slicing);

/// Prints the word or the number.
void tc_print_setting(tc_text *text, tc_setting setting);

/// A configuration for PrusaSlicer's --load.
tc_bytes tc_write_prusa_ini(tc_arena *arena, tc_slicing slicing);

const char *tc_orca_preset_name(tc_arena *arena, const tc_profile *profile);

/// A process preset for OrcaSlicer or Bambu Studio. It has the settings of the profile's process.
tc_bytes tc_write_orca_preset(tc_arena *arena, tc_slicing slicing);

/// A definition for CuraEngine's -j, to follow the printer's.
tc_bytes tc_write_cura_definition(tc_arena *arena, tc_slicing slicing);

static inline tc_bytes text_bytes(const tc_text *text) {
    return (tc_bytes){(const unsigned char *)text->chars, text->length};
}
