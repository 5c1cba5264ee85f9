// Shapes, and every operation on those that are accepted.
#include "outline/shape.h"
#include "target.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CORNERS = 300 ///< beyond these, the time is better spent on other cases
};

static const tc_shape_options COARSE = {.arc_tolerance_mm = 0.05};

static double area_of(const tc_shape *shape) {
    tc_arena arena = {0};
    double area = 0;
    for (int r = 0; r < shape->paths.count; r++) {
        tc_path path = shape->paths.at[r];
        tc_contour contour = {0};
        for (int i = 0; i < path.count; i++)
            TC_PUSH(&arena, contour, (tc_corner){path_point(path, i), path.at[i].bulge});
        area += tc_contour_area(contour);
    }
    tc_arena_free(&arena);
    return area;
}

/// What is known of the input. Results are judged only if it is `tame`: near the origin and not
/// tiny, where rounding is no excuse.
typedef struct {
    double area;
    int corners;
    bool tame;
} facts;

static facts facts_of(const tc_shape *shape) {
    facts f = {.tame = true};
    for (int r = 0; r < shape->polygons.rings.count; r++) {
        tc_ring ring = shape->polygons.rings.at[r];
        f.area += tc_ring_area(ring);
        f.corners += ring.count;
        for (int i = 0; i < ring.count; i++)
            f.tame &= v2_length(ring.at[i]) < 1e4;
        f.tame &= fabs(tc_ring_area(ring)) > 1e-3;
    }
    return f;
}

/// Frees a result, which must be a shape again, with an area that has changed in the way of `sign`.
static void require_result(tc_shape *result, facts input, double sign, const tc_error *error) {
    if (!succeeded(result, error))
        return;
    tc_error cause = {0};
    char *json = tc_shape_json(result, &cause);
    if (json && input.tame) {
        tc_shape *again = tc_shape_parse(json, strlen(json), result->title, NULL, &cause);
        require(again, "a result can be read back", cause.message);
        require(sign * (area_of(result) - input.area) >= -1e-3, "the area changes the right way",
                result->title);
        tc_shape_free(again);
    }
    require_json(json, &cause);
    tc_shape_free(result);
}

static void look_around(const tc_shape *shape, facts input) {
    tc_ring ring = shape->polygons.rings.at[0];
    tc_vec2 eye = v2_mix(ring.at[0], ring.at[input.corners % 3], 0.5);
    tc_error error = {0};
    tc_visibility *visibility = tc_visibility_create(shape, (double[]){eye.x, eye.y}, &error);
    if (!succeeded(visibility, &error))
        visibility = tc_visibility_create(shape, NULL, &error);
    if (!succeeded(visibility, &error))
        return;
    const tc_shape *seen = tc_visibility_from_eye(visibility);
    require(!seen || !input.tame || area_of(seen) <= input.area + 1e-3, "what is seen is inside",
            "");
    require_json(tc_visibility_json(visibility, &error), &error);
    require_markup(tc_visibility_svg(visibility, &error), &error);
    tc_visibility_free(visibility);
}

static tc_shape *ring_alone(const tc_shape *shape, int index) {
    int count;
    const tc_shape_corner *corners = tc_shape_ring(shape, index, &count);
    return corners ? tc_shape_create(corners, &count, 1, &COARSE, NULL) : NULL;
}

/// The first two rings as the two operands.
static void pair_rings(const tc_shape *shape, bool tame) {
    tc_shape *first = ring_alone(shape, 0), *second = ring_alone(shape, 1);
    tc_error error = {0};
    if (first && second) {
        facts inner = facts_of(second);
        inner.tame = tame;
        require_result(tc_shape_nest(second, first, &error), inner, 1, &error);
        require_result(tc_shape_minkowski(first, second, &error), inner, 1, &error);
    }
    tc_shape_free(first);
    tc_shape_free(second);
}

// The lengths are those that close the gaps of a grid exactly, and one that does not.
static void operate(const tc_shape *shape, facts input) {
    static const double LENGTHS[] = {0.5, 1, 2.5, 0.37};
    static const tc_shape_corner TOOL[] = {{0, 0, 0}, {1, 0, 0}, {2, 1, 0}, {2, 2, 0}, {0, 2, 0}};
    double length = LENGTHS[input.corners % TC_COUNT(LENGTHS)];
    tc_error error = {0};
    require_markup(tc_shape_svg(shape, &error), &error);
    require_result(tc_shape_offset(shape, length, 1, &error), input, 1, &error);
    require_result(tc_shape_offset(shape, -length, 1, &error), input, -1, &error);
    require_result(tc_shape_safety_zone(shape, 2 * length, 1, &error), input, 1, &error);
    require_result(tc_shape_simplify(shape, length, &error), input, 0, &error);
    tc_shape *tool = tc_shape_create(TOOL, (int[]){TC_COUNT(TOOL)}, 1, NULL, NULL);
    require_result(tc_shape_minkowski(shape, tool, &error), input, 1, &error);
    tc_shape_free(tool);
    pair_rings(shape, input.tame);
    if (input.corners > 0)
        look_around(shape, input);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tc_error error = {0};
    tc_shape *shape = tc_shape_parse(data, size, "shape.json", &COARSE, &error);
    if (succeeded(shape, &error) && facts_of(shape).corners <= MOST_CORNERS)
        operate(shape, facts_of(shape));
    tc_shape_free(shape);
    return 0;
}

/// Half the mutations keep the syntax: they put a point of a coarse grid, or one very near it,
/// before a corner or in its place.
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed) {
    dice d = {seed};
    size_t start = (size_t)roll(&d, (int)size + 1);
    while (start + 1 < size && (data[start] != '[' || data[start + 1] == '['))
        start++;
    const uint8_t *closing = start < size ? memchr(data + start, ']', size - start) : NULL;
    if (!closing || size + 64 > most || roll(&d, 2))
        return LLVMFuzzerMutate(data, size, most);
    bool replaces = roll(&d, 2);
    size_t end = replaces ? (size_t)(closing + 1 - data) : start;
    double nudge = roll(&d, 6) == 0 ? ldexp(uniform(&d, -1, 1), -roll(&d, 52)) : 0;
    char corner[64];
    size_t length = (size_t)snprintf(corner, sizeof corner, "[%.17g,%d]%s", roll(&d, 13) + nudge,
                                     roll(&d, 13), replaces ? "" : ",");
    memmove(data + start + length, data + end, size - end);
    memcpy(data + start, corner, length);
    return size + start + length - end;
}
