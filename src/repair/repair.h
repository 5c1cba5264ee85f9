// From a triangle soup to a sound solid.
#pragma once

#include "mesh/mesh.h"

/// What a reader found in a file, in millimetres.
typedef struct {
    tc_surface surface;  ///< welded
    int facets;          ///< in the file, those that welding left out included
    double rounding;     ///< by which writing the file may have changed a coordinate
    tc_surface negative; ///< to be subtracted; empty if there is nothing to subtract
    tc_arena *arena;     ///< from which `surface` may be released once it has been used, or NULL
} tc_soup;

#define TC_ALL_SUBTRACTED "the negative volumes leave nothing of the part. Move or remove them"

/// The tolerance for coordinates that are out by up to `rounding` each, in a part of a given size.
double tc_default_tolerance(double rounding, double size);

/// Gives `mesh`, which has its `source`, the solid that was meant, with a warning for each repair,
/// or else a `defect`. The soup is changed, and is not kept. `body` picks one body, from 1, and 0
/// keeps them all: see tc_body_by_number(). Returns whether there is a solid.
bool tc_make_solid(tc_mesh *mesh, tc_soup soup, int body);
