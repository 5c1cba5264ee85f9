// Which overhangs an island of a layer comes from.
#pragma once

#include "printability/overhang.h"

/// A point of an overhang, seen from above.
typedef struct {
    tc_vec2 at;
    int overhang;
} tc_probe;

typedef TC_LIST(tc_probe) tc_probes;

/// A sample of what the overhangs `ids` have between two levels above `bed`.
tc_probes tc_probe_overhangs(tc_arena *arena, const tc_pose *pose, const tc_frame *bed, tc_ints ids,
                             tc_range slab);

/// The overhangs that have a probe within `reach` of `island`.
tc_ints tc_owners_of(tc_arena *arena, tc_probes probes, tc_rings island, double reach);
