#include "cli/batch/part.h"

#include "cli/batch/export.h"
#include "cli/planning.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    MOST_BODIES = 1000 ///< for each of which the file is read again
};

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

bool is_regular_file(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/// Adds the cuts and poses that the user has chosen. The goal and its like are in the profile.
static digest with_choices(digest sum) {
    char text[256];
    sum = digest_more(sum, planning.cuts, (size_t)planning.cut_count * sizeof *planning.cuts);
    for (const way_up *u = planning.ups; u < planning.ups + planning.up_count; u++) {
        snprintf(text, sizeof text, " up %.16s=%a,%a,%a", u->piece, u->up[0], u->up[1], u->up[2]);
        sum = digest_more(sum, text, strlen(text));
    }
    for (const stretch *s = planning.stretches; s < planning.stretches + planning.stretch_count;
         s++) {
        snprintf(text, sizeof text, " clear %c=%a:%a", s->coordinate, s->from, s->to);
        sum = digest_more(sum, text, strlen(text));
    }
    digest followed = 0;
    if (planning.follow && is_regular_file(planning.follow))
        digest_file(planning.follow, &followed);
    snprintf(text, sizeof text, " option %d follow %d %" PRIx64 " dowel %ax%a copies %d",
             planning.option, planning.follow != NULL, followed, planning.dowel[0],
             planning.dowel[1], planning.copies);
    return digest_more(sum, text, strlen(text));
}

bool seal_recipe(recipe *r, tc_error *error) {
    char *profile = tc_profile_json(r->profile, error);
    if (!profile)
        return false;
    char flags[256];
    const double *axis = planning.plan.axis;
    snprintf(flags, sizeof flags, "%s %s %a %a,%a,%a %u %d %a %d", tc_version(),
             planning.units ? planning.units : "-", planning.tolerance, axis[0], axis[1], axis[2],
             planning.plan.kinds, exporting.out ? exporting.pins : -1, planning.length,
             r->each_body ? -1 : planning.body);
    r->settings = digest_more(with_choices(digest_of(flags)), profile, strlen(profile));
    if (exporting.out) // which each line names
        r->settings = digest_more(r->settings, exporting.out, strlen(exporting.out));
    free(profile);
    return true;
}

static bool is_unchanged(const char *path, const struct stat *before) {
    struct stat after;
    return stat(path, &after) == 0 && after.st_ino == before->st_ino &&
           after.st_size == before->st_size && after.st_mtim.tv_sec == before->st_mtim.tv_sec &&
           after.st_mtim.tv_nsec == before->st_mtim.tv_nsec;
}

static char *refuse(const char *path, const char *code, const char *verdict, const char *cause) {
    char message[PATH_MAX + 256];
    snprintf(message, sizeof message, "%s: %s: %s", path, verdict, cause);
    return error_line((subject){.path = path}, code, message);
}

static char *unreadable(const char *path, const char *cause) {
    return refuse(path, "file", "cannot read it", cause);
}

static char *failed(subject part, const tc_error *error) {
    return error_line(part, error_code(error->status), error->message);
}

static char *export_mesh(subject part, const tc_mesh *mesh, const recipe *r, stamp made_from) {
    tc_error error;
    tc_kit *kit = tc_kit_create_with(mesh, r->profile, r->options, &error);
    if (!kit)
        return failed(part, &error);
    const tc_kit_file *plan = tc_kit_file_at(kit, 0);
    made_from.export = digest_more(EMPTY_DIGEST, plan->bytes, plan->size);
    char folder[FOLDER_NAME_ROOM], *json = strndup(plan->bytes, plan->size);
    name_folder(part, folder);
    char *line = export_part(part, kit, r->replace_exports, &error)
                     ? plan_line(part, json, made_from, folder)
                     : error_line(part, "export", error.message);
    free(json);
    tc_kit_free(kit);
    return line;
}

static char *plan_mesh(subject part, const tc_mesh *mesh, const recipe *r, stamp made_from) {
    if (exporting.out)
        return export_mesh(part, mesh, r, made_from);
    tc_error error;
    tc_plan *plan = tc_plan_create_with(mesh, r->profile, r->options, &error);
    char *json = plan ? tc_plan_json(plan, &error) : NULL;
    tc_plan_free(plan);
    char *line = json ? plan_line(part, json, made_from, NULL) : failed(part, &error);
    free(json);
    return line;
}

/// Each body is read just as --body would read it.
static char *plan_bodies(const char *path, int bodies, const recipe *r, stamp made_from,
                         const struct stat *status) {
    if (bodies > MOST_BODIES)
        return refuse(path, "mesh", "it has too many bodies", "the limit for --each-body is 1000");
    char *lines = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&lines, &size);
    bool complete = text != NULL;
    for (subject part = {path, 1, bodies}; complete && part.body <= bodies; part.body++) {
        tc_error error;
        tc_options_set_body(r->options, part.body, NULL);
        tc_mesh *mesh = tc_mesh_read_with(path, r->options, &error);
        char *line = mesh ? plan_mesh(part, mesh, r, made_from) : failed(part, &error);
        complete = line && fputs(line, text) != EOF;
        free(line);
        tc_mesh_free(mesh);
    }
    tc_options_set_body(r->options, 0, NULL);
    if (text && fclose(text) == 0 && complete && is_unchanged(path, status))
        return lines;
    free(lines);
    return is_unchanged(path, status) ? NULL : unreadable(path, "it is being changed");
}

static bool has_exports(const char *path, const outcome *earlier) {
    digest sum = 0;
    bool found = earlier->bodies > 0 || is_exported((subject){path, .body = planning.body}, &sum);
    for (subject part = {path, .body = 1}; found && part.body <= earlier->bodies; part.body++)
        found = is_exported(part, &sum);
    return found && sum == earlier->stamp.export;
}

static bool is_still_good(const entry *part, const recipe *r) {
    const stored_line *earlier = &part->facts.earlier;
    digest content;
    return earlier->length > 0 && earlier->outcome.stamp.settings == r->settings &&
           digest_file(part->path, &content) && earlier->outcome.stamp.content == content &&
           (!exporting.out || has_exports(part->path, &earlier->outcome));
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
    subject whole = {path, .body = planning.body};
    tc_mesh *mesh = tc_mesh_read_with(path, r->options, &error);
    int bodies = mesh && r->each_body ? tc_mesh_bodies(mesh) : 0;
    char *line = !mesh                                    ? failed(whole, &error)
                 : !digest_file(path, &made_from.content) ? unreadable(path, strerror(errno))
                 : !is_unchanged(path, &status)           ? unreadable(path, "it is being changed")
                 : bodies > 1 ? plan_bodies(path, bodies, r, made_from, &status)
                              : plan_mesh(whole, mesh, r, made_from);
    tc_mesh_free(mesh);
    return line;
}
