// `terracut batch` on generated catalogues: what a second job gains, and how memory grows.
// TERRACUT_BENCH_PARTS sets the size of the larger catalogue.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for wait4

#include "bench/bench.h"
#include "bench/process.h"
#include "support/shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/// A round, toothed or blocky bar of random proportions.
static tc_points3 random_part(tc_arena *arena, dice *d) {
    int family = roll(d, 3);
    tc_ring section = family == 0   ? regular_polygon(arena, 6 + roll(d, 90), uniform(d, 4, 15))
                      : family == 1 ? scaled(arena, comb_polygon(arena, 2 + roll(d, 4)), 2)
                                    : scaled(arena, random_polygon(arena, d, 10), 4);
    return prism(arena, section, uniform(d, 80, 200));
}

static bool write_part(const char *folder, int number, dice *d) {
    tc_arena arena = {0};
    tc_text path = {.arena = &arena};
    tc_print(&path, "%s/part-%06d.stl", folder, number);
    tc_bytes bytes = binary_stl(&arena, random_part(&arena, d));
    FILE *file = fopen(path.chars, "wb");
    bool written = file && fwrite(bytes.at, 1, bytes.count, file) == bytes.count;
    tc_arena_free(&arena);
    return file && fclose(file) == 0 && written;
}

/// The smaller catalogue is a folder inside the larger.
static bool write_catalogues(const char *large, const char *small, int count) {
    dice d = {1};
    bool written = mkdir(small, 0700) == 0;
    for (int i = 0; written && i < count; i++)
        written = write_part(i % 10 == 0 ? small : large, i, &d);
    return written;
}

/// The peak resident memory of a process since it last ran exec, in KiB, or 0 if it has ended.
static double peak_of(pid_t process) {
    char text[128];
    snprintf(text, sizeof text, "/proc/%d/status", (int)process);
    FILE *file = fopen(text, "r");
    double peak = 0;
    while (file && fgets(text, sizeof text, file))
        if (strncmp(text, "VmHWM:", 6) == 0)
            peak = strtod(text + 6, NULL);
    if (file)
        fclose(file);
    return peak;
}

typedef struct {
    double seconds;  ///< by the clock; NAN if the run failed
    double main_kib; ///< the peak of the main process
    double most_kib; ///< the peak of the largest process, workers included
} batch_cost;

/// A process inherits the peak memory of the one that forks it, so a small shell starts the run and
/// leaves it to this process to adopt.
static pid_t start_batch(const char *folder, int jobs, const char *results) {
    char line[1024];
    snprintf(line, sizeof line, "'%s' batch %s --jobs %d -o %s >/dev/null 2>&1 & echo $!", PROGRAM,
             folder, jobs, results);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    FILE *shell = popen(line, "r");
    bool told = shell && fgets(line, sizeof line, shell);
    return shell && pclose(shell) == 0 && told ? (pid_t)strtol(line, NULL, 10) : -1;
}

static batch_cost run_batch(const char *folder, int jobs, const char *results) {
    double start = wall_clock();
    pid_t child = start_batch(folder, jobs, results);
    int status = -1;
    struct rusage usage = {0};
    double peak = 0;
    while (child > 0 && wait4(child, &status, WNOHANG, &usage) == 0) {
        double seen = peak_of(child);
        peak = seen > 0 ? seen : peak;
        nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL);
    }
    return (batch_cost){status == 0 ? wall_clock() - start : NAN, peak, (double)usage.ru_maxrss};
}

static void measure(const char *large, const char *small, const char *results, int count) {
    batch_cost few = run_batch(small, 2, results), two = run_batch(large, 2, results),
               one = run_batch(large, 1, results);
    if (isnan(few.seconds + two.seconds + one.seconds)) {
        fputs("A run of terracut batch failed.\n", stderr);
        return;
    }
    printf("Batch of %d parts\n", count);
    printf("%-44s%6.2f  (%.1f s, %.1f s)\n", "time of one job over that of two",
           one.seconds / two.seconds, one.seconds, two.seconds);
    printf("%-44s%6.2f  (%.0f KiB, %.0f KiB)\n", "peak memory over a tenth's: main process",
           two.main_kib / few.main_kib, two.main_kib, few.main_kib);
    printf("%-44s%6.2f  (%.0f KiB, %.0f KiB)\n", "peak memory over a tenth's: largest process",
           two.most_kib / few.most_kib, two.most_kib, few.most_kib);
}

void bench_batch(void) {
    const char *size = getenv("TERRACUT_BENCH_PARTS");
    int count = size ? (int)strtol(size, NULL, 10) : 10000;
    tc_arena arena = {0};
    const char *large = make_folder(&arena), *small = path_in(&arena, large, "tenth");
    const char *results = path_in(&arena, large, "results.jsonl");
    if (write_catalogues(large, small, count))
        measure(large, small, results, count);
    else
        perror(large);
    remove_folder(large);
    tc_arena_free(&arena);
}
