// The one comparison of two options. docs/plans.md lists its steps.
#pragma once

#include "planner/figures.h"

typedef enum {
    TC_STUBBY,  ///< at most `stubby_ratio` widths long
    TC_SLENDER, ///< longer
    TC_THIN     ///< longer, but too thin to be cut for its strength
} tc_proportion;

/// `width` is the least of the whole, and `shank` that of the section which runs furthest.
tc_proportion tc_proportion_of(const tc_profile *profile, double length, double width,
                               double shank);

/// What is wanted of one object.
typedef struct {
    tc_gauge gauge;
    tc_goal goal;
    bool requires_support_free;
    tc_proportion proportion;
    double volume;
} tc_aim;

/// What may tell two options apart.
typedef enum {
    TC_BY_NOTHING,
    TC_BY_FIT,
    TC_BY_FLAWS,
    TC_BY_SUPPORT,
    TC_BY_TIME,
    TC_BY_PAPER,
    TC_BY_SPARING,
    TC_BY_FLAT,
    TC_BY_STRENGTH,
    TC_BY_PIECES,
    TC_BY_STANDING,
    TC_BY_RELIANCE,
    TC_BY_OVERHANG,
    TC_BY_FOOTING,
} tc_criterion;

typedef struct {
    int order; ///< negative if the first is better, and positive if the second is
    tc_criterion by;
} tc_verdict;

tc_verdict tc_compare(const tc_aim *aim, const tc_figures *a, const tc_figures *b);

static inline bool tc_beats(const tc_aim *aim, const tc_figures *a, const tc_figures *b) {
    return tc_compare(aim, a, b).order < 0;
}
