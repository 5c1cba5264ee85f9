// How strong a printed and glued part is, compared with the same part made solid and with no weak
// direction. docs/strength.md has the model.
#pragma once

#include "measure/beam.h"

/// The points that are in front of all of some planes. With no planes, it is all of space.
typedef struct {
    const tc_plane *planes;
    int count;
} tc_polyhedron;

typedef struct {
    tc_polyhedron cell; ///< the piece is what the part has in here
    tc_vec3 up;
} tc_assembly_piece;

typedef struct {
    tc_plane plane;
    tc_polyhedron cell; ///< outside which the plane cuts nothing
    bool shaves;        ///< whether all behind the plane is gone; otherwise the two sides are glued
    /// A lap, unless the depth is 0: its glued length, and the sections of the spigot and of the
    /// socket's wall, in any frame of the cut's plane.
    double lap_depth;
    tc_rings spigot, socket_wall;
} tc_assembly_cut;

/// One way to build a part, in the coordinates of its solid. A cut that touches nothing may be left
/// in or out.
typedef struct {
    TC_LIST(tc_assembly_piece) pieces;
    TC_LIST(tc_assembly_cut) cuts;
} tc_assembly;

typedef enum {
    TC_LIMITED_BY_NOTHING,
    TC_LIMITED_BY_LAYERS,
    TC_LIMITED_BY_JOINT,
    TC_LIMITED_BY_FLAT
} tc_strength_limit;

typedef struct {
    double ratio; ///< from 0 to 1
    tc_strength_limit limited_by;
    tc_vec3 point; ///< where it fails, in the solid's coordinates; the weakest section if nowhere
} tc_strength;

/// "layers", "joint" or "flat", or NULL for nothing.
const char *tc_strength_limit_name(tc_strength_limit limit);

/// The share of a section's strength that is left by a glued plane whose normal has this `cosine`
/// with the axis. It may be over 1, or infinite.
double tc_glue_factor(const tc_profile *profile, tc_load_case load, double cosine);

/// The same for layers, whose normal is the piece's way up.
double tc_layer_factor(const tc_profile *profile, tc_load_case load, double cosine);

/// Keeps nothing in `arena`. Planes that cannot limit the strength, such as the layers and seams of
/// lying pieces in bending, cost next to nothing. Seams in torsion cost the most.
tc_strength tc_strength_of(tc_arena *arena, const tc_beam *beam, const tc_assembly *assembly,
                           const tc_profile *profile, tc_load_case load);
