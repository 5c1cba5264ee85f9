// How far the flanks of a bore jut at its crown, which the slices mostly miss.
#pragma once

#include "printability/bridges.h"
#include "printability/laying.h"

typedef struct {
    double jut;
    int overhang; ///< that has it, if it is over 0
} tc_crown;

/// A patch of an overhang, seen from above.
typedef struct {
    const tc_patch *patch;
    int overhang;
    tc_bounds box;
} tc_steep_patch;

typedef TC_LIST(tc_steep_patch) tc_steep_patches;

/// Those of the active overhangs that reach into `slab`, overhang by overhang.
tc_steep_patches tc_steep_patches_in(tc_arena *arena, const tc_stack *s, tc_range slab);

/// The furthest that sloping surface juts beyond the carried material, under an island that is laid
/// at the top of `slab`. Unless the island `has_flanks`, a shallow vault does not count.
tc_crown tc_find_crown(const tc_stack *s, const tc_gap *gap, tc_steep_patches near, tc_range slab,
                       bool has_flanks);
