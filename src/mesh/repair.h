// Closes damaged meshes.
#pragma once

#include "base/error.h"
#include "mesh/surface.h"

/// Where the making of a solid reports to.
typedef struct {
    tc_arena *arena; ///< of the warnings and of the finished solid
    tc_warnings *warnings;
    tc_error *error;
    double tolerance;
    int invented; ///< how many of the last facets were made up to fill holes
} tc_mending;

/// Welds `corners` into a surface on whose every edge an even number of facets meet, repairing it
/// if need be. The facets may still be wound either way.
bool tc_close_surface(tc_arena *scratch, tc_mending *job, tc_points3 corners, tc_surface *surface);
