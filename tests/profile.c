// Profiles from files: outlines in JSON, and configurations of PrusaSlicer.
#include "geometry/predicates.h"
#include "support/failing.h"
#include "support/sight.h"
#include "support/suite.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

SUITE(profile);

static tc_error failure;

static bool load_bytes(tc_bytes bytes, tc_profile *copy, tc_error *error) {
    char path[] = "/tmp/terracut-profile-XXXXXX";
    int file = mkstemp(path);
    CHECK(write(file, bytes.at, bytes.count) == (ssize_t)bytes.count && close(file) == 0);
    tc_profile *profile = tc_profile_load(path, error);
    unlink(path);
    if (profile)
        *copy = *profile;
    tc_profile_free(profile);
    return profile != NULL;
}

static tc_bytes bytes_of(const char *text) {
    return (tc_bytes){(const unsigned char *)text, strlen(text)};
}

static tc_profile loaded(const char *text) {
    tc_profile profile;
    CHECK(load_bytes(bytes_of(text), &profile, &failure), "%s: %s", text, failure.message);
    return profile;
}

static void check_refused(const char *text, const char *cause) {
    CHECK(!load_bytes(bytes_of(text), &(tc_profile){0}, &failure), "%s", text);
    CHECK(failure.status == TC_ERROR_FORMAT && strstr(failure.message, cause) &&
              strstr(failure.message, "terracut-profile-"),
          "%s: %s", text, failure.message);
}

static tc_ring ring_of(tc_profile_outline *outline) {
    return (tc_ring){.at = outline->at, .count = outline->count};
}

static const char *bed_json(tc_ring ring) {
    tc_text text = {.arena = arena};
    tc_print(&text, "{\"bed_width_mm\": 7, \"bed_outline_mm\": [");
    for (int i = 0; i < ring.count; i++)
        tc_print(&text, "%s[%.17g, %.17g]", i > 0 ? ", " : "", ring.at[i].x, ring.at[i].y);
    tc_print(&text, "]}");
    return text.chars;
}

static const char *bed_ini(tc_ring ring) {
    tc_text text = {.arena = arena};
    tc_print(&text, "bed_shape = ");
    for (int i = 0; i < ring.count; i++)
        tc_print(&text, "%s%gx%g", i > 0 ? "," : "", ring.at[i].x, ring.at[i].y);
    return text.chars;
}

static bool turns_left_throughout(tc_ring ring) {
    for (int i = 0; i < ring.count; i++)
        if (tc_orientation(ring_corner(ring, i - 1), ring.at[i], ring_corner(ring, i + 1)) <= 0)
            return false;
    return true;
}

Test(profile, an_outline_is_taken_exactly_when_it_is_convex) {
    int taken = 0;
    for (int trial = 0; trial < 400; trial++) {
        tc_ring ring = scaled(arena, random_polygon(arena, rng, 6), 10), given = {0};
        for (int i = 0; i < ring.count; i++)
            TC_PUSH(arena, given, ring_corner(ring, trial % 2 ? i : -i));
        tc_profile profile;
        bool read = load_bytes(bytes_of(bed_json(given)), &profile, &failure);
        CHECK(read == turns_left_throughout(ring), "%s", show_ring(arena, given));
        if (!read)
            continue;
        taken++;
        CHECK(turns_left_throughout(ring_of(&profile.bed_outline_mm)));
        CHECK_NEAR(tc_ring_area(ring_of(&profile.bed_outline_mm)), tc_ring_area(ring), 1e-9);
        CHECK_NEAR(profile.bed_width_mm, range_width(tc_extent(ring, (tc_vec2){1, 0})), 1e-9);
        CHECK_NEAR(profile.bed_depth_mm, range_width(tc_extent(ring, (tc_vec2){0, 1})), 1e-9);
    }
    CHECK(taken > 20 && taken < 380, "%d", taken);
}

Test(profile, repeated_and_collinear_corners_are_dropped) {
    tc_ring ring = RING({0, 0}, {50, 0.001}, {100, 0}, {100, 80}, {100, 80}, {0, 80}, {0, 0});
    CHECK(loaded(bed_json(ring)).bed_outline_mm.count == 4);
}

Test(profile, bad_outlines_name_the_cause) {
    check_refused(bed_json(RING({0, 0}, {90, 90}, {90, 0}, {0, 90})), "in order");
    check_refused(bed_json(RING({0, 0}, {9, 0}, {0, 9}, {0, 0}, {9, 0}, {0, 9})), "in order");
    check_refused(bed_json(RING({0, 0}, {50, 50}, {90, 90})), "an area");
    check_refused(bed_json(RING({0, 0}, {1e300, 0}, {0, 1e300})), "within");
    check_refused(bed_json(regular_polygon(arena, 129, 100)), "at most 128");
    check_refused("{\"bed_outline_mm\": []}", "an area");
    check_refused("{\"bed_outline_mm\": 3}", "[[x, y], ...]");
    check_refused("{\"bed_outline_mm\": {\"a\": [0, 0]}}", "[[x, y], ...]");
    check_refused("{\"head_outline_mm\": [[0, 0], [9, 0], [0, 9, 1]]}", "[[x, y], ...]");
    check_refused("{\"head_outline_mm\": [[1, 1], [9, 1], [1, 9]]}", "surround the nozzle");
}

Test(profile, a_huge_exponent_does_not_wrap_round) {
    CHECK(loaded("{\"brim_mm\": 1.00000000000e-99989}").brim_mm == 0);
    check_refused("{\"brim_mm\": 0.00000000001e99989}", "too large");
}

Test(profile, setting_the_width_makes_the_bed_a_rectangle) {
    tc_profile profile = loaded(bed_json(regular_polygon(arena, 8, 100)));
    CHECK(tc_profile_set(&profile, "bed_width_mm", 120, NULL));
    CHECK(profile.bed_outline_mm.count == 0 && profile.bed_width_mm == 120 &&
          profile.bed_depth_mm == 200);
}

Test(profile, a_profile_without_the_later_keys_still_opens) {
    tc_profile profile = loaded(
        "{\"name\": \"exact\", \"overhang_deg\": 0, \"layer_height_mm\": 0.2, \"bed_width_mm\": "
        "null, \"bed_depth_mm\": null, \"max_height_mm\": null, \"min_wall_mm\": 0, "
        "\"min_base_width_mm\": 0, \"stubby_ratio\": 1.5, \"min_piece_fraction\": 0.1, "
        "\"min_saving_fraction\": 0.25, \"allow_upright\": false}");
    CHECK(isinf(profile.bed_width_mm) && profile.pin_width_mm > 0 &&
          profile.head_outline_mm.count == 0);
}

static const char CONFIG[] = "# generated by PrusaSlicer\n"
                             "bed_shape = 0x0,180x0,180x170,0x170\n"
                             "brim_width = 2\n"
                             "complete_objects = 1\n"
                             "elefant_foot_compensation = 0.15\n"
                             "extruder_clearance_height = 25\n"
                             "extruder_clearance_radius = 35\n"
                             "first_layer_height = 0.3\n"
                             "layer_height = 0.15\n"
                             "max_print_height = 160\n"
                             "notes = z\xE4h [x] ; layer_height = 9\n"
                             "nozzle_diameter = 0.6,0.25\n"
                             "start_gcode = {if a}G28{endif}\\nlayer_height = 9\n"
                             "support_material_threshold = 55";

static void check_config(tc_bytes bytes) {
    tc_profile p;
    CHECK(load_bytes(bytes, &p, &failure), "%s", failure.message);
    CHECK(p.bed_width_mm == 180 && p.bed_depth_mm == 170 && p.bed_outline_mm.count == 0);
    CHECK(p.max_height_mm == 160 && p.layer_height_mm == 0.15 && p.nozzle_mm == 0.6);
    CHECK(p.overhang_deg == 34 && p.brim_mm == 2 && p.first_layer_compensation_mm == 0.15);
    CHECK(p.gantry_height_mm == 25 && p.min_wall_mm == 0.8);
    CHECK(range_holds((tc_range){35, 35.01}, tc_outline_inradius(&p.head_outline_mm)));
}

Test(profile, a_configuration_in_any_encoding_and_with_any_line_ends) {
    static const char *const ENDS[] = {"\n", "\r\n", "\r"};
    for (int e = 0; e < TC_COUNT(ENDS); e++) {
        tc_text text = {.arena = arena};
        for (const char *at = CONFIG; *at; at++)
            tc_print(&text, "%s", *at == '\n' ? ENDS[e] : (char[]){*at, 0});
        for (size_t width = 1; width <= 4; width *= 2) {
            unsigned char *wide = TC_NEW(arena, unsigned char, width *text.length);
            for (size_t i = 0; i < text.length; i++)
                wide[width * i + (e % 2 ? width - 1 : 0)] = (unsigned char)text.chars[i];
            check_config((tc_bytes){wide, width * text.length});
        }
    }
    tc_text text = {.arena = arena};
    tc_print(&text,
             "\xEF\xBB\xBF"
             "end_gcode = %0100000d\n%s",
             0, CONFIG);
    check_config(bytes_of(text.chars));
}

Test(profile, beds_that_are_round_or_off_the_origin) {
    tc_profile profile = loaded("bed_shape = 5x2.5,225x2.5,225x222.5,5x222.5");
    CHECK(profile.bed_width_mm == 220 && profile.bed_depth_mm == 220);
    CHECK(tc_extent(ring_of(&profile.bed_outline_mm), (tc_vec2){0, 1}).low == 2.5);
    for (int corners = 72; corners <= 720; corners *= 10) {
        profile = loaded(bed_ini(regular_polygon(arena, corners, 100)));
        CHECK(profile.bed_outline_mm.count == tc_min(corners, 128));
        CHECK(range_holds((tc_range){99.9, 100}, tc_outline_inradius(&profile.bed_outline_mm)));
    }
    tc_ring notched = regular_polygon(arena, 720, 100);
    notched.at[3] = (tc_vec2){50, 1};
    check_refused(bed_ini(notched), "bed_shape");
}

Test(profile, an_automatic_threshold_allows_half_a_line_of_overhang) {
    static const struct {
        const char *widths;
        double degrees;
    } CASES[] = {{"", 48},
                 {"nozzle_diameter = 0.8", 66},
                 {"extrusion_width = 0.8\nexternal_perimeter_extrusion_width = 0.4", 45},
                 {"extrusion_width = 100%\nexternal_perimeter_extrusion_width = 0", 26}};
    for (int i = 0; i < TC_COUNT(CASES); i++) {
        tc_text text = {.arena = arena};
        tc_print(&text, "support_material_threshold = 0\nlayer_height = 0.2\n%s", CASES[i].widths);
        CHECK_NEAR(loaded(text.chars).overhang_deg, CASES[i].degrees, 0);
    }
    CHECK(loaded("support_material_threshold = 90").overhang_deg == 0);
    CHECK(loaded("layer_height = 0.1").overhang_deg == 45);
}

Test(profile, switches_in_a_configuration) {
    tc_profile p = loaded("max_print_height = 0\nbrim_width = 4\nbrim_type = no_brim\n"
                          "complete_objects = 0\nextruder_clearance_radius = 45");
    CHECK(isinf(p.max_height_mm) && p.brim_mm == 0 && p.head_outline_mm.count == 0);
    p = loaded("printer_technology = SLA\nlayer_height = 0.025\nnozzle_diameter = 0.4");
    CHECK(p.layer_height_mm == 0.025 && p.min_wall_mm == 0.5 && p.nozzle_mm == 0.05);
}

Test(profile, bad_configurations_name_the_cause) {
    check_refused("[vendor]\nname = Acme\n[print:fine]\nlayer_height = 0.1", "bundle");
    check_refused("# generated\ntemperature = 210", "none of bed_shape");
    check_refused("# nothing else", "none of bed_shape");
    check_refused("layer_height = 0.1\nlayer_height = 0.2", "layer_height is given twice");
    check_refused("layer_height = 0.2mm", "layer_height must be a number");
    check_refused("layer_height =", "layer_height must be a number");
    check_refused("nozzle_diameter = 0,4", "nozzle_diameter is out of range");
    check_refused("support_material_threshold = 91", "from 0 to 90");
    check_refused("bed_shape = 0x0,250,250x210", "bed_shape must be corners");
    check_refused("bed_shape =", "bed_shape must enclose");
    check_refused("bed_shape = 0x0,99x0,99x99,50x50,0x99", "bed_shape must be convex");
    check_refused("{\"name\": \"a = b\",}", "line 1");
}

static char *text_of(const tc_profile *profile) {
    return tc_profile_json(profile, NULL);
}

Test(profile, a_file_overrides_its_material_in_any_order_and_reads_back_the_same) {
    tc_profile p = loaded("{\"layer_tensile_mpa\": 30, \"material\": \"petg\", \"goal\": \"time\", "
                          "\"load\": \"torsion\", \"joint\": \"butt\", \"max_slenderness\": null}");
    CHECK(p.layer_tensile_mpa == 30 && p.strand_tensile_mpa == 47 && p.density_g_cm3 == 1.27);
    CHECK(p.goal == TC_GOAL_TIME && p.load == TC_TORSION && p.joint == TC_JOINT_BUTT);
    char *first = text_of(&p);
    tc_profile again = loaded(first);
    char *second = text_of(&again);
    CHECK(strcmp(first, second) == 0 && again.layer_tensile_mpa == 30, "%s", second);
    free(first);
    free(second);
    CHECK(loaded("{\"extends\": \"resin\"}").layer_tensile_mpa == 50);
}

Test(profile, bad_choices_and_strengths_name_the_cause_and_change_nothing) {
    check_refused("{\"material\": \"oak\"}", "pla, petg, abs, asa or resin, not \"oak\"");
    check_refused("{\"goal\": 1}", "support, strength or time");
    check_refused("{\"glue_shear_mpa\": 0}", "\"glue_shear_mpa\" must be a number from 0.001");
    check_refused("{\"layer_tensile_mpa\": -3}", "\"layer_tensile_mpa\" must be a number from");
    check_refused("{\"walls\": 2.5}", "whole number");
    tc_profile p = loaded("{}");
    CHECK(!tc_profile_set_load(&p, "shear", &failure) && failure.status == TC_ERROR_ARGUMENT);
    CHECK(!tc_profile_set_joint(&p, NULL, NULL) && !tc_profile_set_flat(&p, -1, NULL));
    CHECK(p.load == TC_BENDING && p.joint == TC_JOINT_AUTO && p.flat_mm == 0);
    CHECK(tc_profile_set_material(&p, "asa", NULL) && p.layer_shear_mpa == 7);
}

Test(profile, a_stored_profile_takes_later_keys_from_the_one_of_its_name) {
    tc_profile p =
        loaded("{\"name\": \"resin\", \"allow_across\": true, \"head_outline_mm\": null}");
    CHECK(p.material == TC_RESIN);
    CHECK(loaded("{\"name\": \"resin\"}").material == TC_PLA);
}

Test(profile, speeds_and_filament_from_prusaslicer) {
    tc_profile p = loaded(
        "layer_height = 0.1\nperimeters = 3\ntop_solid_layers = 5\ntop_solid_min_thickness = 0.7\n"
        "bottom_solid_layers = 0\nbottom_solid_min_thickness = 0.5\nfill_density = "
        "40%\nperimeter_extrusion_width = 500%\n"
        "perimeter_speed = 80\nexternal_perimeter_speed = 50%\ninfill_speed = 0\nmax_print_speed = "
        "200\n"
        "solid_infill_speed = 50%\ntop_solid_infill_speed = 30%\ndefault_acceleration = 4000\n"
        "machine_max_acceleration_extruding = 2500,1000\nmax_volumetric_speed = "
        "0\nfilament_max_volumetric_speed = 8,15\n"
        "slowdown_below_layer_time = 20\nfilament_type = PETG;PLA\nfilament_density = 1.3,1.24");
    CHECK(p.walls == 3 && p.top_layers == 7 && p.bottom_layers == 0 && p.infill_fraction == 0.4);
    CHECK(p.line_width_mm == 0.5 && p.outer_wall_mm_s == 40 && p.infill_mm_s == 200);
    CHECK(p.solid_mm_s == 100 && p.top_mm_s == 30 && p.acceleration_mm_s2 == 2500);
    CHECK(p.max_flow_mm3_s == 8 && p.min_layer_seconds == 20);
    CHECK(p.material == TC_PETG && p.layer_tensile_mpa == 21 && p.density_g_cm3 == 1.3);
    p = loaded("printer_technology = SLA\nexposure_time = 2.5\nfast_tilt_time = 4");
    CHECK(p.min_layer_seconds == 6.5 && p.material == TC_RESIN);
}

Test(profile, speeds_in_the_other_dialects) {
    tc_profile p =
        loaded("{\"type\": \"process\", \"layer_height\": \"0.2\", \"wall_loops\": \"4\", "
               "\"outer_wall_speed\": [\"200\", \"500\"], \"initial_layer_speed\": \"50\", "
               "\"initial_layer_infill_speed\": \"105\"}");
    CHECK(p.walls == 4 && p.outer_wall_mm_s == 200 && p.first_layer_mm_s == 105);
    p = loaded(
        "{\"type\": \"filament\", \"filament_type\": [\"ABS\"], \"filament_density\": [\"nil\"]}");
    CHECK(p.material == TC_ABS && p.density_g_cm3 == 1.04 && !strstr(p.assumed, "material"));
    p = loaded("layer_height = 0.2\ndefault_speed = 100\nperimeter_speed = 60%\nsolid_infill_speed "
               "= 30%\ninfill_speed = 400%");
    CHECK(p.inner_wall_mm_s == 60 && p.solid_mm_s == 30 && p.infill_mm_s == 120);
}

Test(profile, what_is_not_understood_of_an_estimate_is_assumed_aloud) {
    tc_profile p = loaded("layer_height = 0.2\nperimeter_speed = fast\nfilament_type = FLEX");
    CHECK(p.inner_wall_mm_s == 60 && strstr(p.assumed, "inner_wall_mm_s, material"), "%s",
          p.assumed);
}

static tc_profile machine(const char *keys) {
    tc_text text = {.arena = arena};
    tc_print(&text,
             "{\"printable_area\": [\"0x0\", \"255x0\", \"255x255\", \"0x255\"], "
             "\"printable_height\": \"300\", %s}",
             keys);
    return loaded(text.chars);
}

Test(profile, a_concave_excluded_area_takes_only_itself) {
    static const struct {
        const char *corners;
        double width, depth;
    } CASES[] = {{"0x0,255x0,255x255,0x255,0x0,2x2,2x253,253x253,253x2,2x2", 251, 251},
                 {"0x0,0x255,255x255,255x0,0x0,2x2,253x2,253x253,2x253,2x2", 251, 251},
                 {"0x255,0x0,255x0,255x255,250x255,250x5,5x5,5x255", 245, 250},
                 {"0x0,255x0,255x10,20x10,20x255,0x255", 235, 245},
                 {"0x0,3x0,3x255,0x255,0x255,255x255,255x252,0x252,255x255,252x255,252x0,255x0,0x0,"
                  "0x3,255x3,255x0",
                  249, 249},
                 {"0x0,0x0,0x0,0x0", 255, 255}};
    for (int i = 0; i < TC_COUNT(CASES); i++) {
        tc_text text = {.arena = arena};
        tc_print(&text, "\"bed_exclude_area\": \"%s\"", CASES[i].corners);
        tc_profile p = machine(text.chars);
        CHECK(p.bed_width_mm == CASES[i].width && p.bed_depth_mm == CASES[i].depth, "%s",
              text.chars);
        CHECK(p.bed_outline_mm.count == 0 || p.bed_outline_mm.count == 4, "%s", text.chars);
    }
    check_refused("printable_area = 0x0,9x0,9x9,0x9\nbed_exclude_area = 0x0,9x0,9x9,0x9",
                  "line 2: bed_exclude_area leaves nothing");
}

Test(profile, no_excluded_point_is_left_on_the_bed) {
    for (int trial = 0; trial < 20; trial++) {
        tc_ring excluded = scaled(arena, random_polygon(arena, rng, 10), 8);
        tc_text text = {.arena = arena};
        tc_print(&text, "\"bed_exclude_area\": \"%s\"", bed_ini(excluded) + strlen("bed_shape = "));
        tc_profile p = machine(text.chars);
        tc_ring bed = p.bed_outline_mm.count > 0
                          ? ring_of(&p.bed_outline_mm)
                          : RING({0, 0}, {p.bed_width_mm, 0}, {p.bed_width_mm, p.bed_depth_mm},
                                 {0, p.bed_depth_mm});
        for (int i = 0; i < 500; i++) {
            tc_vec2 point = {uniform(rng, 0, 100), uniform(rng, 0, 100)};
            CHECK(brute_side(excluded, point) < 0 || brute_side(bed, point) < 0, "%s", text.chars);
        }
    }
}

Test(profile, the_bed_is_what_every_nozzle_reaches) {
    tc_profile p = machine("\"extruder_printable_area\": [\"0x0,230x0,230x255,0x255\", "
                           "\"25x0,255x0,255x255,25x255\"], "
                           "\"extruder_printable_height\": [\"305\", \"290\"]");
    CHECK(p.bed_width_mm == 205 && p.bed_depth_mm == 255 && p.max_height_mm == 290);
    CHECK(tc_extent(ring_of(&p.bed_outline_mm), (tc_vec2){1, 0}).low == 25);
    p = machine("\"extruder_printable_area\": [], \"extruder_printable_height\": [\"0\"]");
    CHECK(p.bed_width_mm == 255 && p.max_height_mm == 300);
}

Test(profile, a_slip_in_a_corner_is_read_only_if_it_is_no_guess) {
    tc_profile p = loaded("bed_shape = 0x0,235-0,235x235,0x235");
    CHECK(p.bed_width_mm == 235 && p.bed_outline_mm.count == 0);
    check_refused("# a\n\nbed_shape = 0x0,235x0,235-235,0x235",
                  "line 3: bed_shape must be corners");
    check_refused("bed_shape = 0x0,235x0,235-235,0x235", "\"235-235\"");
}

Test(profile, an_empty_file_is_called_empty) {
    check_refused("", "is empty");
    check_refused(" \r\n", "is empty");
    CHECK(!tc_profile_parse("hello", 5, "a.ini", &failure) &&
          strstr(failure.message, "nor a PrusaSlicer"));
}

static bool load(const void *text, tc_error *error) {
    return load_bytes(bytes_of(text), &(tc_profile){0}, error);
}

Test(profile, lack_of_memory_is_reported) {
    const char *texts[] = {CONFIG,
                           "{\"name\": \"Mine\", \"from\": \"User\", \"layer_height\": \"0.2\", "
                           "\"wall_loops\": [\"3\"]}",
                           "; printable_area = 0x0,99x0,99x99,0x99\n; bed_exclude_area = "
                           "0x0,99x0,99x2,2x2,2x99,0x99\n; print_settings_id = Mine\n; "
                           "different_settings_to_system = a\n; a = 1\nG1 X1",
                           bed_ini(regular_polygon(arena, 200, 100)),
                           bed_json(regular_polygon(arena, 20, 100))};
    for (int i = 0; i < TC_COUNT(texts); i++) {
        const char *fault = fail_in_turn(load, texts[i], rng, 30);
        CHECK(!fault, "%s", fault);
    }
}
