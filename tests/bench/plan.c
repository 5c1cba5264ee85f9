// `terracut plan` on large shafts, against the time that admesh takes to load and check them.
// TERRACUT_BENCH_RINGS sets their size.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for wait4

#include "bench/bench.h"
#include "mesh/triangle.h"
#include "support/random.h"

#include <fcntl.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CORNERS = 1000,
    RUNS = 5
};

/// The radius at `z` of a shaft that is 200 long.
typedef double profile(double z);

static double plain(double z) {
    (void)z;
    return 10;
}

static double stepped(double z) {
    return z > 50 && z < 150 ? 10 : 7;
}

static double curved(double z) {
    return 10 + 2 * sin(z / 10);
}

typedef struct {
    const char *name;
    profile *radius;
    bool is_text, shuffled;
} shaft;

/// A shuffled one follows the same in order.
static const shaft SHAFTS[] = {{"plain", plain, false, false},
                               {"stepped", stepped, false, false},
                               {"stepped, shuffled", stepped, false, true},
                               {"stepped, text", stepped, true, false},
                               {"curved", curved, false, false}};

/// Rings -1 and `rings` are the centres of the ends.
static tc_vec3 point_of(const shaft *s, int rings, int ring, int corner) {
    double z = 200.0 * tc_max(0, tc_min(ring, rings - 1)) / (rings - 1);
    if (ring < 0 || ring == rings)
        return (tc_vec3){0, 0, z};
    tc_vec2 at = v2_scale(v2_along(corner % CORNERS * TC_TURN / CORNERS), s->radius(z));
    return (tc_vec3){at.x, at.y, z};
}

/// Each corner of a ring has a facet that reaches the ring before, and one that reaches the next.
static tc_triangle facet_of(const shaft *s, int rings, int facet) {
    int ring = facet / (2 * CORNERS), i = facet % CORNERS, up = facet / CORNERS % 2;
    return (tc_triangle){{point_of(s, rings, ring, i + !up), point_of(s, rings, ring, i + up),
                          point_of(s, rings, ring + 2 * up - 1, i + up)}};
}

/// The binary form is written for a little-endian machine.
static void write_facet(FILE *file, tc_triangle t, bool is_text) {
    tc_vec3 rows[4] = {v3_unit(triangle_area(t)), t.at[0], t.at[1], t.at[2]};
    for (int k = 0; k < 4; k++) {
        if (is_text)
            fprintf(file,
                    k ? "      vertex %e %e %e\n" : "  facet normal %e %e %e\n    outer loop\n",
                    rows[k].x, rows[k].y, rows[k].z);
        else
            fwrite((float[]){(float)rows[k].x, (float)rows[k].y, (float)rows[k].z}, 4, 3, file);
    }
    if (is_text)
        fputs("    endloop\n  endfacet\n", file);
    else
        fwrite(&(uint16_t){0}, 2, 1, file);
}

/// Returns the size of the file, or NAN.
static double write_shaft(const char *path, const shaft *s, int rings) {
    FILE *file = fopen(path, "wb");
    if (!file)
        return NAN;
    tc_arena arena = {0};
    int count = 2 * CORNERS * rings, *order = tc_sets(&arena, count);
    if (s->is_text)
        fputs("solid shaft\n", file);
    else
        fwrite((uint32_t[21]){[20] = (uint32_t)count}, 4, 21, file);
    dice d = {1};
    for (int i = 0; order && i < count; i++) {
        int drawn = s->shuffled ? i + roll(&d, count - i) : i;
        write_facet(file, facet_of(s, rings, order[drawn]), s->is_text);
        order[drawn] = order[i];
    }
    fputs(s->is_text ? "endsolid shaft\n" : "", file);
    tc_arena_free(&arena);
    double size = (double)ftell(file);
    return fclose(file) == 0 ? size : NAN;
}

typedef struct {
    double seconds; ///< of processor time, the kernel's included; NAN if the run failed
    double bytes;   ///< of peak memory
} cost;

static cost run(const char *program, const char *word, const char *path) {
    malloc_trim(0); // a child starts with the memory that this process holds
    pid_t child = fork();
    if (child == 0) {
        dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
        execlp(program, program, word, path, (char *)NULL);
        _exit(127);
    }
    int status = -1;
    struct rusage use = {0};
    if (child > 0)
        wait4(child, &status, 0, &use);
    double seconds = (double)(use.ru_utime.tv_sec + use.ru_stime.tv_sec) +
                     1e-6 * (double)(use.ru_utime.tv_usec + use.ru_stime.tv_usec);
    return (cost){status == 0 ? seconds : NAN, 1024.0 * (double)use.ru_maxrss};
}

/// The programs take turns, so that a busy spell slows both. Returns the time of the plan.
static double compare(const char *path, const shaft *s, int rings) {
    double size = write_shaft(path, s, rings), theirs = NAN;
    cost ours = {NAN, 0};
    for (int i = 0; i < RUNS; i++) {
        cost next = run(PROGRAM, "plan", path);
        ours = (cost){fmin(ours.seconds, next.seconds), fmax(ours.bytes, next.bytes)};
        if (i < 2 || theirs < 1.5 || s->is_text)
            theirs = fmin(theirs, run("admesh", "--exact", path).seconds);
    }
    printf("%-19s%6.2f  (%.3f s, %.3f s)%8.2f  (%.0f MB, %.0f MB)\n", s->name,
           ours.seconds / theirs, ours.seconds, theirs, ours.bytes / size, ours.bytes / 1e6,
           size / 1e6);
    return ours.seconds;
}

void bench_plan(void) {
    const char *size = getenv("TERRACUT_BENCH_RINGS");
    int rings = size ? tc_max(2, (int)strtol(size, NULL, 10)) : 500;
    char path[] = "/tmp/terracut-bench-XXXXXX";
    int descriptor = mkstemp(path);
    if (descriptor < 0) {
        perror(path);
        return;
    }
    close(descriptor);
    printf("Shafts of %d triangles: time of plan over that of admesh --exact, and peak memory over "
           "the file's size\n",
           2 * CORNERS * rings);
    double seconds = NAN;
    for (const shaft *s = SHAFTS; s < SHAFTS + TC_COUNT(SHAFTS); s++) {
        double before = seconds;
        seconds = compare(path, s, rings);
        if (s->shuffled)
            printf("%-19s%6.2f\n", "  over in order", seconds / before);
    }
    remove(path);
}
