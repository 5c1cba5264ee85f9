// The life of a shape, whether a user's or a result.
#include "outline/shape.h"

#include <stdlib.h>
#include <string.h>

tc_shape_options tc_shape_defaults(void) {
    return (tc_shape_options){.arc_tolerance_mm = 0.001};
}

tc_shape *tc_shape_begin(const char *name, const tc_shape_options *options, tc_error *error) {
    double tolerance = (options ? *options : tc_shape_defaults()).arc_tolerance_mm;
    if (!(tolerance > 0 && tolerance <= TC_FARTHEST)) {
        tc_fail(error, TC_ERROR_ARGUMENT, "the arc tolerance must be a positive length");
        return NULL;
    }
    tc_shape *shape = calloc(1, sizeof *shape);
    if (!shape) {
        tc_conclude(false, &TC_NO_MEMORY, name, error);
        return NULL;
    }
    shape->arc_tolerance = tolerance;
    shape->name = tc_valid_utf8(&shape->arena, name);
    if (tc_conclude(true, &shape->arena, name, error))
        return shape;
    tc_shape_free(shape);
    return NULL;
}

tc_shape *tc_shape_finish(tc_shape *shape, bool complete, tc_error *error) {
    tc_polygons polygons = {0};
    bool sound = complete && tc_polygons_of(&shape->arena, shape, TC_ANY_RINGS, &polygons, error);
    shape->polygons = polygons;
    return tc_result_finish(shape, sound, shape, error);
}

void tc_shape_free(tc_shape *shape) {
    if (shape)
        tc_arena_free(&shape->arena);
    free(shape);
}

static tc_path copy_path(tc_arena *arena, const tc_shape_corner *corners, int count) {
    tc_shape_corner *copy = TC_NEW(arena, tc_shape_corner, count);
    if (!copy || count == 0)
        return (tc_path){0};
    memcpy(copy, corners, (size_t)count * sizeof *copy);
    return (tc_path){copy, count, count};
}

tc_path tc_path_of(tc_arena *arena, tc_ring ring) {
    tc_shape_corner *corners = TC_NEW(arena, tc_shape_corner, ring.count);
    for (int i = 0; corners && i < ring.count; i++)
        corners[i] = (tc_shape_corner){ring.at[i].x, ring.at[i].y, 0};
    return corners ? (tc_path){corners, ring.count, ring.count} : (tc_path){0};
}

bool tc_shape_add_rings(tc_shape *shape, const tc_shape_corner *corners, const int *sizes,
                        int count, tc_error *error) {
    if (count < 0 || (count > 0 && (!corners || !sizes)))
        return tc_fail(error, TC_ERROR_ARGUMENT, "the rings are missing");
    for (int r = 0, total = 0; r < count; total += sizes[r++]) {
        if (sizes[r] < 0 || sizes[r] > TC_MOST_CORNERS - total)
            return tc_fail(error, TC_ERROR_ARGUMENT,
                           "ring %d cannot have %d corners: the limit is %d in all", r, sizes[r],
                           TC_MOST_CORNERS);
        TC_PUSH(&shape->arena, shape->paths, copy_path(&shape->arena, corners + total, sizes[r]));
    }
    return true;
}

tc_shape *tc_shape_create(const tc_shape_corner *corners, const int *ring_sizes, int ring_count,
                          const tc_shape_options *options, tc_error *error) {
    tc_shape *shape = tc_shape_begin("shape", options, error);
    if (!shape)
        return NULL;
    return tc_shape_finish(shape, tc_shape_add_rings(shape, corners, ring_sizes, ring_count, error),
                           error);
}

const tc_shape_corner *tc_shape_ring(const tc_shape *shape, int index, int *count) {
    tc_path path = index >= 0 && index < shape->paths.count ? shape->paths.at[index] : (tc_path){0};
    *count = path.count;
    return path.at;
}

const char *tc_shape_warning(const tc_shape *shape, int index) {
    return index >= 0 && index < shape->warnings.count ? shape->warnings.at[index].message : NULL;
}

static tc_operand copy_operand(tc_arena *arena, const tc_shape *shape) {
    tc_operand operand = {.name = tc_valid_utf8(arena, shape->title ? shape->title : shape->name)};
    for (int r = 0; r < shape->paths.count; r++)
        TC_PUSH(arena, operand.paths,
                copy_path(arena, shape->paths.at[r].at, shape->paths.at[r].count));
    return operand;
}

tc_shape *tc_result_begin(const tc_shape *first, const tc_shape *second, tc_error *error) {
    tc_shape *result = tc_shape_begin(
        first->name, &(tc_shape_options){.arc_tolerance_mm = first->arc_tolerance}, error);
    if (!result)
        return NULL;
    result->rounding = first->rounding;
    result->operands[0] = copy_operand(&result->arena, first);
    if (second)
        result->operands[1] = copy_operand(&result->arena, second);
    return result;
}

tc_shape *tc_result_finish(tc_shape *result, bool made, const tc_shape *culprit, tc_error *error) {
    if (tc_conclude(made, &result->arena, culprit->name, error))
        return result;
    tc_shape_free(result);
    return NULL;
}
