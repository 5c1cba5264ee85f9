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

/// The indices from `first` up to, but without, `end`.
typedef struct {
    int first, end;
} tc_run;

/// A few adjoining facets of one face. What holds for its box and its face holds for each of them,
/// so a query settles most patches at once, and visits the facets of the others.
typedef struct {
    tc_cuboid box;
    tc_vec3 normal; ///< of its face, which is elsewhere in memory
    int face;
    float crease; ///< the most that the normal of a neighbour's face differs from that of its own
    tc_run facets;
    tc_run points;      ///< in the solid's `patch_points`
    tc_run owned;       ///< the surface's points that its facets are the first to have
    tc_run neighbours;  ///< in the solid's `patch_neighbours`
    tc_measure measure; ///< from the solid's anchor
    float bend;         ///< the most that a unit normal of its facets differs from the face's
    float splay;        ///< the same for all facets at the points that it owns
} tc_patch;

typedef TC_LIST(tc_patch) tc_patches;

/// Patches that face much the same way from much the same place. A curved surface has a face for
/// every few facets, so a query looks at these first.
typedef struct {
    tc_cuboid box;
    tc_vec3 normal;
    double bend;    ///< the most that the normal of one of its faces or facets differs from that
    double splay;   ///< the same for all facets at the points that its patches own
    double slack;   ///< the most that one of its faces has
    double crease;  ///< the most that the normals of one of its faces and of a neighbour differ
    tc_vec3 facing; ///< the sum of its patches' areas, each along the normal of its face
    tc_measure measure;
    tc_run patches;
} tc_bundle;

typedef TC_LIST(tc_bundle) tc_bundles;

typedef struct {
    tc_surface surface; ///< no two shells share a point
    const int *around;  ///< see tc_link_sides()
    tc_faces faces;     ///< largest first
    const int *face_of; ///< each facet
    tc_patches patches;
    tc_bundles bundles;
    const int *patch_of;  ///< each facet
    tc_groups patches_of; ///< each face
    const int *patch_points, *patch_neighbours;
    int bodies, cavities; ///< the shells that enclose material, and those that enclose none
    double volume;
    tc_vec3 centroid;
    tc_symmetric spread; ///< the second moment of the surface about the centroid
    double rounding;     ///< by which the file may have changed a coordinate
    double size;         ///< the diagonal of its box
    double tolerance;    ///< the length that decides what is collinear, coplanar or vertical
    double hair; ///< a length that no printer resolves: less high, deep or thick counts as nothing
} tc_solid;

/// A point of the solid. Sums are taken from here, so that they do not cancel far from the origin.
static inline tc_vec3 solid_anchor(const tc_solid *solid) {
    return solid->surface.points.at[0];
}

static inline const tc_face *patch_face(const tc_solid *solid, const tc_patch *patch) {
    return &solid->faces.at[patch->face];
}

/// A range that holds the sine of the lean of each face and facet of a bundle.
static inline tc_range bundle_sines(const tc_bundle *bundle, tc_vec3 up) {
    return range_around(-v3_dot(bundle->normal, up), bundle->bend);
}

/// The point at an index that is among some patch's `points`.
static inline tc_vec3 patch_point(const tc_solid *solid, int index) {
    return solid->surface.points.at[solid->patch_points[index]];
}

/// The range of `point . direction` over a face.
tc_range tc_face_extent(const tc_solid *solid, int face, tc_vec3 direction);

/// The same over a patch.
tc_range tc_patch_extent(const tc_solid *solid, const tc_patch *patch, tc_vec3 direction);

/// Fills in `faces` and `face_of`, and then divides the solid into patches. `shell_of` gives each
/// facet's shell, or is NULL if there is one. O(n), and a sort of the faces. The result is
/// the same for any number of `threads`, of which 0 means one for each processor.
void tc_find_faces(tc_arena *arena, tc_solid *solid, const int *shell_of, int threads);
