// Divides a closed surface into shells, and winds each so that the material is inside.
#pragma once

#include "repair/closing.h"

typedef struct {
    const int *shell_of; ///< each facet, or NULL if there is one shell
    int bodies, cavities;
} tc_shells;

/// Replaces `closed` with its shells, of which those that touch have their own copies of points.
/// Fails if it has no inside.
bool tc_find_shells(tc_arena *arena, const tc_mending *job, tc_linked *closed, tc_shells *shells);
