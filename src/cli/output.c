// Messages, and files that are written whole or not at all.
#include "cli/output.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct destination destination = {.output = "-"};

const flag OUTPUT_FLAG = {"output",
                          "FILE",
                          "write the JSON here instead of to standard output",
                          read_word,
                          &destination.output,
                          "a file name",
                          'o'};
const flag SVG_FLAG = {"svg",     "FILE",           "also draw a picture",
                       read_word, &destination.svg, .expected = "a file name"};

void complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fputs("terracut: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

int report(const tc_error *error) {
    complain("%s", error->message);
    return error->status == TC_ERROR_ARGUMENT ? STATUS_USAGE : STATUS_FAILED;
}

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/// The path of `name` in the folder that holds `path`, for free().
static char *beside(const char *path, const char *name) {
    int folder = (int)(base_name(path) - path);
    size_t size = (size_t)folder + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined)
        snprintf(joined, size, "%.*s%s", folder, path, name);
    return joined;
}

/// Devices do not count: writing to one twice loses nothing.
static bool same_inode(const char *a, const char *b) {
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && !S_ISCHR(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

bool same_file(const char *a, const char *b) {
    if (strcmp(a, "-") == 0 || strcmp(b, "-") == 0)
        return strcmp(a, b) == 0;
    if (access(a, F_OK) == 0)
        return same_inode(a, b);
    char *folders[2] = {beside(a, "."), beside(b, ".")};
    bool same = strcmp(base_name(a), base_name(b)) == 0 && same_inode(folders[0], folders[1]);
    free(folders[0]);
    free(folders[1]);
    return same;
}

static bool spares_inputs(const char *path, operands inputs) {
    for (int i = 0; i < inputs.count; i++) {
        if (strcmp(inputs.at[i], "-") != 0 && same_file(inputs.at[i], path)) {
            complain("%s is the input, and would be overwritten", inputs.at[i]);
            return false;
        }
    }
    return true;
}

bool check_destination(operands inputs) {
    static const char *const NAMES[] = {"the JSON", "the picture", "the page", "the DXF"};
    const char *paths[] = {destination.output, destination.svg, destination.html, destination.dxf};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        for (size_t k = 0; paths[i] && k < i; k++) {
            if (paths[k] && same_file(paths[i], paths[k])) {
                complain("%s and %s cannot both go to %s", NAMES[i], NAMES[k], paths[i]);
                return false;
            }
        }
        if (paths[i] && !spares_inputs(paths[i], inputs))
            return false;
    }
    return true;
}

bool write_all(int descriptor, const void *bytes, size_t size) {
    for (const char *at = bytes; size > 0;) {
        ssize_t written = write(descriptor, at, size);
        if (written < 0 && errno != EINTR)
            return false;
        at += written > 0 ? written : 0;
        size -= written > 0 ? (size_t)written : 0;
    }
    return true;
}

static bool write_stream(FILE *stream, const char *text) {
    return stream && fputs(text, stream) != EOF && fflush(stream) == 0;
}

/// Closes `stream`, and keeps the errno of the first failure.
static bool close_after(bool written, FILE *stream) {
    int cause = errno;
    bool closed = stream && fclose(stream) == 0;
    errno = written ? errno : cause;
    return written && closed;
}

static bool replace_file(const char *path, mode_t mode, const char *text) {
    char *temporary = beside(path, ".terracut-XXXXXX");
    if (!temporary)
        return false;
    int descriptor = mkstemp(temporary);
    FILE *stream = descriptor >= 0 ? fdopen(descriptor, "w") : NULL;
    bool written =
        write_stream(stream, text) && fchmod(descriptor, mode) == 0 && fsync(descriptor) == 0;
    written = close_after(written, stream) && rename(temporary, path) == 0;
    int cause = errno;
    if (!written && descriptor >= 0)
        unlink(temporary);
    free(temporary);
    errno = cause;
    return written;
}

/// A device or a pipe is written in place. A link is followed, and a file keeps its permissions.
static bool write_path(const char *path, const char *text) {
    struct stat status;
    if (stat(path, &status) != 0) {
        mode_t mask = umask(0);
        umask(mask);
        return replace_file(path, 0666 & ~mask, text);
    }
    if (!S_ISREG(status.st_mode)) {
        FILE *stream = fopen(path, "w");
        return close_after(write_stream(stream, text), stream);
    }
    char *target = realpath(path, NULL);
    bool written =
        target && access(target, W_OK) == 0 && replace_file(target, status.st_mode & 0777, text);
    free(target);
    return written;
}

static int write_output(const char *path, const char *text) {
    signal(SIGXFSZ, SIG_IGN); // a limit on the size of files is an error like a full disk
    bool standard = strcmp(path, "-") == 0;
    bool written = standard ? write_stream(stdout, text) : write_path(path, text);
    if (!written)
        complain("%s: cannot write it: %s", standard ? "standard output" : path, strerror(errno));
    return written ? STATUS_DONE : STATUS_FAILED;
}

int deliver(const char *path, char *text, const tc_error *error) {
    if (!text)
        return report(error);
    int status = write_output(path, text);
    free(text);
    return status;
}

int deliver_printed(void) {
    return write_output("-", "");
}
