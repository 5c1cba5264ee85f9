#include "support/random.h"

static uint64_t next(dice *d) {
    uint64_t z = d->state += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 32) * 0xD6E8FEB86659FD93U;
    z = (z ^ z >> 32) * 0xD6E8FEB86659FD93U;
    return z ^ z >> 32;
}

int roll(dice *d, int sides) {
    return (int)(next(d) % (uint64_t)sides);
}

double uniform(dice *d, double low, double high) {
    return low + (high - low) * ldexp((double)(next(d) >> 11), -53);
}

static double turn(tc_vec2 a, tc_vec2 b, tc_vec2 c) {
    return v2_cross(v2_sub(b, a), v2_sub(c, a));
}

static bool touches(tc_vec2 a, tc_vec2 b, tc_vec2 p) {
    return turn(a, b, p) == 0 && v2_dot(v2_sub(a, p), v2_sub(b, p)) <= 0;
}

static bool edges_meet(tc_ring ring, int i, int j) {
    tc_vec2 a = ring.at[i], b = ring_corner(ring, i + 1), c = ring.at[j],
            d = ring_corner(ring, j + 1);
    if (j == i + 1)
        return touches(a, b, d) || touches(c, d, a);
    if (j + 1 == i + ring.count)
        return touches(a, b, c) || touches(c, d, b);
    return (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0) ||
           touches(a, b, c) || touches(a, b, d) || touches(c, d, a) || touches(c, d, b);
}

static bool find_meeting(tc_ring ring, int *i, int *j) {
    for (*i = 0; *i < ring.count; ++*i)
        for (*j = *i + 1; *j < ring.count; ++*j)
            if (edges_meet(ring, *i, *j))
                return true;
    return false;
}

bool is_simple(tc_ring ring) {
    int i, j;
    return ring.count >= 3 && !find_meeting(ring, &i, &j);
}

static void reverse(tc_ring ring, int first, int last) {
    for (; first < last; first++, last--) {
        tc_vec2 held = ring.at[first];
        ring.at[first] = ring.at[last];
        ring.at[last] = held;
    }
}

static tc_ring scatter(tc_arena *arena, dice *d, int most) {
    tc_ring ring = {0};
    for (int count = 4 + roll(d, most - 3), grid = 4 + roll(d, most); ring.count < count;) {
        int x = roll(d, grid), y = roll(d, grid);
        TC_PUSH(arena, ring, (tc_vec2){5 * x, 5 * y});
    }
    for (int tries = 0, i, j; ring.at && tries < 10 * most && find_meeting(ring, &i, &j); tries++)
        reverse(ring, i + 1, j);
    return ring;
}

enum {
    CELLS = 8
};

/// The outline of a random walk over cells of uneven size, traced with the blob on the left.
static tc_ring blob(tc_arena *arena, dice *d, int most) {
    static const int DX[] = {1, 0, -1, 0}, DY[] = {0, 1, 0, -1};
    bool filled[CELLS][CELLS] = {0};
    double xs[CELLS] = {0}, ys[CELLS] = {0};
    for (int k = 1; k < CELLS; k++) {
        xs[k] = xs[k - 1] + 5 * (1 + roll(d, 3));
        ys[k] = ys[k - 1] + 5 * (1 + roll(d, 3));
    }
    int x = CELLS / 2, y = CELLS / 2, start_x = x, start_y = y;
    for (int steps = 3 + roll(d, 2 * most); steps > 0; steps--) {
        filled[x][y] = true;
        if (y < start_y || (y == start_y && x < start_x)) {
            start_x = x;
            start_y = y;
        }
        int way = roll(d, 4);
        x = tc_max(1, tc_min(CELLS - 2, x + DX[way]));
        y = tc_max(1, tc_min(CELLS - 2, y + DY[way]));
    }
    static const int LEFT_X[] = {0, -1, -1, 0}, LEFT_Y[] = {0, 0, -1, -1};
    tc_ring ring = {0};
    x = start_x;
    y = start_y;
    for (int way = 0; ring.count == 0 || x != start_x || y != start_y;) {
        TC_PUSH(arena, ring, (tc_vec2){xs[x], ys[y]});
        x += DX[way];
        y += DY[way];
        int right = (way + 3) % 4;
        if (!filled[x + LEFT_X[way]][y + LEFT_Y[way]])
            way = (way + 1) % 4;
        else if (filled[x + LEFT_X[right]][y + LEFT_Y[right]])
            way = right;
    }
    return ring;
}

tc_ring without_collinear(tc_arena *arena, tc_ring ring, double sine) {
    tc_ring kept = {0};
    for (int i = 0; i < ring.count; i++)
        if (fabs(turn(ring_corner(ring, i - 1), ring.at[i], ring_corner(ring, i + 1))) >
            sine * v2_length(ring_edge(ring, i - 1)) * v2_length(ring_edge(ring, i)))
            TC_PUSH(arena, kept, ring.at[i]);
    return kept;
}

tc_ring random_polygon(tc_arena *arena, dice *d, int most) {
    for (bool of_squares = roll(d, 3) == 0;;) {
        tc_ring ring = of_squares ? blob(arena, d, most) : scatter(arena, d, most);
        if (!is_simple(ring))
            continue;
        if (tc_ring_area(ring) < 0)
            reverse(ring, 0, ring.count - 1);
        return without_collinear(arena, ring, 0);
    }
}

tc_ring regular_polygon(tc_arena *arena, int count, double radius) {
    tc_ring ring = {0};
    for (int i = 0; i < count; i++)
        TC_PUSH(arena, ring, v2_scale(v2_along(i * TC_TURN / count), radius));
    return ring;
}

tc_ring ellipse_polygon(tc_arena *arena, int count) {
    tc_ring ring = regular_polygon(arena, count, 50);
    for (int i = 0; i < ring.count; i++)
        ring.at[i].y /= 1.5;
    return ring;
}

tc_ring gear_polygon(tc_arena *arena, int count, int teeth) {
    tc_ring ring = regular_polygon(arena, count, 1);
    for (int i = 0; i < ring.count; i++)
        ring.at[i] = v2_scale(ring.at[i], 48 + 2 * tanh(3 * sin(TC_TURN * teeth * i / count)));
    return ring;
}

tc_ring hook_rail_polygon(tc_arena *arena, int count, double slope) {
    static const tc_vec2 HOOK[] = {{2.8, 16}, {-14, 16}, {-14, 4}, {-11, 4}, {-11, 13}};
    int steps = tc_max(1, (count / 2 - TC_COUNT(HOOK)) / 8) * 8; // four to a wave
    double pitch = 26.0 / steps;
    tc_ring ring = {0};
    for (int sign = 1; sign >= -1; sign -= 2) {
        for (int i = 0; i <= steps; i++) {
            double y = pitch * i - 13, wave = slope * pitch * (double[]){0, 0.6, 1.6, 1}[i % 4];
            TC_PUSH(arena, ring, v2_scale((tc_vec2){1.5 + 0.1 * fabs(y) + wave, y}, sign));
        }
        for (int i = 0; i < TC_COUNT(HOOK); i++)
            TC_PUSH(arena, ring, v2_scale(HOOK[i], sign));
    }
    return ring;
}

tc_ring spiral_polygon(tc_arena *arena, int count, double turns) {
    tc_ring ring = {0};
    for (int i = 0, half = count / 2; i < 2 * half; i++) {
        double lap = turns * (i < half ? i : 2 * half - 1 - i) / half;
        TC_PUSH(arena, ring, v2_scale(v2_along(lap * TC_TURN), 10 * lap + (i < half ? 15 : 10)));
    }
    return ring;
}

tc_ring comb_polygon(tc_arena *arena, int teeth) {
    tc_ring ring = {0};
    TC_PUSH(arena, ring, (tc_vec2){0, -10});
    TC_PUSH(arena, ring, (tc_vec2){10 * teeth, -10});
    for (int i = teeth; i > 0; i--) {
        TC_PUSH(arena, ring, (tc_vec2){10 * i, 0});
        TC_PUSH(arena, ring, (tc_vec2){10 * i + 30, 40});
    }
    TC_PUSH(arena, ring, (tc_vec2){0, 0});
    return ring;
}
