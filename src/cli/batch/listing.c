#include "cli/batch/listing.h"

#include "cli/batch/progress.h"
#include "cli/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct {
    catalogue *parts;
    listing_options options;
    struct stat results; ///< all zeros if there is no such file
    char path[PATH_MAX]; ///< of what is being looked at
    bool found_any, clashes;
} lister;

static bool same_inode(const struct stat *a, const struct stat *b) {
    return a->st_ino != 0 && a->st_ino == b->st_ino && a->st_dev == b->st_dev;
}

/// Looks each time, because another shard may make the folder at any moment.
static bool is_export_folder(const lister *l, const struct stat *folder) {
    struct stat exported;
    return l->options.exported && stat(l->options.exported, &exported) == 0 &&
           same_inode(folder, &exported);
}

/// A part's shard depends on its path alone, so other parts may come and go between shards' runs.
/// The digest's low bits are poorly mixed.
static bool is_in_shard(const char *path, shard s) {
    return (digest_of(path) >> 32) % (digest)s.count == (digest)s.number - 1;
}

static bool add_part(lister *l, int cause) {
    l->found_any = true;
    return !is_in_shard(l->path, l->options.shard) ||
           add_entry(l->parts, l->path, (facts){.listed = true, .cause = cause});
}

/// Adds a file, or with no `status` a path that leads nowhere, which its worker will report.
static bool add_file(lister *l, const struct stat *status) {
    l->clashes = status && S_ISREG(status->st_mode) && same_inode(status, &l->results);
    if (l->clashes)
        complain("%s is an input, and would be overwritten", l->path);
    return !l->clashes && add_part(l, 0);
}

/// Appends one name to the path, unless that gets too long. Each part has one spelling: "." is left
/// out, except before "-", which alone would mean standard input.
static bool descend(char *path, const char *name, size_t length) {
    bool is_dash = length == 1 && *name == '-';
    if (length == 0 || (length == 1 && *name == '.'))
        return true;
    size_t start = strcmp(path, ".") == 0 && !is_dash ? 0 : strlen(path);
    if (start + length + 2 > PATH_MAX)
        return false;
    if (start > 0 && path[start - 1] != '/')
        path[start++] = '/';
    memcpy(path + start, name, length);
    path[start + length] = '\0';
    return true;
}

static void ascend(char *path, size_t length, char first) {
    path[0] = first;
    path[length] = '\0';
}

static bool ends_in(const char *name, const char *ending) {
    return strlen(name) >= strlen(ending) &&
           strcasecmp(name + strlen(name) - strlen(ending), ending) == 0;
}

/// The plates of an earlier export are no parts.
static bool is_part(const lister *l) {
    const char *path = l->path;
    return ends_in(path, ".stl") || ends_in(path, ".obj") || ends_in(path, ".step") ||
           ends_in(path, ".stp") || (ends_in(path, ".3mf") && !is_kit_file(AT_FDCWD, path)) ||
           (ends_in(path, ".dxf") && l->options.with_sections);
}

static bool walk(lister *l);

static bool visit(lister *l) {
    struct stat status;
    if (lstat(l->path, &status) != 0)
        return errno == ENOENT || add_part(l, errno);
    if (S_ISDIR(status.st_mode))
        return is_export_folder(l, &status) || walk(l);
    bool exists = !S_ISLNK(status.st_mode) || stat(l->path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode)) {
        tell("%s: this link to a folder was not followed; name it to include it", l->path);
        return true;
    }
    return !is_part(l) || add_file(l, exists ? &status : NULL);
}

static bool walk(lister *l) {
    DIR *folder = opendir(l->path);
    if (!folder)
        return add_part(l, errno);
    size_t length = strlen(l->path);
    char first = l->path[0];
    bool going = true;
    int cause = 0;
    for (struct dirent *item; going && (errno = 0, item = readdir(folder));) {
        if (strcmp(item->d_name, ".") == 0 || strcmp(item->d_name, "..") == 0)
            continue;
        if (descend(l->path, item->d_name, strlen(item->d_name)))
            going = visit(l);
        else
            cause = ENAMETOOLONG;
        ascend(l->path, length, first);
    }
    cause = errno != 0 ? errno : cause;
    closedir(folder);
    return going && (cause == 0 || add_part(l, cause));
}

static bool add_named(lister *l, const char *path) {
    ascend(l->path, 1, *path == '/' ? '/' : '.');
    for (size_t length; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        if (!descend(l->path, path, length))
            return add_part(l, ENAMETOOLONG);
    }
    struct stat status;
    if (stat(l->path, &status) != 0)
        return add_file(l, NULL);
    if (!S_ISDIR(status.st_mode))
        return add_file(l, &status);
    l->clashes = is_export_folder(l, &status);
    if (l->clashes)
        complain("%s is an input, so the pieces would be taken for parts: give --out a folder of "
                 "its own",
                 l->path);
    return !l->clashes && walk(l);
}

static bool add_listed(lister *l) {
    char path[PATH_MAX];
    size_t length = 0;
    int separator = l->options.null_separated ? '\0' : '\n';
    for (int c = 0; c != EOF;) {
        c = getchar();
        if (c == separator || c == EOF) {
            length -= separator == '\n' && length > 0 && path[length - 1] == '\r';
            path[length] = '\0';
            if (length > 0 && !add_named(l, path))
                return false;
            length = 0;
        } else if (c == '\0' || length + 1 == sizeof path) {
            complain("standard input: this is no list of paths%s",
                     c == '\0' ? ", or else it needs --null" : "");
            return false;
        } else {
            path[length++] = (char)c;
        }
    }
    if (ferror(stdin))
        complain("standard input: cannot read it: %s", strerror(errno));
    return !ferror(stdin);
}

int list_parts(catalogue *parts, operands paths, listing_options options) {
    lister l = {parts, options, .found_any = false};
    if (strcmp(options.results, "-") != 0)
        stat(options.results, &l.results);
    for (int i = 0; i < paths.count; i++) {
        if (*paths.at[i] == '\0') {
            complain("a path is empty");
            return STATUS_USAGE;
        }
        if (!(strcmp(paths.at[i], "-") == 0 ? add_listed(&l) : add_named(&l, paths.at[i])))
            return l.clashes ? STATUS_USAGE : STATUS_FAILED;
    }
    if (!l.found_any)
        complain("no STL, 3MF, OBJ or STEP file was found");
    return l.found_any ? STATUS_DONE : STATUS_FAILED;
}
