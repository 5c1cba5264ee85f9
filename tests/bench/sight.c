// How the time of visibility, nesting and simplification grows with each tenfold of corners,
// and how few corners simplification leaves.
#include "support/sight.h"
#include "bench/bench.h"
#include "outline/kernel.h"
#include "outline/nesting.h"
#include "outline/simplify.h"
#include "outline/visibility.h"

#include <stdio.h>
#include <time.h>

enum {
    FEWEST = 1000,
    SIZES = 4,
    RUNS = 3,
    BATCH = 200000 ///< corners in each run, at least
};

typedef struct {
    tc_ring ring, outer;
} problem;

static tc_ring gear(tc_arena *arena, int count) {
    return gear_polygon(arena, count, 50);
}

static tc_ring spiral(tc_arena *arena, int count) {
    return spiral_polygon(arena, count, 20);
}

static tc_ring comb(tc_arena *arena, int count) {
    return comb_polygon(arena, count / 2);
}

static void find_kernel(tc_arena *arena, const problem *p) {
    tc_ring_kernel(arena, p->ring);
}

static void find_visible_edges(tc_arena *arena, const problem *p) {
    tc_visible_edges(arena, p->ring);
}

static void nest(tc_arena *arena, const problem *p) {
    if (!tc_nested_ring(arena, p->ring, p->outer, &(tc_ring){0}, &(tc_vec2){0}))
        printf("(not nested) ");
}

static void simplify(tc_arena *arena, const problem *p) {
    tc_ring ring = p->ring;
    tc_simplify_region(arena, (tc_rings){.at = &ring, .count = 1}, 0.05);
}

static const struct {
    const char *name;
    void (*run)(tc_arena *, const problem *);
} JOBS[] = {{"kernel", find_kernel},
            {"visible edges", find_visible_edges},
            {"nest", nest},
            {"simplify", simplify}};

static const struct {
    const char *name;
    tc_ring (*make)(tc_arena *, int);
} SHAPES[] = {{"gear", gear}, {"spiral", spiral}, {"comb", comb}};

static double seconds_for(int job, const problem *p) {
    int calls = 1 + BATCH / (p->ring.count + 1);
    clock_t start = clock();
    for (int call = 0; call < calls; call++) {
        tc_arena arena = {0};
        JOBS[job].run(&arena, p);
        tc_arena_free(&arena);
    }
    return (double)(clock() - start) / CLOCKS_PER_SEC / calls;
}

/// The sizes take turns, so that a change in the machine's load falls on all of them.
static void print_row(int job, const char *shape, const problem *sizes) {
    double best[SIZES];
    for (int run = 0; run < RUNS; run++)
        for (int k = 0; k < SIZES; k++)
            best[k] = fmin(run > 0 ? best[k] : INFINITY, seconds_for(job, &sizes[k]));
    printf("%-15s%-8s", JOBS[job].name, shape);
    for (int k = 1; k < SIZES; k++)
        printf("%11.1f", best[k] / best[k - 1]);
    printf("%16.2f\n", best[SIZES - 1]);
}

static void print_corners(tc_arena *arena, const char *name, tc_ring ring, double tolerance) {
    tc_rings simplified = tc_simplify_region(arena, (tc_rings){.at = &ring, .count = 1}, tolerance);
    printf("%-26s%10g%10d%17d%17d\n", name, tolerance, simplified.at[0].count,
           corners_between_offsets(arena, ring, tolerance),
           tc_ring_simplify(arena, ring, tolerance).count);
}

static void compare_corners(void) {
    tc_arena arena = {0};
    dice d = {1};
    tc_ring teeth = gear(&arena, 10000), circle = regular_polygon(&arena, 10000, 50);
    printf("Corners left of 10,000\n%36s%10s%17s%17s\n", "tolerance", "simplify", "between offsets",
           "Douglas-Peucker");
    const double tolerances[] = {0.005, 0.02, 0.1, 0.5};
    for (int i = 0; i < TC_COUNT(tolerances); i++)
        print_corners(&arena, "gear", teeth, tolerances[i]);
    print_corners(&arena, "circle", circle, 0.1);
    print_corners(&arena, "circle with noise of 0.04", shaken_ring(&arena, &d, circle, 0.04), 0.1);
    print_corners(&arena, "circle with noise of 0.08", shaken_ring(&arena, &d, circle, 0.08), 0.1);
    tc_arena_free(&arena);
}

void bench_sight(void) {
    compare_corners();
    printf("Time over that at a tenth of the corners\n%23s%11s%11s%11s%16s\n", "", "10,000",
           "100,000", "1,000,000", "seconds there");
    for (int s = 0; s < TC_COUNT(SHAPES); s++) {
        tc_arena arena = {0};
        problem sizes[SIZES];
        for (int k = 0, count = FEWEST; k < SIZES; k++, count *= 10) {
            sizes[k].ring = SHAPES[s].make(&arena, count);
            sizes[k].outer = mitred_ring(&arena, sizes[k].ring, 0.05);
        }
        for (int job = 0; job < TC_COUNT(JOBS); job++)
            print_row(job, SHAPES[s].name, sizes);
        tc_arena_free(&arena);
    }
}
