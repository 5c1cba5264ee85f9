// What can be seen inside a shape, in the edge numbers of its user.
#include "outline/kernel.h"
#include "outline/shape.h"
#include "outline/visibility.h"

/// The edges of the path that the polygon's `edges` are parts of, ascending, with any repeats.
static tc_ranking as_given(tc_arena *arena, const tc_polygons *polygons, tc_ints edges) {
    tc_ranking given = {0};
    for (int i = 0; i < edges.count && !tc_exhausted(arena); i++) {
        int edge = polygons->edges[0].at[edges.at[i]];
        TC_PUSH(arena, given, (tc_ranked){edge, edge});
    }
    tc_rank(given);
    return given;
}

static bool look_from_eye(tc_arena *scratch, tc_visibility *v, tc_ring ring, tc_error *error) {
    bool in_reach = fabs(v->eye.x) <= TC_FARTHEST && fabs(v->eye.y) <= TC_FARTHEST;
    tc_ring seen = in_reach ? tc_visibility_polygon(scratch, ring, v->eye) : (tc_ring){0};
    if (seen.count == 0)
        return tc_fail(error, TC_ERROR_ARGUMENT, "the point (%.12g, %.12g) is outside the shape",
                       v->eye.x, v->eye.y);
    TC_PUSH(&v->seen->arena, v->seen->paths, tc_path_of(&v->seen->arena, seen));
    return true;
}

static bool look(tc_arena *scratch, tc_visibility *v, const tc_shape *shape, tc_error *error) {
    tc_polygons polygons;
    if (!tc_polygons_of(scratch, shape, TC_ONE_RING, &polygons, error))
        return false;
    tc_ring ring = polygons.rings.at[0];
    if (v->has_eye && !look_from_eye(scratch, v, ring, error))
        return false;

    tc_ranking edges = as_given(scratch, &polygons, tc_visible_edges(scratch, ring));
    for (int i = 0; i < edges.count; i++)
        if (i == 0 || edges.at[i].item != edges.at[i - 1].item)
            TC_PUSH(&v->seen->arena, v->edges, edges.at[i].item);

    tc_kernel kernel = tc_ring_kernel(scratch, ring);
    v->kernel = tc_path_of(&v->seen->arena, kernel.corners);
    tc_ints witnesses = {.at = kernel.witnesses, .count = kernel.corners.count == 0 ? 3 : 0};
    tc_ranking witness = as_given(scratch, &polygons, witnesses);
    for (int i = 0; i < witness.count; i++)
        v->witness[i] = witness.at[i].item;
    return true;
}

tc_visibility *tc_visibility_create(const tc_shape *shape, const double *eye, tc_error *error) {
    tc_shape *seen = tc_result_begin(shape, NULL, error);
    if (!seen)
        return NULL;
    seen->title = "Visibility polygon";
    tc_visibility *visibility = TC_NEW(&seen->arena, tc_visibility, 1);
    if (visibility)
        *visibility = (tc_visibility){seen, .has_eye = eye != NULL,
                                      .eye = eye ? (tc_vec2){eye[0], eye[1]} : (tc_vec2){0, 0}};
    tc_arena scratch = tc_scratch(&seen->arena);
    bool made = visibility && look(&scratch, visibility, shape, error);
    tc_arena_free(&scratch);
    return tc_result_finish(seen, made, shape, error) ? visibility : NULL;
}

void tc_visibility_free(tc_visibility *visibility) {
    if (visibility)
        tc_shape_free(visibility->seen);
}

const int *tc_visibility_edges(const tc_visibility *visibility, int *count) {
    *count = visibility->edges.count;
    return visibility->edges.at;
}

const tc_shape_corner *tc_visibility_kernel(const tc_visibility *visibility, int *count) {
    *count = visibility->kernel.count;
    return visibility->kernel.at;
}

const int *tc_visibility_witness(const tc_visibility *visibility) {
    return visibility->kernel.count == 0 ? visibility->witness : NULL;
}

const tc_shape *tc_visibility_from_eye(const tc_visibility *visibility) {
    return visibility->has_eye ? visibility->seen : NULL;
}
