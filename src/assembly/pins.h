// How many alignment pins go in each joint, and how large they are.
#pragma once

#include "assembly/joints.h"
#include "base/error.h"

typedef struct {
    tc_pin_size size;
    tc_pin_list list;
} tc_pins;

/// Places up to `wanted` pins in the joints of `tree`, which `parts` lists, and checks the pieces
/// again with their pockets. Warns if there are fewer.
tc_pins tc_place_pins(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                      tc_parts_list *parts, tc_rules rules, int wanted, tc_warnings *warnings);

/// The facets of the pockets in one face of a cut.
tc_points3 tc_pockets_in(tc_arena *arena, const tc_pins *pins, int cut, int side);

/// The facets of the loose pins, which lie in rows on the plane z = 0. On end, their layers would
/// be in the plane in which the joint shears them.
tc_points3 tc_loose_pins(tc_arena *arena, const tc_pins *pins, const tc_profile *profile);
