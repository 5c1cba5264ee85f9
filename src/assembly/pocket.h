// The form of an alignment pin and of its two pockets.
//
// In the frame of a joint, w is square to the cut and u is level on the bed for both pieces. A pin
// is a prism along w, and is printed on end. A pocket is the same prism with its clearance.
#pragma once

#include "printability/overhang.h"
#include "printer/profile.h"

typedef struct {
    tc_frame axes;
    bool rhombic;       ///< with corners on v, which pitches walls that would otherwise be ceilings
    tc_vec2 corners[4]; ///< of the cross-section whose sides are 1 from its centre
    double pitch;       ///< by which a ceiling leans from vertical
    double pin_radius, pin_depth; ///< from the centre to a side, and to an end
    double radius, depth;         ///< the same for a pocket
    double roofs[2]; ///< the height of the pyramid that ends the pocket on the side of +w and of -w
} tc_pin_form;

/// Designs pockets that need no support in pieces that are built along `ups`. Returns false if
/// there are none: the allowance is too small, or the cut face itself needs support.
bool tc_design_pin(const tc_profile *profile, tc_frame axes, const tc_vec3 ups[2],
                   tc_pin_form *form);

/// Adds the facets of the pocket at `centre` in piece `side`, as that piece's surface.
void tc_add_pocket(tc_arena *arena, tc_points3 *facets, const tc_pin_form *form, tc_vec3 centre,
                   int side);

/// Adds the facets of a pin that stands on the plane z = 0 at `centre`.
void tc_add_pin(tc_arena *arena, tc_points3 *facets, const tc_pin_form *form, tc_vec2 centre);

/// Half the extent of both pockets along u, v and w, with `wall` all round.
tc_vec3 tc_pocket_reach(const tc_pin_form *form, double wall);

/// Whether a triangle comes within `wall` of the pockets. Its corners are in the joint's axes, from
/// their centre. Near the pockets' edges, this errs on the safe side.
bool tc_pocket_is_near(const tc_pin_form *form, double wall, const tc_vec3 triangle[3]);
