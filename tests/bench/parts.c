// `terracut plan` on a folder of parts, against release 0.3.0: the times, and whether a plan got
// worse. TERRACUT_BENCH_FOLDER names the folder. TERRACUT_BENCH_RELEASE names that release's
// program, which is otherwise built from its commit. If the folder has a parts.tsv, a line of that
// which starts with a file's name gives its units in the third column.
#include "bench/bench.h"
#include "bench/process.h"

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char BUILD_RELEASE[] =
    "mkdir -p \"$2\" && git -C \"$1\" archive 1ac86ee | tar x -C \"$2\" && "
    "cmake -S \"$2\" -B \"$2/build\" && "
    "cmake --build \"$2/build\" --target terracut --parallel $(nproc)";

/// A plan may need this many times the support of the release's.
static const double MORE_SUPPORT = 1.05;

static const char *find_release(void) {
    const char *named = getenv("TERRACUT_BENCH_RELEASE");
    if (named)
        return named;
    const char *words[] = {"sh", "-c", BUILD_RELEASE, "sh", SOURCES, RELEASE, NULL};
    return isnan(run(words, "/dev/null").seconds) ? NULL : RELEASE "/build/terracut";
}

typedef struct {
    double total, longest;
    const char *slowest;
} times;

/// Fills in `units`, unless the table beside `part` does not list it.
static void find_units(const char *part, char units[4]) {
    const char *name = strrchr(part, '/') + 1;
    char line[4096], file[256], listed[4];
    snprintf(line, sizeof line, "%.*sparts.tsv", (int)(name - part), part);
    FILE *table = fopen(line, "r");
    while (table && fgets(line, sizeof line, table))
        if (sscanf(line, "%255[^\t]\t%*[^\t]\t%3s", file, listed) == 2 && strcmp(file, name) == 0)
            memcpy(units, listed, sizeof listed);
    if (table)
        fclose(table);
}

/// A refusal takes time too.
static outcome plan(const char *program, const char *part, const char *output, times *t) {
    char units[4] = "mm";
    find_units(part, units);
    double start = wall_clock();
    run((const char *[]){program, "plan", part, "--units", units, NULL}, output);
    double seconds = wall_clock() - start;
    t->total += seconds;
    if (seconds > t->longest) {
        t->longest = seconds;
        t->slowest = strrchr(part, '/') + 1;
    }
    return read_outcome(output);
}

static const char *loss_from(outcome then, outcome now) {
    if (then.pieces == 0)
        return NULL;
    if (now.pieces == 0)
        return "has no plan";
    if (then.support_free && !now.support_free)
        return "is no longer support-free";
    if (now.support > MORE_SUPPORT * then.support)
        return "needs more support";
    return now.pieces <= then.pieces                ? NULL
           : now.support_free && !then.support_free ? "has more pieces, and no longer needs support"
                                                    : "has more pieces";
}

static void compare(const char *release, const glob_t *parts, const char *output) {
    times old = {.slowest = ""}, new = old;
    int worse = 0;
    for (size_t i = 0; i < parts->gl_pathc; i++) {
        const char *part = parts->gl_pathv[i];
        outcome then = plan(release, part, output, &old), now = plan(PROGRAM, part, output, &new);
        const char *loss = loss_from(then, now);
        if (loss)
            printf("  %s %s: %d and %.0f mm3 of support, from %d and %.0f\n",
                   strrchr(part, '/') + 1, loss, now.pieces, now.support, then.pieces,
                   then.support);
        worse += loss != NULL;
    }
    printf("%zu parts, of which %d lost a support-free plan, gained a piece or need more support\n",
           parts->gl_pathc, worse);
    print_ratio("all of them: release 0.3.0 over now", old.total, new.total, "s", "at least 2");
    print_ratio("the slowest: release 0.3.0 over now", old.longest, new.longest, "s", "at least 3");
    printf("  %s then, %s now\n", old.slowest, new.slowest);
}

void bench_parts(void) {
    tc_arena arena = {0};
    const char *folder = getenv("TERRACUT_BENCH_FOLDER"), *release = find_release();
    folder = folder ? folder : SOURCES "/models";
    glob_t parts = {0};
    if (!release) {
        fputs("Release 0.3.0 could not be built from this repository's history.\n", stderr);
    } else if (glob(path_in(&arena, folder, "*.[sS][tT][lL]"), 0, NULL, &parts) != 0) {
        fprintf(stderr, "%s holds no STL.\n", folder);
    } else {
        const char *scratch = make_folder(&arena);
        compare(release, &parts, path_in(&arena, scratch, "plan.json"));
        remove_folder(scratch);
    }
    globfree(&parts);
    tc_arena_free(&arena);
}
