#include "write/kit/slicer_settings.h"

#include "io/number.h"

tc_slicing tc_slicing_for(const tc_profile *profile, tc_print_items items) {
    tc_slicing slicing = {.profile = profile};
    for (int i = 0; i < items.count; i++) {
        slicing.needs_support |= items.at[i].needs_support;
        slicing.rests_on_joint |= items.at[i].rests_on_joint;
    }
    return slicing;
}

/// PrusaSlicer and its descendants take whole degrees of slope from horizontal, add one, and
/// support what is flatter than that. 0 would mean "automatic".
static double slope_threshold(const tc_profile *profile) {
    return fmax(1, floor(89 - profile->overhang_deg));
}

/// CuraEngine measures from vertical, and supports a face of exactly its angle. 90 would mean none.
static double cura_support_angle(const tc_profile *profile) {
    return fmin(89.5, profile->overhang_deg + 1);
}

/// Shrinking the first layer of a face that is glued would open a groove along the seam, and widen
/// the mouths of its pockets.
static double compensation(tc_slicing slicing) {
    return slicing.rests_on_joint ? 0 : slicing.profile->first_layer_compensation_mm;
}

/// A very thin first layer does not stick.
static double first_layer_height(const tc_profile *profile) {
    return fmax(profile->layer_height_mm, profile->nozzle_mm / 2);
}

static bool is_sequential(const tc_profile *profile) {
    return profile->head_outline_mm.count > 0;
}

static void add_all(tc_arena *arena, tc_settings *settings, const tc_setting *more, int count) {
    for (int i = 0; i < count; i++)
        TC_PUSH(arena, *settings, more[i]);
}

// The brim stays outside, or it would fill the pockets. Bridges count as overhang, as in a plan.
tc_settings tc_prusa_object_settings(tc_arena *arena, tc_slicing slicing) {
    const tc_profile *profile = slicing.profile;
    const tc_setting object[] = {
        {"layer_height", .number = profile->layer_height_mm},
        {"support_material", .number = slicing.needs_support},
        {"support_material_auto", .number = 1},
        {"support_material_threshold", .number = slope_threshold(profile)},
        {"support_material_buildplate_only", .number = 0},
        {"dont_support_bridges", .number = 0},
        {"brim_type", .value = profile->brim_mm > 0 ? "outer_only" : "no_brim"},
        {"brim_width", .number = profile->brim_mm},
        {"elefant_foot_compensation", .number = compensation(slicing)},
    };
    tc_settings settings = {0};
    add_all(arena, &settings, object, TC_COUNT(object));
    return settings;
}

// A plate keeps no room for a skirt. The slicer knows the head only as a circle, and would refuse a
// plate that was laid out for the true outline unless that circle lies within it.
tc_settings tc_prusa_settings(tc_arena *arena, tc_slicing slicing) {
    const tc_profile *profile = slicing.profile;
    const tc_setting plate[] = {
        {"first_layer_height", .number = first_layer_height(profile)},
        {"skirts", .number = 0},
        {"complete_objects", .number = is_sequential(profile)},
    };
    tc_settings settings = tc_prusa_object_settings(arena, slicing);
    add_all(arena, &settings, plate, TC_COUNT(plate));
    if (!is_sequential(profile))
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

void tc_print_ini(tc_text *text, tc_settings settings, const char *prefix) {
    for (int i = 0; i < settings.count; i++) {
        tc_print(text, "%s%s = ", prefix, settings.at[i].key);
        tc_print_setting(text, settings.at[i]);
        tc_print(text, "\n");
    }
}

tc_bytes tc_write_prusa_ini(tc_arena *arena, tc_slicing slicing) {
    tc_text text = {.arena = arena};
    tc_print(&text, "# Written by terracut. Load it after your printer's configuration.\n");
    tc_print_ini(&text, tc_prusa_settings(arena, slicing), "");
    return text_bytes(&text);
}

/// Prints the members of a JSON object, with each value between `before` and `after`.
static void print_members(tc_text *text, const tc_setting *settings, int count, const char *indent,
                          const char *before, const char *after) {
    for (int i = 0; i < count; i++) {
        tc_print(text, "%s\"%s\": %s", indent, settings[i].key, before);
        tc_print_setting(text, settings[i]);
        tc_print(text, "%s%s\n", after, i + 1 < count ? "," : "");
    }
}

// Every value is a string. The import tells a process by "print_settings_id", and passes over a
// preset with no version, or with a newer one than the slicer's.
tc_bytes tc_write_orca_preset(tc_arena *arena, tc_slicing slicing) {
    const tc_profile *profile = slicing.profile;
    const tc_setting preset[] = {
        {"type", .value = "process"},
        {"name", .value = "terracut"},
        {"from", .value = "User"},
        {"instantiation", .value = "true"},
        {"inherits", .value = ""},
        {"version", .value = "1.9.0.0"},
        {"print_settings_id", .value = "terracut"},
        {"layer_height", .number = profile->layer_height_mm},
        {"initial_layer_print_height", .number = first_layer_height(profile)},
        {"enable_support", .number = slicing.needs_support},
        {"support_type", .value = "normal(auto)"},
        {"support_threshold_angle", .number = slope_threshold(profile)},
        {"support_on_build_plate_only", .number = 0},
        {"bridge_no_support", .number = 0},
        {"brim_type", .value = profile->brim_mm > 0 ? "outer_only" : "no_brim"},
        {"brim_width", .number = profile->brim_mm},
        {"skirt_loops", .number = 0},
        {"elefant_foot_compensation", .number = compensation(slicing)},
        {"print_sequence", .value = is_sequential(profile) ? "by object" : "by layer"},
    };
    tc_text text = {.arena = arena};
    tc_print(&text, "{\n");
    print_members(&text, preset, TC_COUNT(preset), "  ", "\"", "\"");
    tc_print(&text, "}\n");
    return text_bytes(&text);
}

// The engine works out no formulas, so the brim is given in lines too. Unless it is told that the
// bed's centre is zero, it moves every mesh by half the bed.
tc_bytes tc_write_cura_definition(tc_arena *arena, tc_slicing slicing) {
    const tc_profile *profile = slicing.profile;
    double brim_lines = floor(profile->brim_mm / profile->nozzle_mm + 1e-9);
    const tc_setting overrides[] = {
        {"layer_height", .number = profile->layer_height_mm},
        {"layer_height_0", .number = first_layer_height(profile)},
        {"support_enable", .value = slicing.needs_support ? "true" : "false"},
        {"support_type", .value = "\"everywhere\""},
        {"support_angle", .number = cura_support_angle(profile)},
        {"adhesion_type", .value = brim_lines > 0 ? "\"brim\"" : "\"none\""},
        {"brim_width", .number = profile->brim_mm},
        {"brim_line_count", .number = brim_lines},
        {"brim_outside_only", .value = "true"},
        {"skirt_brim_line_width", .number = profile->nozzle_mm},
        {"skirt_brim_minimal_length", .number = 0},
        {"xy_offset_layer_0", .number = -compensation(slicing)},
        {"print_sequence",
         .value = is_sequential(profile) ? "\"one_at_a_time\"" : "\"all_at_once\""},
        {"machine_center_is_zero", .value = "true"},
        {"center_object", .value = "false"},
    };
    tc_text text = {.arena = arena};
    tc_print(&text, "{\n  \"name\": \"terracut\",\n  \"version\": 2,\n  \"overrides\": {\n");
    print_members(&text, overrides, TC_COUNT(overrides), "    ", "{\"default_value\": ", "}");
    tc_print(&text, "  }\n}\n");
    return text_bytes(&text);
}
