// An open-addressed hash table of points.
#include "mesh/weld.h"

#include <string.h>

enum {
    BATCH = 96 ///< points whose slots are fetched from memory together
};

/// The sign is left out of zero alone, so equal numbers have equal bits.
static inline uint64_t bits_of(double value) {
    uint64_t bits;
    value += 0.0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline uint64_t stir(uint64_t hash, double value) {
    hash ^= bits_of(value);
    return (hash ^ hash >> 32) * 0x9E3779B97F4A7C15U;
}

/// Copies of one point that were set apart get different hashes, so that they do not pile up.
static inline uint32_t hash_point(const tc_welder *w, tc_vec3 point) {
    return (uint32_t)(stir(stir(stir((uint64_t)w->first, point.x), point.y), point.z) >> 32);
}

/// The first slot from `slot` on that is free, or whose point may be one with this hash.
static inline uint32_t probe(const tc_welder *w, uint32_t slot, uint32_t hash) {
    while (w->table[slot & w->mask] && (w->table[slot & w->mask] ^ hash) > w->mask)
        slot++;
    return slot & w->mask;
}

/// The index of `point`, which is added if it is new. There is room for it.
static inline int index_of(tc_welder *w, const tc_vec3 *point, uint32_t hash) {
    tc_points3 *points = &w->surface.points;
    uint32_t slot = probe(w, hash, hash);
    for (; w->table[slot]; slot = probe(w, slot + 1, hash)) {
        int known = (int)(w->table[slot] & w->mask) - 1;
        if (known >= w->first && v3_same(points->at[known], *point))
            return known;
    }
    points->at[points->count++] = *point;
    w->table[slot] = (hash & ~w->mask) | (uint32_t)points->count;
    return points->count - 1;
}

/// Makes room for `count` points, in a table that they leave half empty.
static void reserve_points(tc_welder *w, int count) {
    tc_points3 *points = &w->surface.points;
    if (count <= points->capacity)
        return;
    uint32_t size = 64;
    while (size < 2 * (uint32_t)count)
        size *= 2;
    tc_release(w->arena, w->table);
    w->table = TC_NEW(w->arena, uint32_t, size);
    w->mask = size - 1;
    points->capacity = (int)(size / 2);
    points->at = tc_move(w->arena, points->at, points->count, points->capacity, sizeof *points->at);
    int known = points->at ? points->count : 0;
    for (points->count = tc_min(w->first, known); points->count < known;)
        index_of(w, &points->at[points->count], hash_point(w, points->at[points->count]));
}

static void reserve(tc_arena *arena, tc_ints *list, int count) {
    if (count <= list->capacity)
        return;
    list->capacity = tc_max(count, 2 * list->capacity);
    list->at = tc_move(arena, list->at, list->count, list->capacity, sizeof *list->at);
}

tc_welder tc_welder_create(tc_arena *arena, int facets) {
    tc_welder welder = {.arena = arena};
    reserve_points(&welder, facets / 2 + BATCH);
    reserve(arena, &welder.surface.corners, 3 * facets);
    return welder;
}

// The work is done on a copy, which the compiler can keep in registers.
static tc_welder with_batch(tc_welder w, const tc_vec3 *points, int count, int *indices) {
    uint32_t hashes[BATCH];
    for (int i = 0; i < count; i++) {
        hashes[i] = hash_point(&w, points[i]);
        __builtin_prefetch(&w.table[hashes[i] & w.mask]);
    }
    for (int i = 0; i < count; i++)
        __builtin_prefetch(
            &w.surface.points.at[tc_max(0, (int)(w.table[hashes[i] & w.mask] & w.mask) - 1)]);
    for (int i = 0; i < count; i++)
        indices[i] = index_of(&w, &points[i], hashes[i]);
    return w;
}

static void add_facets(tc_welder *w, tc_surface part, const int *indices) {
    int *corners = w->surface.corners.at, count = w->surface.corners.count;
    for (int side = 0; side < part.corners.count; side += 3) {
        int *facet = corners + count;
        for (int k = 0; k < 3; k++)
            facet[k] = indices[part.corners.at ? part.corners.at[side + k] : side + k];
        count += facet[0] != facet[1] && facet[1] != facet[2] && facet[2] != facet[0] ? 3 : 0;
    }
    w->surface.corners.count = count;
    w->facets += facet_count(&part);
}

void tc_welder_add(tc_welder *welder, tc_surface part) {
    int count = part.points.count;
    reserve(welder->arena, &welder->surface.corners,
            welder->surface.corners.count + part.corners.count);
    reserve(welder->arena, &welder->indices, count);
    for (int first = 0; first < count && !tc_exhausted(welder->arena); first += BATCH) {
        int batch = tc_min(BATCH, count - first);
        reserve_points(welder, welder->surface.points.count + batch);
        if (!tc_exhausted(welder->arena))
            *welder =
                with_batch(*welder, part.points.at + first, batch, welder->indices.at + first);
    }
    if (count > 0 && !tc_exhausted(welder->arena))
        add_facets(welder, part, welder->indices.at);
}

/// A point may have belonged to none but facets that were left out.
static void drop_unused_points(tc_arena *arena, tc_surface *surface) {
    int *places = TC_NEW(arena, int, surface->points.count), kept = 0;
    if (!places)
        return;
    for (int side = 0; side < surface->corners.count; side++)
        places[surface->corners.at[side]] = 1;
    for (int i = 0; i < surface->points.count; i++) {
        surface->points.at[kept] = surface->points.at[i];
        kept += places[i];
        places[i] = kept - 1;
    }
    surface->points.count = kept;
    for (int side = 0; side < surface->corners.count; side++)
        surface->corners.at[side] = places[surface->corners.at[side]];
    tc_release(arena, places);
}

tc_surface tc_welder_finish(tc_welder *welder) {
    tc_release(welder->arena, welder->table);
    welder->table = NULL;
    if (facet_count(&welder->surface) < welder->facets)
        drop_unused_points(welder->arena, &welder->surface);
    return tc_exhausted(welder->arena) ? (tc_surface){0} : welder->surface;
}

tc_surface tc_weld(tc_arena *arena, tc_points3 corners) {
    tc_welder welder = tc_welder_create(arena, corners.count / 3);
    tc_welder_add(&welder, (tc_surface){corners, .corners.count = corners.count});
    return tc_welder_finish(&welder);
}
