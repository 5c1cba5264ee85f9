#include "planner/view.h"

#include "geometry/calipers.h"
#include "mesh/axis.h"
#include "mesh/piece.h"

/// A regular prism has main walls if it has up to this many sides. With more, it counts as round.
static const double MOST_SIDES = 18;

tc_ring tc_view_outline(tc_arena *arena, const tc_view *view, tc_ring hull) {
    tc_ring simple = tc_ring_simplify(arena, hull, view->solid->tolerance / 2);
    return simple.count >= 3 ? simple : hull;
}

static void find_walls(tc_arena *arena, tc_view *view) {
    const tc_faces *faces = &view->solid->faces;
    double total = 0;
    for (int face = 0; face < faces->count; face++) {
        if (tc_is_wall(view->solid, face, view->part.frame.w)) {
            tc_vec2 outward = frame_flatten(&view->part.frame, faces->at[face].normal);
            TC_PUSH(arena, view->walls, (tc_wall){face, v2_angle(outward) + TC_QUARTER_TURN});
            total += faces->at[face].area;
        }
    }
    while (view->main_walls < view->walls.count &&
           faces->at[view->walls.at[view->main_walls].face].area > total / (MOST_SIDES + 0.5))
        view->main_walls++;
}

tc_view tc_view_along(tc_arena *arena, const tc_solid *solid, tc_vec3 axis, tc_crew *crew) {
    tc_view view = {.solid = solid, .part = tc_part_along(arena, solid, axis, crew), .crew = crew};
    tc_piece whole = tc_piece_whole(solid);
    view.silhouette =
        tc_view_outline(arena, &view, tc_piece_shadow(arena, &whole, &view.part.frame));
    view.width = tc_narrowest_box(arena, view.silhouette).width;
    find_walls(arena, &view);
    return view;
}

bool tc_view_is_square(const tc_view *view, double angle) {
    for (int i = 0; i < view->main_walls; i++) {
        const tc_wall *wall = &view->walls.at[i];
        if (fabs(remainder(angle - wall->angle, TC_QUARTER_TURN)) <=
            view->solid->faces.at[wall->face].slack / 8)
            return true;
    }
    return false;
}

static void add_unless_near(tc_arena *arena, tc_reals *angles, double angle, double period,
                            double near) {
    for (int i = 0; i < angles->count; i++)
        if (fabs(remainder(angle - angles->at[i], period)) < near)
            return;
    TC_PUSH(arena, *angles, angle);
}

void tc_add_angle(tc_arena *arena, tc_reals *angles, double angle, double period) {
    add_unless_near(arena, angles, angle, period, 1e-6);
}

void tc_add_rough_angle(tc_arena *arena, tc_reals *angles, double angle) {
    add_unless_near(arena, angles, angle, TC_HALF_TURN, TC_DEGREE / 2);
}

tc_reals tc_view_cut_angles(tc_arena *arena, const tc_view *view, int walls, int steps) {
    tc_reals angles = {0};
    for (int i = 0; i < tc_min(walls, view->walls.count); i++) {
        tc_add_angle(arena, &angles, view->walls.at[i].angle, TC_HALF_TURN);
        tc_add_angle(arena, &angles, view->walls.at[i].angle + TC_QUARTER_TURN, TC_HALF_TURN);
    }
    tc_vec3 principal[3];
    tc_eigenvectors(view->solid->spread, principal);
    for (int k = 0; k < 3 && view->part.shape == TC_VARYING; k++)
        if (!view_stands(view, principal[k]))
            tc_add_rough_angle(arena, &angles,
                               v2_angle(frame_flatten(&view->part.frame, principal[k])));
    double anchor = angles.count > 0 ? angles.at[0] : 0;
    for (int i = 0; i < steps; i++)
        tc_add_angle(arena, &angles, anchor + i * TC_HALF_TURN / steps, TC_HALF_TURN);
    return angles;
}

int tc_view_effort(const tc_view *view, tc_effort effort) {
    return (int)fmax(effort.least,
                     fmin(effort.most, effort.visits / facet_count(&view->solid->surface)));
}

bool tc_view_problem(const tc_view *view, int section, double allowance,
                     tc_terrain_problem *problem) {
    const tc_section *s = &view->part.sections.at[section];
    *problem = (tc_terrain_problem){s->rings.count > 0 ? s->rings.at[0] : (tc_ring){0}, allowance,
                                    view->solid->tolerance / 2, view->solid->hair};
    return !s->is_copy && tc_ring_area(problem->ring) > 0;
}
