// The faces that two pieces share, and the places in them where a pin fits.
#pragma once

#include "assembly/parts_list.h"
#include "joint/pocket.h"

typedef struct {
    int cut, pieces[2]; ///< that on the side of the cut's normal first
    tc_frame frame;     ///< w is that normal, and u runs along the axis or else level on the bed
    tc_rings face;
} tc_joint;

typedef TC_LIST(tc_joint) tc_joints;

/// The largest first.
tc_joints tc_find_joints(tc_arena *arena, const tc_view *view, const tc_parts_list *parts);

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

/// A joint, prepared for pins of one size.
typedef struct {
    const tc_parts_list *parts;
    double wall;
    tc_pin pin;      ///< at the joint's origin
    bool printable;  ///< whether there are pockets that need no support
    tc_vec3 reach;   ///< of both pockets, with their wall
    tc_rings room;   ///< holds every place for a centre
    tc_range places; ///< the extent of that along u; empty once the joint is full
    tc_points3 near; ///< the facets that come within reach, in the joint's frame
} tc_seat;

tc_seat tc_prepare_seat(tc_arena *arena, const tc_solid *solid, const tc_parts_list *parts,
                        const tc_joint *joint, const tc_profile *profile, tc_pin_size size);

/// Finds the place that is nearest to `wanted` along u, and has a wall between it and the surface,
/// the other cuts and the pins `placed`.
bool tc_find_place(tc_arena *arena, const tc_seat *seat, tc_pin_list placed, double wanted,
                   tc_pin *pin);
