// Bands on which a piece rests on a wall of the part.
#include "geometry/hull.h"
#include "planner/propose/bands.h"

static const tc_effort FOOTINGS = {1e6, 4, 32};

/// The part standing on one of its walls.
typedef struct {
    double angle, level; ///< of the bed
    tc_ring base;        ///< the wall's two ends
    tc_ring obstacles;   ///< the hull of all that would need support or lie under the bed
} footing;

typedef TC_LIST(footing) footing_list;

/// Collects the points of what stands in the way of a footing.
typedef struct {
    tc_arena *arena;
    const tc_view *view;
    tc_build build;
    double bed; ///< its level along `up`
    tc_points2 points;
    bool *is_taken; ///< of each point of the solid
} collector;

static void collect(collector *c, tc_vec3 point) {
    TC_PUSH(c->arena, c->points, view_point(c->view, point));
}

static void collect_corner(collector *c, int point) {
    if (!c->is_taken[point])
        collect(c, c->view->solid->surface.points.at[point]);
    c->is_taken[point] = true;
}

/// All of a steep facet that leaves the bed is in the way, and any facet as far as it is under it.
static void collect_facet(collector *c, int facet, bool steep) {
    const tc_surface *surface = &c->view->solid->surface;
    tc_triangle t = facet_triangle(surface, facet);
    double margin = c->view->solid->hair / 2, heights[3];
    for (int k = 0; k < 3; k++)
        heights[k] = v3_dot(t.at[k], c->build.up) - c->bed;
    steep &= heights[0] > margin || heights[1] > margin || heights[2] > margin;
    for (int k = 0; k < 3; k++) {
        double a = heights[k], b = heights[(k + 1) % 3];
        if (steep || a < -margin)
            collect_corner(c, facet_corner(surface, facet, k));
        if (a < -margin && b >= -margin)
            collect(c, v3_mix(t.at[k], t.at[(k + 1) % 3], fmin(1, a / (a - b))));
    }
}

static void collect_patch(collector *c, const tc_patch *patch) {
    const tc_solid *solid = c->view->solid;
    tc_range heights = range_shift(cuboid_extent(&patch->box, c->build.up), -c->bed);
    bool steep = -v3_dot(patch->normal, c->build.up) > c->build.sine &&
                 face_is_steep(patch_face(solid, patch), c->build, TC_SEARCH_SLACK);
    double margin = solid->hair / 2;
    if (heights.high < -margin || (steep && heights.low > margin))
        for (int i = patch->points.first; i < patch->points.end; i++)
            collect_corner(c, solid->patch_points[i]);
    else if (heights.low < -margin || (steep && heights.high > margin))
        for (int facet = patch->facets.first; facet < patch->facets.end; facet++)
            collect_facet(c, facet, steep);
}

static tc_ring find_obstacles(tc_arena *arena, const tc_view *view, const footing *on,
                              double allowance) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = view->solid;
    tc_vec3 up = view_up(view, on->angle);
    collector c = {.arena = &scratch,
                   .view = view,
                   .build = tc_build_along(up, allowance),
                   .is_taken = TC_NEW(&scratch, bool, solid->surface.points.count),
                   .bed = on->level + v3_dot(view->part.frame.origin, up)};
    for (const tc_bundle *b = solid->bundles.at; c.is_taken && b < TC_END(solid->bundles); b++)
        if (bundle_sines(b, up).high > c.build.sine ||
            cuboid_extent(&b->box, up).low < c.bed - solid->hair / 2)
            for (int id = b->patches.first; id < b->patches.end; id++)
                collect_patch(&c, &solid->patches.at[id]);
    tc_piece whole = tc_piece_whole(solid);
    tc_tips tips = tc_downward_tips(&scratch, &whole, up, c.bed + solid->hair / 2);
    for (int i = 0; i < tips.count; i++)
        collect(&c, tips.at[i].point);
    tc_ring hull = tc_hull(arena, c.points);
    tc_arena_free(&scratch);
    return hull;
}

/// Walls in one plane make one footing.
static footing_list list_footings(tc_arena *arena, const tc_view *view, double allowance) {
    const tc_frame *frame = &view->part.frame;
    footing_list footings = {0};
    for (int i = 0, most = tc_view_effort(view, FOOTINGS); i < tc_min(4 * most, view->walls.count);
         i++) {
        tc_wall wall = view->walls.at[i];
        const tc_face *face = &view->solid->faces.at[wall.face];
        tc_vec2 centre = frame_project(frame, face->centre), along = v2_along(wall.angle);
        footing next = {.angle = wall.angle, .level = v2_dot(centre, v2_left_of(wall.angle))};
        int same = 0;
        while (same < footings.count &&
               (fabs(remainder(footings.at[same].angle - next.angle, TC_TURN)) > face->slack ||
                fabs(footings.at[same].level - next.level) > view->solid->hair))
            same++;
        if (same == footings.count && footings.count < most) {
            next.obstacles = find_obstacles(arena, view, &next, allowance);
            TC_PUSH(arena, footings, next);
        }
        if (same == footings.count)
            continue;
        tc_vec3 direction = frame_lift(frame, along);
        tc_range ends = range_shift(tc_face_extent(view->solid, wall.face, direction),
                                    -v3_dot(face->centre, direction));
        TC_PUSH(arena, footings.at[same].base, v2_add(centre, v2_scale(along, ends.low)));
        TC_PUSH(arena, footings.at[same].base, v2_add(centre, v2_scale(along, ends.high)));
    }
    return footings;
}

/// The angles of the cuts whose face is not too steep for a piece on their left.
static tc_range cuts_beside(const footing *on, double allowance) {
    return range_around(on->angle + TC_HALF_TURN, TC_QUARTER_TURN + allowance + 1e-4);
}

/// The offsets of the cuts at `angle` that have some of the base, and no obstacle, on their left.
static tc_range offsets_beside(const footing *on, double angle) {
    tc_vec2 up = v2_left_of(angle);
    return (tc_range){tc_hull_extent(on->obstacles, up).high, tc_extent(on->base, up).high};
}

static tc_range mirrored(tc_range offsets) {
    return (tc_range){-offsets.high, -offsets.low};
}

static tc_strait strait_between(const void *sets, double angle) {
    const footing *pair = sets;
    return (tc_strait){tc_hull_extreme(pair[TC_RIGHT].obstacles, v2_left_of(angle + TC_HALF_TURN)),
                       tc_hull_extreme(pair[TC_LEFT].obstacles, v2_left_of(angle))};
}

static void add_between(tc_arena *arena, const tc_view *view, const footing pair[2], double angle,
                        tc_splits *bands) {
    tc_range offsets = range_meet(offsets_beside(&pair[TC_LEFT], angle),
                                  mirrored(offsets_beside(&pair[TC_RIGHT], angle + TC_HALF_TURN)));
    tc_add_band(
        arena, view, bands,
        (tc_split){angle, offsets, {pair[TC_LEFT].angle, pair[TC_RIGHT].angle}, {false, false}});
}

/// Each piece on a wall: the cut separates their obstacles.
static void add_on_two_walls(tc_arena *arena, const tc_view *view, const footing pair[2],
                             double allowance, tc_splits *bands) {
    tc_range left = cuts_beside(&pair[TC_LEFT], allowance),
             right = cuts_beside(&pair[TC_RIGHT], allowance);
    double first =
        tc_unwrap_after(range_middle(right) + TC_HALF_TURN, range_middle(left) - TC_TURN);
    for (int lap = 0; lap < 2; lap++) {
        tc_range angles =
            range_meet(left, range_around(first + lap * TC_TURN, range_width(right) / 2));
        if (pair[TC_LEFT].obstacles.count > 0 && pair[TC_RIGHT].obstacles.count > 0)
            angles = tc_separating_angles(
                &(tc_separation){strait_between, pair, view->solid->tolerance / 2}, angles);
        if (range_is_empty(angles))
            continue;
        add_between(arena, view, pair, range_middle(angles), bands);
        for (int k = 0; k < 8; k++) {
            double square = tc_unwrap_after(pair[k / 4].angle + k * TC_QUARTER_TURN, angles.low);
            if (square <= angles.high)
                add_between(arena, view, pair, square, bands);
        }
    }
}

/// The left piece on a wall, and the right one on a cut at `angle`, which it can be up to
/// `highest`.
static void add_on_wall_and_cut(tc_arena *arena, const tc_view *view, footing_list footings,
                                double allowance, tc_line highest, tc_splits *bands) {
    double angle = highest.angle;
    for (const footing *on = footings.at; on < TC_END(footings); on++) {
        tc_range cuts = cuts_beside(on, allowance);
        tc_range offsets = range_meet(
            offsets_beside(on, angle),
            (tc_range){tc_hull_extent(view->silhouette, v2_left_of(angle)).low, highest.offset});
        if (tc_unwrap_after(angle, cuts.low) <= cuts.high)
            tc_add_band(
                arena, view, bands,
                (tc_split){angle, offsets, {on->angle, angle + TC_HALF_TURN}, {false, true}});
    }
}

tc_splits tc_general_bands(tc_arena *arena, const tc_view *view, double allowance,
                           tc_reals angles) {
    tc_arena scratch = tc_scratch(arena);
    footing_list footings = list_footings(&scratch, view, allowance);
    tc_splits bands = {0};
    for (int i = 0; i < footings.count; i++)
        for (int j = 0; j <= i; j++)
            add_on_two_walls(arena, view, (footing[]){footings.at[i], footings.at[j]}, allowance,
                             &bands);
    for (int i = 0; i < angles.count && footings.count > 0; i++) {
        double angle = angles.at[i];
        tc_range offsets = tc_strait_offsets(tc_needs_at(view, angle, allowance).strait, angle);
        add_on_wall_and_cut(arena, view, footings, allowance, (tc_line){angle, offsets.high},
                            &bands);
        add_on_wall_and_cut(arena, view, footings, allowance,
                            line_reverse((tc_line){angle, offsets.low}), &bands);
    }
    tc_arena_free(&scratch);
    return bands;
}
