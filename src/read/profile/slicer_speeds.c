// What a slicer's settings mean for the estimate of filament and time, and for strength. Slicers
// have many dialects here, and no plan should fail for an estimate. So a value that is not
// understood is left as it was, and is named among those that are assumed.
#include "io/decimal.h"
#include "read/profile/keys.h"
#include "read/profile/slicer.h"

typedef struct {
    const tc_setting *at;
    tc_profile *profile;
} reader;

/// Of several extruders or filaments, the first counts.
static tc_bytes first_of(const reader *r, tc_setting_id id) {
    tc_bytes list = r->at[id].value, item = tc_take_until(&list, ',');
    return tc_take_until(&item, ';');
}

/// The number in a setting, where per cent are of `whole`. It is 0 if the setting is missing or
/// left to the slicer, and NAN if it is not understood.
static double value_of(const reader *r, tc_setting_id id, double whole) {
    tc_bytes word = first_of(r, id);
    word = bytes_after(word, bytes_begin(word, "!")); // SuperSlicer's mark on what it worked out
    if (word.count == 0 || bytes_are(word, "nil"))
        return 0;
    bool is_share = word.at[word.count - 1] == '%';
    word.count -= is_share;
    double value;
    if (!tc_parse_decimal(word, &value, &(tc_precision){0}))
        return NAN;
    return is_share ? value / 100 * whole : value;
}

static bool is_given(const reader *r, tc_setting_id id) {
    return first_of(r, id).count > 0;
}

static void set(const reader *r, const char *key, double value) {
    if (!tc_profile_set(r->profile, key, value, NULL))
        tc_note_assumed(r->profile, key);
}

static void set_unless_zero(const reader *r, const char *key, double value) {
    if (value != 0)
        set(r, key, value);
}

static void set_if_given(const reader *r, const char *key, tc_setting_id id) {
    if (is_given(r, id))
        set(r, key, value_of(r, id, NAN));
}

static double first_nonzero(double a, double b) {
    return a != 0 ? a : b;
}

/// The tighter of two limits, of which 0 is none.
static double tighter(double a, double b) {
    return a == 0 || isnan(b) || (b != 0 && b < a) ? b : a;
}

static void read_skin(const reader *r, const char *key, tc_setting_id layers,
                      tc_setting_id thickness) {
    double count = value_of(r, layers, NAN);
    double least = ceil(value_of(r, thickness, NAN) / r->profile->layer_height_mm - 1e-6);
    if (is_given(r, layers))
        set(r, key, count > 0 ? fmax(count, least) : count);
}

static double width_of(const reader *r, tc_setting_id id) {
    return value_of(r, id,
                    r->at[id].of_nozzle ? r->profile->nozzle_mm : r->profile->layer_height_mm);
}

static void read_shell(const reader *r) {
    set_if_given(r, "walls", TC_WALLS);
    read_skin(r, "top_layers", TC_TOP_LAYERS, TC_TOP_THICKNESS);
    read_skin(r, "bottom_layers", TC_BOTTOM_LAYERS, TC_BOTTOM_THICKNESS);
    double automatic = is_given(r, TC_NOZZLE) ? TC_LINE_PER_NOZZLE * r->profile->nozzle_mm : 0;
    set_unless_zero(r, "line_width_mm",
                    first_nonzero(width_of(r, TC_INNER_WIDTH),
                                  first_nonzero(width_of(r, TC_DEFAULT_WIDTH), automatic)));
    double infill = value_of(r, TC_INFILL, 1); // without its sign, what is over 1 is per cent too
    if (is_given(r, TC_INFILL))
        set(r, "infill_fraction", infill > 1 ? infill / 100 : infill);
}

/// PrusaSlicer's 0 asks for as much as the flow allows.
static double read_speed(const reader *r, const char *key, tc_setting_id id, double whole) {
    double speed = value_of(r, id, whole);
    if (speed == 0 && is_given(r, id))
        speed = value_of(r, TC_HIGHEST_SPEED, NAN);
    set_unless_zero(r, key, speed);
    return tc_profile_get(r->profile, key);
}

// SuperSlicer has a default speed, of which the walls and the solid infill may take a share, and
// the sparse infill a share of the solid. In PrusaSlicer it is the other way round.
static void read_speeds(const reader *r) {
    bool is_super = is_given(r, TC_DEFAULT_SPEED);
    double usual = is_super ? value_of(r, TC_DEFAULT_SPEED, NAN) : NAN;
    double inner = read_speed(r, "inner_wall_mm_s", TC_INNER_SPEED, usual);
    read_speed(r, "outer_wall_mm_s", TC_OUTER_SPEED, inner);
    double sparse =
        read_speed(r, "infill_mm_s", TC_INFILL_SPEED, value_of(r, TC_SOLID_SPEED, usual));
    double solid = read_speed(r, "solid_mm_s", TC_SOLID_SPEED, is_super ? usual : sparse);
    read_speed(r, "top_mm_s", TC_TOP_SPEED, solid);
    read_speed(r, "support_mm_s", TC_SUPPORT_SPEED, usual);
    read_speed(r, "travel_mm_s", TC_TRAVEL_SPEED, usual);
    set_unless_zero(r, "first_layer_mm_s",
                    first_nonzero(value_of(r, TC_FIRST_INFILL_SPEED, solid),
                                  value_of(r, TC_FIRST_SPEED, solid)));
}

static void read_limits(const reader *r) {
    double machine = bytes_are(r->at[TC_LIMITS_USAGE].value, "ignore")
                         ? 0
                         : value_of(r, TC_MACHINE_ACCELERATION, NAN);
    set_unless_zero(r, "acceleration_mm_s2",
                    tighter(value_of(r, TC_ACCELERATION, machine), machine));
    double flow = tighter(value_of(r, TC_PROCESS_FLOW, NAN), value_of(r, TC_FILAMENT_FLOW, NAN));
    set_unless_zero(r, "max_flow_mm3_s",
                    flow == 0 && is_given(r, TC_FILAMENT_FLOW) ? INFINITY : flow);
    set_if_given(r, "min_speed_mm_s", TC_LEAST_SPEED);
    set_if_given(r, "min_layer_seconds", TC_LAYER_TIME);
    if (bytes_are(first_of(r, TC_COOLING), "0"))
        set(r, "min_layer_seconds", 0);
}

static void read_material(const reader *r) {
    static const char *const TYPES[] = {
        [TC_PLA] = "PLA PLA+", [TC_PETG] = "PETG PET", [TC_ABS] = "ABS ABS+", [TC_ASA] = "ASA"};
    if (is_given(r, TC_FILAMENT_TYPE))
        tc_note_assumed(r->profile, "material");
    for (tc_material each = 0; (int)each < TC_COUNT(TYPES); each++)
        if (tc_is_among(first_of(r, TC_FILAMENT_TYPE), TYPES[each]))
            tc_profile_set_material(r->profile, tc_material_name(each), NULL);
    set_unless_zero(r, "density_g_cm3", value_of(r, TC_DENSITY, NAN));
}

void tc_apply_filament_speeds(tc_profile *profile, const tc_settings *settings) {
    const reader r = {settings->at, profile};
    read_shell(&r);
    read_speeds(&r);
    read_limits(&r);
    read_material(&r);
}

void tc_apply_resin_speeds(tc_profile *profile, const tc_settings *settings) {
    const double USUAL_TILT_SECONDS = 5; // PrusaSlicer's default
    const reader r = {settings->at, profile};
    if (is_given(&r, TC_EXPOSURE))
        set(&r, "min_layer_seconds",
            value_of(&r, TC_EXPOSURE, NAN) +
                first_nonzero(value_of(&r, TC_TILT_TIME, NAN), USUAL_TILT_SECONDS));
    set_unless_zero(&r, "density_g_cm3", value_of(&r, TC_RESIN_DENSITY, NAN));
}
