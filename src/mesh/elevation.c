#include "mesh/elevation.h"

enum {
    LEVELS = 200
};

tc_ring tc_elevation(tc_arena *arena, const tc_surface *surface, tc_vec3 across, tc_vec3 up) {
    tc_range heights = tc_extent3(surface->points, up), spans[LEVELS];
    double pitch = range_width(heights) / LEVELS;
    tc_frame view = {.origin = v3_scale(up, heights.low), .u = across, .v = up};
    for (int level = 0; level < LEVELS; level++)
        spans[level] = TC_NOTHING;
    for (int side = 0; side < surface->corners.count; side++) {
        tc_vec2 a = frame_project(&view, surface->points.at[side_tail(surface, side)]);
        tc_vec2 b = frame_project(&view, surface->points.at[side_head(surface, side)]);
        for (int level = tc_max(0, (int)ceil(a.y / pitch - 0.5));
             level < LEVELS && (level + 0.5) * pitch < b.y && a.y < b.y; level++)
            spans[level] = range_cover(spans[level],
                                       v2_mix(a, b, ((level + 0.5) * pitch - a.y) / (b.y - a.y)).x);
    }
    tc_ring outline = {0};
    for (int k = 0; k < 2 * LEVELS; k++) {
        int level = k < LEVELS ? k : 2 * LEVELS - 1 - k;
        if (!range_is_empty(spans[level]))
            TC_PUSH(arena, outline,
                    (tc_vec2){k < LEVELS ? spans[level].high : spans[level].low,
                              range_width(heights) * level / (LEVELS - 1)});
    }
    return tc_ring_simplify(arena, outline, pitch / 4);
}
