#include "geometry/space.h"

#include "base/order.h"

#include <float.h>

tc_frame tc_frame_around(tc_vec3 origin, tc_vec3 w) {
    tc_vec3 seed = fabs(w.x) < 0.8 ? (tc_vec3){1, 0, 0} : (tc_vec3){0, 1, 0};
    tc_vec3 u = v3_unit(v3_reject(seed, w));
    return (tc_frame){origin, u, v3_cross(w, u), w};
}

tc_frame tc_frame_along(tc_vec3 origin, tc_vec3 direction, tc_vec3 normal) {
    tc_vec3 u = v3_unit(direction), v = v3_cross(normal, u);
    if (v3_dot(v, v) < 0.25)
        return tc_frame_around(origin, (tc_vec3){0, 0, 1});
    v = v3_unit(v);
    return (tc_frame){origin, u, v, v3_cross(u, v)};
}

// Two ranges grow side by side from both ends, so that neither waits for the other.
tc_range tc_extent3(tc_points3 points, tc_vec3 direction) {
    tc_range front = TC_NOTHING, back = TC_NOTHING;
    for (int i = 0, k = points.count - 1; i <= k; i++, k--) {
        front = range_cover(front, v3_dot(points.at[i], direction));
        back = range_cover(back, v3_dot(points.at[k], direction));
    }
    return range_join(front, back);
}

void tc_print_point(tc_text *text, tc_vec3 point) {
    tc_print(text, "(%g, %g, %g)", round(point.x * 1000) / 1000 + 0.0,
             round(point.y * 1000) / 1000 + 0.0, round(point.z * 1000) / 1000 + 0.0);
}

tc_bounds3 tc_bounds3_of(tc_points3 points) {
    tc_bounds3 box = {TC_NOTHING, TC_NOTHING, TC_NOTHING};
    for (int i = 0; i < points.count; i++)
        box = (tc_bounds3){range_cover(box.x, points.at[i].x), range_cover(box.y, points.at[i].y),
                           range_cover(box.z, points.at[i].z)};
    return box;
}

tc_cuboid tc_cuboid_round(const tc_frame *frame, const tc_range spans[3]) {
    tc_vec3 axes[3] = {frame->u, frame->v, frame->w};
    double reach = v3_length(frame->origin);
    for (int k = 0; k < 3; k++)
        reach += fabs(spans[k].low) + fabs(spans[k].high);
    tc_cuboid box = {.centre = frame->origin};
    for (int k = 0; k < 3; k++) {
        box.centre = v3_step(box.centre, axes[k], range_middle(spans[k]));
        box.arms[k] = v3_scale(axes[k], range_width(spans[k]) / 2 + 64 * DBL_EPSILON * reach);
    }
    return box;
}

static void rotate_pair(double *a, double *b, tc_vec2 turn) {
    double first = *a;
    *a = turn.x * first + turn.y * *b;
    *b = turn.x * *b - turn.y * first;
}

// Jacobi's method. It converges quadratically, so ten sweeps are more than a 3 x 3 matrix needs.
void tc_eigenvectors(tc_symmetric matrix, tc_vec3 vectors[3]) {
    double(*m)[3] = matrix.at;
    tc_vec3 basis[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    m[1][0] = m[0][1];
    m[2][0] = m[0][2];
    m[2][1] = m[1][2];
    for (int step = 0; step < 30; step++) {
        int p = step % 3, q = (step + 1) % 3;
        if (fabs(m[p][q]) <= DBL_EPSILON * DBL_EPSILON * (fabs(m[p][p]) + fabs(m[q][q])))
            continue;
        tc_vec2 turn = v2_along(atan(2 * m[p][q] / (m[p][p] - m[q][q])) / 2);
        for (int k = 0; k < 3; k++)
            rotate_pair(&m[p][k], &m[q][k], turn);
        for (int k = 0; k < 3; k++)
            rotate_pair(&m[k][p], &m[k][q], turn);
        rotate_pair(&basis[p].x, &basis[q].x, turn);
        rotate_pair(&basis[p].y, &basis[q].y, turn);
        rotate_pair(&basis[p].z, &basis[q].z, turn);
    }
    tc_ranked order[3] = {{m[0][0], 0}, {m[1][1], 1}, {m[2][2], 2}};
    tc_rank((tc_ranking){.at = order, .count = 3});
    for (int k = 0; k < 3; k++)
        vectors[k] = basis[order[k].item];
}
