// Exact arithmetic sees a gap between two faces that touched before they were rounded. So each
// operand is first grown by about the tolerance, and each by another amount: what touched now
// overlaps, and what was flush makes a step. The corners of the exact result are then moved back
// to the planes of the facets as they were given. That flattens the steps into slivers, which go.
#include "repair/boolean.h"

#include "repair/box_tree.h"
#include "repair/helper.h"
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

typedef struct {
    tc_arena *arena;
    bool subtract;
    double tolerance;
    tc_surfaces given; ///< as manifolds
    tc_surfaces sent;  ///< the same, grown, and in `frame`
    tc_frame frame;
} operation;

static tc_surface grown(const operation *o, int index) {
    const tc_surface *surface = &o->given.at[index];
    tc_range growth = o->subtract && index > 0 ? TAKEN : ADDED;
    double by = o->tolerance * (growth.low + range_width(growth) * scattered(index, 2));
    tc_vec3 shift = {scattered(index, 3), scattered(index, 5), scattered(index, 7)};
    int count = surface->points.count;
    tc_surface result = {{TC_NEW(o->arena, tc_vec3, count), count, count}, surface->corners};
    mover *movers = TC_NEW(o->arena, mover, count);
    if (!movers)
        return (tc_surface){0};
    for (int side = 0; side < surface->corners.count; side++)
        add_plane(&movers[side_tail(surface, side)], surface, side / 3, by, o->tolerance);
    for (int i = 0; i < count; i++) {
        tc_vec3 point = moved(surface->points.at[i], &movers[i], o->tolerance);
        result.points.at[i] = v3_step(frame_place(&o->frame, point), shift, SHIFT * o->tolerance);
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
    int count = result->points.count;
    tc_surface given = tc_concatenate(o->arena, o->given), sent = tc_concatenate(o->arena, o->sent);
    mover *movers = TC_NEW(o->arena, mover, count);
    int *homes = TC_NEW(o->arena, int, count); // among the given points, from 1
    bool *is_new = TC_NEW(o->arena, bool, count);
    if (!is_new)
        return NULL;
    for (int side = 0; side < result->corners.count; side++) {
        int facet = origins[side / 3], point = side_tail(result, side);
        tc_vec3 at = result->points.at[point];
        for (int k = 0; k < 3; k++)
            if (v3_same(at, facet_point(&sent, facet, k)))
                homes[point] = facet_corner(&given, facet, k) + 1;
        tc_vec3 way = v3_sub(facet_point(&given, facet, 0), out_of_frame(&o->frame, at));
        add_plane(&movers[point], &given, facet, v3_dot(way, v3_unit(facet_area(&given, facet))),
                  o->tolerance);
    }
    for (int i = 0; i < count; i++) {
        tc_vec3 *at = &result->points.at[i];
        is_new[i] = homes[i] == 0;
        *at = is_new[i] ? moved(out_of_frame(&o->frame, *at), &movers[i], o->tolerance)
                        : given.points.at[homes[i] - 1];
    }
    return is_new;
}

/// Each step of the helper goes over the whole result so far. So operands that keep apart, such as
/// the letters on a plate, go in one layer. Each takes the lowest that its neighbours leave free.
static tc_groups find_layers(const operation *o, tc_surfaces operands) {
    tc_boxes boxes = {0};
    for (const tc_surface *s = operands.at; s < TC_END(operands); s++)
        TC_PUSH(o->arena, boxes,
                box_widened(tc_bounds3_of(s->points), 2 * LONGEST_MOVE * o->tolerance));
    tc_box_tree tree = tc_box_tree_create(o->arena, boxes);
    int *layers = TC_NEW(o->arena, int, operands.count);
    int *barred = TC_NEW(o->arena, int, operands.count); // to which operand, for each layer
    tc_ints near = {0};
    for (int i = 1; barred && i < boxes.count; i++) {
        tc_find_boxes(o->arena, &tree, boxes.at[i], (tc_vec3){0}, &near);
        for (const int *other = near.at; other < TC_END(near); other++)
            barred[layers[*other]] = i;
        for (layers[i] = 1; barred[layers[i]] == i;)
            layers[i]++;
    }
    return tc_group(o->arena, layers, operands.count, operands.count);
}

const char *tc_combine(tc_arena *arena, tc_surfaces operands, bool subtract, double tolerance,
                       tc_surface *result) {
    tc_arena scratch = tc_scratch(arena);
    operation o = {&scratch, subtract, tolerance, .frame = tc_grain_of(&operands.at[0])};
    tc_groups layers = find_layers(&o, operands);
    for (int i = 0; i < operands.count && !tc_exhausted(arena); i++) {
        tc_surfaces layer = {0};
        for (int k = layers.start[i]; k < layers.start[i + 1]; k++)
            TC_PUSH(&scratch, layer, operands.at[layers.items[k]]);
        if (layer.count == 0)
            break;
        TC_PUSH(&scratch, o.given, tc_without_pinches(&scratch, tc_concatenate(&scratch, layer)));
    }
    for (int i = 0; i < o.given.count; i++)
        TC_PUSH(&scratch, o.sent, grown(&o, i));
    int *origins = NULL;
    const char *obstacle = tc_exhausted(arena)
                               ? "memory ran out"
                               : tc_run_helper(arena, o.sent, subtract, result, &origins);
    bool *is_new = origins ? shrink(&o, origins, result) : NULL;
    if (is_new)
        tc_remove_slivers(&scratch, result, is_new, tolerance);
    tc_arena_free(&scratch);
    return obstacle;
}
