#include "planner/footprint.h"

#include "geometry/hull.h"

static tc_frame bed_under(const tc_view *view, tc_vec3 up, double level) {
    const tc_frame *part = &view->part.frame;
    tc_vec3 along = v3_unit(v3_reject(view_stands(view, up) ? part->u : part->w, up));
    return (tc_frame){plane_foot((tc_plane){up, level}, part->origin), along, v3_cross(up, along),
                      up};
}

tc_footprint tc_footprint_of(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                             tc_vec3 up, tc_frame *bed) {
    tc_range levels = tc_piece_extent(piece, up);
    *bed = bed_under(view, up, levels.low);
    return (tc_footprint){tc_piece_shadow(arena, piece, bed), .height = range_width(levels)};
}

/// How far the prism round the view's solid reaches along `direction`.
static double breadth(const tc_view *view, tc_vec3 direction) {
    const tc_frame *part = &view->part.frame;
    tc_vec2 across = frame_flatten(part, direction);
    return fabs(v3_dot(direction, part->w)) * view->part.length + 2 * view->solid->tolerance +
           (v2_length(across) > 0 ? range_width(tc_hull_extent(view->silhouette, across)) : 0);
}

// Most pieces are in a box that is well within the bed, which spares finding their footprint.
bool tc_piece_fits(tc_arena *arena, const tc_view *view, const tc_piece *piece, tc_vec3 up,
                   const tc_profile *printer) {
    tc_arena scratch = tc_scratch(arena);
    tc_frame bed = bed_under(view, up, 0);
    double x = breadth(view, bed.u), y = breadth(view, bed.v);
    tc_vec2 corners[4] = {{0, 0}, {x, 0}, {x, y}, {0, y}};
    tc_footprint footprint = {{corners, 4, 4}, .height = range_width(tc_piece_extent(piece, up))};
    bool fits = tc_bed_holds(&scratch, printer, &footprint);
    if (!fits && footprint.height <= printer->max_height_mm + view->solid->hair) {
        footprint = tc_footprint_of(&scratch, view, piece, up, &bed);
        fits = tc_bed_holds(&scratch, printer, &footprint);
    }
    tc_arena_free(&scratch);
    return fits;
}
