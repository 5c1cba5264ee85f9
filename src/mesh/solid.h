// A closed, outward-facing mesh, with its flat faces.
#pragma once

#include "base/error.h"
#include "mesh/surface.h"

/// Adjoining facets that lie in one plane within the tolerance. Slopes are judged on faces, because
/// the normal of a single sliver is noise.
typedef struct {
    tc_vec3 normal, centre;
    double area;
    double slack; ///< the angle by which moving its corners within the tolerance could tilt it
    int shell;
    bool curved; ///< whether it bends by more than rounding explains
} tc_face;

typedef TC_LIST(tc_face) tc_faces;

typedef struct {
    tc_surface surface;   ///< no two shells share a point
    const int *around;    ///< see tc_link_sides()
    tc_faces faces;       ///< largest first
    const int *face_of;   ///< each facet
    tc_groups facets_of;  ///< each face
    int bodies, cavities; ///< the shells that enclose material, and those that enclose none
    double volume;
    tc_vec3 centroid;
    double rounding;  ///< by which the file may have changed a coordinate
    double size;      ///< the diagonal of its box
    double tolerance; ///< the length that decides what is collinear, coplanar or vertical
    double hair; ///< a length that no printer resolves: less high, deep or thick counts as nothing
} tc_solid;

/// The tolerance for coordinates that are out by up to `rounding` each, in a part of a given size.
double tc_default_tolerance(double rounding, double size);

/// Makes a solid of `corners`, three to a facet, with a warning for each repair. Fails with the
/// cause if the mesh is beyond repair.
bool tc_solid_create(tc_arena *arena, tc_points3 corners, double rounding, double tolerance,
                     tc_solid *solid, tc_warnings *warnings, tc_error *error);

/// The range of `point . direction` over a face.
tc_range tc_face_extent(const tc_solid *solid, int face, tc_vec3 direction);

/// Fills in `faces`, `face_of` and `facets_of`. `shell_of` gives each facet's shell. O(n log n).
void tc_find_faces(tc_arena *arena, tc_solid *solid, const int *shell_of);
