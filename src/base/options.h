// What lies behind tc_options. `{0}` gives every default.
#pragma once

#include "base/arena.h"
#include "terracut/options.h"

typedef struct {
    const char *name;
    double millimetres;
} tc_unit;

/// One of "mm", "cm", "m" and "in", or of "um" and "ft", which only a file can state; else NULL.
const tc_unit *tc_unit_named(const char *name);

enum {
    TC_MOST_PINS = 1000,
    TC_MOST_COPIES = 1000,
    TC_MOST_GIVEN = 64 ///< cuts, ways up, or stretches to keep clear
};

/// Where coordinate number `coordinate`, from 0 for x, is between two values.
typedef struct {
    int coordinate;
    double from, to;
} tc_clear_stretch;

typedef struct {
    double point[3], normal[3]; ///< a unit vector
} tc_given_cut;

typedef struct {
    char piece[16]; ///< empty for the uncut part
    double up[3];   ///< a unit vector
} tc_given_up;

struct tc_options {
    const tc_unit *units; ///< NULL for the file's own
    double tolerance, length;
    int body;
    double axis[3];
    unsigned kinds;
    bool requires_support_free, skips_comparing;
    tc_clear_stretch keep_clear[TC_MOST_GIVEN];
    tc_given_cut cuts[TC_MOST_GIVEN];
    tc_given_up ups[TC_MOST_GIVEN];
    int keep_clear_count, cut_count, up_count;
    int option;                        ///< the alternative to take, from 1, or 0
    const struct tc_saved_plan *saved; ///< to follow, or NULL
    tc_arena arena;                    ///< that holds it
    int pins;
    double dowel_diameter, dowel_length; ///< 0 for printed pins
    int copies;                          ///< 0 stands for 1
    int threads;                         ///< 0 for one on each processor
    tc_progress *progress;
    void *context;
};

/// Whether a plan may have that many.
bool tc_check_pins(int pins, tc_error *error);

/// Tells the caller how far the work is, and cancels `arena` if the caller says so.
static inline void tc_report_progress(tc_arena *arena, const tc_options *options, double share) {
    if (options->progress && !tc_exhausted(arena) && !options->progress(options->context, share))
        tc_cancel(arena);
}
