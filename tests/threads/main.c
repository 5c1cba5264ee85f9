// Threads that share a mesh, a profile and a shape make the same bytes as one thread alone.
// This is a program of its own because Criterion does not run under ThreadSanitizer.
#include "support/shapes.h"
#include "terracut/kit.h"
#include "terracut/outline.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    THREADS = 4
};

typedef struct {
    tc_bytes stl;
    const tc_mesh *mesh;
    const tc_profile *profile;
    const tc_shape *gear;
    tc_arena arena;
    TC_LIST(char) made;
    bool failed;
} job;

static void record(job *j, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++)
        TC_PUSH(&j->arena, j->made, ((const char *)bytes)[i]);
}

static void record_text(job *j, char *text) {
    j->failed |= !text;
    record(j, text, text ? strlen(text) : 0);
    free(text);
}

static void record_kit(job *j, const tc_mesh *mesh, const tc_profile *profile) {
    tc_kit *kit = mesh && profile ? tc_kit_create(mesh, profile, NULL, 2, NULL) : NULL;
    j->failed |= !kit;
    for (int i = 0; kit && tc_kit_file_at(kit, i); i++)
        record(j, tc_kit_file_at(kit, i)->bytes, tc_kit_file_at(kit, i)->size);
    tc_kit_free(kit);
}

static void *work(void *context) {
    job *j = context;
    record_kit(j, j->mesh, j->profile);
    record_text(j, tc_inspect_json(j->mesh, NULL, NULL));
    tc_mesh *mesh = tc_mesh_parse(j->stl.at, j->stl.count, "own.stl", NULL, NULL);
    tc_profile *profile = tc_profile_load("resin", NULL);
    record_kit(j, mesh, profile);
    tc_profile_free(profile);
    tc_mesh_free(mesh);
    tc_shape *zone = tc_shape_offset(j->gear, 2, 3, NULL);
    record_text(j, zone ? tc_shape_json(zone, NULL) : NULL);
    tc_shape_free(zone);
    return NULL;
}

/// The last job runs after the others, so that they meet whatever is set up on first use.
static bool agree(tc_arena *arena, tc_points3 soup, const tc_profile *profile,
                  const tc_shape *gear) {
    tc_mesh *mesh = mesh_of(soup);
    tc_bytes stl = text_stl(arena, soup, "%.9g");
    job jobs[THREADS + 1], *alone = &jobs[THREADS];
    for (int t = 0; t <= THREADS; t++)
        jobs[t] = (job){stl, mesh, profile, .gear = gear};
    pthread_t threads[THREADS];
    for (int t = 0; t < THREADS; t++)
        if (pthread_create(&threads[t], NULL, work, &jobs[t]) != 0)
            abort();
    for (int t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);
    work(alone);
    bool same = true;
    for (job *j = jobs; j <= alone; j++) {
        same = same && !j->failed && j->made.count == alone->made.count &&
               memcmp(j->made.at, alone->made.at, (size_t)j->made.count) == 0;
        tc_arena_free(&j->arena);
    }
    tc_mesh_free(mesh);
    return same;
}

static tc_shape *make_gear(void) {
    static tc_shape_corner corners[3000];
    for (int i = 0; i < TC_COUNT(corners); i++) {
        double angle = TC_TURN * i / TC_COUNT(corners), radius = 50 + 2 * sin(50 * angle);
        corners[i] = (tc_shape_corner){radius * cos(angle), radius * sin(angle), 0};
    }
    return tc_shape_create(corners, (int[]){TC_COUNT(corners)}, 1, NULL, NULL);
}

int main(void) {
    tc_arena arena = {0};
    tc_profile *profile = tc_profile_load("fdm", NULL);
    tc_shape *gear = make_gear();
    tc_ring wide = regular_polygon(&arena, 14, 10), narrow = regular_polygon(&arena, 14, 6);
    // A shaft that is cut across, a tube that needs support, a bar with a facet missing, and a cone
    // with enough facets for threads to share in loading it.
    tc_ring fine = regular_polygon(&arena, 400, 10);
    tc_points3 parts[] = {{0}, tube(&arena, wide, narrow, 230), prism(&arena, wide, 60), {0}};
    loop rings[60];
    for (int i = 0; i < TC_COUNT(rings); i++)
        rings[i] = (loop){scaled(&arena, fine, 1 - i / 100.0), i};
    add_loft(&arena, &parts[3], rings, TC_COUNT(rings));
    add_loft(&arena, &parts[0], (loop[]){{narrow, 0}, {wide, 20}, {wide, 330}}, 3);
    parts[2].count -= 3;
    int passed = 0;
    for (int i = 0; i < TC_COUNT(parts); i++)
        passed += agree(&arena, parts[i], profile, gear);
    printf("Threads agree on %d of %d parts.\n", passed, TC_COUNT(parts));
    tc_shape_free(gear);
    tc_profile_free(profile);
    tc_arena_free(&arena);
    return passed == TC_COUNT(parts) ? 0 : 1;
}
