// Lays one layer on another. What it has beyond the carried material falls into islands, and each
// must be a ledge, a bridge or the flank of a bore.
#pragma once

#include "geometry/overlay.h"
#include "geometry/plane.h"
#include "mesh/section.h"
#include "printability/overhang.h"

enum {
    TC_LAYER_EFFORT = 2000 ///< what a layer counts as besides its sweeps
};

/// What an island had beyond a ledge. It waits for a bridge to close it, all of it.
typedef struct {
    tc_rings rings;
    tc_bounds box;
    double level;
    tc_ints owners;
    tc_rings open;  ///< what the bridges of the next layer leave of it
    bool continued; ///< whether that layer has an island near it
} tc_flank;

typedef struct {
    tc_arena arena;
    double level; ///< above the bed
    tc_rings carried;
    bool lags; ///< whether some of the layer is not carried
    TC_LIST(tc_flank) flanks;
} tc_layer;

/// A piece while its layers are laid.
typedef struct {
    const tc_pose *pose;
    tc_overhangs verdicts; ///< the pose's own overhangs, or none if the first fault is the end
    tc_rules rules;
    double slope; ///< the tangent of the allowance
    double arch;  ///< by which a flank may jut
    double hair, tolerance;
    tc_frame bed;
    tc_slicer slicer;
    tc_ranking by_level;
    int begun;               ///< how many of those start under the current layer
    tc_ints active;          ///< the ones that reach it
    long effort;             ///< that is left
    long effort_after_fault; ///< the most that is left then
    bool failed, relies;
} tc_stack;

static inline bool stack_is_over(const tc_stack *s) {
    return s->effort < 0 || (s->failed && s->verdicts.count == 0);
}

/// Records a fault. One that has no owner is laid to the overhang that began last.
void tc_record_fault(tc_stack *s, tc_ints owners);

/// All that the piece has at a level, for a layer that is known to be carried.
tc_rings tc_whole_layer(tc_stack *s, tc_arena *arena, double level);

/// The islands of `outline` that are further than `step` from what is carried `below`. The rest of
/// it goes to `carried`.
tc_islands tc_uncarried(tc_stack *s, tc_arena *arena, tc_rings below, tc_rings outline, double step,
                        tc_rings *carried);

/// Fills in `now`, which has its arena and its level.
void tc_lay(tc_stack *s, tc_layer *below, tc_layer *now);
