// Closes damaged meshes.
#pragma once

#include "repair/mending.h"

/// Repairs a surface so that an even number of facets meet on every edge, and that no facet is
/// within the material. Its shells may still be wound either way. `arena` holds its links.
bool tc_close_surface(tc_arena *arena, tc_mending *job, tc_linked *linked);
