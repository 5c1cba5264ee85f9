// A rod through a bore, which carries the bending that a butt joint cannot.
#pragma once

#include "mesh/solid.h"

/// The diameter of the thickest rod, in whole tenths of a millimetre, that passes through all of
/// `solid` along the normal of `cut`, in the middle of a hole that the cut crosses. It is 0 if no
/// bore of 1 mm runs straight through. O(n) for each of a few holes.
double tc_splint_diameter(tc_arena *arena, const tc_solid *solid, tc_plane cut);
