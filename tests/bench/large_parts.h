// Parts of any number of triangles, and their files.
#pragma once

#include "mesh/surface.h"

/// The radius of a shaft that is 200 long, at `z` and at an `angle` round it.
typedef double profile(double z, double angle);

/// A shaft of 2 * `corners` * `rings` triangles.
tc_surface shaft_of(tc_arena *arena, profile *radius, int corners, int rings);

/// A plate with a thousand round holes, and about 4,000 triangles for each of a hole's `corners`.
tc_surface perforated_plate(tc_arena *arena, int corners);

/// Tetrahedra on a grid, with gaps between them. Ten thousand fit on the bed.
tc_surface separate_tetrahedra(tc_arena *arena, int count);

void shuffle_facets(tc_surface *surface);

/// Each of these returns the size of the file, or NAN.
double write_stl(const char *path, const tc_surface *surface, bool is_text);
double write_3mf(const char *path, const tc_surface *surface);

/// The model's name within a 3MF.
#define MODEL_PART "3D/3dmodel.model"
