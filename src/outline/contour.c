#include "outline/contour.h"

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

/// A chord that spans the angle a strays from its arc by 2 r sin^2(a / 4).
static int chords_needed(tc_vec2 chord, double bulge, double sagitta) {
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
    tc_ring ring = {0};
    for (int i = 0; i < contour.count; i++) {
        tc_corner corner = contour.at[i];
        tc_vec2 chord = v2_sub(contour.at[(i + 1) % contour.count].at, corner.at);
        TC_PUSH(arena, ring, corner.at);
        if (corner.bulge == 0 || (chord.x == 0 && chord.y == 0))
            continue;
        int chords = tc_max(chords_needed(chord, corner.bulge, sagitta), contour.count < 3 ? 2 : 1);
        for (int k = 1; k < chords; k++)
            TC_PUSH(arena, ring,
                    v2_add(corner.at, along_arc(chord, corner.bulge, (double)k / chords)));
    }
    return tc_exhausted(arena) ? (tc_ring){0} : ring;
}
