// Checks of exported meshes that know only what a file would hold.
#pragma once

#include "assembly/piece_meshes.h"

/// Whether the coordinates are floats, and each edge between them is used once each way.
bool is_closed_in_floats(tc_arena *arena, const tc_surface *surface);

double volume_of(const tc_surface *surface);

/// The corners of the facets, three to each.
tc_points3 soup_of(tc_arena *arena, const tc_surface *surface);

/// The area of a level ledge that overhangs as much as all that leans beyond `degrees` from
/// vertical.
double steep_area(const tc_surface *surface, double degrees);
