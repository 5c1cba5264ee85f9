// Divides a closed surface into shells, and winds each so that the material is behind it.
#pragma once

#include "repair/mending.h"

/// An outer shell, and then its cavities. No two shells share a point.
typedef tc_surfaces tc_body;
typedef TC_LIST(tc_body) tc_bodies;

/// Whether the surface is one shell that is wound as it should be, which is the rule. O(n).
bool tc_is_one_sound_shell(tc_arena *arena, const tc_linked *linked, double tolerance);

/// Adds the bodies that `closed` bounds, if any, to `bodies`. Fails if it has no inside and
/// outside. `arena` holds its links.
bool tc_find_bodies(tc_arena *arena, tc_mending *job, tc_linked *closed, tc_bodies *bodies);
