// Divides the faces of a solid into patches, and renumbers the mesh patch by patch, so that what is
// near on the surface is near in memory.
#pragma once

#include "base/parallel.h"
#include "mesh/solid.h"

/// The facets that have been laid out so far, in their new order.
typedef struct {
    tc_arena *scratch;
    const tc_solid *solid;
    tc_surface surface;
    int *around;       ///< in the old numbers
    int *facets;       ///< the old number of each
    int *facet_places; ///< the new number of each old facet, counted from 1; -1 while its face is
                       ///< laid out
    int *point_places; ///< the same for the points
    tc_ints starts;    ///< of the patches
    tc_ints seeds;     ///< of patches to come
    int patch_size;    ///< the most facets
    tc_crew crew;
} tc_layout;

/// What the solid is to keep goes into `arena`.
tc_layout tc_layout_create(tc_arena *arena, tc_arena *scratch, const tc_solid *solid, int threads);

/// Lays out the facets of one face, starting from the first. It is quickest soon after they were
/// visited.
void tc_lay_out_face(tc_layout *layout, const int *facets, int count);

/// The first half of tc_find_faces(), which lays out every face. After it, the solid's old
/// `surface` and `around` may be freed.
void tc_grow_faces(tc_arena *arena, tc_solid *solid, const int *shell_of, tc_layout *layout);

/// Gives the solid its new `surface`, `around` and `face_of`, its patches, its volume, its centroid
/// and its spread. Gives each face its `slack` and `curved`. All of it has been laid out. O(n).
void tc_adopt_layout(tc_arena *arena, tc_solid *solid, tc_layout *layout);
