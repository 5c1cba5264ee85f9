// Frames, planes and symmetric matrices in space.
#pragma once

#include "base/text.h"
#include "geometry/vector.h"

/// A right-handed, orthonormal frame. The plane of u and v is where sections are drawn.
typedef struct {
    tc_vec3 origin, u, v, w;
} tc_frame;

/// The points p with p . normal = offset. The normal is a unit vector.
typedef struct {
    tc_vec3 normal;
    double offset;
} tc_plane;

/// A frame round the unit vector `w`. For the z axis, u and v are x and y.
tc_frame tc_frame_around(tc_vec3 origin, tc_vec3 w);

/// A frame with u along `direction`, and w as near to the unit vector `normal` as that allows.
tc_frame tc_frame_along(tc_vec3 origin, tc_vec3 direction, tc_vec3 normal);

static inline tc_vec2 frame_flatten(const tc_frame *frame, tc_vec3 direction) {
    return (tc_vec2){v3_dot(direction, frame->u), v3_dot(direction, frame->v)};
}

static inline tc_vec2 frame_project(const tc_frame *frame, tc_vec3 point) {
    return frame_flatten(frame, v3_sub(point, frame->origin));
}

static inline tc_vec3 frame_lift(const tc_frame *frame, tc_vec2 direction) {
    return v3_step(v3_scale(frame->u, direction.x), frame->v, direction.y);
}

/// The plane through `line` that is parallel to w. Its normal points to the line's left.
static inline tc_plane frame_plane(const tc_frame *frame, tc_line line) {
    tc_vec3 normal = frame_lift(frame, v2_left_of(line.angle));
    return (tc_plane){normal, line.offset + v3_dot(frame->origin, normal)};
}

/// The line in which `plane` meets the frame's own, with the plane's normal pointing to its left.
/// If they are parallel, all of the frame's plane is on one side.
static inline tc_line frame_trace(const tc_frame *frame, tc_plane plane) {
    tc_vec2 normal = frame_flatten(frame, plane.normal);
    double offset = plane.offset - v3_dot(frame->origin, plane.normal);
    return (tc_line){v2_angle(normal) - TC_QUARTER_TURN, offset / fmax(v2_length(normal), 1e-12)};
}

/// The same plane, facing the other way.
static inline tc_plane plane_reverse(tc_plane plane) {
    return (tc_plane){v3_scale(plane.normal, -1), -plane.offset};
}

/// The coordinates of `point` in the frame.
static inline tc_vec3 frame_place(const tc_frame *frame, tc_vec3 point) {
    point = v3_sub(point, frame->origin);
    return (tc_vec3){v3_dot(point, frame->u), v3_dot(point, frame->v), v3_dot(point, frame->w)};
}

/// The point that has the coordinates `at` in the frame.
static inline tc_vec3 frame_point(const tc_frame *frame, tc_vec3 at) {
    return v3_step(v3_add(frame->origin, frame_lift(frame, (tc_vec2){at.x, at.y})), frame->w, at.z);
}

static inline double plane_height(tc_plane plane, tc_vec3 point) {
    return v3_dot(point, plane.normal) - plane.offset;
}

/// The point of the plane that is nearest to `point`.
static inline tc_vec3 plane_foot(tc_plane plane, tc_vec3 point) {
    return v3_step(point, plane.normal, -plane_height(plane, point));
}

/// The range of `point . direction` over the points. O(n).
tc_range tc_extent3(tc_points3 points, tc_vec3 direction);

/// Prints "(x, y, z)" to three decimals, with no "-0".
void tc_print_point(tc_text *text, tc_vec3 point);

/// A box that is square to the axes.
typedef struct {
    tc_range x, y, z;
} tc_bounds3;

/// O(n).
tc_bounds3 tc_bounds3_of(tc_points3 points);

/// A box at any angle: its centre, and the vectors from there to the centres of three of its sides.
typedef struct {
    tc_vec3 centre, arms[3];
} tc_cuboid;

/// A box that holds `spans` along u, v and w from the frame's origin, in spite of rounding.
tc_cuboid tc_cuboid_round(const tc_frame *frame, const tc_range spans[3]);

/// The range of `point . direction` over the box.
static inline tc_range cuboid_extent(const tc_cuboid *box, tc_vec3 direction) {
    return range_around(v3_dot(box->centre, direction), fabs(v3_dot(box->arms[0], direction)) +
                                                            fabs(v3_dot(box->arms[1], direction)) +
                                                            fabs(v3_dot(box->arms[2], direction)));
}

/// The same along one of the axes of `frame`, from its origin.
static inline tc_range cuboid_extent_in(const tc_cuboid *box, const tc_frame *frame, tc_vec3 axis) {
    return range_shift(cuboid_extent(box, axis), -v3_dot(frame->origin, axis));
}

/// Only the entries on and above the diagonal are kept.
typedef struct {
    double at[3][3];
} tc_symmetric;

/// Adds `weight` times the outer product of `vector` with itself.
static inline void tc_symmetric_add(tc_symmetric *matrix, tc_vec3 vector, double weight) {
    double v[3] = {vector.x, vector.y, vector.z};
    for (int i = 0; i < 3; i++)
        for (int j = i; j < 3; j++)
            matrix->at[i][j] += weight * v[i] * v[j];
}

/// The unit eigenvectors, by ascending eigenvalue.
void tc_eigenvectors(tc_symmetric matrix, tc_vec3 vectors[3]);
