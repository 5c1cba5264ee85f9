// The settings of a slicer that bear on a plan, gathered from one file or from several.
#pragma once

#include "io/words.h"
#include "printer/profile.h"

#include <cJSON.h>

typedef enum {
    TC_BED_SHAPE,
    TC_EXCLUDED_AREA,
    TC_MAX_HEIGHT,
    TC_LAYER_HEIGHT,
    TC_COMPENSATION,
    TC_FIRST_LAYER_GROWTH, ///< SuperSlicer's compensation, which is negative
    TC_TECHNOLOGY,
    TC_NOZZLE,
    TC_THRESHOLD,
    TC_OUTER_WIDTH,
    TC_DEFAULT_WIDTH,
    TC_BRIM_WIDTH,
    TC_BRIM_TYPE,
    TC_SEQUENCE,
    TC_HEAD_RADIUS,
    TC_HEAD_REACH, ///< Bambu Studio's radius, which stands beside the other
    TC_GANTRY_HEIGHT,
    TC_PROCESS,
    TC_MACHINE,
    TC_SETTING_COUNT
} tc_setting_id;

typedef struct {
    const char *file; ///< that gave it; NULL if none did
    tc_bytes name;    ///< as that file has it
    tc_bytes value;   ///< with commas between the items of a list
    bool of_nozzle;   ///< whether a width in per cent is of the nozzle, and not of the layer
} tc_setting;

/// Starts as `{0}`.
typedef struct {
    tc_setting at[TC_SETTING_COUNT];
} tc_settings;

/// A file of settings. Those that it gives are laid over `settings`.
typedef struct {
    tc_arena *arena;
    const char *name;
    bool has_folder; ///< whether `name` is a path, beside which other presets may lie
    tc_settings *settings;
    tc_error *error;
} tc_settings_file;

/// Whether decoded `text` is lines of "key = value" or G-code, as opposed to JSON, well formed or
/// not.
bool tc_is_slicer_text(tc_bytes text);

/// Only ASCII is read, so the encoding does not matter.
bool tc_read_slicer_text(const tc_settings_file *file, tc_bytes text);

/// Whether a JSON object is a slicer's, and no profile of terracut's.
bool tc_is_preset(const cJSON *root);

/// Reads a preset of OrcaSlicer or Bambu Studio, and those that it inherits from.
bool tc_read_preset(const tc_settings_file *file, const cJSON *root);

/// Reads the settings in a 3MF project.
bool tc_read_project(const tc_settings_file *file, tc_bytes zip);

/// The built-in profile that such settings start from.
const char *tc_base_of_settings(const tc_settings *settings);

/// Overrides what the settings give. After a failure, `*culprit` is the file to blame.
bool tc_apply_settings(tc_arena *arena, tc_profile *profile, const tc_settings *settings,
                       const char **culprit, tc_error *error);
