// From names and files to a profile.
#include "io/package.h"
#include "io/stream.h"
#include "read/profile/keys.h"
#include "read/profile/slicer.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/// G-code and projects hold much more than their settings.
static const size_t MOST_CARRIER_BYTES = (size_t)1 << 30;

/// A slicer's files wait until the last in a row has been read, because one value of the profile
/// may rest on both a printer's preset and a process's.
typedef struct {
    tc_arena arena;
    tc_profile profile;
    bool has_begun; ///< whether the profile has all its keys
    tc_settings waiting;
    bool is_waiting;
    const char *culprit; ///< the file in hand
    tc_error *error;
} loader;

static const char *builtin_json(const char *name) {
    const tc_builtin_profile *builtin = TC_BUILTIN_PROFILES;
    while (builtin->name && strcmp(builtin->name, name) != 0)
        builtin++;
    return builtin->json;
}

static bool start_from(loader *l, const char *base) {
    if (!base || !builtin_json(base))
        return tc_fail(l->error, TC_ERROR_FORMAT,
                       "\"extends\" must be \"fdm\", \"resin\" or \"exact\"");
    l->profile = (tc_profile){0};
    l->has_begun = true;
    const cJSON *root =
        tc_parse_profile_object(&l->arena, bytes_of_string(builtin_json(base)), l->error);
    return root && tc_apply_keys(&l->arena, &l->profile, root, l->error);
}

/// A profile is named for its files.
static void add_name(loader *l, const char *path, bool is_first) {
    const char *slash = strrchr(path, '/');
    char *name = l->profile.name;
    size_t used = is_first ? 0 : strlen(name);
    snprintf(name + used, sizeof l->profile.name - used, "%s%s", is_first ? "" : " + ",
             slash ? slash + 1 : path);
    snprintf(name, sizeof l->profile.name, "%s", tc_valid_utf8(&l->arena, name));
}

static bool apply_waiting(loader *l) {
    bool applied = !l->is_waiting ||
                   tc_apply_settings(&l->arena, &l->profile, &l->waiting, &l->culprit, l->error);
    l->waiting = (tc_settings){0};
    l->is_waiting = false;
    return applied;
}

/// The built-in profile that a first file starts from. A whole profile that an earlier release
/// stored lacks the later keys, which the built-in one of its name then gives.
static const char *default_base(const cJSON *root) {
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(root, "name"));
    bool is_stored =
        cJSON_HasObjectItem(root, "allow_across") && cJSON_HasObjectItem(root, "head_outline_mm");
    return name && builtin_json(name) && is_stored ? name : "fdm";
}

static bool add_own(loader *l, const cJSON *root, const char *name) {
    const cJSON *extends = cJSON_GetObjectItemCaseSensitive(root, "extends");
    bool restarts = extends || !l->has_begun;
    if (!apply_waiting(l) ||
        (restarts && !start_from(l, extends ? cJSON_GetStringValue(extends) : default_base(root))))
        return false;
    add_name(l, name, restarts);
    return tc_apply_keys(&l->arena, &l->profile, root, l->error);
}

/// Where a slicer's file comes first, what it does not give is only assumed.
static bool note_settings(loader *l, const char *name) {
    bool is_first = !l->has_begun;
    l->is_waiting = true;
    if (is_first && !start_from(l, tc_base_of_settings(&l->waiting)))
        return false;
    if (is_first)
        snprintf(l->profile.assumed, sizeof l->profile.assumed,
                 "bed_width_mm, bed_depth_mm, max_height_mm, layer_height_mm%s",
                 strcmp(l->profile.name, "fdm") == 0 ? ", nozzle_mm, overhang_deg" : "");
    add_name(l, name, is_first);
    return true;
}

static bool add_stream(loader *l, tc_stream *stream, const char *name, bool has_folder) {
    tc_settings_file file = {&l->arena, name, has_folder, &l->waiting, l->error};
    tc_bytes bytes = stream->window;
    if (bytes_begin(bytes, "GCDE"))
        return tc_fail(l->error, TC_ERROR_FORMAT,
                       "this is binary G-code, which terracut does not read: give the 3MF project, "
                       "or the file from File > Export > Export Config");
    bool is_carrier = is_zip(bytes) || bytes_begin(tc_trim(tc_decode_text(&l->arena, bytes)), ";");
    if (!tc_stream_whole(&l->arena, stream, is_carrier ? MOST_CARRIER_BYTES : TC_MOST_PROFILE_BYTES,
                         &bytes, l->error))
        return false;
    if (is_zip(bytes))
        return tc_read_project(&file, bytes) && note_settings(l, name);
    tc_bytes text = tc_decode_text(&l->arena, bytes);
    if (tc_trim(text).count == 0)
        return tc_fail(l->error, TC_ERROR_FORMAT, "the file is empty");
    const char *extension = strrchr(name, '.');
    bool is_ini = extension && tc_is_among(bytes_of_string(extension), ".ini") &&
                  !bytes_begin(tc_trim(text), "{");
    if (is_ini || tc_is_slicer_text(text))
        return tc_read_slicer_text(&file, text) && note_settings(l, name);
    const cJSON *root = tc_parse_profile_object(&l->arena, text, l->error);
    if (root && tc_is_preset(root))
        return tc_read_preset(&file, root) && note_settings(l, name);
    return root && add_own(l, root, name);
}

/// Adds `bytes`, or if that is NULL the built-in profile or the file `name`.
static bool add(loader *l, const char *name, const tc_bytes *bytes) {
    l->culprit = name;
    if (!bytes && builtin_json(name))
        return apply_waiting(l) && start_from(l, name);
    if (!bytes && !strpbrk(name, "/.") && strcmp(name, "-") != 0 && access(name, F_OK) != 0)
        return tc_fail(l->error, TC_ERROR_ARGUMENT,
                       "this is neither a file nor one of the profiles fdm, resin and exact");
    tc_stream stream;
    bool added = tc_stream_start(&l->arena, name, bytes, &stream, l->error) &&
                 add_stream(l, &stream, name, !bytes && strcmp(name, "-") != 0);
    return tc_stream_close(&stream, l->error) && added;
}

static tc_profile *create(const char *const *names, int count, const tc_bytes *bytes,
                          tc_error *error) {
    loader l = {.error = error};
    bool loaded = count > 0 || add(&l, "fdm", NULL);
    for (int i = 0; loaded && i < count; i++)
        loaded = add(&l, names[i], bytes);
    loaded = loaded && apply_waiting(&l);
    tc_profile *profile = loaded ? calloc(1, sizeof *profile) : NULL;
    if (loaded && !profile)
        tc_exhaust(&l.arena);
    tc_arena_free(&l.arena);
    if (tc_conclude(loaded, &l.arena, l.culprit, error) && profile)
        return memcpy(profile, &l.profile, sizeof *profile);
    free(profile);
    return NULL;
}

tc_profile *tc_profile_load(const char *name, tc_error *error) {
    return create(&name, name != NULL, NULL, error);
}

tc_profile *tc_profile_load_all(const char *const *names, int count, tc_error *error) {
    return create(names, count, NULL, error);
}

tc_profile *tc_profile_parse(const void *bytes, size_t size, const char *name, tc_error *error) {
    return create((const char *[]){name ? name : "profile"}, 1, &(tc_bytes){bytes, size}, error);
}

void tc_profile_free(tc_profile *profile) {
    free(profile);
}
