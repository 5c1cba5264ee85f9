// An elbow, a crank or a hook has no straight axis, but often falls into two terrains at its mirror
// plane. Such a plane passes through the centroid, and its normal is a principal axis.
#include "planner/propose/proposers.h"

/// By which the part may reach further on one side than on the other, as a share of its breadth.
static const double LOPSIDED = 0.01;

void tc_propose_mirrors(tc_arena *arena, tc_round *round) {
    const tc_view *view = round->test.view;
    const tc_solid *solid = view->solid;
    if (view->part.shape != TC_VARYING)
        return;
    tc_vec3 normals[3];
    tc_eigenvectors(solid->spread, normals);
    tc_trees recipes = {0};
    for (int k = 0; k < 3; k++) {
        tc_vec3 normal = normals[k], lengthwise = v3_reject(normal, view->part.frame.w);
        if (v3_length(v3_sub(normal, lengthwise)) * view->part.length < solid->hair)
            normal = v3_unit(lengthwise);
        tc_range extent = tc_solid_extent(solid, normal);
        tc_plane plane = {normal, range_middle(extent)};
        if (fabs(plane_height(plane, solid->centroid)) > LOPSIDED * range_width(extent) ||
            (view_crosses(view, normal) && !round->test.rules.printer->allow_across))
            continue;
        TC_PUSH(arena, recipes,
                tc_fork(arena, tc_cut_in(view, plane, TC_CUT_JOINT), tc_posed(arena, normal),
                        tc_posed(arena, v3_scale(normal, -1))));
    }
    tc_try(arena, round, recipes);
}
