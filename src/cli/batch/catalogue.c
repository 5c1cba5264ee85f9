#include "cli/batch/catalogue.h"

#include "cli/batch/scratch.h"

#include <stdlib.h>
#include <string.h>

// A run is a scratch file of entries in path order, with no path twice.

static void put(FILE *run, const char *path, const facts *known) {
    size_t size = strlen(path) + 1;
    fwrite(known, sizeof *known, 1, run);
    fwrite(&size, sizeof size, 1, run);
    fwrite(path, size, 1, run);
}

static bool get(FILE *run, entry *e) {
    size_t size;
    return fread(&e->facts, sizeof e->facts, 1, run) && fread(&size, sizeof size, 1, run) &&
           size <= sizeof e->path && fread(e->path, size, 1, run);
}

/// Makes a run that was being written ready to read. Closes it and returns NULL unless it is sound.
static FILE *turn_round(FILE *run, bool sound) {
    if (!run || (sound && !ferror(run) && fseek(run, 0, SEEK_SET) == 0))
        return run;
    fclose(run);
    return NULL;
}

static void absorb(facts *newer, const facts *older) {
    newer->listed |= older->listed;
    if (newer->cause == 0)
        newer->cause = older->cause;
    if (newer->earlier.length == 0)
        newer->earlier = older->earlier;
}

/// Takes both runs. Returns NULL if `newer` is NULL or a file fails.
static FILE *merge(FILE *older, FILE *newer) {
    FILE *run = newer ? open_scratch() : NULL;
    entry a, b;
    bool has_a = run && get(older, &a), has_b = run && get(newer, &b);
    while (has_a || has_b) {
        int order = !has_b ? -1 : !has_a ? 1 : strcmp(a.path, b.path);
        if (order == 0)
            absorb(&b.facts, &a.facts);
        const entry *first = order < 0 ? &a : &b;
        put(run, first->path, &first->facts);
        has_a = order <= 0 ? get(older, &a) : has_a;
        has_b = order >= 0 ? get(newer, &b) : has_b;
    }
    run = turn_round(run, run && !ferror(older) && !ferror(newer));
    fclose(older);
    if (newer)
        fclose(newer);
    return run;
}

static int compare_loose(const void *first, const void *second) {
    const struct loose_entry *a = first, *b = second;
    int order = strcmp(a->path, b->path);
    return order != 0 ? order : a->order - b->order;
}

static FILE *gather_loose(catalogue *c) {
    qsort(c->loose, (size_t)c->loose_count, sizeof *c->loose, compare_loose);
    FILE *run = open_scratch();
    for (struct loose_entry *e = c->loose, *end = e + c->loose_count; e < end; e++) {
        if (e + 1 < end && strcmp(e->path, e[1].path) == 0)
            absorb(&e[1].facts, &e->facts);
        else if (run)
            put(run, e->path, &e->facts);
        free(e->path);
    }
    c->loose_count = 0;
    return turn_round(run, true);
}

bool add_entry(catalogue *c, const char *path, facts known) {
    char *copy = strdup(path);
    if (!copy) {
        complain("out of memory");
        return false;
    }
    c->loose[c->loose_count] = (struct loose_entry){known, copy, c->loose_count};
    if (++c->loose_count < MOST_LOOSE)
        return true;
    FILE *carry = gather_loose(c), **slot = c->runs;
    for (; *slot; *slot++ = NULL)
        carry = merge(*slot, carry);
    *slot = carry;
    return carry || scratch_failed();
}

bool sort_catalogue(catalogue *c) {
    c->sorted = gather_loose(c);
    for (FILE **slot = c->runs; slot < c->runs + MOST_RUNS; *slot++ = NULL)
        if (*slot)
            c->sorted = merge(*slot, c->sorted);
    for (entry e; c->sorted && get(c->sorted, &e);)
        ++*(e.facts.listed ? &c->parts : &c->strays);
    c->sorted = turn_round(c->sorted, true);
    return c->sorted || scratch_failed();
}

bool next_part(catalogue *c, entry *part) {
    while (get(c->sorted, part))
        if (part->facts.listed)
            return true;
    return scratch_failed();
}

void free_catalogue(catalogue *c) {
    for (int i = 0; i < c->loose_count; i++)
        free(c->loose[i].path);
    for (int i = 0; i < MOST_RUNS; i++)
        if (c->runs[i])
            fclose(c->runs[i]);
    if (c->sorted)
        fclose(c->sorted);
}
