// The form of a pin and of its pockets.
//
// A pin is a printed square prism or a bought round dowel, the same in every joint. A pocket is
// that prism with its clearance, and with whatever roof its own piece's way up calls for.
#pragma once

#include "joint/roof.h"
#include "printability/overhang.h"

enum {
    TC_DOWEL_SIDES = 24 ///< of a dowel's pocket, whose corners are then within 1 % of the circle
};

typedef struct {
    double width; ///< between two sides
    double depth; ///< from the joint to one end
    bool is_dowel;
} tc_pin_size;

/// In a frame at the pin's centre, whose w points into the piece. The pin's sides face along u and
/// v.
typedef struct {
    tc_vec2 corners[TC_DOWEL_SIDES + 1]; ///< of its cross-section, counter-clockwise
    int count;
    double radius; ///< from the middle to each wall
    double depth;
    double roof;           ///< the height of the pyramid that ends it
    double chamfer, flare; ///< of its mouth: how deep, and how many times as wide
} tc_pocket;

/// Designs a pocket that needs no support, where `up` is given in the pocket's frame. Returns false
/// if there is none: the allowance is too small, or the cut face itself needs support.
bool tc_design_pocket(const tc_profile *profile, tc_pin_size size, tc_vec3 up, tc_pocket *pocket);

/// Adds the facets of a pocket in `frame`, as its piece's surface.
void tc_add_pocket(tc_arena *arena, tc_points3 *facets, const tc_pocket *pocket,
                   const tc_frame *frame);

/// Half the extent of a pocket along u and v, and its depth, with `wall` all round.
tc_vec3 tc_pocket_reach(const tc_pocket *pocket, double wall);

/// Whether a triangle, in the pocket's frame, comes within `wall` of it. Near the pocket's edges,
/// this errs on the safe side.
bool tc_pocket_is_near(const tc_pocket *pocket, double wall, tc_triangle triangle);

/// Adds the facets of a pin that lies along x on the plane z = 0, with one corner at `corner`.
void tc_add_pin(tc_arena *arena, tc_points3 *facets, tc_pin_size size, tc_vec2 corner);
