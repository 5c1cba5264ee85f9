// A wall is thick enough at a point of the cut if a disc of that diameter can touch the point from
// inside the piece: that is, if the disc's centre is in the section inset by its radius.
#include "assembly/thin_walls.h"

#include "geometry/spans.h"
#include "printer/zone.h"

/// In walls. A square edge is thin over half a wall, and a wedge of 19 degrees over three.
static const double WIDEST_EDGE = 3;

static tc_line raised(tc_line line, double by) {
    return (tc_line){line.angle, line.offset + by};
}

/// Where there is material on both sides of the cut.
static tc_spans cut_face(tc_arena *arena, tc_rings section, tc_line cut, double tolerance) {
    tc_spans above = tc_spans_of(arena, section, raised(cut, 2 * tolerance));
    tc_spans below = tc_spans_of(arena, section, raised(cut, -2 * tolerance));
    return tc_spans_without(arena, above, tc_spans_without(arena, above, below));
}

void tc_find_thin_walls(tc_arena *arena, const tc_view *view, tc_plane plane, double wall,
                        tc_spot spots[2]) {
    double tolerance = view->solid->tolerance,
           radius = wall / 2 - 2 * tolerance - TC_ZONE_PRECISION;
    for (int s = 0; radius > 0 && s < view->part.sections.count; s++) {
        tc_arena scratch = tc_scratch(arena);
        const tc_section *section = &view->part.sections.at[s];
        bool sound = tc_is_region(&scratch, section->rings);
        tc_rings inset = sound ? tc_zone(&scratch, section->rings, -radius) : (tc_rings){0};
        tc_frame frame = view->part.frame;
        frame.origin = v3_step(frame.origin, frame.w, section->level);
        for (int side = 0; sound && side < 2; side++) {
            tc_line cut = frame_trace(&frame, side ? plane_reverse(plane) : plane);
            tc_spans thin =
                tc_spans_without(&scratch, cut_face(&scratch, section->rings, cut, tolerance),
                                 tc_spans_of(&scratch, inset, raised(cut, radius)));
            for (const tc_range *span = thin.at; span < TC_END(thin); span++)
                if (range_width(*span) > fmax(WIDEST_EDGE * wall, spots[side].size))
                    spots[side] =
                        (tc_spot){v3_add(frame.origin,
                                         frame_lift(&frame, line_point(cut, range_middle(*span)))),
                                  range_width(*span)};
        }
        tc_arena_free(&scratch);
    }
}
