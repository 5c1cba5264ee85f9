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
    if (options)
        tc_arena_free(&options->arena);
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

void tc_options_require_support_free(tc_options *options, bool required) {
    options->requires_support_free = required;
}

static bool has_room(int count, const char *what, tc_error *error) {
    return count < TC_MOST_GIVEN ||
           tc_fail(error, TC_ERROR_ARGUMENT, "at most %d %s may be given", TC_MOST_GIVEN, what);
}

bool tc_options_keep_clear(tc_options *options, char coordinate, double from, double to,
                           tc_error *error) {
    if (coordinate < 'x' || coordinate > 'z' || !(from <= to))
        return tc_fail(error, TC_ERROR_ARGUMENT,
                       "a stretch to keep clear runs along x, y or z, from the lower value up");
    if (!has_room(options->keep_clear_count, "stretches to keep clear", error))
        return false;
    options->keep_clear[options->keep_clear_count++] =
        (tc_clear_stretch){coordinate - 'x', from, to};
    return true;
}

static bool set_direction(double unit[3], const double given[3], const char *what,
                          tc_error *error) {
    double length = hypot(hypot(given[0], given[1]), given[2]);
    if (!isnormal(length))
        return tc_fail(error, TC_ERROR_ARGUMENT, "%s is %s", what,
                       isfinite(length) ? "zero, and so has no direction" : "not finite");
    for (int k = 0; k < 3; k++)
        unit[k] = given[k] / length;
    return true;
}

bool tc_options_add_cut(tc_options *options, const double point[3], const double normal[3],
                        tc_error *error) {
    tc_given_cut cut = {.point = {point[0], point[1], point[2]}};
    if (!(fabs(point[0]) + fabs(point[1]) + fabs(point[2]) < LONGEST))
        return tc_fail(error, TC_ERROR_ARGUMENT, "a cut must be within %g mm of the origin",
                       LONGEST);
    if (!set_direction(cut.normal, normal, "the normal of a cut", error) ||
        !has_room(options->cut_count, "cuts", error))
        return false;
    options->cuts[options->cut_count++] = cut;
    return true;
}

bool tc_options_set_up(tc_options *options, const char *piece, const double up[3],
                       tc_error *error) {
    tc_given_up given = {0};
    if (piece && (!*piece || strlen(piece) >= sizeof given.piece))
        return tc_fail(error, TC_ERROR_ARGUMENT, "\"%.40s\" is no name of a piece", piece);
    if (piece)
        memcpy(given.piece, piece, strlen(piece));
    int index = 0;
    while (index < options->up_count && strcmp(options->ups[index].piece, given.piece) != 0)
        index++;
    if (!set_direction(given.up, up, "the way up", error) || !has_room(index, "ways up", error))
        return false;
    options->ups[index] = given;
    options->up_count += index == options->up_count;
    return true;
}

bool tc_options_set_option(tc_options *options, int number, tc_error *error) {
    return set_count(&options->option, number, "the option", error);
}

void tc_options_set_comparing(tc_options *options, bool comparing) {
    options->skips_comparing = !comparing;
}

bool tc_check_pins(int pins, tc_error *error) {
    return (pins >= 0 && pins <= TC_MOST_PINS) ||
           tc_fail(error, TC_ERROR_ARGUMENT, "the number of pins must be from 0 to %d",
                   TC_MOST_PINS);
}

bool tc_options_set_pins(tc_options *options, int pins, tc_error *error) {
    if (!tc_check_pins(pins, error))
        return false;
    options->pins = pins;
    return true;
}

bool tc_options_set_dowel(tc_options *options, double diameter, double length, tc_error *error) {
    bool is_size = diameter > 0 && length > 0 && diameter + length < LONGEST;
    if (!is_size && (diameter != 0 || length != 0))
        return tc_fail(error, TC_ERROR_ARGUMENT, "a dowel needs a positive diameter and length");
    options->dowel_diameter = diameter;
    options->dowel_length = length;
    return true;
}

bool tc_options_set_copies(tc_options *options, int copies, tc_error *error) {
    if (copies < 1 || copies > TC_MOST_COPIES)
        return tc_fail(error, TC_ERROR_ARGUMENT, "the number of copies must be from 1 to %d",
                       TC_MOST_COPIES);
    options->copies = copies;
    return true;
}

bool tc_options_set_threads(tc_options *options, int threads, tc_error *error) {
    return set_count(&options->threads, threads, "threads", error);
}

void tc_options_set_progress(tc_options *options, tc_progress *progress, void *context) {
    options->progress = progress;
    options->context = context;
}
