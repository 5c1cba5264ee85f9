// What is left of a solid after a cut, closed again so that it can be searched and cut further.
#pragma once

#include "mesh/piece.h"

/// The solid of a cut piece, with the tolerance of the one that it was cut from. `pockets` are
/// further facets, three corners each, that reach into it from the cut face. It has no facets if
/// the piece is empty. O(n), and O(k log k) for a cut face of k corners.
tc_solid tc_close_piece(tc_arena *arena, const tc_piece *piece, tc_points3 pockets);
