// Runs the sections that are named, or all of them.
#include "bench/bench.h"

#include "base/arena.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    void (*run)(void);
} SECTIONS[] = {{"parts", bench_parts},     {"binary", bench_binary}, {"text", bench_text},
                {"curved", bench_curved},   {"3mf", bench_3mf},       {"support", bench_support},
                {"holes", bench_holes},     {"inset", bench_inset},   {"shuffled", bench_shuffled},
                {"terrain", bench_terrain}, {"offset", bench_offset}, {"sight", bench_sight},
                {"batch", bench_batch}};

static bool run_section(const char *name) {
    for (int i = 0; i < TC_COUNT(SECTIONS); i++) {
        if (strcmp(name, SECTIONS[i].name) == 0) {
            SECTIONS[i].run();
            return true;
        }
    }
    fprintf(stderr, "There is no section \"%s\". The sections are:", name);
    for (int i = 0; i < TC_COUNT(SECTIONS); i++)
        fprintf(stderr, " %s", SECTIONS[i].name);
    fputc('\n', stderr);
    return false;
}

int main(int count, char **words) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (int i = 0; count == 1 && i < TC_COUNT(SECTIONS); i++)
        run_section(SECTIONS[i].name);
    for (int i = 1; i < count; i++)
        if (!run_section(words[i]))
            return 2;
    return 0;
}
