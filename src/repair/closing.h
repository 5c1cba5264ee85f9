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

typedef struct {
    tc_surface surface;
    const int *around; ///< see tc_link_sides()
    bool crowded;      ///< whether more than two facets meet on some edge
} tc_linked;

/// Links a surface that was welded from `facets`, so that an even number of facets meet on every
/// edge, repairing it if need be. The facets may still be wound either way.
bool tc_close_surface(tc_arena *scratch, tc_mending *job, int facets, tc_linked *linked);
