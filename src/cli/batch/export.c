#include "cli/batch/export.h"

#include <cJSON.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_STEM = 60,
    PATH_ROOM = 2 * PATH_MAX ///< so a path that is too long fails, and is not cut to another
};

bool check_export_folder(void) {
    char path[PATH_ROOM], *nearest = path;
    snprintf(path, sizeof path, "%s", exporting.out);
    struct stat status;
    bool exists;
    while (!(exists = stat(nearest, &status) == 0) && errno == ENOENT && strcmp(nearest, ".") != 0)
        nearest = dirname(nearest);
    if (exists && S_ISDIR(status.st_mode) && access(nearest, W_OK | X_OK) == 0)
        return true;
    complain("%s: cannot write there: %s", exporting.out,
             strerror(exists && !S_ISDIR(status.st_mode) ? ENOTDIR : errno));
    return false;
}

void name_folder(const char *path, char name[FOLDER_NAME_ROOM]) {
    const char *slash = strrchr(path, '/'), *stem = slash ? slash + 1 : path;
    const char *dot = strrchr(stem, '.');
    size_t length = dot && dot > stem ? (size_t)(dot - stem) : strlen(stem);
    length = length < MOST_STEM ? length : MOST_STEM;
    for (size_t i = 0; i < length; i++) {
        name[i] = stem[i];
        if (!isalnum((unsigned char)stem[i]) && (i == 0 || !strchr("-.", stem[i])))
            name[i] = '_';
    }
    snprintf(name + length, FOLDER_NAME_ROOM - length, "-%016" PRIx64, digest_of(path));
}

/// The path of `file` in the part's folder, or of the folder if that is "".
static const char *locate(const char *path, const char *file, char place[PATH_ROOM]) {
    char name[FOLDER_NAME_ROOM];
    name_folder(path, name);
    snprintf(place, PATH_ROOM, "%s/%s/%s", exporting.out, name, file);
    return place;
}

bool export_part(const char *path, const tc_kit *kit, bool replace, tc_error *error) {
    char folder[PATH_ROOM];
    return write_kit(kit, locate(path, "", folder), path, replace, error);
}

/// Whether each "file" in `item`, at any depth, is in the part's folder.
static bool has_files(const char *path, const cJSON *item) {
    char place[PATH_ROOM];
    if (cJSON_IsString(item) && item->string && strcmp(item->string, "file") == 0)
        return access(locate(path, item->valuestring, place), F_OK) == 0;
    for (const cJSON *child = item->child; child; child = child->next)
        if (!(child->string && strcmp(child->string, "source") == 0) && !has_files(path, child))
            return false;
    return true;
}

bool is_exported(const char *path, digest plan) {
    char place[PATH_ROOM], *json = NULL;
    size_t capacity = 0;
    struct stat status;
    bool is_file = stat(locate(path, "plan.json", place), &status) == 0 && S_ISREG(status.st_mode);
    FILE *file = is_file ? fopen(place, "r") : NULL;
    bool same = file && getdelim(&json, &capacity, '\0', file) > 0 && digest_of(json) == plan;
    cJSON *root = same ? cJSON_Parse(json) : NULL;
    bool complete = root && has_files(path, root);
    cJSON_Delete(root);
    free(json);
    if (file)
        fclose(file);
    return complete;
}
