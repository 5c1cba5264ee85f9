// Divides a closed surface into shells, and winds each so that the material is inside.
#pragma once

#include "mesh/repair.h"

typedef struct {
    tc_surface surface; ///< in the job's arena; shells that touch have their own copies of points
    tc_ints shell_of;   ///< each facet
    int bodies, cavities;
} tc_shells;

/// Rewinds the facets of `closed` on the way. Fails if it has no inside.
bool tc_find_shells(tc_arena *scratch, const tc_mending *job, tc_surface *closed,
                    tc_shells *shells);
