// A lap between two standing pieces. One has a spigot on top, and the other a socket for it.
//
//      |###   ###|        - reach: the roof meets the bore
//      |##/   \##|
//      |#|#   #|#|        - depth: the straight walls end
//      |#|#   #|#|
//      |_|#   #|_|        - the cut, on which the shoulder is glued
//      |###   ###|
//
// The socket is convex: it is the section's inset, less whatever would make that concave. So its
// roof, the hull of the socket and the bore, has no valley and nothing in it starts in mid-air.
#pragma once

#include "mesh/piece.h"
#include "printer/profile.h"

typedef struct tc_lap {
    int spigot_side; ///< 0 if the spigot belongs to the side that the cut's normal points to, or 1
    tc_frame frame;  ///< on the cut, with w pointing into the socket. All rings are drawn in it.
    double depth;    ///< over which the spigot's side is glued
    double height;   ///< of the spigot with its tip, by which its piece grows
    double reach;    ///< of the socket with its roof
    tc_rings spigot; ///< its section: an outline, and the bore if there is one
    tc_rings wall;   ///< what the socket leaves of the part's section

    double shoulder;  ///< by which the section was inset
    double clearance; ///< between the spigot and the socket, all round
    double chamfer;   ///< the depth at which the mouth has narrowed to the socket
    tc_ring mouth, socket;
    tc_ring tip;   ///< the outline of the spigot's flat top
    tc_ring ridge; ///< where the roof ends: the bore's hull, or else one or two points
} tc_lap;

/// Designs a lap at `cut` through `solid`. The pieces on the side of its normal and on the other
/// are built along `ups`, and each may grow by its `headroom`. Returns NULL if neither has the cut
/// on top, if the section is too thin, or if no roof would print. It takes three slices and a visit
/// to the facets near the cut, and does not check the pieces.
const tc_lap *tc_design_lap(tc_arena *arena, const tc_solid *solid, tc_plane cut,
                            const tc_vec3 ups[2], const double headroom[2],
                            const tc_profile *profile);

/// The headroom that a full lap takes in a prism of this section, or 0 if it is too thin for one.
double tc_lap_headroom(tc_arena *arena, tc_rings section, const tc_profile *profile);

/// The same lap with a shoulder of `shoulder` beside its mouth, such as a pin needs, and no larger.
/// Returns NULL if the spigot would lose over half of its area.
const tc_lap *tc_widen_shoulder(tc_arena *arena, const tc_solid *solid, const tc_lap *lap,
                                double shoulder, const tc_profile *profile);

/// NULL for NULL.
const tc_lap *tc_lap_copy(tc_arena *arena, const tc_lap *lap);

/// The range of `point . direction` over a prism that holds the socket, and so the spigot.
tc_range tc_lap_extent(const tc_lap *lap, tc_vec3 direction);
