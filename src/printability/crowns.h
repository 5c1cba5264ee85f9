// How far the flanks of a bore jut at its crown, which the slices mostly miss.
#pragma once

#include "printability/bridges.h"
#include "printability/laying.h"

typedef struct {
    double jut;
    int overhang; ///< that has it, if it is over 0
} tc_crown;

/// The furthest that sloping surface juts beyond the carried material, under an island that is laid
/// at the top of `slab`. Unless the island `has_flanks`, a shallow vault does not count.
tc_crown tc_find_crown(const tc_stack *s, const tc_gap *gap, tc_range slab, bool has_flanks);
