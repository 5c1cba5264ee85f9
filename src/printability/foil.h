// Walls that are too thin for a slicer to keep.
#pragma once

#include "mesh/piece.h"
#include "printer/profile.h"

typedef struct {
    double area;      ///< of one side of all such walls; 0 if the piece loses nothing that matters
    double thickness; ///< at `point`
    tc_vec3 point;    ///< on the thinnest of them
} tc_foil;

/// The walls of a piece, built along `up`, that are under half the nozzle wide or half a layer
/// high. Their two sides are within 10 degrees of parallel, so the tip of a chamfer is none, and
/// neither is what a cut leaves. Most solids are cleared by the boxes of their bundles alone.
tc_foil tc_find_foil(tc_arena *arena, const tc_piece *piece, tc_vec3 up, const tc_profile *profile);
