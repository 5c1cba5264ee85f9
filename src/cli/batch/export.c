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

void name_folder(subject part, char name[FOLDER_NAME_ROOM]) {
    const char *path = part.path, *slash = strrchr(path, '/'), *stem = slash ? slash + 1 : path;
    const char *dot = strrchr(stem, '.');
    size_t length = dot && dot > stem ? (size_t)(dot - stem) : strlen(stem);
    length = length < MOST_STEM ? length : MOST_STEM;
    for (size_t i = 0; i < length; i++) {
        name[i] = stem[i];
        if (!isalnum((unsigned char)stem[i]) && (i == 0 || !strchr("-.", stem[i])))
            name[i] = '_';
    }
    length +=
        (size_t)snprintf(name + length, FOLDER_NAME_ROOM - length, "-%016" PRIx64, digest_of(path));
    if (part.body > 0)
        snprintf(name + length, FOLDER_NAME_ROOM - length, "-%d", part.body);
}

/// The path of `file` in the part's folder, or of the folder if that is "".
static const char *locate(subject part, const char *file, char place[PATH_ROOM]) {
    char name[FOLDER_NAME_ROOM];
    name_folder(part, name);
    snprintf(place, PATH_ROOM, "%s/%s/%s", exporting.out, name, file);
    return place;
}

bool export_part(subject part, const tc_kit *kit, bool replace, tc_error *error) {
    char folder[PATH_ROOM];
    return write_kit(kit, locate(part, "", folder), part.path, replace, error);
}

/// Whether each "file" in `item`, at any depth, is in the part's folder.
static bool has_files(subject part, const cJSON *item) {
    char place[PATH_ROOM];
    if (cJSON_IsString(item) && item->string && strcmp(item->string, "file") == 0)
        return access(locate(part, item->valuestring, place), F_OK) == 0;
    for (const cJSON *child = item->child; child; child = child->next)
        if (!(child->string && strcmp(child->string, "source") == 0) && !has_files(part, child))
            return false;
    return true;
}

bool is_exported(subject part, digest *sum) {
    char place[PATH_ROOM], *json = NULL;
    size_t capacity = 0;
    struct stat status;
    bool is_file = stat(locate(part, "plan.json", place), &status) == 0 && S_ISREG(status.st_mode);
    FILE *file = is_file ? fopen(place, "r") : NULL;
    bool read = file && getdelim(&json, &capacity, '\0', file) > 0;
    *sum += read ? digest_of(json) : 0;
    cJSON *root = read ? cJSON_Parse(json) : NULL;
    bool complete = root && has_files(part, root);
    cJSON_Delete(root);
    free(json);
    if (file)
        fclose(file);
    return complete;
}
