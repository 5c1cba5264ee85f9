#include "mesh/overhang.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"

static bool is_on_bed(const tc_rest *rest, double level) {
    return level - rest->levels.low < rest->piece->solid->hair;
}

// The verdict gives each face all its slack. Once support is needed anyway, it is measured more
// closely: under a round bar, one degree makes a difference of 6 %.
bool tc_needs_support(const tc_rest *rest, int facet) {
    tc_face face = *piece_face(rest->piece, facet);
    face.slack = fmin(face.slack, 0.05 * TC_DEGREE);
    if (face.curved)
        face.normal = v3_unit(facet_area(&rest->piece->surface, facet));
    return rest->too_steep && face_is_steep(&face, rest->build, 1) &&
           !is_on_bed(rest, facet_extent(&rest->piece->surface, facet, rest->build.up).high);
}

/// Takes in `area` of a face that is off the bed. Returns how much of a level ledge that amounts
/// to.
static double add_lean(tc_rest *rest, const tc_face *face, double area, double lowest) {
    double sine = -v3_dot(face->normal, rest->build.up);
    if (sine <= 0)
        return 0;
    if (sine > rest->overhang_sine &&
        face_lean(face, rest->build.up) > asin(rest->overhang_sine) + face->slack)
        rest->overhang_sine = fmin(1, sine);
    if (face_is_steep(face, rest->build, 1)) {
        rest->steep_area += area * sine;
        rest->steep_at_bed |= is_on_bed(rest, lowest);
        rest->too_steep = true;
    }
    return area * fmax(0, sine - rest->build.sine);
}

static double add_cut(tc_rest *rest) {
    const tc_piece *piece = rest->piece;
    const tc_solid *solid = piece->solid;
    tc_face cut = {.normal = v3_scale(piece->cut.normal, -1),
                   .slack = atan2(solid->tolerance * solid->size, piece->cut_area)};
    tc_range rim = TC_NOTHING;
    for (int i = 0; i < piece->surface.points.count; i++)
        if (piece->depths[i] == 0)
            rim = range_cover(rim, v3_dot(piece->surface.points.at[i], rest->build.up));
    if (is_on_bed(rest, rim.high)) {
        rest->contact_area += piece->cut_area;
        return 0;
    }
    rest->cut_is_steep = face_is_steep(&cut, rest->build, 1);
    return add_lean(rest, &cut, piece->cut_area, rim.low);
}

tc_rest tc_piece_rest(const tc_piece *piece, tc_build build) {
    const tc_surface *surface = &piece->surface;
    tc_rest rest = {
        .piece = piece, .build = build, .levels = tc_extent3(surface->points, build.up)};
    double ledge = piece->depths ? add_cut(&rest) : 0;
    for (int facet = 0; facet < facet_count(surface); facet++) {
        tc_range levels = facet_extent(surface, facet, build.up);
        if (is_on_bed(&rest, levels.high))
            rest.contact_area -= v3_dot(facet_area(surface, facet), build.up);
        else if (v3_dot(piece_face(piece, facet)->normal, build.up) < 0)
            ledge += add_lean(&rest, piece_face(piece, facet),
                              v3_length(facet_area(surface, facet)), levels.low);
    }
    rest.too_steep |= ledge > piece->solid->hair * piece->solid->size;
    return rest;
}

double tc_contact_length(tc_arena *arena, const tc_rest *rest) {
    tc_arena scratch = tc_scratch(arena);
    tc_points3 points = rest->piece->surface.points;
    tc_frame bed = tc_frame_around(rest->piece->solid->centroid, rest->build.up);
    tc_points2 contact = {0};
    for (int i = 0; i < points.count; i++)
        if (is_on_bed(rest, v3_dot(points.at[i], bed.w)))
            TC_PUSH(&scratch, contact, frame_project(&bed, points.at[i]));
    double length = tc_narrowest_box(&scratch, tc_hull(&scratch, contact)).length;
    tc_arena_free(&scratch);
    return length;
}

tc_ints tc_hanging_tips(tc_arena *arena, const tc_rest *rest) {
    tc_ints tips = tc_downward_tips(arena, rest->piece, rest->build.up);
    int hanging = 0;
    for (int i = 0; i < tips.count; i++)
        if (!is_on_bed(rest, v3_dot(rest->piece->surface.points.at[tips.at[i]], rest->build.up)))
            tips.at[hanging++] = tips.at[i];
    tips.count = hanging;
    return tips;
}
