#include "outline/contour.h"

#include "geometry/plane.h"

/// Bounds the work for a sagitta that is lost in the rounding of the radius.
#define MOST_CHORDS (1 << 20)

/// The signed area between an arc and its chord.
static double cap_area(tc_vec2 chord, double bulge) {
    double square = v2_dot(chord, chord), sweep = 4 * atan(bulge), sine = sin(sweep / 2);
    if (fabs(bulge) < 1e-4) // as good as a parabola, and the general form would cancel
        return square * bulge / 3;
    return square * (sweep - sin(sweep)) / (8 * sine * sine);
}

double tc_contour_area(tc_contour contour) {
    double area = 0;
    for (int i = 0; i < contour.count; i++) {
        tc_corner corner = contour.at[i];
        tc_vec2 chord = v2_sub(contour.at[(i + 1) % contour.count].at, corner.at);
        area += v2_cross(v2_sub(corner.at, contour.at[0].at), chord) / 2;
        area += cap_area(chord, corner.bulge);
    }
    return area;
}

// A chord that spans the angle a strays from its arc by 2 r sin^2(a / 4).
int tc_chords_needed(tc_vec2 chord, double bulge, double sagitta) {
    if (v2_dot(chord, chord) * bulge * bulge <= 4 * sagitta * sagitta && fabs(bulge) < 0.5)
        return 1;
    double radius = v2_length(chord) * (1 / fabs(bulge) + fabs(bulge)) / 4;
    double widest = 4 * asin(sqrt(fmin(sagitta / (2 * radius), 0.25)));
    return (int)fmax(1, fmin(ceil(4 * atan(fabs(bulge)) / widest), MOST_CHORDS));
}

/// The way from the start of an arc to the point at `share` of it. The centre, which is far off
/// for a flat arc, is not needed.
static tc_vec2 along_arc(tc_vec2 chord, double bulge, double share) {
    double half = 2 * atan(bulge);
    tc_vec2 turn = v2_along(half * (share - 1));
    tc_vec2 turned = {chord.x * turn.x - chord.y * turn.y, chord.x * turn.y + chord.y * turn.x};
    return v2_scale(turned, sin(half * share) / sin(half));
}

tc_ring tc_flatten(tc_arena *arena, tc_contour contour, double sagitta) {
    int room = contour.count + contour.count / 8;
    tc_ring ring = {TC_NEW(arena, tc_vec2, room), 0, room};
    for (int i = 0; ring.at && i < contour.count; i++) {
        tc_corner corner = contour.at[i];
        tc_vec2 chord = v2_sub(contour.at[i + 1 < contour.count ? i + 1 : 0].at, corner.at);
        TC_PUSH(arena, ring, corner.at);
        if (corner.bulge == 0 || (chord.x == 0 && chord.y == 0))
            continue;
        int chords =
            tc_max(tc_chords_needed(chord, corner.bulge, sagitta), contour.count < 3 ? 2 : 1);
        for (int k = 1; k < chords; k++)
            TC_PUSH(arena, ring,
                    v2_add(corner.at, along_arc(chord, corner.bulge, (double)k / chords)));
    }
    return tc_exhausted(arena) ? (tc_ring){0} : ring;
}

/// A point of the contour at which it touches no other.
static tc_vec2 point_on(tc_contour contour) {
    tc_corner start = contour.at[0];
    tc_vec2 longest = {0, 0};
    for (int i = 0; i < contour.count; i++) {
        tc_vec2 chord = v2_sub(contour.at[(i + 1) % contour.count].at, contour.at[i].at);
        if (v2_dot(chord, chord) > v2_dot(longest, longest)) {
            longest = chord;
            start = contour.at[i];
        }
    }
    double share = 1 / TC_HALF_TURN;
    return v2_add(start.at, start.bulge != 0 ? along_arc(longest, start.bulge, share)
                                             : v2_scale(longest, share));
}

/// What the edge from `corner` to `end` adds to the winding number of `point`: its chord if that
/// crosses the point's ray, and the cap between chord and arc if the point is in it.
static int winding_step(tc_corner corner, tc_vec2 end, tc_vec2 point) {
    tc_vec2 a = v2_sub(corner.at, point), b = v2_sub(end, point);
    double level = v2_dot(point, TC_ASKEW), area = v2_cross(a, b), bulge = corner.bulge;
    int rise = (v2_dot(end, TC_ASKEW) > level) - (v2_dot(corner.at, TC_ASKEW) > level);
    int side = area > 0 ? 1 : -1;
    bool in_cap =
        side * bulge < 0 && 2 * fabs(bulge) * v2_dot(a, b) + (1 - bulge * bulge) * fabs(area) < 0;
    return (rise == side ? side : 0) - (in_cap ? side : 0);
}

/// Adds the windings of `hole` about the `points`, which `levels` ranks across the rays.
static void wind(tc_contour hole, const tc_vec2 *points, tc_ranking levels, int *windings) {
    for (int i = 0; i < hole.count; i++) {
        tc_corner corner = hole.at[i];
        tc_vec2 end = hole.at[(i + 1) % hole.count].at;
        double from = v2_dot(corner.at, TC_ASKEW), to = v2_dot(end, TC_ASKEW);
        double sagitta = v2_length(v2_sub(end, corner.at)) * fabs(corner.bulge) / 2;
        double lowest = fmin(from, to) - sagitta, highest = fmax(from, to) + sagitta;
        for (int k = tc_rank_from(levels, lowest); k < levels.count && levels.at[k].key <= highest;
             k++)
            windings[levels.at[k].item] += winding_step(corner, end, points[levels.at[k].item]);
    }
}

tc_contours tc_outermost(tc_arena *arena, tc_contours contours) {
    tc_arena scratch = tc_scratch(arena);
    tc_vec2 *points = TC_NEW(&scratch, tc_vec2, contours.count);
    int *windings = TC_NEW(&scratch, int, contours.count);
    tc_ranking levels = {0};
    tc_ints outlines = {0}, holes = {0};
    for (int r = 0; points && r < contours.count; r++) {
        if (tc_contour_area(contours.at[r]) < 0) {
            TC_PUSH(&scratch, holes, r);
            continue;
        }
        points[r] = point_on(contours.at[r]);
        TC_PUSH(&scratch, outlines, r);
        TC_PUSH(&scratch, levels, (tc_ranked){v2_dot(points[r], TC_ASKEW), r});
    }
    tc_rank(levels);
    for (int h = 0; windings && outlines.count > 1 && h < holes.count; h++)
        wind(contours.at[holes.at[h]], points, levels, windings);

    tc_contours outermost = {0};
    for (int k = 0; windings && k < outlines.count; k++)
        if (windings[outlines.at[k]] == 0)
            TC_PUSH(arena, outermost, contours.at[outlines.at[k]]);
    tc_arena_free(&scratch);
    return tc_exhausted(arena) ? (tc_contours){0} : outermost;
}
