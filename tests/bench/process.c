#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for wait4

#include "bench/process.h"

#include "base/text.h"

#include <cJSON.h>
#include <fcntl.h>
#include <ftw.h>
#include <malloc.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

double wall_clock(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

cost run(const char *const *words, const char *output) {
    malloc_trim(0); // a child starts with the memory that this process holds
    double start = wall_clock();
    pid_t child = fork();
    if (child == 0) {
        dup2(open(output, O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        execvp(words[0], (char *const *)words);
        _exit(127);
    }
    int status = -1;
    struct rusage use = {0};
    if (child > 0)
        wait4(child, &status, 0, &use);
    return (cost){status == 0 ? wall_clock() - start : NAN, 1024.0 * (double)use.ru_maxrss};
}

const char *path_in(tc_arena *arena, const char *folder, const char *name) {
    tc_text path = {.arena = arena};
    tc_print(&path, "%s/%s", folder, name);
    return path.chars;
}

const char *make_folder(tc_arena *arena) {
    tc_text path = {.arena = arena};
    tc_print(&path, "/tmp/terracut-bench-XXXXXX");
    if (!mkdtemp(path.chars)) {
        perror(path.chars);
        exit(1);
    }
    return path.chars;
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place) {
    (void)status, (void)type, (void)place;
    return remove(path);
}

void remove_folder(const char *folder) {
    nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

outcome read_outcome(const char *path) {
    FILE *file = fopen(path, "r");
    char *text = NULL;
    size_t size = 0;
    cJSON *json = file && getdelim(&text, &size, 0, file) > 0 ? cJSON_Parse(text) : NULL;
    const cJSON *plan = cJSON_GetObjectItem(json, "plan"), *piece;
    outcome found = {.support_free = cJSON_IsTrue(cJSON_GetObjectItem(plan, "support_free"))};
    cJSON_ArrayForEach(piece, cJSON_GetObjectItem(plan, "pieces")) {
        found.pieces++;
        found.support += cJSON_GetNumberValue(cJSON_GetObjectItem(piece, "support_volume_mm3"));
    }
    cJSON_Delete(json);
    free(text);
    if (file)
        fclose(file);
    return found;
}

void print_ratio(const char *name, double first, double second, const char *unit,
                 const char *target) {
    printf("%-52s%7.2f  %-14s(%.3g %s, %.3g %s)\n", name, first / second, target, first, unit,
           second, unit);
}
