// Reads a saved plan, of any release, so that it can be followed.
#include "base/options.h"
#include "io/json_reader.h"
#include "planner/saved.h"

#include <string.h>

static const size_t MOST_BYTES = (size_t)256 << 20;

enum {
    MOST_CUTS = 4096
};

static const cJSON *field(const cJSON *object, const char *key) {
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

static bool has_text(const cJSON *object, const char *key, const char *text) {
    return cJSON_IsString(field(object, key)) && strcmp(field(object, key)->valuestring, text) == 0;
}

static bool read_vector(const cJSON *object, const char *key, tc_vec3 *vector) {
    const cJSON *array = field(object, key);
    if (!cJSON_IsArray(array) || cJSON_GetArraySize(array) != 3)
        return false;
    *vector =
        (tc_vec3){cJSON_GetNumberValue(array->child), cJSON_GetNumberValue(array->child->next),
                  cJSON_GetNumberValue(array->child->next->next)};
    return v3_length(*vector) < TC_FARTHEST;
}

static bool read_direction(const cJSON *object, const char *key, tc_vec3 *unit) {
    if (!read_vector(object, key, unit) || !isnormal(v3_dot(*unit, *unit)))
        return false;
    *unit = v3_unit(*unit);
    return true;
}

static bool read_cut(const cJSON *item, tc_saved_cut *cut) {
    tc_vec3 point, normal;
    if (!read_vector(item, "point", &point) || !read_direction(item, "normal", &normal))
        return false;
    *cut = (tc_saved_cut){{normal, v3_dot(point, normal)},
                          cJSON_IsTrue(field(item, "discard")),
                          has_text(item, "joint", "lap"),
                          cJSON_IsNull(field(item, "joint"))};
    return true;
}

static bool read_piece(tc_arena *arena, const cJSON *item, int cuts, tc_saved_piece *piece) {
    const cJSON *sides = field(item, "sides"), *name = field(item, "name");
    int *own = TC_NEW(arena, int, cuts + 1);
    if (!own || !cJSON_IsArray(sides) || cJSON_GetArraySize(sides) != cuts || !cJSON_IsString(name))
        return false;
    *piece = (tc_saved_piece){own, .volume = cJSON_GetNumberValue(field(item, "volume_mm3")),
                              .name = tc_valid_utf8(arena, name->valuestring)};
    for (const cJSON *side = sides->child; side; side = side->next) {
        double value = cJSON_GetNumberValue(side);
        if (value != 0 && fabs(value) != 1)
            return false;
        *own++ = (int)value;
    }
    return read_direction(item, "build_direction", &piece->up);
}

static bool read_plan(tc_arena *arena, const cJSON *root, tc_saved_plan *saved, tc_error *error) {
    const cJSON *part = field(root, "part"), *cuts = field(field(root, "plan"), "cuts"),
                *pieces = field(field(root, "plan"), "pieces");
    if (!has_text(root, "format", "terracut-plan"))
        return tc_fail(error, TC_ERROR_FORMAT, "this is no plan that terracut wrote");
    if (cJSON_GetNumberValue(field(root, "version")) != 1)
        return tc_fail(error, TC_ERROR_FORMAT, "the plan's version is not 1");
    saved->volume = cJSON_GetNumberValue(field(part, "volume_mm3"));
    saved->length = cJSON_GetNumberValue(field(part, "length_mm"));
    if (!read_direction(part, "axis", &saved->axis) || !(saved->volume > 0 && saved->length > 0))
        return tc_fail(error, TC_ERROR_FORMAT, "the plan lacks its part's axis, volume or length");
    if (!cJSON_IsArray(cuts) || !cJSON_IsArray(pieces) || !pieces->child)
        return tc_fail(error, TC_ERROR_FORMAT, "the plan lacks its cuts or its pieces");
    if (cJSON_GetArraySize(cuts) > MOST_CUTS || cJSON_GetArraySize(pieces) > MOST_CUTS)
        return tc_fail(error, TC_ERROR_FORMAT, "the plan has over %d cuts or pieces", MOST_CUTS);
    for (const cJSON *item = cuts->child; item; item = item->next) {
        tc_saved_cut cut;
        if (!read_cut(item, &cut))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "cut %d needs a point, and a normal that is not zero",
                           saved->cuts.count + 1);
        TC_PUSH(arena, saved->cuts, cut);
    }
    for (const cJSON *item = pieces->child; item; item = item->next) {
        tc_saved_piece piece;
        if (!read_piece(arena, item, saved->cuts.count, &piece))
            return tc_fail(error, TC_ERROR_FORMAT,
                           "piece %d needs a name, a side for each cut and a build direction",
                           saved->pieces.count + 1);
        TC_PUSH(arena, saved->pieces, piece);
    }
    return true;
}

/// Reads the file `name` itself if `bytes` is NULL.
static bool follow(tc_options *options, const tc_bytes *bytes, const char *name, tc_error *error) {
    tc_arena arena = {0}, scratch = tc_scratch(&arena);
    tc_bytes text = bytes ? *bytes : (tc_bytes){0};
    const cJSON *root = bytes || tc_read_file(&scratch, name, MOST_BYTES, &text, error)
                            ? tc_json_parse(&scratch, text, 1, error)
                            : NULL;
    tc_saved_plan *saved = root ? TC_NEW(&arena, tc_saved_plan, 1) : NULL;
    if (saved)
        saved->file = tc_valid_utf8(&arena, name);
    bool is_read = tc_conclude(saved && read_plan(&arena, root, saved, error), &arena, name, error);
    tc_arena_free(&scratch);
    tc_arena_free(is_read ? &options->arena : &arena);
    if (is_read) {
        options->arena = arena;
        options->saved = saved;
    }
    return is_read;
}

bool tc_options_follow(tc_options *options, const char *path, tc_error *error) {
    return follow(options, NULL, path, error);
}

bool tc_options_follow_bytes(tc_options *options, const void *bytes, size_t size, const char *name,
                             tc_error *error) {
    return follow(options, &(tc_bytes){bytes, size}, name, error);
}
