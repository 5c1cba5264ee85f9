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

struct tc_options {
    const tc_unit *units; ///< NULL for the file's own
    double tolerance, length;
    int body;
    double axis[3];
    unsigned kinds;
    int pins;
    int threads; ///< 0 for one on each processor
    tc_progress *progress;
    void *context;
};

/// Tells the caller how far the work is, and cancels `arena` if the caller says so.
static inline void tc_report_progress(tc_arena *arena, const tc_options *options, double share) {
    if (options->progress && !tc_exhausted(arena) && !options->progress(options->context, share))
        tc_cancel(arena);
}
