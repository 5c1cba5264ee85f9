#include "outline/offset.h"

#include "outline/zone/zone.h"

/// Runs the same curve the other way. Each arc then starts at its other end.
static void reverse(tc_contour contour) {
    tc_corner *corners = contour.at;
    for (int i = 0, k = contour.count - 1; i < k; i++, k--) {
        tc_corner held = corners[i];
        corners[i] = corners[k];
        corners[k] = held;
    }
    double closing = corners[0].bulge;
    for (int i = 0; i < contour.count; i++)
        corners[i].bulge = 0 - (i + 1 < contour.count ? corners[i + 1].bulge : closing);
}

// An inset is what the zone of the outside leaves.
tc_contours tc_offset(tc_arena *arena, tc_rings region, double delta, int threads) {
    tc_contours contours = tc_zone_of_disc(arena, region, delta < 0, fabs(delta), threads);
    for (int r = 0; delta < 0 && r < contours.count; r++)
        reverse(contours.at[r]);
    return contours;
}

tc_contours tc_offset_outline(tc_arena *arena, tc_rings region, double delta, int threads) {
    return tc_outermost(arena, tc_offset(arena, region, delta, threads));
}
