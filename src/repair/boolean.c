// Exact arithmetic sees a gap between two faces that touched before they were rounded. So each
// operand is first grown by about the tolerance, and each by another amount: what touched now
// overlaps, and what was flush makes a step. The corners of the envelope are then moved back to the
// planes of the facets as they were given. That flattens the steps into slivers, which go.
#include "repair/boolean.h"

#include "repair/envelope.h"
#include "repair/pinches.h"
#include "repair/slivers.h"

#include <stdint.h>

/// How far operands grow, in tolerances. Any two that are added bridge a gap of one, and what is
/// taken away breaks through a skin of one.
static const tc_range ADDED = {0.55, 0.95}, TAKEN = {2, 2.4};

/// Each point is also shaken by up to this many tolerances along each axis, which puts the surface
/// in general position. Where that fails by chance, it is shaken anew.
static const double SHAKE = 0.01;
static const int MOST_SHAKES = 3;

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

/// The next of a fixed series of numbers from 0 to 1 that have no pattern: the high bits of a
/// linear congruential generator.
static double next_random(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + 1;
    return ldexp((double)(*state >> 11), -53);
}

typedef struct {
    tc_arena *arena;
    double tolerance;
    tc_surface given; ///< all operands, as manifolds
    int added;        ///< how many of its facets are not subtracted
    tc_reals growths; ///< of each facet
    tc_frame frame;
    uint64_t random;
} operation;

/// Multiples of the golden ratio keep the growths of any few operands in a row far apart.
static void take_operands(operation *o, tc_surfaces operands, bool subtract) {
    tc_surfaces manifolds = {0};
    for (int i = 0; i < operands.count; i++) {
        tc_surface manifold = tc_without_pinches(o->arena, operands.at[i]);
        TC_PUSH(o->arena, manifolds, manifold);
        bool is_taken = subtract && i > 0;
        tc_range range = is_taken ? TAKEN : ADDED;
        double growth = range.low + range_width(range) * fmod(i * (sqrt(5) - 1) / 2, 1);
        for (int facet = 0; facet < facet_count(&manifold); facet++)
            TC_PUSH(o->arena, o->growths, growth * o->tolerance);
        o->added += is_taken ? 0 : facet_count(&manifold);
    }
    o->given = tc_concatenate(o->arena, manifolds);
}

/// The operands, grown and shaken, in the operation's frame.
static tc_surface grown(operation *o) {
    const tc_surface *given = &o->given;
    int count = given->points.count;
    tc_surface result = {{TC_NEW(o->arena, tc_vec3, count), count, count}, given->corners};
    mover *movers = TC_NEW(o->arena, mover, count);
    if (!movers || !o->growths.at)
        return (tc_surface){0};
    for (int side = 0; side < given->corners.count; side++)
        add_plane(&movers[side_tail(given, side)], given, side / 3, o->growths.at[side / 3],
                  o->tolerance);
    for (int i = 0; i < count; i++) {
        tc_vec3 point =
            frame_place(&o->frame, moved(given->points.at[i], &movers[i], o->tolerance));
        point.x += SHAKE * o->tolerance * next_random(&o->random);
        point.y += SHAKE * o->tolerance * next_random(&o->random);
        point.z += SHAKE * o->tolerance * next_random(&o->random);
        result.points.at[i] = point;
    }
    tc_release(o->arena, movers);
    return result;
}

/// As frame_point(), but the origin is added last, so a distant one costs only one rounding.
static tc_vec3 out_of_frame(const tc_frame *frame, tc_vec3 point) {
    tc_vec3 across = frame_lift(frame, (tc_vec2){point.x, point.y});
    return v3_add(frame->origin, v3_step(across, frame->w, point.z));
}

/// Moves the corners of `result` back. Returns which of them are new.
static bool *shrink(const operation *o, const int *origins, tc_surface *result) {
    const tc_surface *given = &o->given;
    int count = result->points.count, old = given->points.count;
    mover *movers = TC_NEW(o->arena, mover, count - old);
    bool *is_new = TC_NEW(o->arena, bool, count);
    if (!is_new)
        return NULL;
    for (int side = 0; side < result->corners.count; side++) {
        int facet = origins[side / 3], point = side_tail(result, side);
        if (point < old)
            continue;
        tc_vec3 way =
            v3_sub(facet_point(given, facet, 0), out_of_frame(&o->frame, result->points.at[point]));
        add_plane(&movers[point - old], given, facet,
                  v3_dot(way, v3_unit(facet_area(given, facet))), o->tolerance);
    }
    for (int i = 0; i < count; i++) {
        tc_vec3 *at = &result->points.at[i];
        is_new[i] = i >= old;
        *at = is_new[i] ? moved(out_of_frame(&o->frame, *at), &movers[i - old], o->tolerance)
                        : given->points.at[i];
    }
    return is_new;
}

const char *tc_combine(tc_arena *arena, tc_surfaces operands, bool subtract, double tolerance,
                       tc_surface *result) {
    tc_arena scratch = tc_scratch(arena);
    operation o = {&scratch, tolerance, .frame = tc_grain_of(&operands.at[0])};
    take_operands(&o, operands, subtract);
    tc_ints origins = {0};
    bool made = false;
    for (int shakes = 0; !made && shakes < MOST_SHAKES && !tc_exhausted(arena); shakes++)
        made = tc_envelope(arena, grown(&o), o.added, result, &origins);
    bool *is_new = made ? shrink(&o, origins.at, result) : NULL;
    if (is_new)
        tc_remove_slivers(&scratch, result, is_new, tolerance);
    tc_arena_free(&scratch);
    return is_new ? NULL : "the surfaces are too tangled";
}
