// How the time of each split grows with the corners, and what it gains over trying every line.
// TERRACUT_BENCH_CORNERS sets the largest size, and TERRACUT_BENCH_FAMILY picks families by name.
#include "bench/bench.h"
#include "geometry/chord.h"
#include "support/brute.h"
#include "support/families.h"
#include "support/shapes.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    FEWEST = 1000,
    STRETCHES = 48, ///< as in a plan
    QUERIES = 100000
};

static tc_ring gear(tc_arena *arena, int count) {
    return gear_polygon(arena, count, 50);
}

static tc_ring knurl(tc_arena *arena, int count) {
    return knurl_polygon(arena, count, false);
}

static tc_ring fading_knurl(tc_arena *arena, int count) {
    return knurl_polygon(arena, count, true);
}

static tc_ring tapered_comb(tc_arena *arena, int count) {
    return double_comb_polygon(arena, count, -0.2);
}

static tc_ring dovetailed_comb(tc_arena *arena, int count) {
    return double_comb_polygon(arena, count, 1.5);
}

static tc_ring spiral(tc_arena *arena, int count) {
    return spiral_polygon(arena, count, 20);
}

static tc_ring gentle_rail(tc_arena *arena, int count) {
    return hook_rail_polygon(arena, count, 0.05);
}

static tc_ring wavy_rail(tc_arena *arena, int count) {
    return hook_rail_polygon(arena, count, 0.8);
}

static tc_ring rough_rail(tc_arena *arena, int count) {
    return hook_rail_polygon(arena, count, 1.5);
}

static tc_ring open_rail(tc_arena *arena, int count) {
    return deep_rail_polygon(arena, count, 0.1);
}

static tc_ring blocked_rail(tc_arena *arena, int count) {
    return deep_rail_polygon(arena, count, 0.85);
}

static tc_ring open_snail(tc_arena *arena, int count) {
    return snail_polygon(arena, count, 0.75);
}

static tc_ring snail(tc_arena *arena, int count) {
    return snail_polygon(arena, count, 1);
}

typedef struct {
    const char *name;
    tc_ring (*build)(tc_arena *arena, int count);
} family;

static const family FAMILIES[] = {
    {"ellipse", ellipse_polygon},     {"gear, 50 teeth", gear},
    {"gear, fine teeth", knurl},      {"gear, fading teeth", fading_knurl},
    {"comb, tapered", tapered_comb},  {"comb, dovetailed", dovetailed_comb},
    {"spiral, 3/4 turn", open_snail}, {"spiral, one turn", snail},
    {"spiral, 20 turns", spiral},     {"rail, gentle waves", gentle_rail},
    {"rail, steep waves", wavy_rail}, {"rail, undercut", rough_rail},
    {"deep rail, open", open_rail},   {"deep rail, blocked", blocked_rail}};

/// Returns whether it finds a split.
typedef bool job(tc_arena *arena, tc_terrain_problem problem);

static bool split_on_common_base(tc_arena *arena, tc_terrain_problem problem) {
    return tc_common_base_splits(arena, problem).count > 0;
}

static bool split_generally(tc_arena *arena, tc_terrain_problem problem) {
    return tc_general_splits(arena, problem, STRETCHES).count > 0;
}

static bool split_both_ways(tc_arena *arena, tc_terrain_problem problem) {
    bool common = split_on_common_base(arena, problem);
    return split_generally(arena, problem) || common;
}

static bool try_every_line(tc_arena *arena, tc_terrain_problem problem) {
    (void)arena;
    return brute_splits_through_corners(problem.ring, problem.allowance);
}

static tc_terrain_problem problem_of(tc_ring ring, double degrees) {
    return (tc_terrain_problem){ring, degrees * TC_DEGREE, .tolerance = 1e-11, .neck = 1e-9};
}

static double seconds_since(clock_t start) {
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

/// The least processor time of three rounds, in each of which a quick job is repeated for 20 ms.
/// The first may pay for memory that the machine has not used before, so only a slow job has just
/// one.
static double time_of(job *run, tc_terrain_problem problem, bool *found) {
    double best = INFINITY;
    clock_t begun = clock();
    for (int round = 0; round < 3 && seconds_since(begun) < (round < 2 ? 5 : 2); round++) {
        clock_t start = clock();
        int runs = 0;
        for (; runs == 0 || seconds_since(start) < 0.02; runs++) {
            tc_arena arena = {0};
            *found = run(&arena, problem);
            tc_arena_free(&arena);
        }
        best = fmin(best, seconds_since(start) / runs);
    }
    return best;
}

/// Prints a row, and returns its largest ratio.
static double print_growth(const family *f, int most) {
    tc_arena arena = {0};
    TC_LIST(tc_ring) rings = {0};
    for (int count = FEWEST; count <= most; count *= 10)
        TC_PUSH(&arena, rings, f->build(&arena, count));
    double worst = 0;
    printf("%-21s", f->name);
    for (int column = 0; column < 4; column++) {
        double seconds = 0;
        bool found = false;
        for (int i = 0; i < rings.count; i++) {
            double before = seconds;
            seconds = time_of(column < 2 ? split_on_common_base : split_generally,
                              problem_of(rings.at[i], column % 2 * 45), &found);
            if (i > 0) {
                printf("%5.1f", seconds / before);
                worst = fmax(worst, seconds / before);
            }
        }
        printf("%c%7.3f s |", found ? '*' : ' ', seconds);
        fflush(stdout);
    }
    printf("\n");
    tc_arena_free(&arena);
    return worst;
}

static void print_gain(const family *f, int count) {
    tc_arena arena = {0};
    tc_terrain_problem problem = problem_of(f->build(&arena, count), 45);
    bool found[2] = {false, false};
    double slow = time_of(try_every_line, problem, &found[0]),
           quick = time_of(split_both_ways, problem, &found[1]);
    printf("%-21s%9.0f  (%.2f s, %.3f ms)%s\n", f->name, slow / quick, slow, 1000 * quick,
           found[0] == found[1] ? "" : "  THE ANSWERS DIFFER");
    tc_arena_free(&arena);
}

static void print_worst(int count) {
    double seconds[2];
    for (int k = 0; k < 2; k++) {
        tc_arena arena = {0};
        tc_terrain_problem problem = problem_of((tc_ring){0}, 45);
        problem.ring = pinched_rail_polygon(&arena, k ? count : count / 10, &problem.neck);
        seconds[k] = time_of(split_generally, problem, &(bool){false});
        tc_arena_free(&arena);
    }
    printf("\nThe worst input for the general split: time at %d corners over that at %d\n"
           "%-21s%5.1f  (%.2f s, %.2f s)\n",
           count, count / 10, "deep rail, pinched", seconds[1] / seconds[0], seconds[1],
           seconds[0]);
}

static double time_queries(const family *f, int count) {
    tc_arena arena = {0};
    tc_ring ring = f->build(&arena, count);
    tc_ray_shooter shooter = tc_ray_shooter_create(&arena, ring, 1e-9);
    dice d = {1};
    clock_t start = clock();
    for (int i = 0; i < QUERIES; i++) {
        double angle = uniform(&d, 0, TC_TURN);
        tc_line line = {angle, v2_dot(ring.at[roll(&d, ring.count)], v2_left_of(angle))};
        tc_find_chord(&shooter, line, &(tc_chord){0});
    }
    double seconds = seconds_since(start);
    tc_arena_free(&arena);
    return seconds;
}

static bool is_among(const family *f, const char *names) {
    return strstr(names, f->name) != NULL;
}

void bench_terrain(void) {
    const char *size = getenv("TERRACUT_BENCH_CORNERS"), *only = getenv("TERRACUT_BENCH_FAMILY");
    const family *end = FAMILIES + TC_COUNT(FAMILIES);
    int most = size ? (int)strtol(size, NULL, 10) : 1000000;
    printf("Time over that of a tenth of the corners, from %d to %d, and the last time. * has a "
           "split.\nColumns: common base at 0 and 45 degrees, then general at 0 and 45 degrees\n",
           FEWEST, most);
    // The heap keeps its pages. Otherwise some sizes pay for them on each run, and others do not.
    mallopt(M_MMAP_THRESHOLD, 4 << 20);
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    double worst = 0;
    for (const family *f = FAMILIES; f < end; f++)
        if (!only || strstr(f->name, only))
            worst = fmax(worst, print_growth(f, most));
    printf("%-21s%5.1f\n", "largest ratio", worst);
    if (only)
        return;
    print_worst(most / 5);
    printf("\nTime of trying every line through two corners over that of both splits, at 400 "
           "corners and 45 degrees\n");
    for (const family *f = FAMILIES; f < end; f++)
        if (is_among(f, "gear, 50 teeth; spiral, 20 turns; rail, undercut; deep rail, blocked"))
            print_gain(f, 400);
    printf("\nTime of one chord query at 100000 corners over that at 10000\n");
    for (const family *f = FAMILIES; f < end; f++)
        if (is_among(f, "ellipse; comb, dovetailed; spiral, 20 turns"))
            printf("%-21s%5.1f\n", f->name, time_queries(f, 100000) / time_queries(f, 10000));
}
