// Lengthwise planes that owe nothing to the slopes: a plain scan of the section. They are the last
// to be tried for two pieces, and the first cuts of all plans with more.
#include "planner/propose/proposers.h"

enum {
    WALLS = 3,       ///< the largest, along and across which the planes run
    EVEN_ANGLES = 4, ///< and these besides
    MOST_LEVELS = 16 ///< of corners, at one angle
};

/// A cut that is flush with a face would take a film off it where the file's rounding has left the
/// face proud. terracut ignores that, but whoever else carries the cut out may not. So it moves off
/// the face, by less than the tolerance.
static tc_plane clear_of_walls(const tc_view *view, tc_plane cut) {
    const tc_solid *solid = view->solid;
    double facing = 0;
    for (const tc_wall *wall = view->walls.at; wall < TC_END(view->walls); wall++) {
        const tc_face *face = &solid->faces.at[wall->face];
        double cosine = v3_dot(face->normal, cut.normal);
        if (fabs(plane_height(cut, face->centre)) < solid->tolerance / 2 &&
            fabs(cosine) > cos(TC_DEGREE))
            facing += face->area * cosine;
    }
    cut.offset += facing != 0 ? copysign(solid->tolerance / 2, facing) : 0;
    return cut;
}

/// The levels of the section's corners along `up`, in order, thinned out where they crowd.
static tc_reals corner_levels(tc_arena *arena, tc_rings rings, tc_vec2 up) {
    tc_ranking all = {0};
    for (int r = 0; r < rings.count; r++)
        for (int i = 0; i < rings.at[r].count; i++)
            TC_PUSH(arena, all, (tc_ranked){v2_dot(rings.at[r].at[i], up), i});
    tc_rank(all);
    double apart = range_width(tc_rings_extent(rings, up)) / (MOST_LEVELS + 0.5);
    tc_reals levels = {0};
    for (int i = 0; i < all.count; i++)
        if (levels.count == 0 || all.at[i].key > levels.at[levels.count - 1] + apart)
            TC_PUSH(arena, levels, all.at[i].key);
    return levels;
}

// At each angle the middle comes first, and then the planes further and further from it.
tc_planes tc_corner_planes(tc_arena *arena, const tc_view *view) {
    tc_arena scratch = tc_scratch(arena);
    tc_rings rings = view->part.sections.at->rings;
    tc_reals angles = tc_view_cut_angles(&scratch, view, WALLS, EVEN_ANGLES);
    TC_LIST(tc_line) lines = {0};
    tc_ranking order = {0};
    for (const double *angle = angles.at; angle < TC_END(angles); angle++) {
        tc_range extent = tc_rings_extent(rings, v2_left_of(*angle));
        tc_reals levels = corner_levels(&scratch, rings, v2_left_of(*angle)), offsets = {0};
        TC_PUSH(&scratch, offsets, range_middle(extent));
        for (int i = 1; i < levels.count; i++) {
            TC_PUSH(&scratch, offsets, (levels.at[i - 1] + levels.at[i]) / 2);
            TC_PUSH(&scratch, offsets, levels.at[i]);
        }
        for (int i = 0; i < offsets.count; i++) {
            double off_middle = fabs(offsets.at[i] - range_middle(extent));
            if ((i > 0 && off_middle < view->solid->hair) ||
                !(off_middle < range_width(extent) / 2 - view->solid->hair))
                continue;
            TC_PUSH(&scratch, order,
                    (tc_ranked){
                        ceil(MOST_LEVELS * off_middle / (range_width(extent) + view->solid->hair)),
                        lines.count});
            TC_PUSH(&scratch, lines, (tc_line){*angle, offsets.at[i]});
        }
    }
    tc_rank(order);
    tc_planes planes = {0};
    for (int i = 0; i < order.count && !tc_exhausted(arena); i++)
        TC_PUSH(arena, planes,
                clear_of_walls(view, frame_plane(&view->part.frame, lines.at[order.at[i].item])));
    tc_arena_free(&scratch);
    return planes;
}
