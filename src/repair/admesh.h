// Runs admesh's repairs where they can do no harm.
//
// admesh prints to standard output, may call exit(), and loops for ever on some meshes. So it runs
// isolated, with no output and a limit on its time.
#pragma once

#include "mesh/surface.h"

typedef struct {
    int joined_edges, removed_facets, added_facets;
    double widest_gap;
    tc_points3 corners; ///< three to a facet, wound either way, with the added facets last
} tc_admesh_result;

/// Joins open edges whose ends are near each other, at distances through the range `gaps`.
/// `surface` has at least one facet. Returns NULL, or why there is no result.
const char *tc_admesh_join(tc_arena *arena, const tc_surface *surface, tc_range gaps,
                           tc_admesh_result *result);

/// Drops stray facets and fills holes of any shape, on the same terms.
const char *tc_admesh_fill(tc_arena *arena, const tc_surface *surface, tc_admesh_result *result);
