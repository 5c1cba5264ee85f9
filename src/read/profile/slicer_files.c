// Finds the settings in the files of PrusaSlicer, OrcaSlicer and their kin.
#include "io/json_reader.h"
#include "io/package.h"
#include "read/profile/keys.h"
#include "read/profile/slicer.h"

#include <dirent.h>
#include <sys/stat.h>

enum {
    MOST_ANCESTORS = 16
};

/// PrusaSlicer's name, and then OrcaSlicer's if that differs.
static const char *const NAMES[TC_SETTING_COUNT] = {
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
    [TC_PROCESS] = "print_settings_id",
    [TC_MACHINE] = "printer_settings_id",
};

/// The place of the setting that a file calls `name`, or NULL if it does not bear on a plan.
static tc_setting *setting_named(tc_settings *settings, tc_bytes name) {
    for (int i = 0; i < TC_SETTING_COUNT; i++)
        if (tc_is_among(name, NAMES[i]))
            return &settings->at[i];
    return NULL;
}

/// Lays what one file gives over the rest. A file with a bed of its own has its own excluded area.
static bool lay_over(const tc_settings_file *file, tc_settings own, bool is_orca, bool is_super) {
    tc_setting *at = own.at, *all = file->settings->at;
    if (!at[TC_BED_SHAPE].file && !at[TC_MAX_HEIGHT].file && !at[TC_LAYER_HEIGHT].file &&
        !at[TC_NOZZLE].file && !at[TC_THRESHOLD].file)
        return false;
    if (at[TC_BED_SHAPE].file)
        all[TC_EXCLUDED_AREA] = (tc_setting){0};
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
            return tc_fail(file->error, TC_ERROR_FORMAT, "the key %s is given twice",
                           tc_excerpt_of(name).chars);
        if (setting)
            *setting = (tc_setting){file->name, name, .value = tc_trim(line)};
        is_orca |= bytes_are(name, "printable_area");
    }
    return lay_over(file, own, is_orca, is_super || own.at[TC_FIRST_LAYER_GROWTH].file) ||
           tc_fail(file->error, TC_ERROR_FORMAT,
                   "%s: it has none of bed_shape, max_print_height, layer_height, nozzle_diameter "
                   "and support_material_threshold",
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

static void print_value(tc_text *text, const cJSON *item) {
    if (cJSON_IsNumber(item))
        tc_print(text, "%.15g", item->valuedouble);
    else if (!cJSON_IsArray(item))
        tc_print(text, "%s", cJSON_IsString(item) ? item->valuestring : "?");
    for (const cJSON *child = cJSON_IsArray(item) ? item->child : NULL; child;
         child = child->next) {
        print_value(text, child);
        tc_print(text, "%s", child->next ? "," : "");
    }
}

/// Adds what `own` does not have yet, so a preset comes before its ancestors.
static void gather(const tc_settings_file *file, const cJSON *root, tc_settings *own) {
    for (const cJSON *item = root->child; item; item = item->next) {
        tc_setting *setting = setting_named(own, bytes_of_string(item->string));
        if (!setting || setting->file)
            continue;
        tc_text text = {.arena = file->arena};
        print_value(&text, item);
        *setting = (tc_setting){file->name, bytes_of_string(item->string),
                                .value = {(const unsigned char *)text.chars, text.length}};
    }
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

/// The path of the preset `name` in `folder`, which is relative to that of `path`, if it is there.
static const char *look_in(tc_arena *arena, const char *path, const char *folder,
                           const char *name) {
    tc_text text = {.arena = arena};
    tc_print(&text, "%.*s%s%s.json", folder_length(path), path, folder, name);
    struct stat status;
    return !tc_exhausted(arena) && stat(text.chars, &status) == 0 && S_ISREG(status.st_mode)
               ? text.chars
               : NULL;
}

/// The same among the vendors in `system`. The common ancestors have the same names for each
/// vendor, so a preset that two of them have is not taken.
static const char *look_among_vendors(tc_arena *arena, const char *path, const char *system,
                                      const char *name) {
    static const char *const KINDS[] = {"machine", "process"};
    tc_text text = {.arena = arena};
    tc_print(&text, "%.*s%s", folder_length(path), path, system);
    DIR *vendors = tc_exhausted(arena) ? NULL : opendir(text.chars);
    const char *found = NULL;
    int count = 0;
    for (const struct dirent *vendor; vendors && (vendor = readdir(vendors));) {
        for (int k = 0; vendor->d_name[0] != '.' && k < TC_COUNT(KINDS); k++) {
            text.length = 0;
            tc_print(&text, "%s/%s/%s/", system, vendor->d_name, KINDS[k]);
            const char *here = look_in(arena, path, text.chars, name);
            found = here ? here : found;
            count += here != NULL;
        }
    }
    if (vendors)
        closedir(vendors);
    return count == 1 ? found : NULL;
}

/// A slicer keeps a user's presets in user/ID/KIND and its base, and vendors' in
/// system/VENDOR/KIND.
static const char *find_parent(tc_arena *arena, const char *path, const char *name) {
    static const char *const FOLDERS[] = {"", "base/", "../"}, *const SYSTEMS[] = {
                                                                   "../../../system",
                                                                   "../../../../system"};
    const char *found = NULL;
    for (int i = 0; !found && i < TC_COUNT(FOLDERS); i++)
        found = look_in(arena, path, FOLDERS[i], name);
    for (int i = 0; !found && i < TC_COUNT(SYSTEMS); i++)
        found = look_among_vendors(arena, path, SYSTEMS[i], name);
    return found;
}

static bool gather_ancestors(const tc_settings_file *file, const cJSON *root, tc_settings *own) {
    const char *path = file->name;
    for (int depth = 0; *text_of(root, "inherits"); depth++) {
        const char *name = text_of(root, "inherits");
        tc_excerpt shown = tc_excerpt_of(bytes_of_string(name));
        if (depth == MOST_ANCESTORS)
            return tc_fail(file->error, TC_ERROR_FORMAT,
                           "it inherits from itself, or through too many presets: the limit is %d",
                           MOST_ANCESTORS);
        path = file->has_folder && !strchr(name, '/') ? find_parent(file->arena, path, name) : NULL;
        if (!path)
            return tc_fail(
                file->error, TC_ERROR_FILE,
                "it inherits from \"%s\", which was not found: leave the preset in the slicer's "
                "folder, put that one beside it, or give a 3MF project that was saved with it",
                shown.chars);
        tc_bytes bytes;
        tc_error cause = {0};
        root = tc_read_file(file->arena, path, TC_MOST_PROFILE_BYTES, &bytes, &cause)
                   ? tc_parse_profile_object(file->arena, bytes, &cause)
                   : NULL;
        if (!root)
            return tc_fail(file->error, cause.status, "it inherits from \"%s\": %s", shown.chars,
                           cause.message);
        gather(file, root, own);
    }
    return true;
}

bool tc_read_preset(const tc_settings_file *file, const cJSON *root) {
    if (member(root, "overrides") || cJSON_IsNumber(member(root, "version")))
        return tc_fail(file->error, TC_ERROR_FORMAT,
                       "this is a definition of Cura's, which terracut does not read: write the "
                       "bed's size in a profile of your own");
    tc_settings own = {0};
    gather(file, root, &own);
    if (!gather_ancestors(file, root, &own))
        return false;
    // A project names both of its presets, and a preset is known by its own name.
    bool is_machine = own.at[TC_BED_SHAPE].file || own.at[TC_NOZZLE].file,
         is_process = own.at[TC_LAYER_HEIGHT].file;
    if (is_machine != is_process && *text_of(root, "name")) {
        own.at[TC_MACHINE] = own.at[TC_PROCESS] = (tc_setting){0};
        own.at[is_machine ? TC_MACHINE : TC_PROCESS] =
            (tc_setting){file->name, .value = bytes_of_string(text_of(root, "name"))};
    }
    return lay_over(file, own, true, false) ||
           tc_fail(file->error, TC_ERROR_FORMAT,
                   "this preset has no bed, height, nozzle, layer height or threshold: give a "
                   "machine's or a process's");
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
