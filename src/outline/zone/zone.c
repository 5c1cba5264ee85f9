#include "outline/zone/zone.h"

#include "base/parallel.h"
#include "outline/convex_inset.h"
#include "outline/zone/straighten.h"
#include "outline/zone/trim.h"

#include <float.h>

/// The tasks do not depend on the number of threads, and so neither does the result.
enum {
    STRANDS_IN_TASK = 512
};

/// In a deep inset of a round polygon, every edge nearly hides every trace, and trimming is
/// quadratic. From this many corners on, that would be felt.
enum {
    MANY_CORNERS = 200
};

/// Coordinates that lose nothing to the region's distance from the origin.
typedef struct {
    tc_rings region;
    bool reversed; ///< whether the zone is that of the outside
    tc_vec2 origin;
    double size;  ///< of the zone
    double area;  ///< of the region's box
    double grain; ///< the rounding of what is computed from the region
    double slack; ///< a gap closes if it is this near to closing, for rounding may have opened it
} setting;

typedef struct {
    tc_border border;
    tc_forest forest;
    tc_nib nib;
    tc_sketches sketches;
} job;

static double size_of(tc_bounds box) {
    return greater(range_width(box.x), range_width(box.y));
}

static double magnitude_of(tc_bounds box) {
    return greater(greater(-box.x.low, box.x.high), greater(-box.y.low, box.y.high));
}

static setting set_up(tc_rings region, bool reversed, tc_bounds tool) {
    tc_bounds box = tc_bounds_of(region);
    double size = size_of(box) + size_of(tool);
    return (setting){.region = region,
                     .reversed = reversed,
                     .origin = tc_exact_origin(box),
                     .size = size,
                     .area = range_width(box.x) * range_width(box.y),
                     .grain = 0x1p-44 * size,
                     .slack =
                         0x1p-38 * size + DBL_EPSILON * (magnitude_of(box) + magnitude_of(tool))};
}

static tc_rings clean_rings(tc_arena *arena, setting s) {
    tc_rings rings = {0};
    for (int r = 0; r < s.region.count; r++) {
        tc_ring ring = tc_clean_ring(arena, s.region.at[r], s.origin, s.reversed);
        if (ring.count > 0)
            TC_PUSH(arena, rings, ring);
    }
    return rings;
}

/// The outside has no hull.
static tc_border lay_border(tc_arena *arena, setting s, const tc_tool *tool) {
    tc_arena scratch = tc_scratch(arena);
    tc_rings rings = clean_rings(&scratch, s);
    tc_stretches stretches =
        s.reversed ? (tc_stretches){0} : tc_find_notches(&scratch, rings, 2 * s.size);
    tc_border border = tc_border_of(arena, rings, stretches, s.area, tool);
    tc_arena_free(&scratch);
    return border;
}

static void trim_task(tc_arena *arena, void *context, int index) {
    job *j = context;
    int first = index * STRANDS_IN_TASK;
    int end = tc_min(first + STRANDS_IN_TASK, j->border.strands.count);
    j->sketches.at[index] = tc_trim_strands(arena, &j->border, j->forest, j->nib, first, end);
}

/// The tool's corners are measured from `tool_origin`. Fresh memory costs as much as the
/// arithmetic, so the border is freed for the contours to take its place.
static tc_contours sweep_tool(tc_arena *arena, setting s, const tc_tool *tool, tc_vec2 tool_origin,
                              int threads) {
    tc_arena scratch = tc_scratch(arena), geometry = tc_scratch(arena);
    job j = {.border = lay_border(&geometry, s, tool), .nib = {tool, s.grain}};
    j.forest = tc_forest_of(&geometry, &j.border);
    int tasks = (j.border.strands.count + STRANDS_IN_TASK - 1) / STRANDS_IN_TASK;
    j.sketches = (tc_sketches){TC_NEW(&scratch, tc_sketch, tasks), tasks, tasks};
    tc_run_tasks(&scratch, trim_task, &j, tasks, &(tc_crew){.size = threads});
    tc_arena_free(&geometry);
    tc_contours contours = {0};
    if (!tc_exhausted(arena))
        contours = tc_join_strokes(arena, j.sketches, j.nib, v2_add(s.origin, tool_origin));
    tc_arena_free(&scratch);
    return contours;
}

static void add_contour(tc_arena *arena, tc_contours *contours, tc_ring ring, tc_vec2 origin) {
    tc_contour contour = {TC_NEW(arena, tc_corner, ring.count), ring.count, ring.count};
    for (int i = 0; contour.at && i < ring.count; i++)
        contour.at[i].at = v2_add(ring.at[i], origin);
    if (ring.count > 0)
        TC_PUSH(arena, *contours, contour);
}

static tc_contours unchanged(tc_arena *arena, setting s) {
    tc_arena scratch = tc_scratch(arena);
    tc_rings rings = clean_rings(&scratch, s);
    tc_contours contours = {0};
    for (int r = 0; r < rings.count; r++)
        add_contour(arena, &contours, rings.at[r], s.origin);
    tc_arena_free(&scratch);
    return contours;
}

/// Returns whether the zone is that of the outside of a large convex polygon, and makes it if so.
static bool inset_if_convex(tc_arena *arena, setting s, double radius, tc_contours *contours) {
    if (!s.reversed || s.region.count != 1 || s.region.at[0].count < MANY_CORNERS)
        return false;
    tc_arena scratch = tc_scratch(arena);
    tc_ring ring = tc_clean_ring(&scratch, s.region.at[0], s.origin, false);
    bool convex = tc_is_convex(ring);
    tc_ring inset = convex ? tc_convex_inset(&scratch, ring, radius, s.slack) : (tc_ring){0};
    add_contour(arena, contours, tc_clean_ring(&scratch, inset, (tc_vec2){0, 0}, true), s.origin);
    tc_arena_free(&scratch);
    return convex;
}

tc_contours tc_zone_of_disc(tc_arena *arena, tc_rings region, bool of_outside, double radius,
                            int threads) {
    tc_range across = range_around(0, radius);
    setting s = set_up(region, of_outside, (tc_bounds){across, across});
    tc_tool disc = tc_disc_tool(radius, s.slack);
    tc_contours contours = {0};
    if (radius <= s.slack)
        contours = unchanged(arena, s);
    else if (!inset_if_convex(arena, s, radius, &contours))
        contours = sweep_tool(arena, s, &disc, (tc_vec2){0, 0}, threads);
    return tc_exhausted(arena) ? (tc_contours){0} : contours;
}

tc_rings tc_zone_of_polygon(tc_arena *arena, tc_rings region, tc_points2 tool, int threads) {
    tc_arena scratch = tc_scratch(arena);
    tc_bounds box = tc_bounds_of((tc_rings){.at = &tool, .count = 1});
    setting s = set_up(region, false, box);
    tc_tool polygon = tc_polygon_tool(&scratch, tool, tc_exact_origin(box), s.slack);
    tc_contours contours = {0};
    if (polygon.corners.count > 0)
        contours = sweep_tool(&scratch, s, &polygon, tc_exact_origin(box), threads);
    tc_rings rings = tc_straighten(arena, contours, s.slack);
    tc_arena_free(&scratch);
    return tc_exhausted(arena) ? (tc_rings){0} : rings;
}
