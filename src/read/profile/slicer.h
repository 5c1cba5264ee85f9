// The settings of a slicer that bear on a plan, gathered from one file or from several.
#pragma once

#include "io/words.h"
#include "printer/profile.h"

#include <cJSON.h>

/// The width of a line that the settings leave to the slicer.
#define TC_LINE_PER_NOZZLE 1.125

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
    TC_NOZZLE_AREAS,
    TC_NOZZLE_HEIGHTS,
    TC_WALLS,
    TC_TOP_LAYERS,
    TC_TOP_THICKNESS,
    TC_BOTTOM_LAYERS,
    TC_BOTTOM_THICKNESS,
    TC_INNER_WIDTH,
    TC_INFILL,
    TC_DEFAULT_SPEED,
    TC_HIGHEST_SPEED,
    TC_OUTER_SPEED,
    TC_INNER_SPEED,
    TC_INFILL_SPEED,
    TC_SOLID_SPEED,
    TC_TOP_SPEED,
    TC_FIRST_SPEED,
    TC_FIRST_INFILL_SPEED,
    TC_SUPPORT_SPEED,
    TC_TRAVEL_SPEED,
    TC_ACCELERATION,
    TC_MACHINE_ACCELERATION,
    TC_LIMITS_USAGE,
    TC_PROCESS_FLOW,
    TC_FILAMENT_FLOW,
    TC_COOLING,
    TC_LAYER_TIME,
    TC_LEAST_SPEED,
    TC_FILAMENT_TYPE,
    TC_DENSITY,
    TC_EXPOSURE,
    TC_TILT_TIME,
    TC_RESIN_DENSITY,
    TC_PROCESS, ///< from here on, only OrcaSlicer's and Bambu Studio's count
    TC_MACHINE,
    TC_PARENTS,      ///< a project's: of its process, each filament and its machine
    TC_CHANGED_KEYS, ///< in which each of those differs from its parent
    TC_PROCESS_BASE, ///< these three are in no file, but are worked out as for tc_profile
    TC_PROCESS_KEYS,
    TC_MACHINE_BASE,
    TC_SETTING_COUNT
} tc_setting_id;

typedef struct {
    const char *file; ///< that gave it; NULL if none did
    tc_bytes name;    ///< as that file has it
    tc_bytes value;   ///< with commas between the items of a list, and # between polygons
    long line;        ///< 0 in JSON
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

typedef struct {
    const char *path; ///< of one of them
    int count;
} tc_found_preset;

/// The presets called `name` in the nearest of the slicer's folders to the preset at `path`.
tc_found_preset tc_find_preset(tc_arena *arena, const char *path, const char *name);

/// Reads the settings in a 3MF project.
bool tc_read_project(const tc_settings_file *file, tc_bytes zip);

/// The built-in profile that such settings start from.
const char *tc_base_of_settings(const tc_settings *settings);

/// Overrides what the settings give. After a failure, `*culprit` is the file to blame.
bool tc_apply_settings(tc_arena *arena, tc_profile *profile, const tc_settings *settings,
                       const char **culprit, tc_error *error);

/// The parts of that which bear only on strength and estimates, and come last.
void tc_apply_filament_speeds(tc_profile *profile, const tc_settings *settings);
void tc_apply_resin_speeds(tc_profile *profile, const tc_settings *settings);
