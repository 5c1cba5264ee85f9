// An open-addressed hash table of points.
#include "mesh/weld.h"

#include <stdint.h>
#include <string.h>

enum {
    BATCH = 96 ///< corners whose slots are fetched from memory together
};

static uint64_t bits_of(double value) {
    uint64_t bits;
    value += 0.0; // -0 becomes 0
    memcpy(&bits, &value, sizeof bits);
    return bits ^ bits >> 29;
}

static size_t hash_point(tc_vec3 point) {
    uint64_t hash = bits_of(point.x) * 0x9E3779B97F4A7C15U +
                    bits_of(point.y) * 0xD6E8FEB86659FD93U + bits_of(point.z) * 0xC2B2AE3D27D4EB4FU;
    return (size_t)((hash ^ hash >> 32) * 0x9E3779B97F4A7C15U >> 32);
}

/// The slot that has `point`, or else the free one where it belongs.
static inline int *slot_of(const tc_welder *w, tc_vec3 point, size_t hash) {
    size_t slot = hash & w->mask;
    while (w->table[slot] && !v3_same(w->surface.points.at[w->table[slot] - 1], point))
        slot = (slot + 1) & w->mask;
    return &w->table[slot];
}

/// Makes room for `count` points, in a table that they leave half empty.
static void reserve_points(tc_welder *w, int count) {
    tc_points3 *points = &w->surface.points;
    if (count <= points->capacity)
        return;
    size_t size = 64;
    while (size < 2 * (size_t)count)
        size *= 2;
    tc_release(w->arena, w->table);
    w->table = TC_NEW(w->arena, int, size);
    w->mask = size - 1;
    points->capacity = (int)(size / 2);
    points->at = tc_move(w->arena, points->at, points->count, points->capacity, sizeof *points->at);
    for (int i = 0; points->at && i < points->count; i++)
        *slot_of(w, points->at[i], hash_point(points->at[i])) = i + 1;
}

static void reserve_corners(tc_welder *w, int count) {
    tc_ints *corners = &w->surface.corners;
    if (count <= corners->capacity)
        return;
    corners->capacity = tc_max(count, 2 * corners->count);
    corners->at =
        tc_move(w->arena, corners->at, corners->count, corners->capacity, sizeof *corners->at);
}

tc_welder tc_welder_create(tc_arena *arena, int facets) {
    tc_welder welder = {.arena = arena};
    reserve_points(&welder, facets / 2 + BATCH);
    reserve_corners(&welder, 3 * facets);
    return welder;
}

static void add_batch(tc_welder *w, const tc_vec3 *corners, int count) {
    tc_surface *surface = &w->surface;
    size_t hashes[BATCH];
    for (int i = 0; i < count; i++) {
        hashes[i] = hash_point(corners[i]);
        __builtin_prefetch(&w->table[hashes[i] & w->mask]);
    }
    for (int i = 0; i < count; i++)
        __builtin_prefetch(&surface->points.at[tc_max(0, w->table[hashes[i] & w->mask] - 1)]);
    for (int first = 0; first + 2 < count; first += 3) {
        const tc_vec3 *at = &corners[first];
        if (v3_same(at[0], at[1]) || v3_same(at[1], at[2]) || v3_same(at[2], at[0]))
            continue;
        for (int k = 0; k < 3; k++) {
            int *slot = slot_of(w, at[k], hashes[first + k]);
            if (!*slot) {
                surface->points.at[surface->points.count++] = at[k];
                *slot = surface->points.count;
            }
            surface->corners.at[surface->corners.count++] = *slot - 1;
        }
    }
}

void tc_welder_add(tc_welder *welder, tc_points3 corners) {
    welder->facets += corners.count / 3;
    for (int first = 0; first < corners.count && !tc_exhausted(welder->arena); first += BATCH) {
        int count = tc_min(BATCH, corners.count - first);
        reserve_points(welder, welder->surface.points.count + count);
        reserve_corners(welder, welder->surface.corners.count + count);
        if (!tc_exhausted(welder->arena))
            add_batch(welder, corners.at + first, count);
    }
}

tc_surface tc_welder_finish(tc_welder *welder) {
    tc_release(welder->arena, welder->table);
    welder->table = NULL;
    return tc_exhausted(welder->arena) ? (tc_surface){0} : welder->surface;
}

tc_surface tc_weld(tc_arena *arena, tc_points3 corners) {
    tc_welder welder = tc_welder_create(arena, corners.count / 3);
    tc_welder_add(&welder, corners);
    return tc_welder_finish(&welder);
}
