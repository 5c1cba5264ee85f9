// Where alignment pins go.
#pragma once

#include "assembly/pocket.h"
#include "planner/lengths.h"

typedef struct {
    tc_vec3 centre;
    int pieces[2]; ///< the lengths that it joins: that on the side of +w first
} tc_pin;

typedef struct {
    tc_pin_form form;
    TC_LIST(tc_pin) sites;
} tc_pins;

/// Places up to `wanted` pins in the lengthwise cut, or in the cuts across if there is no other,
/// and takes their pockets out of `lengths`. Warns if there are fewer.
tc_pins tc_place_pins(tc_arena *arena, const tc_view *view, const tc_option *option,
                      const tc_profile *profile, tc_lengths lengths, int wanted,
                      tc_warnings *warnings);

/// The facets of the loose pins, which stand in rows on the plane z = 0.
tc_points3 tc_loose_pins(tc_arena *arena, const tc_pins *pins, const tc_profile *profile);
