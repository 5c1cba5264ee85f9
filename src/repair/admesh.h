// Runs admesh's repairs where they can do no harm.
//
// admesh prints to standard output, may call exit(), and loops for ever on some meshes. So it runs
// in a child process that has no output and a limit on its time.
#pragma once

#include "mesh/surface.h"

typedef struct {
    int joined_edges, removed_facets, added_facets;
    double widest_gap;
    tc_points3 corners; ///< three to a facet, wound either way, with the added facets last
} tc_admesh_result;

/// Joins nearby edges, drops stray facets and fills holes. `surface` has at least one facet.
/// Returns NULL, or why there is no result.
const char *tc_run_admesh(tc_arena *arena, const tc_surface *surface, double tolerance,
                          tc_admesh_result *result);
