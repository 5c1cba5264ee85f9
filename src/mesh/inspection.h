// What is known of a mesh without planning.
#pragma once

#include "mesh/axis.h"
#include "mesh/mesh.h"
#include "mesh/section.h"

/// What `inspect` reports, and a plan starts with. It does not refer to the mesh.
typedef struct {
    tc_source source;
    tc_warnings warnings;
    bool is_solid; ///< if not, what follows is empty
    tc_part part;
    double volume;
    int bodies, cavities;
} tc_inspection;

/// The axes to try: `axis`, unless that is all zeros.
bool tc_list_axes(tc_arena *arena, const tc_solid *solid, const double axis[3], tc_crew *crew,
                  tc_axes *axes, tc_error *error);

/// All but the `part`.
tc_inspection tc_begin_inspection(tc_arena *arena, const tc_mesh *mesh);

/// Warns if more than one direction could be the axis.
void tc_warn_of_axes(tc_arena *arena, tc_inspection *inspection, int axes);

/// Inspects `mesh` along `axis`, or along its likeliest if that is all zeros.
bool tc_inspect(tc_arena *arena, const tc_mesh *mesh, const double axis[3],
                tc_inspection *inspection, tc_error *error);
