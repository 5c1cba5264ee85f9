// How much of a load a cross-section bears for each unit of its greatest stress.
#pragma once

#include "geometry/ring.h"
#include "printer/profile.h"

/// The modulus of `count` regions that bear a load side by side, with nothing to join them:
///
/// - in tension, their area;
/// - in bending, their section modulus about the worst axis;
/// - in torsion, an estimate of their torque over their greatest shear stress. It is exact for
///   circles and round tubes, and docs/strength.md has its error for other shapes.
///
/// Only for torsion must the rings be the true boundary, which those of tc_rings_clip() are not.
double tc_modulus(tc_arena *arena, const tc_rings *regions, int count, tc_load_case load);

/// Of a region with an area, and otherwise one of its corners.
tc_vec2 tc_rings_centroid(tc_rings region);
