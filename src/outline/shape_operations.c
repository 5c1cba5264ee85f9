// The public operations that make a shape of others. Each checks what its algorithm takes for
// granted, and keeps only the rings of what that allocates.
#include "outline/arcs.h"
#include "outline/minkowski.h"
#include "outline/nesting.h"
#include "outline/offset.h"
#include "outline/shape.h"
#include "outline/simplify.h"

#include <string.h>

static void keep_rings(tc_shape *result, tc_rings rings) {
    for (int r = 0; r < rings.count; r++)
        TC_PUSH(&result->arena, result->paths, tc_path_of(&result->arena, rings.at[r]));
}

static void keep_contours(tc_shape *result, tc_contours contours) {
    for (int r = 0; r < contours.count; r++) {
        tc_contour contour = contours.at[r];
        tc_shape_corner *corners = TC_NEW(&result->arena, tc_shape_corner, contour.count);
        for (int i = 0; corners && i < contour.count; i++)
            corners[i] =
                (tc_shape_corner){contour.at[i].at.x, contour.at[i].at.y, contour.at[i].bulge};
        TC_PUSH(&result->arena, result->paths, (tc_path){corners, contour.count, contour.count});
    }
}

static const char *title_with(tc_arena *arena, const char *words, double length) {
    tc_text title = {.arena = arena};
    tc_print(&title, "%s %g mm", words, length);
    return title.chars;
}

static tc_shape *offset(const tc_shape *shape, double delta, int threads, bool filled,
                        tc_error *error) {
    if (!(fabs(delta) <= TC_FARTHEST) || threads < 0) {
        tc_fail(error, TC_ERROR_ARGUMENT, "%s",
                threads < 0 ? "the number of threads must not be negative"
                            : "the offset must be between -1e12 and 1e12 mm");
        return NULL;
    }
    tc_shape *result = tc_result_begin(shape, NULL, error);
    if (!result)
        return NULL;
    result->title = title_with(&result->arena, filled ? "Safety zone of" : "Offset by", delta);
    tc_arena scratch = tc_scratch(&result->arena);
    tc_polygons polygons;
    bool made = tc_polygons_of(&scratch, shape, TC_ANY_RINGS, &polygons, error);
    if (made && polygons.rings.count > 0)
        keep_contours(result, filled ? tc_offset_outline(&scratch, polygons.rings, delta, threads)
                                     : tc_offset(&scratch, polygons.rings, delta, threads));
    tc_arena_free(&scratch);
    tc_restore_arcs(result, shape, delta);
    return tc_result_finish(result, made, shape, error);
}

tc_shape *tc_shape_offset(const tc_shape *shape, double delta, int threads, tc_error *error) {
    return offset(shape, delta, threads, false, error);
}

tc_shape *tc_shape_safety_zone(const tc_shape *shape, double delta, int threads, tc_error *error) {
    return offset(shape, delta, threads, true, error);
}

/// Moves the picture's copy of the tool to one of the places that it sweeps over.
static void place_tool(tc_paths tool, tc_vec2 place) {
    for (int r = 0; r < tool.count; r++) {
        for (int i = 0; i < tool.at[r].count; i++) {
            tool.at[r].at[i].x += place.x;
            tool.at[r].at[i].y += place.y;
        }
    }
}

tc_shape *tc_shape_minkowski(const tc_shape *shape, const tc_shape *tool, tc_error *error) {
    tc_shape *result = tc_result_begin(shape, tool, error);
    if (!result)
        return NULL;
    result->title = "Minkowski sum";
    tc_arena scratch = tc_scratch(&result->arena);
    tc_polygons polygons;
    tc_ring convex;
    bool sound = tc_polygons_of(&scratch, shape, TC_ANY_RINGS, &polygons, error);
    bool made = sound && tc_convex_ring_of(&scratch, tool, &convex, error);
    if (made && polygons.rings.count > 0) {
        keep_rings(result, tc_minkowski(&scratch, polygons.rings, convex));
        place_tool(result->operands[1].paths, polygons.rings.at[0].at[0]);
    }
    tc_arena_free(&scratch);
    return tc_result_finish(result, made, sound ? tool : shape, error);
}

static bool nest(tc_arena *scratch, tc_shape *result, tc_ring inner, tc_ring outer,
                 const char *outer_name, tc_error *error) {
    tc_ring nested = {0};
    tc_vec2 place = {0, 0};
    if (!tc_nested_ring(scratch, inner, outer, &nested, &place))
        return tc_fail(error, TC_ERROR_FORMAT,
                       "it is not inside %.400s: it is outside at (%.12g, %.12g)",
                       strcmp(outer_name, "-") == 0 ? "standard input" : outer_name, place.x + 0.0,
                       place.y + 0.0);
    keep_rings(result, (tc_rings){.at = &nested, .count = 1});
    return true;
}

tc_shape *tc_shape_nest(const tc_shape *inner, const tc_shape *outer, tc_error *error) {
    tc_shape *result = tc_result_begin(inner, outer, error);
    if (!result)
        return NULL;
    result->title = "Nested polygon";
    tc_arena scratch = tc_scratch(&result->arena);
    tc_polygons in, out;
    bool inner_sound = tc_polygons_of(&scratch, inner, TC_ONE_RING, &in, error);
    bool both_sound = inner_sound && tc_polygons_of(&scratch, outer, TC_ONE_RING, &out, error);
    bool made =
        both_sound && nest(&scratch, result, in.rings.at[0], out.rings.at[0], outer->name, error);
    tc_arena_free(&scratch);
    return tc_result_finish(result, made, inner_sound && !both_sound ? outer : inner, error);
}

tc_shape *tc_shape_simplify(const tc_shape *shape, double tolerance, tc_error *error) {
    if (!(tolerance > 0 && tolerance <= TC_FARTHEST)) {
        tc_fail(error, TC_ERROR_ARGUMENT, "the tolerance must be above 0 and at most 1e12 mm");
        return NULL;
    }
    tc_shape *result = tc_result_begin(shape, NULL, error);
    if (!result)
        return NULL;
    result->title = title_with(&result->arena, "Simplified within", tolerance);
    tc_arena scratch = tc_scratch(&result->arena);
    tc_polygons polygons;
    bool made = tc_polygons_of(&scratch, shape, TC_SEPARATE_RINGS, &polygons, error);
    if (made && polygons.rings.count > 0)
        keep_rings(result, tc_simplify_region(&scratch, polygons.rings, tolerance));
    tc_arena_free(&scratch);
    return tc_result_finish(result, made, shape, error);
}
