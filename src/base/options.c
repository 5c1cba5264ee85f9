#include "base/options.h"

#include "base/error.h"
#include "terracut/terracut.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/// In millimetres. It is as far as a coordinate may be from the origin.
static const double LONGEST = 1e12;

const tc_unit *tc_unit_named(const char *name) {
    static const tc_unit UNITS[] = {{"mm", 1},    {"cm", 10},    {"m", 1000},
                                    {"in", 25.4}, {"um", 0.001}, {"ft", 304.8}};
    for (const tc_unit *unit = UNITS; unit < UNITS + TC_COUNT(UNITS); unit++)
        if (strcmp(name, unit->name) == 0)
            return unit;
    return NULL;
}

tc_options *tc_options_create(tc_error *error) {
    tc_options *options = calloc(1, sizeof *options);
    if (!options)
        tc_fail(error, TC_ERROR_MEMORY, "out of memory");
    return options;
}

void tc_options_free(tc_options *options) {
    free(options);
}

bool tc_options_set_units(tc_options *options, const char *units, tc_error *error) {
    if (units && (!tc_unit_named(units) || !strstr("mm cm in", units)))
        return tc_fail(error, TC_ERROR_ARGUMENT, "the units must be mm, cm, m or in");
    options->units = units ? tc_unit_named(units) : NULL;
    return true;
}

static bool set_length(double *option, double value, const char *name, tc_error *error) {
    if (!(value >= 0 && value < LONGEST))
        return tc_fail(error, TC_ERROR_ARGUMENT, "the %s must be a positive length under %g mm",
                       name, LONGEST);
    *option = value;
    return true;
}

static bool set_count(int *option, int value, const char *name, tc_error *error) {
    if (value < 0)
        return tc_fail(error, TC_ERROR_ARGUMENT, "the number of %s must not be negative", name);
    *option = value;
    return true;
}

bool tc_options_set_tolerance(tc_options *options, double millimetres, tc_error *error) {
    return set_length(&options->tolerance, millimetres, "tolerance", error);
}

bool tc_options_set_length(tc_options *options, double millimetres, tc_error *error) {
    return set_length(&options->length, millimetres, "length", error);
}

bool tc_options_set_body(tc_options *options, int body, tc_error *error) {
    return set_count(&options->body, body, "the body", error);
}

bool tc_options_set_axis(tc_options *options, double x, double y, double z, tc_error *error) {
    if (!isfinite(x) || !isfinite(y) || !isfinite(z))
        return tc_fail(error, TC_ERROR_ARGUMENT, "the axis must be three finite numbers");
    memcpy(options->axis, (double[]){x, y, z}, sizeof options->axis);
    return true;
}

bool tc_options_set_kinds(tc_options *options, unsigned kinds, tc_error *error) {
    if (kinds >> (TC_GENERAL + 1) != 0)
        return tc_fail(error, TC_ERROR_ARGUMENT, "there is no such kind of plan");
    options->kinds = kinds;
    return true;
}

bool tc_options_set_pins(tc_options *options, int pins, tc_error *error) {
    return set_count(&options->pins, pins, "pins", error);
}

bool tc_options_set_threads(tc_options *options, int threads, tc_error *error) {
    return set_count(&options->threads, threads, "threads", error);
}

void tc_options_set_progress(tc_options *options, tc_progress *progress, void *context) {
    options->progress = progress;
    options->context = context;
}
