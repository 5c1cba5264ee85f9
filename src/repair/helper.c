#include "repair/helper.h"

#include "io/words.h"
#include "platform/platform.h"
#include "repair/helper/protocol.h"

static unsigned char *put(unsigned char *at, const void *items, int count, size_t size) {
    if (count > 0)
        memcpy(at, items, (size_t)count * size);
    return at + (size_t)count * size;
}

static tc_bytes request_for(tc_arena *arena, tc_surfaces operands, bool subtract) {
    size_t size = 0;
    for (const tc_surface *s = operands.at; s < TC_END(operands); s++)
        size += sizeof(tc_mesh_header) + (size_t)s->points.count * sizeof(tc_vec3) +
                (size_t)s->corners.count * sizeof(int);
    unsigned char *bytes = TC_NEW(arena, unsigned char, size), *at = bytes;
    for (const tc_surface *s = operands.at; at && s < TC_END(operands); s++) {
        tc_mesh_header header = {s->points.count, facet_count(s), subtract};
        at = put(at, &header, 1, sizeof header);
        at = put(at, s->points.at, s->points.count, sizeof(tc_vec3));
        at = put(at, s->corners.at, s->corners.count, sizeof(int));
    }
    return (tc_bytes){bytes, bytes ? size : 0};
}

/// Takes `count` items off `answer`. Returns a copy, or NULL if it has too few.
static void *take(tc_arena *arena, tc_bytes *answer, int count, size_t size) {
    if (count < 0 || (size_t)count > answer->count / size)
        return NULL;
    void *items = tc_allocate(arena, (size_t)count, size);
    if (items)
        put(items, answer->at, count, size);
    *answer = bytes_after(*answer, (size_t)count * size);
    return items;
}

static int *take_indices(tc_arena *arena, tc_bytes *answer, int count, int end) {
    int *indices = take(arena, answer, count, sizeof(int));
    for (int i = 0; indices && i < count; i++)
        if (indices[i] < 0 || indices[i] >= end)
            return NULL;
    return indices;
}

/// Returns the origins, or NULL. `facets` were sent.
static int *read_answer(tc_arena *arena, tc_bytes answer, int facets, tc_surface *result) {
    const int MOST = 1 << 27; // more than the program has memory for
    const tc_mesh_header *header = take(arena, &answer, 1, sizeof *header);
    if (!header || header->facets < 0 || header->facets > MOST)
        return NULL;
    tc_points3 points = {take(arena, &answer, header->points, sizeof(tc_vec3)), header->points,
                         header->points};
    if (!points.at)
        return NULL;
    int count = 3 * header->facets, *corners = take_indices(arena, &answer, count, points.count);
    *result = (tc_surface){points, {corners, count, count}};
    return corners ? take_indices(arena, &answer, header->facets, facets) : NULL;
}

const char *tc_run_helper(tc_arena *arena, tc_surfaces operands, bool subtract, tc_surface *result,
                          int **origins) {
    int facets = 0;
    for (int i = 0; i < operands.count; i++)
        facets += facet_count(&operands.at[i]);
    tc_arena scratch = tc_scratch(arena);
    tc_bytes answer;
    const char *obstacle =
        tc_answer_boolean(&scratch, request_for(&scratch, operands, subtract), facets, &answer);
    *origins = obstacle ? NULL : read_answer(arena, answer, facets, result);
    tc_arena_free(&scratch);
    if (obstacle || *origins)
        return obstacle;
    return "terracut-boolean failed, or ran out of time or memory";
}
