// Finds the settings in the files of PrusaSlicer, OrcaSlicer and their kin.
#include "io/json.h"
#include "io/json_reader.h"
#include "io/json_text.h"
#include "io/package.h"
#include "read/profile/keys.h"
#include "read/profile/slicer.h"

enum {
    MOST_ANCESTORS = 16,
    MOST_OWN_KEYS = TC_PROCESS_KEYS_SIZE / 4 ///< as many could never be stored
};

/// PrusaSlicer's name, and then OrcaSlicer's if that differs.
static const char *const NAMES[TC_PROCESS_BASE] = {
    [TC_BED_SHAPE] = "bed_shape printable_area",
    [TC_EXCLUDED_AREA] = "bed_exclude_area",
    [TC_MAX_HEIGHT] = "max_print_height printable_height",
    [TC_LAYER_HEIGHT] = "layer_height",
    [TC_COMPENSATION] = "elefant_foot_compensation",
    [TC_FIRST_LAYER_GROWTH] = "first_layer_size_compensation",
    [TC_TECHNOLOGY] = "printer_technology",
    [TC_NOZZLE] = "nozzle_diameter",
    [TC_THRESHOLD] = "support_material_threshold support_threshold_angle",
    [TC_OUTER_WIDTH] = "external_perimeter_extrusion_width outer_wall_line_width",
    [TC_DEFAULT_WIDTH] = "extrusion_width line_width",
    [TC_BRIM_WIDTH] = "brim_width",
    [TC_BRIM_TYPE] = "brim_type",
    [TC_SEQUENCE] = "complete_objects print_sequence",
    [TC_HEAD_RADIUS] = "extruder_clearance_radius",
    [TC_HEAD_REACH] = "extruder_clearance_max_radius",
    [TC_GANTRY_HEIGHT] = "extruder_clearance_height extruder_clearance_height_to_rod",
    [TC_NOZZLE_AREAS] = "extruder_printable_area",
    [TC_NOZZLE_HEIGHTS] = "extruder_printable_height",
    [TC_WALLS] = "perimeters wall_loops",
    [TC_TOP_LAYERS] = "top_solid_layers top_shell_layers",
    [TC_TOP_THICKNESS] = "top_solid_min_thickness top_shell_thickness",
    [TC_BOTTOM_LAYERS] = "bottom_solid_layers bottom_shell_layers",
    [TC_BOTTOM_THICKNESS] = "bottom_solid_min_thickness bottom_shell_thickness",
    [TC_INNER_WIDTH] = "perimeter_extrusion_width inner_wall_line_width",
    [TC_INFILL] = "fill_density sparse_infill_density",
    [TC_DEFAULT_SPEED] = "default_speed",
    [TC_HIGHEST_SPEED] = "max_print_speed",
    [TC_OUTER_SPEED] = "external_perimeter_speed outer_wall_speed",
    [TC_INNER_SPEED] = "perimeter_speed inner_wall_speed",
    [TC_INFILL_SPEED] = "infill_speed sparse_infill_speed",
    [TC_SOLID_SPEED] = "solid_infill_speed internal_solid_infill_speed",
    [TC_TOP_SPEED] = "top_solid_infill_speed top_surface_speed",
    [TC_FIRST_SPEED] = "first_layer_speed initial_layer_speed",
    [TC_FIRST_INFILL_SPEED] = "first_layer_infill_speed initial_layer_infill_speed",
    [TC_SUPPORT_SPEED] = "support_material_speed support_speed",
    [TC_TRAVEL_SPEED] = "travel_speed",
    [TC_ACCELERATION] = "default_acceleration",
    [TC_MACHINE_ACCELERATION] = "machine_max_acceleration_extruding",
    [TC_LIMITS_USAGE] = "machine_limits_usage",
    [TC_PROCESS_FLOW] = "max_volumetric_speed",
    [TC_FILAMENT_FLOW] = "filament_max_volumetric_speed",
    [TC_COOLING] = "cooling slow_down_for_layer_cooling",
    [TC_LAYER_TIME] = "slowdown_below_layer_time slow_down_layer_time",
    [TC_LEAST_SPEED] = "min_print_speed slow_down_min_speed",
    [TC_FILAMENT_TYPE] = "filament_type",
    [TC_DENSITY] = "filament_density",
    [TC_EXPOSURE] = "exposure_time",
    [TC_TILT_TIME] = "fast_tilt_time",
    [TC_RESIN_DENSITY] = "material_density",
    [TC_PROCESS] = "print_settings_id",
    [TC_MACHINE] = "printer_settings_id",
    [TC_PARENTS] = "inherits_group",
    [TC_CHANGED_KEYS] = "different_settings_to_system",
};

/// The place of the setting that a file calls `name`, or NULL if it does not bear on a plan.
static tc_setting *setting_named(tc_settings *settings, tc_bytes name) {
    for (int i = 0; i < TC_COUNT(NAMES); i++)
        if (tc_is_among(name, NAMES[i]))
            return &settings->at[i];
    return NULL;
}

/// Lays what one file gives over the rest. A file with a bed of its own has its own excluded area.
static bool lay_over(const tc_settings_file *file, tc_settings own, bool is_orca, bool is_super) {
    tc_setting *at = own.at, *all = file->settings->at;
    if (!at[TC_BED_SHAPE].file && !at[TC_MAX_HEIGHT].file && !at[TC_LAYER_HEIGHT].file &&
        !at[TC_NOZZLE].file && !at[TC_THRESHOLD].file && !at[TC_FILAMENT_TYPE].file &&
        !at[TC_DENSITY].file && !at[TC_EXPOSURE].file)
        return false;
    if (at[TC_BED_SHAPE].file)
        all[TC_EXCLUDED_AREA] = all[TC_NOZZLE_AREAS] = (tc_setting){0};
    if (at[TC_MAX_HEIGHT].file)
        all[TC_NOZZLE_HEIGHTS] = (tc_setting){0};
    if (at[TC_FIRST_SPEED].file)
        all[TC_FIRST_INFILL_SPEED] = (tc_setting){0};
    if (at[TC_COMPENSATION].file)
        all[TC_FIRST_LAYER_GROWTH] = (tc_setting){0};
    if (at[TC_HEAD_RADIUS].file)
        all[TC_HEAD_REACH] = (tc_setting){0};
    for (int i = 0; i < (is_orca ? TC_SETTING_COUNT : TC_PROCESS); i++) {
        at[i].of_nozzle = is_orca || is_super;
        all[i] = at[i].file ? at[i] : all[i];
    }
    return true;
}

// A user's own presets. The slicer drops a preset that inherits from one of them, so ours inherits
// from the system's preset that they rest on, and has a copy of their keys.

static tc_setting worked_out(const tc_settings_file *file, tc_bytes value) {
    return (tc_setting){file->name, .value = value};
}

/// Takes `keys` over, and frees them.
static void note_process_base(const tc_settings_file *file, tc_settings *own, tc_bytes base,
                              cJSON *keys) {
    tc_text text = {.arena = file->arena};
    tc_print_json_line(&text, keys);
    own->at[TC_PROCESS_BASE] = worked_out(file, base);
    own->at[TC_PROCESS_KEYS] =
        worked_out(file, (tc_bytes){(const unsigned char *)text.chars, text.length});
}

/// Takes the first item off a list that has semicolons between its items, and quotes round those
/// that hold a blank or a semicolon.
static tc_bytes take_item(tc_bytes *list) {
    if (!bytes_begin(*list, "\""))
        return tc_take_until(list, ';');
    *list = bytes_after(*list, 1);
    tc_bytes item = tc_take_until(list, '"');
    tc_take_until(list, ';');
    return item;
}

/// Whether a project's process differs from its parent in `key`. A project may be a stranger's, so
/// a script that it would run after slicing is not among them.
static bool is_changed(const tc_settings *own, tc_bytes key) {
    tc_bytes lists = own->at[TC_CHANGED_KEYS].value;
    for (tc_bytes keys = take_item(&lists); keys.count > 0;)
        if (tc_compare_caseless(tc_take_until(&keys, ';'), key) == 0)
            return key.count > 0 && !bytes_are(key, "post_process");
    return false;
}

/// A project gives no parent for a preset that is the system's own.
static void note_project_bases(const tc_settings_file *file, tc_settings *own, cJSON *changed) {
    tc_bytes parents = own->at[TC_PARENTS].value, process = take_item(&parents), machine = {0};
    bool ends_empty = parents.count > 0 && parents.at[parents.count - 1] == ';';
    while (parents.count > 0 && !ends_empty)
        machine = take_item(&parents);
    tc_bytes named = own->at[TC_PROCESS].value;
    note_process_base(file, own, process.count > 0 ? process : named, changed);
    own->at[TC_MACHINE_BASE] = worked_out(file, machine);
}

// Text

static bool is_command(tc_bytes line) {
    tc_bytes word = tc_take_word(&line);
    long number;
    return (bytes_begin(word, "G") || bytes_begin(word, "M")) &&
           tc_parse_integer(bytes_after(word, 1), &number) && !bytes_begin(tc_trim(line), "=");
}

static bool is_gcode(tc_bytes text) {
    tc_lines lines = {.rest = text};
    for (tc_bytes line; tc_next_line(&lines, &line);)
        if (is_command(line))
            return true;
    return false;
}

bool tc_is_slicer_text(tc_bytes text) {
    text = tc_trim(text);
    return text.count > 0 && text.at[0] != '{' &&
           (text.at[0] == '#' || text.at[0] == ';' || tc_contains(text, "=") || is_gcode(text));
}

static const char *string_of(tc_arena *arena, tc_bytes bytes) {
    tc_text text = {.arena = arena};
    tc_print(&text, "%.*s", (int)bytes.count, bytes.count > 0 ? (const char *)bytes.at : "");
    return tc_valid_utf8(arena, text.chars ? text.chars : "");
}

static cJSON *changed_in_comments(tc_arena *arena, const tc_settings *own, tc_bytes text) {
    cJSON *changed = cJSON_CreateObject();
    tc_lines lines = {.rest = text};
    for (tc_bytes line; own->at[TC_CHANGED_KEYS].file && tc_next_line(&lines, &line);) {
        if (!bytes_begin(line, ";") || !tc_contains(line, "="))
            continue;
        line = bytes_after(line, 1);
        tc_bytes name = tc_take_until(&line, '=');
        const char *key = is_changed(own, name) ? string_of(arena, name) : NULL;
        if (key && !cJSON_HasObjectItem(changed, key))
            tc_json_add(&(tc_json){.arena = arena}, changed, key,
                        cJSON_CreateString(string_of(arena, tc_trim(line))));
    }
    return changed;
}

/// G-code and projects have their settings in comments, and G-code has some of them twice.
static bool read_lines(const tc_settings_file *file, tc_bytes text, bool in_comments) {
    tc_settings own = {0};
    bool is_orca = false, is_super = false;
    tc_lines lines = {.rest = text};
    for (tc_bytes line; tc_next_line(&lines, &line);) {
        bool is_comment = bytes_begin(line, ";") || bytes_begin(line, "#");
        is_super |= is_comment && lines.number == 1 && tc_contains(line, "SuperSlicer");
        if (!in_comments && bytes_begin(line, "["))
            return tc_fail(file->error, TC_ERROR_FORMAT,
                           "this has sections, as a bundle of presets does: export one "
                           "configuration from PrusaSlicer with File > Export > Export Config");
        if (is_comment != in_comments || !tc_contains(line, "="))
            continue;
        line = bytes_after(line, in_comments);
        tc_bytes name = tc_take_until(&line, '=');
        tc_setting *setting = setting_named(&own, name);
        if (setting && setting->file && !in_comments)
            return tc_fail(file->error, TC_ERROR_FORMAT, "line %ld: the key %s is given twice",
                           lines.number, tc_excerpt_of(name).chars);
        if (setting)
            *setting = (tc_setting){file->name, name, .value = tc_trim(line), .line = lines.number};
        is_orca |= bytes_are(name, "printable_area");
    }
    if (is_orca && own.at[TC_PROCESS].file)
        note_project_bases(file, &own, changed_in_comments(file->arena, &own, text));
    return lay_over(file, own, is_orca, is_super || own.at[TC_FIRST_LAYER_GROWTH].file) ||
           tc_fail(file->error, TC_ERROR_FORMAT,
                   "%s: it has none of bed_shape, max_print_height, layer_height, nozzle_diameter, "
                   "support_material_threshold and filament_type",
                   in_comments ? "this holds no settings of PrusaSlicer or OrcaSlicer"
                               : "this is neither JSON nor a PrusaSlicer configuration");
}

bool tc_read_slicer_text(const tc_settings_file *file, tc_bytes text) {
    return read_lines(file, text, is_gcode(text));
}

// Presets

static const cJSON *member(const cJSON *root, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(root, key);
}

static const char *text_of(const cJSON *root, const char *key) {
    const char *text = cJSON_GetStringValue(member(root, key));
    return text ? text : "";
}

bool tc_is_preset(const cJSON *root) {
    for (const cJSON *item = root->child; item; item = item->next)
        if (tc_is_among(bytes_of_string(item->string),
                        "inherits from instantiation printable_area print_settings_id "
                        "printer_settings_id overrides"))
            return true;
    return tc_is_among(bytes_of_string(text_of(root, "type")),
                       "machine machine_model process filament");
}

/// Writes a value as G-code has it.
static void print_value(tc_text *text, const cJSON *item, tc_setting_id id) {
    bool is_names = id == TC_PARENTS || id == TC_CHANGED_KEYS;
    const char *separator = is_names ? ";" : id == TC_NOZZLE_AREAS ? "#" : ",";
    if (cJSON_IsNumber(item))
        tc_print(text, "%.15g", item->valuedouble);
    else if (!cJSON_IsArray(item))
        tc_print(text, is_names ? "\"%s\"" : "%s", cJSON_IsString(item) ? item->valuestring : "?");
    for (const cJSON *child = cJSON_IsArray(item) ? item->child : NULL; child;
         child = child->next) {
        print_value(text, child, id);
        tc_print(text, "%s", child->next ? separator : "");
    }
}

/// Adds what `own` does not have yet, so a preset comes before its ancestors.
static void gather(const tc_settings_file *file, const cJSON *root, tc_settings *own) {
    for (const cJSON *item = root->child; item; item = item->next) {
        tc_setting *setting = setting_named(own, bytes_of_string(item->string));
        if (!setting || setting->file)
            continue;
        tc_text text = {.arena = file->arena};
        print_value(&text, item, (tc_setting_id)(setting - own->at));
        *setting = (tc_setting){file->name, bytes_of_string(item->string),
                                .value = {(const unsigned char *)text.chars, text.length}};
    }
}

/// The preset that `*path` inherits from, which then is its path, or NULL with the cause.
static const cJSON *read_parent(const tc_settings_file *file, const char **path, const char *name) {
    tc_excerpt shown = tc_excerpt_of(bytes_of_string(name));
    tc_found_preset found =
        file->has_folder ? tc_find_preset(file->arena, *path, name) : (tc_found_preset){0};
    if (found.count != 1) {
        tc_fail(file->error, TC_ERROR_FILE,
                "it inherits from \"%s\", which %s: leave the preset in the slicer's "
                "folder, put that one beside it, or give a 3MF project that was saved with it",
                shown.chars, found.count == 0 ? "was not found" : "is in several folders");
        return NULL;
    }
    *path = found.path;
    tc_bytes bytes;
    tc_error cause = {0};
    const cJSON *parent = tc_read_file(file->arena, *path, TC_MOST_PROFILE_BYTES, &bytes, &cause)
                              ? tc_parse_profile_object(file->arena, bytes, &cause)
                              : NULL;
    if (!parent)
        tc_fail(file->error, cause.status, "it inherits from \"%s\": %s", shown.chars,
                cause.message);
    return parent;
}

/// A preset, and then each of its ancestors.
typedef struct {
    const cJSON *at[MOST_ANCESTORS + 1];
    int count;
    int own; ///< how many of the first are the user's
} lineage;

static bool trace_lineage(const tc_settings_file *file, const cJSON *root, lineage *line) {
    const char *path = file->name;
    *line = (lineage){{root}, 1, 0};
    for (const cJSON *preset = root; *text_of(preset, "inherits");
         line->at[line->count++] = preset) {
        if (line->count > MOST_ANCESTORS)
            return tc_fail(file->error, TC_ERROR_FORMAT,
                           "it inherits from itself, or through too many presets: the limit is %d",
                           MOST_ANCESTORS);
        preset = read_parent(file, &path, text_of(preset, "inherits"));
        if (!preset)
            return false;
    }
    while (line->own < line->count &&
           tc_is_among(bytes_of_string(text_of(line->at[line->own], "from")), "User"))
        line->own++;
    return true;
}

/// The name of the nearest ancestor that is the system's, which is empty if there is none.
static tc_bytes base_of(const lineage *line) {
    return bytes_of_string(line->own > 0 ? text_of(line->at[line->own - 1], "inherits")
                                         : text_of(line->at[0], "name"));
}

/// The keys of the first `count` presets. If `project` is not NULL, only those that it has changed.
static cJSON *copy_keys(tc_arena *arena, const lineage *line, int count,
                        const tc_settings *project) {
    static const char IDENTITY[] = "name from inherits version print_settings_id setting_id "
                                   "base_id user_id updated_time is_custom_defined";
    cJSON *keys = cJSON_CreateObject();
    for (int i = 0; i < count; i++) {
        for (const cJSON *item = line->at[i]->child;
             item && cJSON_GetArraySize(keys) < MOST_OWN_KEYS; item = item->next) {
            tc_bytes key = bytes_of_string(item->string);
            if (!tc_is_among(key, IDENTITY) && !member(keys, item->string) &&
                (!project || is_changed(project, key)))
                tc_json_add(&(tc_json){.arena = arena}, keys, item->string,
                            cJSON_Duplicate(item, true));
        }
    }
    return keys;
}

bool tc_read_preset(const tc_settings_file *file, const cJSON *root) {
    if (member(root, "overrides") || cJSON_IsNumber(member(root, "version")))
        return tc_fail(file->error, TC_ERROR_FORMAT,
                       "this is a definition of Cura's, which terracut does not read: write the "
                       "bed's size in a profile of your own");
    tc_settings own = {0};
    lineage line;
    if (!trace_lineage(file, root, &line))
        return false;
    for (int i = 0; i < line.count; i++)
        gather(file, line.at[i], &own);
    // A project names both of its presets, and a preset is known by its own name.
    bool is_machine = own.at[TC_BED_SHAPE].file || own.at[TC_NOZZLE].file,
         is_process = own.at[TC_LAYER_HEIGHT].file;
    if (is_machine != is_process && *text_of(root, "name")) {
        own.at[TC_MACHINE] = own.at[TC_PROCESS] = (tc_setting){0};
        own.at[is_machine ? TC_MACHINE : TC_PROCESS] =
            worked_out(file, bytes_of_string(text_of(root, "name")));
        if (is_machine)
            own.at[TC_MACHINE_BASE] = worked_out(file, base_of(&line));
        else
            note_process_base(file, &own, base_of(&line),
                              copy_keys(file->arena, &line, line.own, NULL));
    } else if (own.at[TC_PROCESS].value.count > 0) {
        note_project_bases(file, &own, copy_keys(file->arena, &line, 1, &own));
    }
    return lay_over(file, own, true, false) ||
           tc_fail(file->error, TC_ERROR_FORMAT,
                   "this preset has no bed, height, nozzle, layer height, threshold or filament: "
                   "give a "
                   "machine's, a process's or a filament's");
}

// Projects

bool tc_read_project(const tc_settings_file *file, tc_bytes zip) {
    tc_package package;
    tc_bytes text = {0};
    const tc_member *orca = NULL, *config = NULL;
    bool read = tc_package_open(file->arena, zip, &package, file->error);
    if (read) {
        orca = tc_package_find(&package, "Metadata/project_settings.config");
        config = orca ? orca : tc_package_find(&package, "Metadata/Slic3r_PE.config");
        config = config ? config : tc_package_find(&package, "Metadata/SuperSlicer.config");
        read = config ? tc_package_read(&package, config, TC_MOST_PROFILE_BYTES, &text)
                      : tc_fail(file->error, TC_ERROR_FORMAT,
                                "this archive holds no settings: give a 3MF that PrusaSlicer, "
                                "OrcaSlicer or Bambu Studio saved as a project");
    }
    tc_package_close(&package);
    if (!read || !orca)
        return read && read_lines(file, tc_decode_text(file->arena, text), true);
    const cJSON *root = tc_parse_profile_object(file->arena, text, file->error);
    tc_settings_file flat = *file;
    flat.has_folder = false;
    return root && tc_read_preset(&flat, root);
}
