// How the time of each algorithm grows: ten times the corners, as a ratio within one run.
#include "bench/bench.h"
#include "geometry/chord.h"
#include "support/shapes.h"

#include <stdio.h>
#include <time.h>

enum {
    SMALL = 10000,
    LARGE = 100000,
    QUERIES = 100000,
    RUNS = 3
};

static tc_ring spiral(tc_arena *arena, int count) {
    return spiral_polygon(arena, count, 20);
}

static tc_ring comb(tc_arena *arena, int count) {
    return comb_polygon(arena, count / 2);
}

static double seconds_since(clock_t start) {
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

static double recognise(tc_arena *arena, tc_terrain_problem problem) {
    clock_t start = clock();
    tc_terrain_bases(arena, problem);
    return seconds_since(start);
}

static double split_on_common_base(tc_arena *arena, tc_terrain_problem problem) {
    clock_t start = clock();
    tc_common_base_splits(arena, problem);
    return seconds_since(start);
}

static double split_generally(tc_arena *arena, tc_terrain_problem problem) {
    clock_t start = clock();
    tc_general_splits(arena, problem, 48);
    return seconds_since(start);
}

/// The same number of lines at both sizes, so the ratio is that of one query.
static double shoot_lines(tc_arena *arena, tc_terrain_problem problem) {
    tc_ray_shooter shooter = tc_ray_shooter_create(arena, problem.ring, problem.neck);
    dice d = {1};
    clock_t start = clock();
    for (int i = 0; i < QUERIES; i++) {
        double angle = uniform(&d, 0, TC_TURN);
        tc_vec2 through = problem.ring.at[roll(&d, problem.ring.count)];
        tc_find_chord(&shooter, (tc_line){angle, v2_dot(through, v2_left_of(angle))},
                      &(tc_chord){0});
    }
    return seconds_since(start);
}

static double best_time(double (*job)(tc_arena *, tc_terrain_problem),
                        tc_ring (*shape)(tc_arena *, int), int count) {
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        tc_arena arena = {0};
        best = fmin(best, job(&arena, (tc_terrain_problem){shape(&arena, count), 50 * TC_DEGREE,
                                                           1e-9, 1e-9}));
        tc_arena_free(&arena);
    }
    return best;
}

void bench_terrain(void) {
    static const char *const NAMES[] = {"recognition", "common base", "general", "one chord query"};
    double (*const jobs[])(tc_arena *, tc_terrain_problem) = {recognise, split_on_common_base,
                                                              split_generally, shoot_lines};
    tc_ring (*const shapes[])(tc_arena *, int) = {ellipse_polygon, spiral, comb};
    printf("Time at %d corners over time at %d\n%-16s%9s%9s%9s\n", LARGE, SMALL, "", "ellipse",
           "spiral", "comb");
    for (int j = 0; j < TC_COUNT(jobs); j++) {
        printf("%-16s", NAMES[j]);
        for (int s = 0; s < TC_COUNT(shapes); s++)
            printf("%9.1f",
                   best_time(jobs[j], shapes[s], LARGE) / best_time(jobs[j], shapes[s], SMALL));
        printf("\n");
    }
}
