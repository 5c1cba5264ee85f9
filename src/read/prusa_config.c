#include "read/prusa_config.h"

#include "geometry/hull.h"
#include "io/decimal.h"

#include <string.h>

typedef enum {
    BED_SHAPE,
    MAX_HEIGHT,
    LAYER_HEIGHT,
    COMPENSATION,
    TECHNOLOGY,
    NOZZLE,
    THRESHOLD,
    OUTER_WIDTH,
    DEFAULT_WIDTH,
    BRIM_WIDTH,
    BRIM_TYPE,
    SEQUENTIAL,
    HEAD_RADIUS,
    GANTRY_HEIGHT,
    KEY_COUNT
} key;

static const char *const KEYS[KEY_COUNT] = {
    [BED_SHAPE] = "bed_shape",
    [MAX_HEIGHT] = "max_print_height",
    [LAYER_HEIGHT] = "layer_height",
    [COMPENSATION] = "elefant_foot_compensation",
    [TECHNOLOGY] = "printer_technology",
    [NOZZLE] = "nozzle_diameter",
    [THRESHOLD] = "support_material_threshold",
    [OUTER_WIDTH] = "external_perimeter_extrusion_width",
    [DEFAULT_WIDTH] = "extrusion_width",
    [BRIM_WIDTH] = "brim_width",
    [BRIM_TYPE] = "brim_type",
    [SEQUENTIAL] = "complete_objects",
    [HEAD_RADIUS] = "extruder_clearance_radius",
    [GANTRY_HEIGHT] = "extruder_clearance_height",
};

typedef struct {
    tc_bytes values[KEY_COUNT]; ///< at NULL where the key is missing
    const char *repeated;       ///< a key that stands twice
    bool has_settings, has_sections;
} config;

static bool is_among(unsigned char byte, const char *set) {
    return byte != '\0' && strchr(set, byte);
}

static tc_bytes trimmed(tc_bytes text) {
    while (text.count > 0 && is_among(text.at[0], " \t\r\n"))
        text = (tc_bytes){text.at + 1, text.count - 1};
    while (text.count > 0 && is_among(text.at[text.count - 1], " \t\r\n"))
        text.count--;
    return text;
}

/// Takes what comes before the first of `stops` off `text`, and that stop too.
static tc_bytes take_until(tc_bytes *text, const char *stops) {
    tc_bytes taken = {text->at, 0};
    while (taken.count < text->count && !is_among(text->at[taken.count], stops))
        taken.count++;
    size_t used = taken.count + (taken.count < text->count);
    *text = (tc_bytes){text->at + used, text->count - used};
    return trimmed(taken);
}

static bool equals(tc_bytes text, const char *word) {
    return text.at && text.count == strlen(word) && memcmp(text.at, word, text.count) == 0;
}

static config scan(tc_bytes text) {
    config c = {0};
    while (text.count > 0) {
        tc_bytes line = take_until(&text, "\r\n");
        if (line.count == 0 || is_among(line.at[0], "#;"))
            continue;
        c.has_sections |= line.at[0] == '[';
        if (!memchr(line.at, '=', line.count))
            continue;
        c.has_settings = true;
        tc_bytes name = take_until(&line, "=");
        for (int k = 0; k < KEY_COUNT; k++) {
            if (equals(name, KEYS[k])) {
                c.repeated = c.values[k].at ? KEYS[k] : c.repeated;
                c.values[k] = trimmed(line);
            }
        }
    }
    return c;
}

static bool is_resin(const config *c) {
    return equals(c->values[TECHNOLOGY], "SLA");
}

bool tc_is_prusa_config(tc_bytes text) {
    text = trimmed(text);
    return text.count > 0 && text.at[0] != '{' &&
           (is_among(text.at[0], "#;") || scan(text).has_settings);
}

const char *tc_prusa_base(tc_bytes text) {
    config c = scan(text);
    return is_resin(&c) ? "resin" : "fdm";
}

static bool parse_number(tc_bytes word, double *value) {
    return tc_parse_decimal(word, value, &(tc_precision){0});
}

/// Leaves `value` as it is if the key is missing.
static bool read_number(const config *c, key k, tc_range range, double *value, tc_error *error) {
    return !c->values[k].at || (parse_number(c->values[k], value) && range_holds(range, *value)) ||
           tc_fail(error, TC_ERROR_FORMAT, "%s must be a number from %g to %g", KEYS[k], range.low,
                   range.high);
}

static bool copy_number(const config *c, key k, const char *profile_key, tc_profile *profile,
                        tc_error *error) {
    double value = NAN;
    tc_error cause;
    if (!c->values[k].at)
        return true;
    if (!parse_number(c->values[k], &value))
        return tc_fail(error, TC_ERROR_FORMAT, "%s must be a number", KEYS[k]);
    return tc_profile_set(profile, profile_key, k == MAX_HEIGHT && value == 0 ? INFINITY : value,
                          &cause) ||
           tc_fail(error, TC_ERROR_FORMAT, "%s is out of range: %s", KEYS[k], cause.message);
}

/// A finely drawn round bed keeps evenly spread corners, and so loses a sliver and gains nothing.
static tc_ring thinned(tc_arena *arena, tc_ring ring, int most) {
    tc_ring hull = ring.count > most ? tc_hull(arena, ring) : ring, kept = {0};
    if (hull.count <= most || fabs(tc_ring_area(ring)) < tc_ring_area(hull) * (1 - 1e-6))
        return ring;
    for (long i = 0; i < most; i++)
        TC_PUSH(arena, kept, hull.at[i * hull.count / most]);
    return kept;
}

static bool is_plain_rectangle(const tc_profile *profile) {
    const tc_profile_outline *bed = &profile->bed_outline_mm;
    bool plain = bed->count == 4;
    for (int i = 0; i < bed->count; i++)
        plain &= (bed->at[i].x == 0 || bed->at[i].x == profile->bed_width_mm) &&
                 (bed->at[i].y == 0 || bed->at[i].y == profile->bed_depth_mm);
    return plain;
}

static bool read_bed(tc_arena *arena, tc_bytes list, tc_profile *profile, tc_error *error) {
    tc_ring ring = {0};
    if (!list.at)
        return true;
    while (list.count > 0) {
        tc_bytes pair = take_until(&list, ","), x = take_until(&pair, "x");
        tc_vec2 corner;
        if (!parse_number(x, &corner.x) || !parse_number(trimmed(pair), &corner.y))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "bed_shape must be corners such as 0x0,250x0,250x210,0x210");
        TC_PUSH(arena, ring, corner);
    }
    tc_profile_outline *bed = &profile->bed_outline_mm;
    if (!tc_store_outline(arena, thinned(arena, ring, TC_COUNT(bed->at)), KEYS[BED_SHAPE], bed,
                          error))
        return false;
    tc_measure_bed(profile);
    if (is_plain_rectangle(profile))
        *bed = (tc_profile_outline){0};
    return true;
}

/// The width of the outer perimeter. A percentage is of the layer height, and 0 leaves it to the
/// next key, and in the end to the nozzle.
static bool read_line_width(config c, const tc_profile *profile, double *width, tc_error *error) {
    *width = 0;
    for (key k = OUTER_WIDTH; k <= DEFAULT_WIDTH && *width == 0; k++) {
        tc_bytes *value = &c.values[k];
        bool relative = value->count > 0 && value->at[value->count - 1] == '%';
        value->count -= relative;
        if (!read_number(&c, k, (tc_range){0, 10000}, width, error))
            return false;
        *width *= relative ? profile->layer_height_mm / 100 : 1;
    }
    *width = *width > 0 ? *width : 1.125 * profile->nozzle_mm;
    return true;
}

// The threshold is a slope from horizontal, to which the slicer adds a degree. At 0 it supports
// whatever juts out beyond the layer below by half a line's width.
static bool read_overhang(const config *c, tc_profile *profile, tc_error *error) {
    double threshold = NAN, width;
    if (!read_number(c, THRESHOLD, (tc_range){0, 90}, &threshold, error))
        return false;
    if (threshold > 0)
        profile->overhang_deg = fmax(0, 89 - threshold);
    if (threshold != 0)
        return true;
    if (!read_line_width(*c, profile, &width, error))
        return false;
    profile->overhang_deg =
        fmin(89, floor(atan2(width / 2, profile->layer_height_mm) / TC_DEGREE + 1e-9));
    return true;
}

/// The slicer knows the head as a circle, which becomes the polygon round it.
static bool read_head(tc_arena *arena, const config *c, tc_profile *profile, tc_error *error) {
    enum {
        SIDES = 16
    };
    double sequential = 0, radius = 20; // the slicer's defaults
    if (!read_number(c, SEQUENTIAL, (tc_range){0, 1}, &sequential, error))
        return false;
    if (sequential == 0)
        return true;
    profile->gantry_height_mm = 20;
    if (!read_number(c, HEAD_RADIUS, (tc_range){1, 1000}, &radius, error))
        return false;
    tc_ring ring = {0};
    for (int i = 0; i < SIDES; i++) {
        tc_vec2 microns = v2_scale(v2_along((i + 0.5) * TC_TURN / SIDES),
                                   1000 * radius / cos(TC_HALF_TURN / SIDES) + 1);
        TC_PUSH(arena, ring, (tc_vec2){round(microns.x) / 1000, round(microns.y) / 1000});
    }
    return tc_store_outline(arena, ring, KEYS[HEAD_RADIUS], &profile->head_outline_mm, error) &&
           copy_number(c, GANTRY_HEIGHT, "gantry_height_mm", profile, error);
}

static bool read_filament_keys(tc_arena *arena, config c, tc_profile *profile, tc_error *error) {
    if (c.values[NOZZLE].at) { // one for each extruder
        tc_bytes nozzles = c.values[NOZZLE];
        c.values[NOZZLE] = take_until(&nozzles, ",");
    }
    if (!copy_number(&c, NOZZLE, "nozzle_mm", profile, error) ||
        !copy_number(&c, BRIM_WIDTH, "brim_mm", profile, error))
        return false;
    if (equals(c.values[BRIM_TYPE], "no_brim") || equals(c.values[BRIM_TYPE], "inner_only"))
        profile->brim_mm = 0;
    return read_overhang(&c, profile, error) && read_head(arena, &c, profile, error);
}

bool tc_apply_prusa_config(tc_arena *arena, tc_profile *profile, tc_bytes text, tc_error *error) {
    config c = scan(text);
    if (c.has_sections)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "this has sections, as a bundle of presets does: export one configuration "
                       "from PrusaSlicer with File > Export > Export Config");
    if (c.repeated)
        return tc_fail(error, TC_ERROR_FORMAT, "the key %s is given twice", c.repeated);
    if (!c.values[BED_SHAPE].at && !c.values[MAX_HEIGHT].at && !c.values[LAYER_HEIGHT].at &&
        !c.values[NOZZLE].at && !c.values[THRESHOLD].at)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "this is neither JSON nor a PrusaSlicer configuration: it has none of %s, "
                       "%s, %s, %s and %s",
                       KEYS[BED_SHAPE], KEYS[MAX_HEIGHT], KEYS[LAYER_HEIGHT], KEYS[NOZZLE],
                       KEYS[THRESHOLD]);
    return read_bed(arena, c.values[BED_SHAPE], profile, error) &&
           copy_number(&c, MAX_HEIGHT, "max_height_mm", profile, error) &&
           copy_number(&c, LAYER_HEIGHT, "layer_height_mm", profile, error) &&
           copy_number(&c, COMPENSATION, "first_layer_compensation_mm", profile, error) &&
           (is_resin(&c) || read_filament_keys(arena, c, profile, error));
}
