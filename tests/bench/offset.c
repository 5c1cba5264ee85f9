// Offsets beside GEOS's buffer, and how offsets and Minkowski sums grow.
#include "outline/offset.h"
#include "bench/bench.h"
#include "bench/process.h"
#include "outline/minkowski.h"
#include "support/random.h"

#include <geos_c.h>
#include <limits.h>
#include <malloc.h>
#include <stdio.h>
#include <time.h>

static const double ARC_TOLERANCE = 0.001;

typedef struct {
    tc_ring ring;
    double delta; ///< 0 for the sum with `tool`
    tc_ring tool;
    int threads; ///< on one, the time is the processor's; otherwise it is the wall's
    const GEOSGeometry *polygon;
    bool cold; ///< whether each run must get its memory from the system anew
} problem;

/// Returns the number of corners that it made.
typedef int method(problem p);

static int by_geos(problem p) {
    double step = 2 * acos(1 - ARC_TOLERANCE / fabs(p.delta));
    GEOSGeometry *buffer = GEOSBuffer(p.polygon, p.delta, (int)ceil(TC_QUARTER_TURN / step));
    int corners = GEOSGetNumCoordinates(buffer);
    GEOSGeom_destroy(buffer);
    return corners;
}

/// Beside GEOS the arcs are flattened, so that both give the same kind of result.
static int by_terracut(problem p) {
    tc_arena arena = {0};
    tc_rings region = {.at = &p.ring, .count = 1};
    int corners = 0;
    if (p.delta == 0) {
        tc_rings sum = tc_minkowski(&arena, region, p.tool);
        for (int r = 0; r < sum.count; r++)
            corners += sum.at[r].count;
    } else {
        tc_contours zone = tc_offset(&arena, region, p.delta, p.threads);
        for (int r = 0; r < zone.count; r++)
            corners +=
                p.polygon ? tc_flatten(&arena, zone.at[r], ARC_TOLERANCE).count : zone.at[r].count;
    }
    tc_arena_free(&arena);
    return corners;
}

static double milliseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

typedef struct {
    double time;
    int corners;
} result;

/// The best of the runs that fit into 0.3 s, and of at least two unless they are very slow.
static result measure(method *run, problem p) {
    clockid_t clock = p.threads == 1 ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC;
    result best = {INFINITY, 0};
    double spent = 0;
    for (int runs = 0; spent < (runs < 2 ? 2000 : 300); runs++) {
        if (p.cold)
            malloc_trim(0);
        double start = milliseconds(clock);
        best.corners = run(p);
        double time = milliseconds(clock) - start;
        best.time = fmin(best.time, time);
        spent += time;
    }
    return best;
}

/// r = 50 + 2 tanh(3 sin 50t).
static tc_ring gear(tc_arena *arena, int count) {
    tc_ring ring = gear_polygon(arena, count, 50);
    for (int i = 0; i < ring.count; i++)
        ring.at[i] = v2_scale(ring.at[i], 1 + 2 / v2_length(ring.at[i]));
    return ring;
}

static GEOSGeometry *geos_polygon(tc_ring ring) {
    GEOSCoordSequence *points = GEOSCoordSeq_create((unsigned)ring.count + 1, 2);
    for (int i = 0; i <= ring.count; i++) {
        tc_vec2 corner = ring.at[i < ring.count ? i : 0];
        GEOSCoordSeq_setXY(points, (unsigned)i, corner.x, corner.y);
    }
    return GEOSGeom_createPolygon(GEOSGeom_createLinearRing(points), NULL, 0);
}

static void compare_with_geos(void) {
    static const double DELTAS[] = {0.1, 5, -5};
    initGEOS(NULL, NULL);
    printf("The gear's offset, over the time of GEOS %s\n%8s%7s%10s%10s%12s%13s%11s\n",
           GEOSversion(), "corners", "offset", "GEOS ms", "ms", "one thread", "all threads",
           "one, cold");
    for (int count = 1000; count <= 100000; count *= 10) {
        tc_arena arena = {0};
        tc_ring ring = gear(&arena, count);
        GEOSGeometry *polygon = geos_polygon(ring);
        for (int k = 0; k < TC_COUNT(DELTAS); k++) {
            problem p = {ring, DELTAS[k], .threads = 1, .polygon = polygon};
            double geos = measure(by_geos, p).time, alone = measure(by_terracut, p).time;
            problem shared = p, cold = p;
            shared.threads = 0;
            cold.cold = true;
            printf("%8d%7g%10.2f%10.2f%12.2f%13.2f%11.2f\n", count, p.delta, geos, alone,
                   alone / geos, measure(by_terracut, shared).time / geos,
                   measure(by_terracut, cold).time / measure(by_geos, cold).time);
        }
        GEOSGeom_destroy(polygon);
        tc_arena_free(&arena);
    }
    finishGEOS();
}

/// It gets longer and finer at once. Its band and its gap are 5 wide.
static tc_ring spiral(tc_arena *arena, int count) {
    return spiral_polygon(arena, count, sqrt(count) / 10);
}

static tc_ring comb(tc_arena *arena, int count) {
    return comb_polygon(arena, count / 2);
}

/// It stays 100 wide, with upright teeth, so each tooth's zone reaches ever more of the others.
static tc_ring fine_comb(tc_arena *arena, int count) {
    tc_ring ring = comb(arena, count);
    for (int i = 0; i < ring.count; i++)
        ring.at[i].x = (ring.at[i].x - (ring.at[i].y > 0 ? 35 : 0)) * 20 / count;
    return ring;
}

static void print_growth(const char *name, tc_ring (*shape)(tc_arena *, int), double delta,
                         double tool_radius) {
    printf("%-11s%-7s%3g", name, delta != 0 ? "offset" : "12-gon", delta + tool_radius);
    result last = {0};
    for (int count = 1000; count <= 1000000; count *= 10) {
        tc_arena arena = {0};
        tc_ring tool = regular_polygon(&arena, 12, tool_radius);
        result next =
            measure(by_terracut, (problem){shape(&arena, count), delta, tool, .threads = 1});
        if (last.time > 0)
            printf("%7.1f (%4.1f)", next.time / last.time,
                   (double)next.corners / tc_max(1, last.corners));
        last = next;
        tc_arena_free(&arena);
    }
    printf("%10.0f\n", last.time);
}

/// Freed memory is kept, or else only the large runs would pay for page faults.
static void keep_memory(void) {
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);
}

void bench_inset(void) {
    keep_memory();
    double before = NAN;
    for (int count = 2000; count <= 200000; count *= 10) {
        tc_arena arena = {0};
        problem p = {regular_polygon(&arena, count, 50), .delta = -49.9999};
        double time = measure(by_terracut, p).time;
        char name[80];
        snprintf(name, sizeof name, "inset almost to the centre: %d over a tenth", count);
        if (!isnan(before))
            print_ratio(name, time, before, "ms", "at most 15");
        before = time;
        tc_arena_free(&arena);
    }
}

void bench_offset(void) {
    keep_memory();
    compare_with_geos();
    printf("\nTime on one thread (and corners made) over that for a tenth of the corners\n"
           "%21s%14s%14s%14s%10s\n",
           "", "10,000", "100,000", "1,000,000", "last, ms");
    static const struct {
        const char *name;
        tc_ring (*make)(tc_arena *, int);
        double deltas[3];
    } SHAPES[] = {{"gear", gear, {0.1, 5, -5}},
                  {"spiral", spiral, {1, 5, -1}},
                  {"comb", comb, {1, 5, -1}},
                  {"fine comb", fine_comb, {0.1, 5, -1}}};
    for (int s = 0; s < TC_COUNT(SHAPES); s++) {
        for (int k = 0; k < 3; k++)
            print_growth(SHAPES[s].name, SHAPES[s].make, SHAPES[s].deltas[k], 0);
        for (int k = 0; k < 2; k++)
            print_growth(SHAPES[s].name, SHAPES[s].make, 0, SHAPES[s].deltas[k]);
    }
}
