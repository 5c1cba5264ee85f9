// The whole of a solid, or the part of it on one side of a plane.
#pragma once

#include "mesh/solid.h"

/// The surface of a cut piece is left open at the plane.
typedef struct {
    const tc_solid *solid;
    tc_surface surface;
    const int *face_of; ///< each facet: the solid's face that it is part of
    double volume;
    const double *depths; ///< of each point behind the cut, 0 on it; NULL if there is no cut
    tc_plane cut;         ///< its normal points into the piece
    double cut_area;
} tc_piece;

tc_piece tc_piece_whole(const tc_solid *solid);

/// The piece on the side that the normal points to. Points within the tolerance lie on the plane,
/// and a facet in the plane stays with the material that it bounds. O(n).
tc_piece tc_piece_cut(tc_arena *arena, const tc_solid *solid, tc_plane plane);

static inline const tc_face *piece_face(const tc_piece *piece, int facet) {
    return &piece->solid->faces.at[piece->face_of[facet]];
}

/// Whether a cut piece has something in it, and no body of the solid has more than one part in it.
/// Parts that meet only on the plane are separate. O(n).
bool tc_piece_holds_together(tc_arena *arena, const tc_piece *piece);

/// The area of surface that runs within 30 degrees of the cut and nearer to it than `thickness`.
double tc_piece_skin_area(const tc_piece *piece, double thickness);
