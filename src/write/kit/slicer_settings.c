#include "write/kit/slicer_settings.h"

#include "io/json.h"
#include "io/json_reader.h"
#include "io/json_text.h"
#include "io/number.h"
#include "io/words.h"

/// A slicer may take a ceiling for a bridge if it is within this angle of level.
static const double NEARLY_LEVEL = 10 * TC_DEGREE;

/// Whether a facet that needs support could pass for a bridge: a ceiling, or a face that is marked
/// only for the keel at its foot. A slicer's switch for bridges knows no limit on their length.
static bool looks_like_bridge(const tc_profile *profile, const tc_surface *surface, int facet) {
    double downward = -v3_unit(facet_area(surface, facet)).z;
    return downward > cos(NEARLY_LEVEL) || downward <= sin((profile->overhang_deg + 1) * TC_DEGREE);
}

static bool skips_bridges(const tc_profile *profile, tc_print_items items) {
    bool has_spans = false;
    for (const tc_print_item *item = items.at; item != TC_END(items); item++) {
        if (item->needs_support && !item->marks)
            return false;
        for (int f = 0; item->marks && f < facet_count(&item->surface); f++) {
            has_spans |= item->marks[f] == TC_FACET_SPANNED;
            if (item->marks[f] == TC_FACET_SUPPORTED &&
                looks_like_bridge(profile, &item->surface, f))
                return false;
        }
    }
    return has_spans;
}

static double middle_along(const tc_profile *profile, tc_print_items items, tc_vec2 direction,
                           double size) {
    tc_range extent = TC_NOTHING;
    for (int i = 0; i < profile->bed_outline_mm.count; i++)
        extent = range_cover(extent, v2_dot(profile->bed_outline_mm.at[i], direction));
    for (int i = 0; !isfinite(size) && i < items.count; i++)
        extent = range_join(
            extent, tc_extent3(items.at[i].surface.points, (tc_vec3){direction.x, direction.y, 0}));
    return range_is_empty(extent) ? size / 2 : range_middle(extent);
}

tc_slicing tc_slicing_for(const tc_profile *profile, tc_print_items items) {
    tc_slicing slicing = {
        .profile = profile,
        .skips_bridges = skips_bridges(profile, items),
        .is_sequential = profile->head_outline_mm.count > 0,
        // A very thin first layer does not stick.
        .first_layer_mm = fmax(profile->layer_height_mm, profile->nozzle_mm / 2),
        .compensation_mm = profile->first_layer_compensation_mm,
        // The slicer takes whole degrees, adds one, and supports what is flatter. 0 is "automatic".
        .slope_threshold = fmax(1, floor(89 - profile->overhang_deg)),
        // CuraEngine supports a face of exactly its angle. 90 would mean none.
        .cura_angle = fmin(89.5, profile->overhang_deg + 1),
        .middle = {middle_along(profile, items, (tc_vec2){1, 0}, profile->bed_width_mm),
                   middle_along(profile, items, (tc_vec2){0, 1}, profile->bed_depth_mm)}};
    for (int i = 0; i < items.count; i++) {
        slicing.needs_support |= items.at[i].needs_support;
        slicing.has_scarf |= items.at[i].has_scarf;
        // Shrinking a face that is glued would open a groove along the seam.
        if (items.at[i].rests_on_joint)
            slicing.compensation_mm = 0;
    }
    return slicing;
}

static void add_all(tc_arena *arena, tc_settings *settings, const tc_setting *more, int count) {
    for (int i = 0; i < count; i++)
        TC_PUSH(arena, *settings, more[i]);
}

/// PrusaSlicer and its descendants differ only in their keys for `support` and `thin_walls`. The
/// brim stays outside, or it would fill the pockets.
static tc_settings object_settings(tc_arena *arena, tc_slicing slicing, const tc_setting *support,
                                   int count, const char *thin_walls) {
    const tc_profile *profile = slicing.profile;
    const tc_setting first_layer[] = {
        {"brim_type", .value = profile->brim_mm > 0 ? "outer_only" : "no_brim"},
        {"brim_width", .number = profile->brim_mm},
        {"elefant_foot_compensation", .number = slicing.compensation_mm},
    };
    tc_settings settings = {0};
    TC_PUSH(arena, settings, (tc_setting){"layer_height", .number = profile->layer_height_mm});
    add_all(arena, &settings, support, count);
    add_all(arena, &settings, first_layer, TC_COUNT(first_layer));
    const tc_setting feather_edge[] = {{"wall_transition_angle", .number = TC_WALL_TRANSITION_DEG},
                                       {thin_walls, .number = 1}};
    if (slicing.has_scarf)
        add_all(arena, &settings, feather_edge, TC_COUNT(feather_edge));
    return settings;
}

tc_settings tc_prusa_object_settings(tc_arena *arena, tc_slicing slicing) {
    const tc_setting support[] = {
        {"support_material", .number = slicing.needs_support},
        {"support_material_auto", .number = 1},
        {"support_material_threshold", .number = slicing.slope_threshold},
        {"support_material_enforce_layers", .number = 0},
        {"support_material_buildplate_only", .number = 0},
        {"dont_support_bridges", .number = slicing.skips_bridges},
    };
    return object_settings(arena, slicing, support, TC_COUNT(support), "thin_walls");
}

// A plate keeps no room for a skirt. The slicer knows the head only as a circle, and would refuse a
// plate that was laid out for the true outline unless that circle lies within it.
static tc_settings prusa_settings(tc_arena *arena, tc_slicing slicing) {
    const tc_profile *profile = slicing.profile;
    const tc_setting plate[] = {
        {"first_layer_height", .number = slicing.first_layer_mm},
        {"skirts", .number = 0},
        {"complete_objects", .number = slicing.is_sequential},
    };
    tc_settings settings = tc_prusa_object_settings(arena, slicing);
    add_all(arena, &settings, plate, TC_COUNT(plate));
    if (!slicing.is_sequential)
        return settings;
    double radius = floor(100 * tc_outline_inradius(&profile->head_outline_mm)) / 100;
    TC_PUSH(arena, settings,
            (tc_setting){"extruder_clearance_radius", .number = fmax(0.01, radius)});
    if (isfinite(profile->gantry_height_mm))
        TC_PUSH(arena, settings,
                (tc_setting){"extruder_clearance_height",
                             .number = fmax(0.01, profile->gantry_height_mm)});
    return settings;
}

void tc_print_setting(tc_text *text, tc_setting setting) {
    char number[TC_NUMBER_ROOM];
    tc_put_number(number, tc_round_to(setting.number, 4));
    tc_print(text, "%s", setting.value ? setting.value : number);
}

tc_bytes tc_write_prusa_ini(tc_arena *arena, tc_slicing slicing) {
    tc_settings settings = prusa_settings(arena, slicing);
    tc_text text = {.arena = arena};
    tc_print(&text, "# Written by terracut for --load, after your printer's. Do not import it in "
                    "the window.\n");
    for (int i = 0; i < settings.count; i++) {
        tc_print(&text, "%s = ", settings.at[i].key);
        tc_print_setting(&text, settings.at[i]);
        tc_print(&text, "\n");
    }
    return text_bytes(&text);
}

tc_settings tc_orca_object_settings(tc_arena *arena, tc_slicing slicing) {
    const tc_setting support[] = {
        {"enable_support", .number = slicing.needs_support},
        {"support_type", .value = "normal(auto)"},
        {"support_threshold_angle", .number = slicing.slope_threshold},
        {"support_on_build_plate_only", .number = 0},
        {"bridge_no_support", .number = slicing.skips_bridges},
    };
    return object_settings(arena, slicing, support, TC_COUNT(support), "detect_thin_wall");
}

const char *tc_orca_preset_name(tc_arena *arena, const tc_profile *profile) {
    tc_text name = {.arena = arena};
    tc_print(&name, "terracut %s",
             *profile->process ? profile->process : "(not tuned for any printer)");
    return tc_valid_utf8(arena, name.chars ? name.chars : "");
}

// The import tells a process by "print_settings_id", and passes over a preset with no version, or
// with a newer one than the slicer's. The next start drops one that inherits from a user's preset.
static tc_settings orca_settings(tc_arena *arena, tc_slicing slicing) {
    const char *name = tc_orca_preset_name(arena, slicing.profile);
    const tc_setting preset[] = {
        {"type", .value = "process"},
        {"name", .value = name},
        {"from", .value = "User"},
        {"instantiation", .value = "true"},
        {"inherits", .value = tc_valid_utf8(arena, slicing.profile->process_base)},
        {"version", .value = "1.9.0.0"},
        {"print_settings_id", .value = name},
        {"initial_layer_print_height", .number = slicing.first_layer_mm},
        {"skirt_loops", .number = 0},
        {"print_sequence", .value = slicing.is_sequential ? "by object" : "by layer"},
    };
    tc_settings settings = {0}, object = tc_orca_object_settings(arena, slicing);
    add_all(arena, &settings, preset, TC_COUNT(preset));
    add_all(arena, &settings, object.at, object.count);
    return settings;
}

static void add_printers(tc_json *json, cJSON *root, const tc_profile *profile) {
    cJSON *printers = tc_json_add(json, root, "compatible_printers", cJSON_CreateArray());
    tc_json_add(json, printers, NULL, cJSON_CreateString(profile->machine));
    if (*profile->machine_base && strcmp(profile->machine_base, profile->machine) != 0)
        tc_json_add(json, printers, NULL, cJSON_CreateString(profile->machine_base));
}

/// Those that the plan does not override.
static void add_users_keys(tc_json *json, cJSON *root, const tc_profile *profile) {
    const cJSON *keys = tc_json_parse(json->arena, bytes_of_string(profile->process_keys), 1, NULL);
    for (const cJSON *item = keys ? keys->child : NULL; item; item = item->next)
        if (!cJSON_HasObjectItem(root, item->string))
            tc_json_add(json, root, item->string, cJSON_Duplicate(item, true));
}

tc_bytes tc_write_orca_preset(tc_arena *arena, tc_slicing slicing) {
    tc_settings settings = orca_settings(arena, slicing);
    tc_json json = {.arena = arena};
    cJSON *root = cJSON_CreateObject();
    for (int i = 0; i < settings.count; i++) {
        tc_text value = {.arena = arena};
        tc_print_setting(&value, settings.at[i]);
        tc_json_add(&json, root, settings.at[i].key, cJSON_CreateString(value.chars));
    }
    if (*slicing.profile->machine)
        add_printers(&json, root, slicing.profile);
    add_users_keys(&json, root, slicing.profile);
    tc_text text = {.arena = arena};
    tc_print_json(&text, root);
    return text_bytes(&text);
}

// The engine works out no formulas, so the brim is given in lines too. It measures a mesh's place
// from the middle of the bed. From version 5.7, "brim_location" replaces "brim_outside_only".
tc_bytes tc_write_cura_definition(tc_arena *arena, tc_slicing slicing) {
    const tc_profile *profile = slicing.profile;
    double brim_lines = floor(profile->brim_mm / profile->nozzle_mm + 1e-9);
    const tc_setting overrides[] = {
        {"layer_height", .number = profile->layer_height_mm},
        {"layer_height_0", .number = slicing.first_layer_mm},
        {"support_enable", .value = slicing.needs_support ? "true" : "false"},
        {"support_type", .value = "\"everywhere\""},
        {"support_angle", .number = slicing.cura_angle},
        {"adhesion_type", .value = brim_lines > 0 ? "\"brim\"" : "\"none\""},
        {"brim_width", .number = profile->brim_mm},
        {"brim_line_count", .number = brim_lines},
        {"brim_outside_only", .value = "true"},
        {"brim_location", .value = "\"outside\""},
        {"skirt_brim_line_width", .number = profile->nozzle_mm},
        {"skirt_brim_minimal_length", .number = 0},
        {"xy_offset_layer_0", .number = -slicing.compensation_mm},
        {"print_sequence",
         .value = slicing.is_sequential ? "\"one_at_a_time\"" : "\"all_at_once\""},
        {"mesh_position_x", .number = -slicing.middle.x},
        {"mesh_position_y", .number = -slicing.middle.y},
        {"center_object", .value = "false"},
    };
    tc_settings settings = {0};
    add_all(arena, &settings, overrides, TC_COUNT(overrides));
    if (slicing.has_scarf)
        TC_PUSH(arena, settings,
                (tc_setting){"wall_transition_angle", .number = TC_WALL_TRANSITION_DEG});
    tc_text text = {.arena = arena};
    tc_print(&text, "{\n  \"name\": \"terracut\",\n  \"version\": 2,\n  \"overrides\": {\n");
    for (int i = 0; i < settings.count; i++) {
        tc_print(&text, "    \"%s\": {\"default_value\": ", settings.at[i].key);
        tc_print_setting(&text, settings.at[i]);
        tc_print(&text, "}%s\n", i + 1 < settings.count ? "," : "");
    }
    tc_print(&text, "  }\n}\n");
    return text_bytes(&text);
}
