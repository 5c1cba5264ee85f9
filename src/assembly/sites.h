// The places in a joint where a pin fits.
#pragma once

#include "assembly/joints.h"
#include "base/options.h"
#include "joint/pocket.h"

typedef struct {
    tc_frame frame; ///< its joint's, at its centre
    int cut, pieces[2];
    tc_pocket pockets[2];
} tc_pin;

typedef TC_LIST(tc_pin) tc_pin_list;

/// The frame of a pin's pocket in one of its two pieces.
static inline tc_frame tc_pocket_frame(const tc_pin *pin, int side) {
    tc_frame f = pin->frame;
    return side == 0 ? f : (tc_frame){f.origin, f.u, v3_scale(f.v, -1), v3_scale(f.w, -1)};
}

static inline tc_vec3 stretch_direction(const tc_clear_stretch *stretch) {
    return (tc_vec3){stretch->coordinate == 0, stretch->coordinate == 1, stretch->coordinate == 2};
}

/// What pins are placed in, and how many.
typedef struct {
    const tc_solid *solid;
    const tc_parts_list *parts;
    const tc_profile *profile;
    const tc_clear_stretch *keep_clear;
    int stretches; ///< of those
    int wanted;
} tc_pinning;

/// Gives `pin` the joint's frame and its two pockets. Returns false if one would need support.
bool tc_design_pin(const tc_pinning *job, const tc_joint *joint, tc_pin_size size, tc_pin *pin);

typedef struct tc_sites tc_sites;

/// The sites in a joint for a pin from tc_design_pin(), or NULL if there are none. Each keeps a
/// wall from the surface, the other cuts and the laps, and is outside the stretches to keep clear.
tc_sites *tc_find_sites(tc_arena *arena, const tc_pinning *job, const tc_joint *joint,
                        const tc_pin *pin);

/// Adds up to `count` pins to `placed`, spread along the joint and over its separate strips.
/// Returns how many. Each site is tested once, however often this is called.
int tc_take_sites(tc_arena *arena, tc_sites *sites, int count, tc_pin_list *placed);

/// The length of the joint over which there are sites, from the first pocket's wall to the last's.
double tc_sites_length(const tc_sites *sites);
