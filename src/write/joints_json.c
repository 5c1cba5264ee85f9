#include "write/joints_json.h"

#include "assembly/plates.h"
#include "write/fields.h"

#include <stdio.h>

enum {
    LEEWAY_PLACES = 2,
    JOINT_PLACES = 2
};

static void add_transform(tc_json *json, cJSON *object, const tc_piece_info *piece) {
    cJSON *rows = add_array(json, object, "transform");
    for (int i = 0; i < 4; i++) {
        cJSON *row = tc_json_add(json, rows, NULL,
                                 tc_json_numbers(json, piece->transform[i], 3, TC_UNIT_PLACES));
        add_number(json, row, NULL, piece->transform[i][3], json->length_places);
    }
}

static void add_piece(tc_json *json, cJSON *object, const tc_plan *plan,
                      const tc_piece_info *piece) {
    tc_json_add(json, object, "build_direction",
                tc_json_numbers(json, piece->build_direction, 3, TC_UNIT_PLACES));
    add_transform(json, object, piece);
    add_number(json, object, "height_mm", piece->height_mm, json->length_places);
    add_number(json, object, "layers", tc_layer_count(plan, piece->height_mm), 0);
    tc_json_add(json, object, "volume_mm3", tc_json_amount(piece->volume_mm3));
    add_number(json, object, "overhang_deg", piece->overhang_deg, TC_ANGLE_PLACES);
    tc_json_add(json, object, "support_volume_mm3", tc_json_amount(piece->support_volume_mm3));
    tc_json_add(json, object, "fits", cJSON_CreateBool(piece->fits));
}

/// A keel is a tip that has a length.
void tc_add_overhang(tc_json *json, cJSON *object, const tc_overhang *overhang) {
    add_text(json, object, "type", overhang->kind == TC_STEEP ? "overhang" : "hanging_tip");
    tc_json_add(json, object, "point",
                tc_json_vec3(json, overhang_point(overhang), json->length_places));
    tc_json_add(json, object, "area_mm2", tc_json_amount(overhang->area));
    add_number(json, object, "length_mm", overhang_length(overhang), json->length_places);
    add_number(json, object, "overhang_deg", asin(overhang->sine) / TC_DEGREE, TC_ANGLE_PLACES);
}

static void add_needs(tc_json *json, cJSON *object, const tc_outcome *outcome) {
    tc_json_add(json, object, "support_free", cJSON_CreateBool(outcome->support_free));
    cJSON *unsupported = add_object(json, object, "unsupported");
    add_number(json, unsupported, "bridge_mm", outcome->leeway.bridge, LEEWAY_PLACES);
    add_number(json, unsupported, "bore_mm", outcome->leeway.bore, LEEWAY_PLACES);
    add_number(json, unsupported, "ledge_mm", outcome->leeway.ledge, LEEWAY_PLACES);
    if (outcome->worst.supported)
        tc_add_overhang(json, add_object(json, object, "obstacle"), &outcome->worst);
}

static void add_cut(tc_json *json, cJSON *object, const tc_listed_cut *cut) {
    tc_json_add(json, object, "point",
                tc_json_numbers(json, cut->info.point, 3, json->length_places));
    tc_json_add(json, object, "normal", tc_json_numbers(json, cut->info.normal, 3, TC_UNIT_PLACES));
    const char *joint = tc_joint_name(cut->joint);
    tc_json_add(json, object, "joint", joint ? cJSON_CreateString(joint) : cJSON_CreateNull());
    if (cut->role == TC_CUT_SHAVE)
        tc_json_add(json, object, "discard", cJSON_CreateTrue());
    if (cut->joint == TC_SCARF)
        add_number(json, object, "slope", cut_slope(cut), JOINT_PLACES);
    if (cut->lap) {
        cJSON *lap = add_object(json, object, "lap");
        add_number(json, lap, "spigot_side", cut->lap->spigot_side ? -1 : 1, 0);
        add_number(json, lap, "depth_mm", cut->lap->depth, JOINT_PLACES);
        add_number(json, lap, "height_mm", cut->lap->height, JOINT_PLACES);
        add_number(json, lap, "clearance_mm", cut->lap->clearance, json->length_places);
    }
}

static void add_gluing(tc_json *json, cJSON *steps, const tc_placed_option *placed) {
    for (const tc_gluing_step *step = placed->gluing.at; step < TC_END(placed->gluing); step++) {
        cJSON *object = add_object(json, steps, NULL);
        add_number(json, object, "cut", step->cut, 0);
        cJSON *groups = add_array(json, object, "pieces");
        for (int side = 0; side < 2; side++) {
            cJSON *names = add_array(json, groups, NULL);
            for (int i = 0; i < step->pieces[side].count; i++)
                add_text(json, names, NULL, placed->parts.pieces.at[step->pieces[side].at[i]].name);
        }
        tc_vec3 push = v3_scale(placed->parts.cuts.at[step->cut].plane.normal, -1);
        tc_json_add(json, object, "direction", tc_json_vec3(json, push, TC_UNIT_PLACES));
    }
}

static void add_plates(tc_json *json, cJSON *plates, const tc_placed_option *placed) {
    for (int plate = 1; plate <= placed->plates; plate++) {
        cJSON *items = add_array(json, plates, NULL);
        for (const tc_copy *copy = placed->copies.at; copy < TC_END(placed->copies); copy++) {
            if (copy->load.plate != plate)
                continue;
            const tc_listed_piece *item = placed_item(placed, copy->item);
            tc_piece_info info = tc_describe_copy(item, &copy->load);
            cJSON *object = add_object(json, items, NULL);
            add_text(json, object, "name", item->name);
            add_transform(json, object, &info);
        }
    }
}

/// Where a piece or the loose pins are printed.
static void add_whereabouts(tc_json *json, cJSON *object, const tc_listed_piece *item,
                            bool with_file) {
    add_number(json, object, "plate", item->info.fits ? (double)item->info.plate : NAN, 0);
    char file[sizeof item->name + 4];
    snprintf(file, sizeof file, "%s.stl", item->name);
    if (with_file)
        add_text(json, object, "file", file);
}

static void add_pins(tc_json *json, cJSON *object, const tc_placed_option *placed, bool with_file) {
    tc_pin_size size = placed->pins.size;
    add_text(json, object, "section", size.is_dowel ? "round" : "square");
    add_number(json, object, "width_mm", size.width, json->length_places);
    add_number(json, object, "length_mm", 2 * size.depth, json->length_places);
    add_whereabouts(json, object, &placed->loose_pins, with_file && !size.is_dowel);
    cJSON *sites = add_array(json, object, "sites");
    for (int i = 0; i < placed->pins.list.count; i++) {
        const tc_pin *pin = &placed->pins.list.at[i];
        cJSON *site = add_object(json, sites, NULL);
        tc_json_add(json, site, "point",
                    tc_json_vec3(json, pin->frame.origin, json->length_places));
        tc_json_add(json, site, "axis", tc_json_vec3(json, pin->frame.w, TC_UNIT_PLACES));
        tc_json_add(json, site, "across", tc_json_vec3(json, pin->frame.u, TC_UNIT_PLACES));
        cJSON *names = add_array(json, site, "pieces");
        for (int side = 0; side < 2; side++)
            add_text(json, names, NULL, placed->parts.pieces.at[pin->pieces[side]].name);
    }
}

void tc_add_parts(tc_json *json, cJSON *object, const tc_plan *plan, const tc_placed_option *placed,
                  bool with_files) {
    cJSON *cuts = add_array(json, object, "cuts"), *pieces = add_array(json, object, "pieces");
    for (int i = 0; i < placed->parts.cuts.count; i++)
        add_cut(json, add_object(json, cuts, NULL), &placed->parts.cuts.at[i]);
    for (int i = 0; i < placed->parts.pieces.count; i++) {
        const tc_listed_piece *piece = &placed->parts.pieces.at[i];
        cJSON *item = add_object(json, pieces, NULL);
        add_text(json, item, "name", piece->name);
        cJSON *sides = add_array(json, item, "sides");
        for (int cut = 0; cut < placed->parts.cuts.count; cut++)
            add_number(json, sides, NULL, tc_side_of_cut(&placed->parts, i, cut), 0);
        add_piece(json, item, plan, &piece->info);
        add_needs(json, item, &piece->outcome);
        add_whereabouts(json, item, piece, with_files);
    }
    add_gluing(json, add_array(json, object, "gluing"), placed);
    if (placed->pins.list.count > 0)
        add_pins(json, add_object(json, object, "pins"), placed, with_files);
    if (placed->sets > 1) {
        add_number(json, object, "copies", placed->sets, 0);
        add_plates(json, add_array(json, object, "plates"), placed);
    }
}
