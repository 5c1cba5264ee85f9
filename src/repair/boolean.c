// Exact arithmetic sees a gap between two faces that touched before they were rounded. So each
// operand is first grown by about the tolerance, and each by another amount: what touched now
// overlaps, and what was flush makes a step. The corners of the exact result are then moved back
// to the planes of the facets as they were given. That flattens the steps into slivers, which go.
#include "repair/boolean.h"

#include "repair/mending.h"
#include "repair/pinches.h"
#include "repair/slivers.h"

/// How far operands grow, in tolerances. Any two that are added bridge a gap of one, and what is
/// taken away breaks through a skin of one.
static const tc_range ADDED = {0.55, 0.95}, TAKEN = {2, 2.4};

/// They are also shifted by up to this many tolerances along each axis. Otherwise the diagonal of
/// one box's face would still pass exactly through the edge of another.
static const double SHIFT = 0.05;

/// The longest move of a corner, in tolerances. The tip of a needle would otherwise go far.
static const double LONGEST_MOVE = 16;

/// Planes that differ by less than about this angle count as one, and do not fix a corner's place
/// along them.
static const double LEAST_CREASE = 2e-3;

/// The equations for the move that takes a point nearest to some planes, by least squares.
typedef struct {
    tc_symmetric normals;
    tc_vec3 pull;
} mover;

/// Asks for a move of `distance` along the normal of `facet`. A sliver's normal is mostly noise, so
/// it has little say.
static void add_plane(mover *m, const tc_surface *surface, int facet, double distance,
                      double tolerance) {
    tc_vec3 normal = v3_unit(facet_area(surface, facet));
    double width = height_over(surface, tc_longest_side(surface, facet));
    double weight = pow(fmin(1, width / (10 * tolerance)), 4);
    tc_symmetric_add(&m->normals, normal, weight);
    m->pull = v3_step(m->pull, normal, weight * distance);
}

static double stiffness_along(const tc_symmetric *normals, tc_vec3 v) {
    const double(*m)[3] = normals->at;
    return m[0][0] * v.x * v.x + m[1][1] * v.y * v.y + m[2][2] * v.z * v.z +
           2 * (m[0][1] * v.x * v.y + m[0][2] * v.x * v.z + m[1][2] * v.y * v.z);
}

static tc_vec3 moved(tc_vec3 point, const mover *m, double tolerance) {
    tc_vec3 axes[3];
    tc_eigenvectors(m->normals, axes);
    double least = pow(LEAST_CREASE / 2, 2) * stiffness_along(&m->normals, axes[2]);
    for (int k = 0; k < 3; k++) {
        double stiffness = stiffness_along(&m->normals, axes[k]);
        if (stiffness > least)
            point = v3_step(point, axes[k],
                            range_clamp(range_around(0, LONGEST_MOVE * tolerance),
                                        v3_dot(m->pull, axes[k]) / stiffness));
    }
    return point;
}

/// A number from 0 to 1 for each `index`. They keep apart, and have no simple relation to those of
/// another prime.
static double scattered(int index, int prime) {
    return fmod((index + 1) * sqrt(prime), 1);
}

static tc_surface grown(tc_arena *arena, const tc_operand *operand, int index, double tolerance) {
    const tc_surface *surface = &operand->surface;
    tc_range growth = operand->subtract ? TAKEN : ADDED;
    double by = tolerance * (growth.low + range_width(growth) * scattered(index, 2));
    tc_vec3 shift = {scattered(index, 3), scattered(index, 5), scattered(index, 7)};
    int count = surface->points.count;
    tc_surface result = {{TC_NEW(arena, tc_vec3, count), count, count}, surface->corners};
    mover *movers = TC_NEW(arena, mover, count);
    if (!movers)
        return (tc_surface){0};
    for (int side = 0; side < surface->corners.count; side++)
        add_plane(&movers[side_tail(surface, side)], surface, side / 3, by, tolerance);
    for (int i = 0; i < count; i++)
        result.points.at[i] =
            v3_step(moved(surface->points.at[i], &movers[i], tolerance), shift, SHIFT * tolerance);
    tc_release(arena, movers);
    return result;
}

/// A facet of one of the operands.
typedef struct {
    int operand, facet;
} origin;

static const origin *list_origins(tc_arena *arena, tc_operands operands) {
    TC_LIST(origin) origins = {0};
    for (int i = 0; i < operands.count; i++)
        for (int facet = 0; facet < facet_count(&operands.at[i].surface); facet++)
            TC_PUSH(arena, origins, (origin){i, facet});
    return origins.at;
}

/// Moves the corners of `result` back. Returns which of them are new.
static bool *shrink(tc_arena *arena, tc_operands given, tc_operands sent, const int *origin_of,
                    double tolerance, tc_surface *result) {
    int count = result->points.count;
    const origin *origins = list_origins(arena, given);
    mover *movers = TC_NEW(arena, mover, count);
    const tc_vec3 **homes = TC_NEW(arena, const tc_vec3 *, count);
    bool *is_new = TC_NEW(arena, bool, count);
    if (!is_new || !origins)
        return NULL;
    for (int side = 0; side < result->corners.count; side++) {
        origin o = origins[origin_of[side / 3]];
        const tc_surface *old = &given.at[o.operand].surface;
        int point = side_tail(result, side);
        tc_vec3 at = result->points.at[point];
        for (int k = 0; k < 3; k++)
            if (v3_same(at, facet_point(&sent.at[o.operand].surface, o.facet, k)))
                homes[point] = &old->points.at[facet_corner(old, o.facet, k)];
        double distance =
            v3_dot(v3_sub(facet_point(old, o.facet, 0), at), v3_unit(facet_area(old, o.facet)));
        add_plane(&movers[point], old, o.facet, distance, tolerance);
    }
    for (int i = 0; i < count; i++) {
        is_new[i] = !homes[i];
        result->points.at[i] =
            homes[i] ? *homes[i] : moved(result->points.at[i], &movers[i], tolerance);
    }
    return is_new;
}

const char *tc_combine(tc_arena *arena, tc_operands operands, double tolerance,
                       tc_surface *result) {
    tc_arena scratch = tc_scratch(arena);
    tc_operands given = {0}, sent = {0};
    for (int i = 0; i < operands.count; i++) {
        tc_operand operand = operands.at[i];
        operand.surface = tc_without_pinches(&scratch, operand.surface);
        TC_PUSH(&scratch, given, operand);
        operand.surface = grown(&scratch, &operand, i, tolerance);
        TC_PUSH(&scratch, sent, operand);
    }
    int *origins = NULL;
    const char *obstacle =
        tc_exhausted(arena) ? "memory ran out" : tc_run_helper(arena, sent, result, &origins);
    bool *is_new = origins ? shrink(&scratch, given, sent, origins, tolerance, result) : NULL;
    if (is_new)
        tc_remove_slivers(&scratch, result, is_new, tolerance);
    tc_arena_free(&scratch);
    return obstacle;
}
