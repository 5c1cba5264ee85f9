#include "support/raster.h"

#include <string.h>

enum {
    WIDEST = 16, ///< block, in cells
    SIZE = BLOCKS * WIDEST,
    STEP = 2
};

static void paint(block_solid *solid, dice *d, int lowest, bool fill) {
    int low[3], high[3];
    for (int k = 0; k < 3; k++) {
        low[k] = k == 2 ? lowest : roll(d, BLOCKS - 1);
        high[k] = low[k] + 1 + roll(d, BLOCKS - low[k]);
    }
    for (int i = 0; i < BLOCKS * BLOCKS * BLOCKS; i++) {
        int x = i / BLOCKS / BLOCKS, y = i / BLOCKS % BLOCKS, z = i % BLOCKS;
        if (x >= low[0] && x < high[0] && y >= low[1] && y < high[1] && z >= low[2] && z < high[2])
            solid->filled[x][y][z] = fill;
    }
}

block_solid random_blocks(dice *d) {
    block_solid solid = {0};
    for (int k = 0; k < 3; k++)
        for (int i = 1; i <= BLOCKS; i++)
            solid.planes[k][i] =
                solid.planes[k][i - 1] +
                (k == 2 ? 2 + 2 * roll(d, 2) : 2 + roll(d, roll(d, 2) ? 5 : WIDEST - 1));
    if (roll(d, 2))
        memset(solid.filled, true, sizeof solid.filled);
    bool carves = solid.filled[0][0][0];
    for (int count = 0; count < 3; count++)
        paint(&solid, d, count == 0 ? 0 : roll(d, BLOCKS - 1), !carves);
    return solid;
}

static bool is_filled(const block_solid *solid, const int at[3]) {
    for (int k = 0; k < 3; k++)
        if (at[k] < 0 || at[k] >= BLOCKS)
            return false;
    return solid->filled[at[0]][at[1]][at[2]];
}

tc_points3 block_soup(tc_arena *arena, const block_solid *solid) {
    static const int CORNERS[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    tc_points3 soup = {0};
    for (int i = 0; i < 6 * BLOCKS * BLOCKS * BLOCKS; i++) {
        int block = i / 6, k = i % 3, high = i % 6 / 3;
        int at[3] = {block / BLOCKS / BLOCKS, block / BLOCKS % BLOCKS, block % BLOCKS},
            next[3] = {at[0], at[1], at[2]};
        next[k] += high ? 1 : -1;
        for (int c = 0; c < 6 && is_filled(solid, at) && !is_filled(solid, next); c++) {
            int corner[3] = {at[0], at[1], at[2]};
            corner[k] += high;
            corner[(k + 1) % 3] += CORNERS[c][!high];
            corner[(k + 2) % 3] += CORNERS[c][high];
            TC_PUSH(arena, soup,
                    v3_scale((tc_vec3){solid->planes[0][corner[0]], solid->planes[1][corner[1]],
                                       solid->planes[2][corner[2]]},
                             1.0 / CELLS_PER_MM));
        }
    }
    return soup;
}

typedef struct {
    bool at[SIZE][SIZE];
} bitmap;

static bool has(const bitmap *b, int x, int y) {
    return x >= 0 && y >= 0 && x < SIZE && y < SIZE && b->at[x][y];
}

static int block_of(const int planes[BLOCKS + 1], int cell) {
    int block = 0;
    while (block < BLOCKS && planes[block + 1] <= cell)
        block++;
    return block;
}

/// Within a disc, or within the square round it, which gives mitred corners.
static bool is_near(const bitmap *b, int x, int y, double radius, bool square) {
    for (int dx = -(int)radius; dx <= radius; dx++)
        for (int dy = -(int)radius; dy <= radius; dy++)
            if (has(b, x + dx, y + dy) && (square || dx * dx + dy * dy <= radius * radius))
                return true;
    return false;
}

typedef struct {
    bitmap layer, carried, island;
    double bridge, ledge; ///< in cells
} slice;

static void flood(slice *s, int x, int y) {
    if (!has(&s->layer, x, y) || s->carried.at[x][y] || s->island.at[x][y])
        return;
    s->island.at[x][y] = true;
    for (int k = 0; k < 4; k++)
        flood(s, x + (k == 0) - (k == 1), y + (k == 2) - (k == 3));
}

static bool is_on_strand(const slice *s, int x, int y, double angle) {
    int length = -1;
    for (int sense = -1; sense <= 1; sense += 2) {
        tc_vec2 along = v2_scale(v2_along(angle), sense);
        int px = x, py = y;
        for (int k = 1; has(&s->layer, px, py) && !s->carried.at[px][py] && length <= s->bridge;
             k++, length++) {
            px = x + (int)lround(k * along.x);
            py = y + (int)lround(k * along.y);
        }
        if (!has(&s->carried, px, py))
            return false;
    }
    return length <= s->bridge;
}

static bool covers_island(const slice *s, const bitmap *held) {
    for (int i = 0; i < SIZE * SIZE; i++)
        if (s->island.at[i / SIZE][i % SIZE] && !is_near(held, i / SIZE, i % SIZE, s->ledge, false))
            return false;
    return true;
}

/// Adds a bridge to `gained`, if the island needs one and has one.
static bool island_prints(const slice *s, int directions, bitmap *gained) {
    if (covers_island(s, &s->carried))
        return true;
    for (int k = 0; k < directions; k++) {
        bitmap held = s->carried;
        for (int i = 0; i < SIZE * SIZE; i++)
            if (s->island.at[i / SIZE][i % SIZE])
                held.at[i / SIZE][i % SIZE] =
                    is_on_strand(s, i / SIZE, i % SIZE, k * TC_HALF_TURN / directions);
        if (!covers_island(s, &held))
            continue;
        for (int i = 0; i < SIZE * SIZE; i++)
            gained->at[i / SIZE][i % SIZE] |= held.at[i / SIZE][i % SIZE];
        return true;
    }
    return false;
}

bool raster_prints(const block_solid *solid, double bridge, double ledge, int directions) {
    slice s = {.bridge = bridge * CELLS_PER_MM, .ledge = ledge * CELLS_PER_MM + 1e-9};
    bitmap below = {0};
    for (int z = 0; z < solid->planes[2][BLOCKS]; z += 2) {
        for (int i = 0; i < SIZE * SIZE; i++) {
            int x = i / SIZE, y = i % SIZE;
            s.layer.at[x][y] = is_filled(solid, (int[]){block_of(solid->planes[0], x),
                                                        block_of(solid->planes[1], y),
                                                        block_of(solid->planes[2], z)});
            s.carried.at[x][y] =
                s.layer.at[x][y] && (z == 0 || below.at[x][y] || is_near(&below, x, y, STEP, true));
        }
        below = s.carried;
        bitmap seen = s.carried;
        for (int i = 0; i < SIZE * SIZE; i++) {
            if (!s.layer.at[i / SIZE][i % SIZE] || seen.at[i / SIZE][i % SIZE])
                continue;
            s.island = (bitmap){0};
            flood(&s, i / SIZE, i % SIZE);
            if (!island_prints(&s, directions, &below))
                return false;
            for (int k = 0; k < SIZE * SIZE; k++)
                seen.at[k / SIZE][k % SIZE] |= s.island.at[k / SIZE][k % SIZE];
        }
    }
    return true;
}
