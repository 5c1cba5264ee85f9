// What is left of a solid after a cut, closed again so that it can be searched and cut further.
#pragma once

#include "mesh/piece.h"

/// The solid of a cut piece, with the tolerance of the one that it was cut from. `pockets` are
/// further facets, three corners each, that reach into it from the cut face. It has no facets if
/// the piece is empty. O(n), and O(k log k) for a cut face of k corners.
tc_solid tc_close_piece(tc_arena *arena, const tc_piece *piece, tc_points3 pockets);

/// As tc_mesh_of_piece(), but the facets that are `on_step` end at the plane `step`. Between the
/// two planes, they must not adjoin the others.
tc_piece_mesh tc_mesh_with_step(tc_arena *arena, const tc_piece *piece, tc_plane step,
                                const bool *on_step);

/// As tc_close_piece(), for a mesh of the piece that is open only at the cut. If facets were added
/// to it, its `face_of` is NULL.
tc_solid tc_close_mesh(tc_arena *arena, const tc_piece *piece, tc_piece_mesh open,
                       tc_points3 pockets);
