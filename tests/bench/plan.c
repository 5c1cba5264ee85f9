// `terracut plan` on parts of a million triangles: against programs that only load them, and
// against the same parts with fewer. TERRACUT_BENCH_RINGS gives the shafts another size.
#include "bench/bench.h"
#include "bench/large_parts.h"
#include "bench/process.h"

#include <expat.h>
#include <stdio.h>
#include <stdlib.h>
#include <zip.h>

enum {
    CORNERS = 1000,
    RUNS = 5
};

/// Runs are not repeated once they have taken this many seconds.
static const double ENOUGH = 8;

static double plain(double z, double angle) {
    (void)z, (void)angle;
    return 10;
}

static double stepped(double z, double angle) {
    (void)angle;
    return z > 50 && z < 150 ? 10 : 7;
}

static double curved(double z, double angle) {
    (void)angle;
    return 10 + 2 * sin(z / 10);
}

/// Its knobs overhang whichever way it is cut or turned.
static double knobbly(double z, double angle) {
    return 10 + 5 * sin(z / 3) * sin(7 * angle);
}

/// A part's file and its plan, in a folder of their own.
typedef struct {
    tc_arena arena;
    const char *command, *folder, *part, *plan;
    double size; ///< of the part's file
} bench;

typedef enum {
    BINARY,
    SHUFFLED,
    TEXT,
    ZIPPED
} form;

/// Frees `arena`, which holds the surface, since a child would start with its memory.
static bench set_up(tc_arena *arena, tc_surface surface, form f) {
    bench b = {.command = "plan"};
    b.folder = make_folder(&b.arena);
    b.part = path_in(&b.arena, b.folder, f == ZIPPED ? "part.3mf" : "part.stl");
    b.plan = path_in(&b.arena, b.folder, "plan.json");
    if (f == SHUFFLED)
        shuffle_facets(&surface);
    b.size = f == ZIPPED ? write_3mf(b.part, &surface) : write_stl(b.part, &surface, f == TEXT);
    tc_arena_free(arena);
    return b;
}

static void tear_down(bench *b) {
    remove_folder(b->folder);
    tc_arena_free(&b->arena);
}

/// Loads a file, and returns how long that took, or NAN.
typedef double loader(const char *path);

static double by_admesh(const char *path) {
    return run((const char *[]){"admesh", "--exact", path, NULL}, "/dev/null").seconds;
}

static void pass_over(void *data, const char *name, const char **attributes) {
    (void)data, (void)name, (void)attributes;
}

static double by_expat(const char *path) {
    const int CHUNK = 1 << 16;
    double start = wall_clock();
    zip_t *zip = zip_open(path, ZIP_RDONLY, NULL);
    zip_file_t *model = zip ? zip_fopen(zip, MODEL_PART, 0) : NULL;
    XML_Parser parser = XML_ParserCreate(NULL);
    XML_SetStartElementHandler(parser, pass_over);
    bool parsed = model != NULL;
    for (zip_int64_t size = 1; parsed && size > 0;) {
        size = zip_fread(model, XML_GetBuffer(parser, CHUNK), (zip_uint64_t)CHUNK);
        parsed = size >= 0 && XML_ParseBuffer(parser, (int)size, size == 0) == XML_STATUS_OK;
    }
    XML_ParserFree(parser);
    if (model)
        zip_fclose(model);
    if (zip)
        zip_discard(zip);
    return parsed ? wall_clock() - start : NAN;
}

/// The least time and the most memory. `rival`, if there is one, takes turns with the plan, so that
/// a busy spell slows both.
static cost time_plan(const bench *b, loader *rival, double *theirs) {
    cost ours = {NAN, 0};
    double start = wall_clock();
    for (int i = 0; i < RUNS && wall_clock() < start + ENOUGH * (rival ? 2 : 1); i++) {
        cost next = run((const char *[]){PROGRAM, b->command, b->part, NULL}, b->plan);
        ours = (cost){fmin(ours.seconds, next.seconds), fmax(ours.bytes, next.bytes)};
        if (rival)
            *theirs = fmin(*theirs, rival(b->part));
    }
    return ours;
}

static void print_memory(const bench *b, cost ours) {
    print_ratio("  peak memory over the file's size", ours.bytes / 1e6, b->size / 1e6, "MB",
                "at most 4");
}

static void compare(const char *name, profile *radius, form f, const char *target) {
    const char *size = getenv("TERRACUT_BENCH_RINGS");
    int rings = size ? tc_max(2, (int)strtol(size, NULL, 10)) : 500;
    tc_arena arena = {0};
    bench b = set_up(&arena, shaft_of(&arena, radius, CORNERS, rings), f);
    double theirs = NAN;
    cost ours = time_plan(&b, f == ZIPPED ? by_expat : by_admesh, &theirs);
    print_ratio(name, ours.seconds, theirs, "s", target);
    if (f == BINARY || f == SHUFFLED)
        print_memory(&b, ours);
    tear_down(&b);
}

void bench_binary(void) {
    compare("plain shaft, binary: plan over admesh", plain, BINARY, "at most 0.5");
    compare("stepped shaft, binary: plan over admesh", stepped, BINARY, "at most 0.5");
}

void bench_shuffled(void) {
    compare("stepped shaft, shuffled: plan over admesh", stepped, SHUFFLED, "");
}

void bench_text(void) {
    compare("stepped shaft, text: plan over admesh", stepped, TEXT, "at most 0.12");
}

void bench_curved(void) {
    compare("curved shaft, binary: plan over admesh", curved, BINARY, "at most 1");
}

static void measure_bodies(const char *command) {
    cost costs[2];
    for (int i = 0, count = 1000; i < 2; i++, count *= 10) {
        tc_arena arena = {0};
        bench b = set_up(&arena, separate_tetrahedra(&arena, count), ZIPPED);
        b.command = command;
        costs[i] = time_plan(&b, NULL, NULL);
        tear_down(&b);
    }
    char name[80];
    snprintf(name, sizeof name, "tetrahedra, 3MF, %s: 10,000 over 1,000", command);
    print_ratio(name, costs[1].seconds, costs[0].seconds, "s", "at most 15");
    print_ratio("  peak memory", costs[1].bytes / 1e6, costs[0].bytes / 1e6, "MB", "at most 10");
}

void bench_3mf(void) {
    measure_bodies("inspect");
    measure_bodies("plan");
    compare("stepped shaft, 3MF: plan over libzip and expat", stepped, ZIPPED, "at most 2");
    compare("curved shaft, 3MF: plan over libzip and expat", curved, ZIPPED, "at most 2");
}

/// Makes a part of about so many triangles.
typedef tc_surface maker(tc_arena *arena, int triangles);

static void measure_growth(const char *what, maker *make, int least) {
    const int MOST = 1000000;
    double before = NAN;
    for (int triangles = least; triangles <= MOST; triangles *= 10) {
        tc_arena arena = {0};
        bench b = set_up(&arena, make(&arena, triangles), BINARY);
        cost ours = time_plan(&b, NULL, NULL);
        char name[80];
        snprintf(name, sizeof name, "%s, %s: %d over a tenth", what,
                 read_outcome(b.plan).support_free ? "support-free" : "with support", triangles);
        if (triangles > least)
            print_ratio(name, ours.seconds, before, "s", "at most 15");
        if (triangles == MOST)
            print_memory(&b, ours);
        before = ours.seconds;
        tear_down(&b);
    }
}

static tc_surface knobbly_shaft(tc_arena *arena, int triangles) {
    int corners = (int)lround(sqrt(triangles / 4.0));
    return shaft_of(arena, knobbly, corners, 2 * corners);
}

static tc_surface plate(tc_arena *arena, int triangles) {
    return perforated_plate(arena, triangles / 4000);
}

void bench_support(void) {
    measure_growth("knobs", knobbly_shaft, 10000);
}

void bench_holes(void) {
    measure_growth("1,000 holes", plate, 100000);
}
