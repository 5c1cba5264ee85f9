#include "printer/zone.h"

#include "geometry/sweep.h"
#include "outline/offset.h"

tc_rings tc_zone(tc_arena *arena, tc_rings region, double delta) {
    tc_contours contours = tc_offset(arena, region, delta, 1);
    tc_rings rings = {0};
    for (int i = 0; i < contours.count; i++)
        TC_PUSH(arena, rings, tc_flatten(arena, contours.at[i], TC_ZONE_PRECISION));
    return rings;
}

bool tc_is_region(tc_arena *arena, tc_rings rings) {
    int *parents = TC_NEW(arena, int, rings.count);
    if (!parents || tc_find_crossing(arena, rings, true, NULL, parents) || tc_exhausted(arena))
        return false;
    bool *outlines = TC_NEW(arena, bool, rings.count);
    for (int r = 0; outlines && r < rings.count; r++)
        outlines[r] = tc_ring_area(rings.at[r]) > 0;
    for (int r = 0; outlines && r < rings.count; r++)
        if (outlines[r] == (parents[r] >= 0 && outlines[parents[r]]))
            return false;
    return outlines;
}
