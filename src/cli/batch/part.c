#include "cli/batch/part.h"

#include "cli/batch/export.h"
#include "cli/planning.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool seal_recipe(recipe *r, tc_error *error) {
    char *profile = tc_profile_json(r->profile, error);
    if (!profile)
        return false;
    char flags[256];
    const double *axis = planning.plan.axis;
    snprintf(flags, sizeof flags, "%s %s %a %a,%a,%a %u %d", tc_version(),
             planning.units ? planning.units : "-", planning.tolerance, axis[0], axis[1], axis[2],
             planning.plan.kinds, exporting.out ? exporting.pins : -1);
    r->settings = digest_more(digest_of(flags), profile, strlen(profile));
    free(profile);
    return true;
}

/// Returns false with errno set.
static bool digest_file(const char *path, digest *sum) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    *sum = EMPTY_DIGEST;
    char buffer[1 << 14];
    for (size_t count; (count = fread(buffer, 1, sizeof buffer, file)) > 0;)
        *sum = digest_more(*sum, buffer, count);
    bool read = !ferror(file);
    fclose(file);
    return read;
}

static bool is_unchanged(const char *path, const struct stat *before) {
    struct stat after;
    return stat(path, &after) == 0 && after.st_ino == before->st_ino &&
           after.st_size == before->st_size && after.st_mtim.tv_sec == before->st_mtim.tv_sec &&
           after.st_mtim.tv_nsec == before->st_mtim.tv_nsec;
}

static char *unreadable(const char *path, const char *cause) {
    char message[PATH_MAX + 256];
    snprintf(message, sizeof message, "%s: cannot read it: %s", path, cause);
    return error_line(path, "file", message);
}

static char *failed(const char *path, const tc_error *error) {
    return error_line(path, error_code(error->status), error->message);
}

static char *export_mesh(const char *path, const tc_mesh *mesh, const recipe *r, stamp made_from) {
    tc_error error;
    tc_kit *kit = tc_kit_create_with(mesh, r->profile, r->options, &error);
    if (!kit)
        return failed(path, &error);
    const tc_kit_file *plan = tc_kit_file_at(kit, 0);
    made_from.export = digest_more(EMPTY_DIGEST, plan->bytes, plan->size);
    char folder[FOLDER_NAME_ROOM], *json = strndup(plan->bytes, plan->size);
    name_folder(path, folder);
    char *line = export_part(path, kit, r->replace_exports, &error)
                     ? plan_line(path, json, made_from, folder)
                     : error_line(path, "export", error.message);
    free(json);
    tc_kit_free(kit);
    return line;
}

static char *plan_mesh(const char *path, const tc_mesh *mesh, const recipe *r, stamp made_from) {
    tc_error error;
    tc_plan *plan = tc_plan_create_with(mesh, r->profile, r->options, &error);
    char *json = plan ? tc_plan_json(plan, &error) : NULL;
    tc_plan_free(plan);
    char *line = json ? plan_line(path, json, made_from, NULL) : failed(path, &error);
    free(json);
    return line;
}

static bool is_still_good(const entry *part, const recipe *r) {
    const stored_line *earlier = &part->facts.earlier;
    digest content;
    return earlier->length > 0 && earlier->outcome.stamp.settings == r->settings &&
           digest_file(part->path, &content) && earlier->outcome.stamp.content == content &&
           (!exporting.out || is_exported(part->path, earlier->outcome.stamp.export));
}

char *work_on(const entry *part, const recipe *r, bool *reused) {
    const char *path = part->path;
    struct stat status;
    if (part->facts.cause != 0 || stat(path, &status) != 0)
        return unreadable(path, strerror(part->facts.cause != 0 ? part->facts.cause : errno));
    if (!S_ISREG(status.st_mode)) // a pipe or a device might never end
        return unreadable(path, "it is no regular file");
    *reused = is_still_good(part, r);
    if (*reused)
        return NULL;
    tc_error error;
    stamp made_from = {.settings = r->settings};
    tc_mesh *mesh = tc_mesh_read_with(path, r->options, &error);
    char *line = !mesh                                    ? failed(path, &error)
                 : !digest_file(path, &made_from.content) ? unreadable(path, strerror(errno))
                 : !is_unchanged(path, &status)           ? unreadable(path, "it is being changed")
                 : exporting.out                          ? export_mesh(path, mesh, r, made_from)
                                                          : plan_mesh(path, mesh, r, made_from);
    tc_mesh_free(mesh);
    return line;
}
