// Triangles in space, and the sums over a set of them that tell its size and place.
#pragma once

#include "geometry/space.h"

typedef struct {
    tc_vec3 at[3];
} tc_triangle;

/// The same triangle, in coordinates that start at `origin`.
static inline tc_triangle triangle_from(tc_triangle t, tc_vec3 origin) {
    return (tc_triangle){
        {v3_sub(t.at[0], origin), v3_sub(t.at[1], origin), v3_sub(t.at[2], origin)}};
}

/// The same triangle, in the coordinates of `frame`.
static inline tc_triangle triangle_in(const tc_frame *frame, tc_triangle t) {
    return (tc_triangle){
        {frame_place(frame, t.at[0]), frame_place(frame, t.at[1]), frame_place(frame, t.at[2])}};
}

/// Evenly spread points of a triangle, from an additive sequence of low discrepancy that is built
/// on the plastic number.
static inline tc_vec3 triangle_sample(tc_triangle t, int index) {
    double a = 0.5 + index * 0.7548776662466927, b = 0.5 + index * 0.5698402909980532;
    return v3_mix(t.at[0], v3_mix(t.at[1], t.at[2], b - (int)b), sqrt(a - (int)a));
}

/// The normal, as long as the triangle's area.
static inline tc_vec3 triangle_area(tc_triangle t) {
    return v3_scale(v3_cross(v3_sub(t.at[1], t.at[0]), v3_sub(t.at[2], t.at[0])), 0.5);
}

static inline tc_vec3 triangle_centre(tc_triangle t) {
    return v3_scale(v3_add(v3_add(t.at[0], t.at[1]), t.at[2]), 1.0 / 3);
}

/// The range of `point . direction` over the triangle.
static inline tc_range triangle_extent(tc_triangle t, tc_vec3 direction) {
    tc_range extent = range_around(v3_dot(t.at[0], direction), 0);
    return range_cover(range_cover(extent, v3_dot(t.at[1], direction)), v3_dot(t.at[2], direction));
}

/// Starts as `{0}`.
typedef struct {
    double area;
    tc_vec3 vector; ///< the sum of triangle_area()
    tc_vec3 moment; ///< of the area
    double volume;  ///< of the cones from the origin, signed
} tc_measure;

static inline tc_measure triangle_measure(tc_triangle t) {
    tc_vec3 vector = triangle_area(t);
    double area = v3_length(vector);
    return (tc_measure){area, vector, v3_scale(triangle_centre(t), area),
                        v3_dot(vector, t.at[0]) * (1.0 / 3)};
}

static inline void measure_add(tc_measure *sum, tc_measure more) {
    *sum = (tc_measure){sum->area + more.area, v3_add(sum->vector, more.vector),
                        v3_add(sum->moment, more.moment), sum->volume + more.volume};
}

/// The origin, if there is no area.
static inline tc_vec3 measure_centre(const tc_measure *m) {
    return v3_scale(m->moment, m->area > 0 ? 1 / m->area : 0);
}

/// The signed volume of the cones from `apex`.
static inline double measure_volume(const tc_measure *m, tc_vec3 apex) {
    return m->volume - v3_dot(m->vector, apex) / 3;
}
