#include "support/families.h"

tc_ring knurl_polygon(tc_arena *arena, int count, bool fade) {
    tc_ring ring = {0};
    for (int i = 0, corners = count / 8 * 8; i < corners; i++) {
        double angle = TC_TURN * i / corners, height = 0.55 * 8 / corners;
        height *= fade ? pow(sin(angle), 2) : 1;
        TC_PUSH(arena, ring, v2_scale(v2_along(angle), 50 + 50 * height * sin(TC_TURN * i / 8)));
    }
    return ring;
}

tc_ring double_comb_polygon(tc_arena *arena, int count, double overhang) {
    int teeth = count / 8;
    double pitch = 100.0 / teeth, height = pitch / 8, flare = overhang * height;
    tc_ring ring = {0};
    for (int sign = 1; sign >= -1; sign -= 2) {
        TC_PUSH(arena, ring, (tc_vec2){sign * -50, sign * -5});
        for (int i = 0; i < teeth; i++) {
            double left = pitch * (i + 0.25) - 50, right = left + pitch / 2;
            tc_vec2 tooth[] = {
                {left, -5}, {left - flare, -5 - height}, {right + flare, -5 - height}, {right, -5}};
            for (int k = 0; k < TC_COUNT(tooth); k++)
                TC_PUSH(arena, ring, v2_scale(tooth[k], sign));
        }
        TC_PUSH(arena, ring, (tc_vec2){sign * 50, sign * -5});
    }
    return ring;
}

tc_ring snail_polygon(tc_arena *arena, int count, double turns) {
    tc_ring ring = {0};
    for (int i = 0; i < count; i++)
        TC_PUSH(arena, ring,
                v2_scale(v2_along(turns * TC_TURN * i / (count - 1)), 30 + 20.0 * i / count));
    return ring;
}

static tc_ring deep_rail(tc_arena *arena, int count, double slope, double bend) {
    static const tc_vec2 HOOK[] = {{0.6, 23}, {-5, 23}, {-5, -19}, {-2.5, -19}, {-2.5, 20}};
    int steps = tc_max(1, (count / 2 - TC_COUNT(HOOK)) / 4) * 4;
    double pitch = 40.0 / steps;
    tc_ring ring = {0};
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (int i = 0; i <= steps; i++) {
            double y = pitch * i - 20, bow = bend * sin(TC_TURN * y / 40);
            TC_PUSH(arena, ring, v2_scale((tc_vec2){0.3 + bow + i % 2 * pitch * slope, y}, sign));
        }
        for (int i = 0; i < TC_COUNT(HOOK); i++)
            TC_PUSH(arena, ring, v2_scale(HOOK[i], sign));
    }
    return ring;
}

// The web is bent, so that no cut can run along the inside of it.
tc_ring deep_rail_polygon(tc_arena *arena, int count, double slope) {
    return deep_rail(arena, count, slope, 0.6);
}

// A line gets through a zigzag if it crosses at over a third of its slope. The lips allow 2.5 / 19.
tc_ring pinched_rail_polygon(tc_arena *arena, int count, double *neck) {
    *neck = 1.0 / count;
    return deep_rail(arena, count, 3 * 2.5 / 19 - 0.012, 0);
}
