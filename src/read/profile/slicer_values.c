// What a slicer's settings mean for a profile.
#include "geometry/hull.h"
#include "io/decimal.h"
#include "read/profile/keys.h"
#include "read/profile/slicer.h"

#include <stdio.h>

typedef struct {
    tc_arena *arena;
    const tc_setting *settings;
    tc_profile *profile;
    const char **culprit;
    tc_error *error;
} applier;

static bool is_given(const applier *a, tc_setting_id id) {
    return a->settings[id].file != NULL;
}

/// The name of a setting that something is wrong with, whose file gets the blame.
static tc_excerpt blame(const applier *a, tc_setting_id id) {
    *a->culprit = a->settings[id].file;
    return tc_excerpt_of(a->settings[id].name);
}

static bool is_resin(const tc_setting *settings) {
    return bytes_are(settings[TC_TECHNOLOGY].value, "SLA");
}

const char *tc_base_of_settings(const tc_settings *settings) {
    return is_resin(settings->at) ? "resin" : "fdm";
}

static bool parse_number(tc_bytes word, double *value) {
    return tc_parse_decimal(word, value, &(tc_precision){0});
}

/// Leaves `value` as it is if the setting is missing. It may be in per cent if `is_share` is not
/// NULL, and then becomes a fraction. SuperSlicer marks a width that it has worked out with "!".
static bool read_number(const applier *a, tc_setting_id id, tc_range range, double *value,
                        bool *is_share) {
    tc_bytes word = a->settings[id].value;
    if (!is_given(a, id))
        return true;
    if (is_share) {
        word = bytes_after(word, bytes_begin(word, "!"));
        *is_share = word.count > 0 && word.at[word.count - 1] == '%';
        word.count -= *is_share;
    }
    bool read = parse_number(word, value);
    *value /= read && is_share && *is_share ? 100 : 1;
    return (read && range_holds(range, *value)) ||
           tc_fail(a->error, TC_ERROR_FORMAT, "%s must be a number from %g to %g",
                   blame(a, id).chars, range.low, range.high);
}

static bool copy_number(const applier *a, tc_setting_id id, const char *key) {
    double value = NAN;
    tc_error cause;
    tc_bytes word = a->settings[id].value;
    if (!is_given(a, id))
        return true;
    // Of several nozzles, the first extruder's counts.
    if (!parse_number(id == TC_NOZZLE ? tc_take_until(&word, ',') : word, &value))
        return tc_fail(a->error, TC_ERROR_FORMAT, "%s must be a number", blame(a, id).chars);
    value = id == TC_MAX_HEIGHT && value == 0 ? INFINITY : value;
    value = id == TC_FIRST_LAYER_GROWTH ? fmax(0, -value) + 0.0 : value;
    return tc_profile_set(a->profile, key, value, &cause) ||
           tc_fail(a->error, TC_ERROR_FORMAT, "%s is out of range: %s", blame(a, id).chars,
                   cause.message);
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

static bool read_corners(const applier *a, tc_setting_id id, tc_ring *ring) {
    const double FURTHEST = 1e9;
    for (tc_bytes list = a->settings[id].value; list.count > 0;) {
        tc_bytes pair = tc_take_until(&list, ','), x = tc_take_until(&pair, 'x');
        tc_vec2 corner;
        if (!parse_number(x, &corner.x) || !parse_number(tc_trim(pair), &corner.y) ||
            v2_length(corner) > FURTHEST)
            return tc_fail(a->error, TC_ERROR_FORMAT,
                           "%s must be corners such as 0x0,250x0,250x210,0x210",
                           blame(a, id).chars);
        TC_PUSH(a->arena, *ring, corner);
    }
    return true;
}

/// A bed has to be convex, so `area` is cut off it by the straight line that leaves the most.
static tc_ring without(tc_arena *arena, tc_ring bed, tc_ring area) {
    const int DIRECTIONS = 360;
    tc_line best = {0};
    double most = -1;
    for (int k = 0; k < DIRECTIONS; k++) {
        tc_arena scratch = tc_scratch(arena);
        tc_line line = {k * TC_TURN / DIRECTIONS, 0};
        line.offset = tc_extent(area, v2_left_of(line.angle)).high;
        tc_ring rest = tc_ring_clip(&scratch, bed, line);
        double left = rest.count >= 3 ? tc_ring_area(rest) : 0;
        best = left > most ? line : best;
        most = fmax(most, left);
        tc_arena_free(&scratch);
    }
    tc_ring rest = tc_ring_clip(arena, bed, best);
    for (tc_vec2 *p = rest.at; p < TC_END(rest); p++)
        *p = (tc_vec2){round(p->x * 1e6) / 1e6 + 0.0, round(p->y * 1e6) / 1e6 + 0.0};
    return rest;
}

/// Several rectangles are written one after the other, with four corners each.
static bool is_rectangles(tc_ring corners) {
    bool square = corners.count % 4 == 0;
    for (int i = 0; square && i < corners.count; i++) {
        tc_vec2 side = v2_sub(corners.at[i % 4 == 3 ? i - 3 : i + 1], corners.at[i]);
        square = side.x == 0 || side.y == 0;
    }
    return square;
}

static bool store_bed(const applier *a, tc_ring ring, tc_setting_id source) {
    tc_profile_outline *bed = &a->profile->bed_outline_mm;
    const char *culprit = *a->culprit;
    if (!tc_store_outline(a->arena, thinned(a->arena, ring, TC_COUNT(bed->at)),
                          blame(a, source).chars, bed, a->error))
        return false;
    *a->culprit = culprit;
    tc_measure_bed(a->profile);
    return true;
}

static bool read_bed(const applier *a) {
    const int MOST_EXCLUDED = 256;
    tc_profile_outline *bed = &a->profile->bed_outline_mm;
    tc_ring ring = {0}, excluded = {0};
    if (!is_given(a, TC_BED_SHAPE))
        return true;
    if (!read_corners(a, TC_BED_SHAPE, &ring) || !store_bed(a, ring, TC_BED_SHAPE) ||
        !read_corners(a, TC_EXCLUDED_AREA, &excluded))
        return false;
    int step = excluded.count <= MOST_EXCLUDED && is_rectangles(excluded) ? 4 : excluded.count;
    for (int i = 0; i < excluded.count; i += step) {
        tc_ring area = tc_hull(a->arena, (tc_ring){.at = excluded.at + i, .count = step});
        if (area.count >= 3 &&
            !store_bed(a, without(a->arena, (tc_ring){.at = bed->at, .count = bed->count}, area),
                       TC_EXCLUDED_AREA))
            return false;
    }
    if (is_plain_rectangle(a->profile))
        *bed = (tc_profile_outline){0};
    tc_note_given(a->profile, "bed_width_mm");
    tc_note_given(a->profile, "bed_depth_mm");
    return true;
}

/// The width of the outer perimeter. 0 or nothing leaves it to the next key, and in the end to the
/// nozzle.
static bool read_line_width(const applier *a, double *width) {
    *width = 0;
    for (tc_setting_id id = TC_OUTER_WIDTH; id <= TC_DEFAULT_WIDTH && *width == 0; id++) {
        bool is_share = false;
        if (a->settings[id].value.count > 0 &&
            !read_number(a, id, (tc_range){0, 10000}, width, &is_share))
            return false;
        if (is_share)
            *width *=
                a->settings[id].of_nozzle ? a->profile->nozzle_mm : a->profile->layer_height_mm;
    }
    *width = *width > 0 ? *width : 1.125 * a->profile->nozzle_mm;
    return true;
}

// The threshold is a slope from horizontal, to which the slicer adds a degree. At 0 it supports
// whatever juts out beyond the layer below by half a line's width, and Slic3r can name another
// share.
static bool read_overhang(const applier *a) {
    double threshold = NAN, width;
    bool is_share = false;
    if (!is_given(a, TC_THRESHOLD))
        return true;
    if (!read_number(a, TC_THRESHOLD, (tc_range){0, 90}, &threshold, &is_share))
        return false;
    double degrees = fmax(0, 89 - threshold);
    if (threshold == 0 || is_share) {
        if (!read_line_width(a, &width))
            return false;
        degrees =
            floor(atan2((threshold > 0 ? threshold : 0.5) * width, a->profile->layer_height_mm) /
                      TC_DEGREE +
                  1e-9);
    }
    return tc_profile_set(a->profile, "overhang_deg", fmin(89, degrees), a->error);
}

/// The slicer knows the head as a circle, which becomes the polygon round it.
static bool read_head(const applier *a) {
    enum {
        SIDES = 16
    };
    tc_profile *profile = a->profile;
    tc_bytes order = a->settings[TC_SEQUENCE].value;
    bool sequential = bytes_are(order, "1") || bytes_are(order, "by object");
    double radius = 20, reach = 0; // PrusaSlicer's defaults
    if (is_given(a, TC_SEQUENCE) && !sequential && !bytes_are(order, "0") &&
        !bytes_are(order, "by layer"))
        return tc_fail(a->error, TC_ERROR_FORMAT, "%s must be 0, 1, \"by layer\" or \"by object\"",
                       blame(a, TC_SEQUENCE).chars);
    if (is_given(a, TC_SEQUENCE)) {
        profile->head_outline_mm = (tc_profile_outline){0};
        profile->gantry_height_mm = sequential ? 20 : INFINITY;
    }
    if (!sequential)
        return true;
    if (!read_number(a, TC_HEAD_RADIUS, (tc_range){1, 1000}, &radius, NULL) ||
        !read_number(a, TC_HEAD_REACH, (tc_range){0, 1000}, &reach, NULL))
        return false;
    if (!is_given(a, TC_HEAD_RADIUS) && !is_given(a, TC_HEAD_REACH) &&
        !strstr(profile->assumed, "head_outline_mm")) {
        size_t used = strlen(profile->assumed);
        snprintf(profile->assumed + used, sizeof profile->assumed - used, "%shead_outline_mm",
                 used > 0 ? ", " : "");
    }
    tc_ring ring = {0};
    for (int i = 0; i < SIDES; i++) {
        tc_vec2 microns = v2_scale(v2_along((i + 0.5) * TC_TURN / SIDES),
                                   1000 * fmax(radius, reach) / cos(TC_HALF_TURN / SIDES) + 1);
        TC_PUSH(a->arena, ring, (tc_vec2){round(microns.x) / 1000, round(microns.y) / 1000});
    }
    return tc_store_outline(a->arena, ring, "the head", &profile->head_outline_mm, a->error) &&
           copy_number(a, TC_GANTRY_HEIGHT, "gantry_height_mm");
}

static bool read_filament_keys(const applier *a) {
    if (!copy_number(a, TC_NOZZLE, "nozzle_mm") || !copy_number(a, TC_BRIM_WIDTH, "brim_mm"))
        return false;
    if (tc_is_among(a->settings[TC_BRIM_TYPE].value, "no_brim inner_only"))
        a->profile->brim_mm = 0;
    return read_overhang(a) && read_head(a);
}

static void copy_name(const applier *a, tc_setting_id id, char *name, size_t size) {
    tc_bytes value = a->settings[id].value;
    if (bytes_begin(value, "\"") && value.count >= 2) // as G-code has it
        value = (tc_bytes){value.at + 1, value.count - 2};
    if (value.count == 0)
        return;
    snprintf(name, size, "%.*s", (int)(value.count < size ? value.count : size),
             (const char *)value.at);
    snprintf(name, size, "%s", tc_valid_utf8(a->arena, name));
}

bool tc_apply_settings(tc_arena *arena, tc_profile *profile, const tc_settings *settings,
                       const char **culprit, tc_error *error) {
    const applier a = {arena, settings->at, profile, culprit, error};
    copy_name(&a, TC_PROCESS, profile->process, sizeof profile->process);
    copy_name(&a, TC_MACHINE, profile->machine, sizeof profile->machine);
    return read_bed(&a) && copy_number(&a, TC_MAX_HEIGHT, "max_height_mm") &&
           copy_number(&a, TC_LAYER_HEIGHT, "layer_height_mm") &&
           copy_number(&a, TC_COMPENSATION, "first_layer_compensation_mm") &&
           copy_number(&a, TC_FIRST_LAYER_GROWTH, "first_layer_compensation_mm") &&
           (is_resin(settings->at) || read_filament_keys(&a));
}
