#include "planner/placement.h"

#include "geometry/hull.h"

/// Between two pieces on the bed, in millimetres.
static const double GAP = 5;

/// A piece in a frame whose w is up.
typedef struct {
    tc_frame frame;
    tc_range xs, ys, zs;
    bool fits;
} pose;

static bool within(double size, double limit, const tc_solid *solid) {
    return size <= limit + solid->tolerance;
}

/// The turn about the vertical at which `footprint` fits: none, a quarter, or the least that works.
static bool find_turn(tc_ring footprint, const tc_profile *profile, const tc_solid *solid,
                      double *turn) {
    for (int step = -2; step < 360; step++) {
        *turn = step < 0 ? (step + 2) * TC_QUARTER_TURN : step * TC_DEGREE / 2;
        if (within(range_width(tc_hull_extent(footprint, v2_along(*turn))), profile->bed_width_mm,
                   solid) &&
            within(range_width(tc_hull_extent(footprint, v2_left_of(*turn))), profile->bed_depth_mm,
                   solid))
            return true;
    }
    *turn = 0;
    return false;
}

static pose pose_of(tc_arena *arena, const tc_view *view, const tc_option *option, int index,
                    const tc_profile *profile) {
    tc_arena scratch = tc_scratch(arena);
    tc_points3 points = tc_option_piece(&scratch, view, option, index).surface.points;
    tc_vec3 up = option->pieces[index].up;
    tc_vec3 along = option->kind == TC_UPRIGHT ? view->part.frame.u : view->part.frame.w;
    tc_frame frame = {.u = along, .v = v3_cross(up, along), .w = up};
    tc_points2 shadow = {0};
    for (int i = 0; i < points.count; i++)
        TC_PUSH(&scratch, shadow, frame_project(&frame, points.at[i]));
    double turn;
    bool fits = find_turn(tc_hull(&scratch, shadow), profile, view->solid, &turn);
    frame.u = frame_lift(&frame, v2_along(turn));
    frame.v = v3_cross(up, frame.u);
    pose p = {frame, tc_extent3(points, frame.u), tc_extent3(points, frame.v),
              tc_extent3(points, up), false};
    p.fits = fits && within(range_width(p.zs), profile->max_height_mm, view->solid);
    tc_arena_free(&scratch);
    return p;
}

/// Where something of a given size starts, if it is centred. With no bed, it starts at the origin.
static double centred(double size, double bed) {
    return isfinite(bed) ? (bed - size) / 2 : 0;
}

static tc_piece_info describe(const tc_outcome *outcome, const pose *p, tc_vec2 corner) {
    tc_vec3 u = p->frame.u, v = p->frame.v, w = p->frame.w;
    return (tc_piece_info){.build_direction = {w.x, w.y, w.z},
                           .transform = {{u.x, u.y, u.z, corner.x - p->xs.low},
                                         {v.x, v.y, v.z, corner.y - p->ys.low},
                                         {w.x, w.y, w.z, -p->zs.low},
                                         {0, 0, 0, 1}},
                           .height_mm = outcome->height,
                           .volume_mm3 = outcome->volume,
                           .overhang_deg = outcome->overhang / TC_DEGREE,
                           .support_volume_mm3 = outcome->support,
                           .fits = p->fits};
}

void tc_place_option(tc_arena *arena, const tc_view *view, const tc_option *option,
                     const tc_profile *profile, tc_piece_info pieces[2]) {
    int count = option_pieces(option);
    pose poses[2];
    double depth = -GAP;
    for (int i = 0; i < count; i++) {
        poses[i] = pose_of(arena, view, option, i, profile);
        depth += range_width(poses[i].ys) + GAP;
    }
    double y = centred(depth, profile->bed_depth_mm);
    for (int i = 0; i < count; i++) {
        if (depth > profile->bed_depth_mm)
            y = centred(range_width(poses[i].ys), profile->bed_depth_mm);
        pieces[i] =
            describe(&option->pieces[i], &poses[i],
                     (tc_vec2){centred(range_width(poses[i].xs), profile->bed_width_mm), y});
        y += range_width(poses[i].ys) + GAP;
    }
}
