// Builds test parts as triangle soups, and writes them as STL.
#pragma once

#include "assembly/plan.h"
#include "geometry/space.h"
#include "io/file.h"
#include "support/random.h"

/// A ring at a height.
typedef struct {
    tc_ring ring;
    double z;
} loop;

/// `ring` scaled about the origin.
tc_ring scaled(tc_arena *arena, tc_ring ring, double factor);

/// Joins each loop to the next, and caps the first and the last. Loops may differ in their number
/// of corners, but should start at like places.
void add_loft(tc_arena *arena, tc_points3 *soup, const loop *loops, int count);

tc_points3 prism(tc_arena *arena, tc_ring ring, double length);

/// A round shaft, from up to 16 pairs of a level and a radius.
tc_points3 turned_shaft(tc_arena *arena, tc_ring outline);

/// Both rings run counter-clockwise.
tc_points3 tube(tc_arena *arena, tc_ring outer, tc_ring inner, double length);

/// Adds a box, facing outwards or inwards.
void add_box(tc_arena *arena, tc_points3 *soup, tc_vec3 low, tc_vec3 high, bool inwards);

void flip_facet(tc_points3 soup, int facet);

/// Each facet as four.
tc_points3 subdivided(tc_arena *arena, tc_points3 soup);

/// A random rigid motion, as the frame that the unit axes go to.
tc_frame random_motion(dice *d);

tc_vec3 turned(const tc_frame *motion, tc_vec3 direction);

/// A moved copy, with the facets shuffled.
tc_points3 tumbled(tc_arena *arena, tc_points3 soup, const tc_frame *motion, dice *d);

tc_bytes binary_stl(tc_arena *arena, tc_points3 soup);

/// `number` is the printf format of a coordinate.
tc_bytes text_stl(tc_arena *arena, tc_points3 soup, const char *number);

/// The soup, read back from a binary STL.
tc_mesh *mesh_of(tc_points3 soup);

/// The plan under a built-in profile at `degrees`, among `kinds`, or NULL.
tc_plan *plan_of(const tc_mesh *mesh, const char *profile, double degrees, unsigned kinds);

/// The code of each warning, with a space after it.
const char *codes_of(tc_arena *arena, tc_warnings warnings);
