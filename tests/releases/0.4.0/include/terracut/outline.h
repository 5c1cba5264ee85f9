// libterracut: offsets, Minkowski sums, visibility and nested polygons in the plane.
//
// The conventions of terracut.h hold. No function keeps or changes its arguments. One that returns
// an object or a text returns NULL if it fails, with the cause in `error`. Rings, corners and edges
// count from 0, and edge i runs from corner i to corner i + 1 of the ring as it was given.
#ifndef TERRACUT_OUTLINE_H
#define TERRACUT_OUTLINE_H

#include "terracut/terracut.h"

// Shapes

/// A region of the plane, bounded by rings of segments and circular arcs. It may be empty.
typedef struct tc_shape tc_shape;

typedef struct {
    double x, y;
    /// Of the edge to the next corner: 0 for a segment, or the tangent of a quarter of an arc's
    /// sweep, which is positive if the arc turns left.
    double bulge;
} tc_shape_corner;

/// NULL in place of these stands for the defaults.
typedef struct {
    const char *units; ///< of a DXF or a mesh, as for a part. Corners and JSON are in millimetres.
    double axis[3];    ///< of a mesh, as for a plan
    /// Operations work on chords in place of a shape's arcs, at most this far from them. The
    /// default is 0.001. A result inherits the value of its first operand.
    double arc_tolerance_mm;
} tc_shape_options;

TC_API tc_shape_options tc_shape_defaults(void);

/// Makes a shape, for tc_shape_free(), of `ring_count` rings. They follow each other in `corners`,
/// and ring r has `ring_sizes[r]` of them. A ring may run either way and repeat corners; it is a
/// hole if it lies in an odd number of others. Rings may touch at points, but must not cross.
/// There may be ten million corners, within 10^12 of the origin. O(n log n).
TC_API tc_shape *tc_shape_create(const tc_shape_corner *corners, const int *ring_sizes,
                                 int ring_count, const tc_shape_options *options, tc_error *error);

/// The same from the file at `path`, or from standard input for "-". It holds either JSON of the
/// form {"rings": [[[x, y], [x, y, bulge], ...], ...]}, a DXF, or a mesh, whose section is taken.
TC_API tc_shape *tc_shape_read(const char *path, const tc_shape_options *options, tc_error *error);

/// The same for a file in memory. `name` stands for it in errors and pictures.
TC_API tc_shape *tc_shape_parse(const void *bytes, size_t size, const char *name,
                                const tc_shape_options *options, tc_error *error);

/// The section of a solid, with the coordinates and the order that tc_inspect_json() gives it.
TC_API tc_shape *tc_shape_of_mesh(const tc_mesh *mesh, const tc_shape_options *options,
                                  tc_error *error);

TC_API void tc_shape_free(tc_shape *shape);

/// The `count` corners of ring number `index`, or NULL past the last ring. The shape owns them.
/// In the result of an operation, outlines run counter-clockwise and holes clockwise.
TC_API const tc_shape_corner *tc_shape_ring(const tc_shape *shape, int index, int *count);

/// Warning number `index` from reading the shape, or NULL past the last. The shape owns it.
TC_API const char *tc_shape_warning(const tc_shape *shape, int index);

// Operations. Each returns a new shape for tc_shape_free().

/// The points within `delta` of the shape or, if `delta` is negative, those that lie deeper in it
/// than -`delta`. The result is the same for any number of `threads`; 0 is one for each processor.
TC_API tc_shape *tc_shape_offset(const tc_shape *shape, double delta, int threads, tc_error *error);

/// The same with its holes filled.
TC_API tc_shape *tc_shape_safety_zone(const tc_shape *shape, double delta, int threads,
                                      tc_error *error);

/// Every sum of a point of `shape` and a point of `tool`, which must be one convex ring.
TC_API tc_shape *tc_shape_minkowski(const tc_shape *shape, const tc_shape *tool, tc_error *error);

/// A polygon that holds `inner` and lies in `outer`, with at most one corner more than the fewest
/// possible. Each must be one ring that does not touch itself. All three may touch each other.
TC_API tc_shape *tc_shape_nest(const tc_shape *inner, const tc_shape *outer, tc_error *error);

/// A polygon with few corners for each ring, within `tolerance` of it. No wall, gap, hole or island
/// is lost. The rings must not touch.
TC_API tc_shape *tc_shape_simplify(const tc_shape *shape, double tolerance, tc_error *error);

// Visibility. A sight line may graze the boundary.

typedef struct tc_visibility tc_visibility;

/// Finds what can be seen inside `shape`, which must be one ring that does not touch itself. `eye`
/// is NULL, or the x and y of a point in or on the shape. For tc_visibility_free(). O(n log n).
TC_API tc_visibility *tc_visibility_create(const tc_shape *shape, const double *eye,
                                           tc_error *error);

TC_API void tc_visibility_free(tc_visibility *visibility);

// What the next four return belongs to `visibility`.

/// The `count` edges from which all of the shape is weakly visible, ascending. An arc is among them
/// if one of its chords is, and an edge of no length never is.
TC_API const int *tc_visibility_edges(const tc_visibility *visibility, int *count);

/// The `count` corners of the kernel, the points that see all of the shape. They run
/// counter-clockwise: one for a point, two for a segment, and none if there is no such point.
TC_API const tc_shape_corner *tc_visibility_kernel(const tc_visibility *visibility, int *count);

/// Three edges whose inner half-planes share no point, or NULL if the kernel is not empty.
TC_API const int *tc_visibility_witness(const tc_visibility *visibility);

/// The part of the shape that the eye sees, or NULL if there was no eye.
TC_API const tc_shape *tc_visibility_from_eye(const tc_visibility *visibility);

// Text. Each of these returns UTF-8 for free().

/// The rings, in the form that tc_shape_read() reads back exactly.
TC_API char *tc_shape_json(const tc_shape *shape, tc_error *error);

/// The rings as a DXF in millimetres: one closed polyline for each, with its true arcs.
TC_API char *tc_shape_dxf(const tc_shape *shape, tc_error *error);

/// A picture of the shape, and of the operands if it is a result.
TC_API char *tc_shape_svg(const tc_shape *shape, tc_error *error);

TC_API char *tc_visibility_json(const tc_visibility *visibility, tc_error *error);
TC_API char *tc_visibility_svg(const tc_visibility *visibility, tc_error *error);

#endif
