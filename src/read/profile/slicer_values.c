// What a slicer's settings mean for a profile.
#include "geometry/hull.h"
#include "geometry/overlay.h"
#include "io/decimal.h"
#include "read/profile/keys.h"
#include "read/profile/slicer.h"

#include <stdio.h>

enum {
    MOST_EXCLUDED = 256 ///< parts of an excluded area that are cut off one by one
};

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

typedef struct {
    char chars[96];
} mention;

/// The line and name of a setting that something is wrong with, whose file gets the blame.
static mention blame(const applier *a, tc_setting_id id) {
    const tc_setting *setting = &a->settings[id];
    mention m;
    *a->culprit = setting->file;
    if (setting->line > 0)
        snprintf(m.chars, sizeof m.chars, "line %ld: %s", setting->line,
                 tc_excerpt_of(setting->name).chars);
    else
        snprintf(m.chars, sizeof m.chars, "%s", tc_excerpt_of(setting->name).chars);
    return m;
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

// The slicers read what they can of a corner, and take a missing y as 0. So a vendor's "235-0" has
// gone unnoticed, and as both readings of it agree, it is no guess.
static bool parse_corner(tc_bytes pair, tc_vec2 *corner) {
    corner->y = 0;
    if (!tc_contains(pair, "x"))
        return pair.count > 2 && bytes_are(bytes_after(pair, pair.count - 2), "-0") &&
               parse_number((tc_bytes){pair.at, pair.count - 2}, &corner->x);
    return parse_number(tc_take_until(&pair, 'x'), &corner->x) &&
           parse_number(tc_trim(pair), &corner->y);
}

static bool read_corners(const applier *a, tc_setting_id id, tc_bytes list, tc_ring *ring) {
    const double FURTHEST = 1e9;
    while (list.count > 0) {
        tc_bytes pair = tc_take_until(&list, ',');
        tc_vec2 corner;
        if (!parse_corner(pair, &corner) || v2_length(corner) > FURTHEST)
            return tc_fail(a->error, TC_ERROR_FORMAT,
                           "%s must be corners such as 0x0,250x0,250x210,0x210, but has \"%s\"",
                           blame(a, id).chars, tc_excerpt_of(pair).chars);
        TC_PUSH(a->arena, *ring, corner);
    }
    return true;
}

static double area_of(tc_ring ring) {
    return ring.count >= 3 ? tc_ring_area(ring) : 0;
}

/// The part on the left of `line`, without the noise of clipping.
static tc_ring left_of(tc_arena *arena, tc_ring bed, tc_line line) {
    tc_ring rest = tc_ring_clip(arena, bed, line);
    for (tc_vec2 *p = rest.at; p < TC_END(rest); p++)
        *p = (tc_vec2){round(p->x * 1e6) / 1e6 + 0.0, round(p->y * 1e6) / 1e6 + 0.0};
    return rest;
}

/// A bed has to be convex, so `area` is cut off it by the straight line that leaves the most.
static tc_ring without(tc_arena *arena, tc_ring bed, tc_ring area) {
    const int DIRECTIONS = 360;
    if (fabs(area_of(area)) < 1e-6)
        return bed;
    tc_line best = {0};
    double most = -1;
    for (int k = 0; k < DIRECTIONS; k++) {
        tc_arena scratch = tc_scratch(arena);
        tc_line line = {k * TC_TURN / DIRECTIONS, 0};
        line.offset = tc_extent(area, v2_left_of(line.angle)).high;
        double left = area_of(tc_ring_clip(&scratch, bed, line));
        best = left > most ? line : best;
        most = fmax(most, left);
        tc_arena_free(&scratch);
    }
    return left_of(arena, bed, best);
}

static tc_ring larger(tc_ring a, tc_ring b) {
    return area_of(b) > area_of(a) ? b : a;
}

/// The polygon may wind either way, be concave, or run back along itself to make a frame or several
/// patches. It is cut off whole or in trapezoids, whichever leaves more.
static tc_ring without_polygon(tc_arena *arena, tc_ring bed, tc_ring excluded) {
    tc_ring reversed = {0}, rest = bed;
    for (int i = excluded.count - 1; i >= 0; i--)
        TC_PUSH(arena, reversed, excluded.at[i]);
    long effort = (long)MOST_EXCLUDED * MOST_EXCLUDED;
    tc_trapezoids parts = tc_overlay(arena, (tc_rings){&excluded, 1, 1},
                                     (tc_rings){&reversed, 1, 1}, TC_IN_EITHER, &effort);
    tc_ring plain = without(arena, bed, tc_hull(arena, excluded));
    if (effort < 0 || parts.count > MOST_EXCLUDED)
        return plain;
    for (const tc_trapezoid *t = parts.at; t < TC_END(parts); t++) {
        tc_vec2 corners[] = {{t->bottom.low, t->ys.low},
                             {t->bottom.high, t->ys.low},
                             {t->top.high, t->ys.high},
                             {t->top.low, t->ys.high}};
        rest = without(arena, rest, (tc_ring){corners, 4, 4});
    }
    return larger(plain, rest);
}

static bool is_rectangles(tc_ring corners) {
    bool square = corners.count % 4 == 0 && corners.count <= MOST_EXCLUDED;
    for (int i = 0; square && i < corners.count; i++) {
        tc_vec2 side = v2_sub(corners.at[i % 4 == 3 ? i - 3 : i + 1], corners.at[i]);
        square = side.x == 0 || side.y == 0;
    }
    return square;
}

/// The excluded area is one polygon, but some presets list rectangles, with four corners each. If
/// the corners can be either, the wrong reading is the one that takes more of the bed.
static tc_ring without_excluded(tc_arena *arena, tc_ring bed, tc_ring excluded) {
    tc_ring rest = without_polygon(arena, bed, excluded);
    if (!is_rectangles(excluded))
        return rest;
    for (int i = 0; i < excluded.count; i += 4)
        bed = without(arena, bed, (tc_ring){excluded.at + i, 4, 4});
    return larger(rest, bed);
}

static tc_ring ring_of(tc_profile_outline *outline) {
    return (tc_ring){.at = outline->at, .count = outline->count};
}

static bool store(const applier *a, tc_ring ring, tc_setting_id source,
                  tc_profile_outline *outline) {
    const char *culprit = *a->culprit;
    if (!tc_store_outline(a->arena, thinned(a->arena, ring, TC_COUNT(outline->at)),
                          blame(a, source).chars, outline, a->error))
        return false;
    *a->culprit = culprit;
    return true;
}

/// Stores what a setting leaves of the bed.
static bool narrow_bed(const applier *a, tc_ring rest, tc_setting_id source) {
    if (area_of(rest) < 1)
        return tc_fail(a->error, TC_ERROR_FORMAT, "%s leaves nothing of the bed",
                       blame(a, source).chars);
    return store(a, rest, source, &a->profile->bed_outline_mm);
}

/// The slicer chooses the nozzle, so the bed is what all of them reach.
static bool read_nozzle_areas(const applier *a) {
    for (tc_bytes areas = a->settings[TC_NOZZLE_AREAS].value; areas.count > 0;) {
        tc_ring ring = {0}, rest = ring_of(&a->profile->bed_outline_mm);
        tc_profile_outline reach;
        if (!read_corners(a, TC_NOZZLE_AREAS, tc_take_until(&areas, '#'), &ring))
            return false;
        if (ring.count < 3)
            continue;
        if (!store(a, ring, TC_NOZZLE_AREAS, &reach))
            return false;
        for (int i = 0; i < reach.count; i++) {
            double angle = v2_angle(ring_edge(ring_of(&reach), i));
            rest =
                left_of(a->arena, rest, (tc_line){angle, v2_dot(reach.at[i], v2_left_of(angle))});
        }
        if (!narrow_bed(a, rest, TC_NOZZLE_AREAS))
            return false;
    }
    return true;
}

static bool read_bed(const applier *a) {
    tc_profile_outline *bed = &a->profile->bed_outline_mm;
    tc_ring ring = {0}, excluded = {0};
    if (!is_given(a, TC_BED_SHAPE))
        return true;
    if (!read_corners(a, TC_BED_SHAPE, a->settings[TC_BED_SHAPE].value, &ring) ||
        !store(a, ring, TC_BED_SHAPE, bed) || !read_nozzle_areas(a) ||
        !read_corners(a, TC_EXCLUDED_AREA, a->settings[TC_EXCLUDED_AREA].value, &excluded))
        return false;
    if (excluded.count >= 3 &&
        !narrow_bed(a, without_excluded(a->arena, ring_of(bed), excluded), TC_EXCLUDED_AREA))
        return false;
    tc_measure_bed(a->profile);
    if (is_plain_rectangle(a->profile))
        *bed = (tc_profile_outline){0};
    tc_note_given(a->profile, "bed_width_mm");
    tc_note_given(a->profile, "bed_depth_mm");
    return true;
}

/// A nozzle's height of 0 is that of the printer.
static bool read_height(const applier *a) {
    if (!copy_number(a, TC_MAX_HEIGHT, "max_height_mm"))
        return false;
    for (tc_bytes heights = a->settings[TC_NOZZLE_HEIGHTS].value; heights.count > 0;) {
        tc_bytes word = tc_take_until(&heights, ',');
        double height = 0;
        if (!bytes_are(word, "nil") &&
            (!parse_number(word, &height) || (height != 0 && height < 1)))
            return tc_fail(a->error, TC_ERROR_FORMAT, "%s must be 0, or numbers from 1 up",
                           blame(a, TC_NOZZLE_HEIGHTS).chars);
        if (height > 0)
            a->profile->max_height_mm = fmin(a->profile->max_height_mm, height);
    }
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
    *width = *width > 0 ? *width : TC_LINE_PER_NOZZLE * a->profile->nozzle_mm;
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
    if (!is_given(a, TC_HEAD_RADIUS) && !is_given(a, TC_HEAD_REACH))
        tc_note_assumed(profile, "head_outline_mm");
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
    snprintf(name, size, "%.*s", (int)(value.count < size ? value.count : size),
             value.count > 0 ? (const char *)value.at : "");
    snprintf(name, size, "%s", tc_valid_utf8(a->arena, name));
}

/// A process with more keys than can be kept counts as none, so the user is told to keep their own.
static void copy_presets(const applier *a) {
    tc_profile *p = a->profile;
    if (a->settings[TC_PROCESS].value.count > 0) {
        copy_name(a, TC_PROCESS, p->process, sizeof p->process);
        copy_name(a, TC_PROCESS_BASE, p->process_base, sizeof p->process_base);
        copy_name(a, TC_PROCESS_KEYS, p->process_keys, sizeof p->process_keys);
        if (a->settings[TC_PROCESS_KEYS].value.count >= sizeof p->process_keys)
            p->process[0] = p->process_base[0] = p->process_keys[0] = '\0';
    }
    if (a->settings[TC_MACHINE].value.count > 0) {
        copy_name(a, TC_MACHINE, p->machine, sizeof p->machine);
        copy_name(a, TC_MACHINE_BASE, p->machine_base, sizeof p->machine_base);
    }
}

bool tc_apply_settings(tc_arena *arena, tc_profile *profile, const tc_settings *settings,
                       const char **culprit, tc_error *error) {
    const applier a = {arena, settings->at, profile, culprit, error};
    copy_presets(&a);
    if (!read_bed(&a) || !read_height(&a) || !copy_number(&a, TC_LAYER_HEIGHT, "layer_height_mm") ||
        !copy_number(&a, TC_COMPENSATION, "first_layer_compensation_mm") ||
        !copy_number(&a, TC_FIRST_LAYER_GROWTH, "first_layer_compensation_mm"))
        return false;
    if (is_resin(settings->at)) {
        tc_apply_resin_speeds(profile, settings);
        return true;
    }
    if (!read_filament_keys(&a))
        return false;
    tc_apply_filament_speeds(profile, settings);
    return true;
}
