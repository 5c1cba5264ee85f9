// How many pins go in each joint, and how large they are.
#pragma once

#include "assembly/sites.h"
#include "base/error.h"

typedef struct {
    tc_pin_size size;
    tc_pin_list list;
} tc_pins;

/// The pins or dowels that `options` ask for, in `joints`, which all close along their normals. It
/// may widen the shoulder of a lap in `parts` to make room. Warns if there are fewer, and says why.
tc_pins tc_place_pins(tc_arena *arena, const tc_solid *solid, tc_parts_list *parts,
                      tc_joints joints, const tc_profile *profile, const tc_options *options,
                      tc_warnings *warnings);

/// The facets of the pockets in one face of a cut.
tc_points3 tc_pockets_in(tc_arena *arena, const tc_pins *pins, int cut, int side);

static inline const char *pins_noun(tc_pin_size size) {
    return size.is_dowel ? "dowel" : "pin";
}
