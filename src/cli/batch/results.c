#include "cli/batch/results.h"

#include "cli/batch/progress.h"
#include "cli/batch/scratch.h"
#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot(const char *verb, const char *name) {
    tell("%s: cannot %s it: %s", name, verb, strerror(errno));
    return false;
}

static bool journal_failed(const results *r) {
    return r->path ? cannot("write", r->journal_path) : scratch_failed();
}

bool is_resumable(const char *path) {
    struct stat status;
    return strcmp(path, "-") != 0 && (stat(path, &status) != 0 || S_ISREG(status.st_mode));
}

static char *with_ending(const char *path, const char *ending) {
    size_t size = path ? strlen(path) + strlen(ending) + 1 : 0;
    char *joined = path ? malloc(size) : NULL;
    if (joined)
        snprintf(joined, size, "%s%s", path, ending);
    return joined;
}

/// The lines of one file's bodies, as far as they have been read.
typedef struct {
    stored_line stored;
    digest path;
} block;

static bool continues(const block *b, stored_line next, digest path) {
    const outcome *last = &b->stored.outcome, *own = &next.outcome;
    return own->bodies > 0 && own->bodies == last->bodies && own->body - 1 == last->body &&
           path == b->path && own->stamp.content == last->stamp.content &&
           own->stamp.settings == last->stamp.settings &&
           next.offset == b->stored.offset + (off_t)b->stored.length;
}

/// A file's lines are added once all have come. Errors are left out, so that their parts are tried
/// again.
static bool keep_line(catalogue *parts, block *b, stored_line next, const char *path) {
    if (continues(b, next, digest_of(path))) {
        b->stored.length += next.length;
        add_outcome(&b->stored.outcome, next.outcome);
    } else {
        *b = (block){next, digest_of(path)};
    }
    const outcome *sum = &b->stored.outcome;
    return sum->tally.lines < sum->bodies || sum->tally.failed > 0 || strlen(path) >= PATH_MAX ||
           add_entry(parts, path, (facts){.earlier = b->stored});
}

/// Reads a file of results, and adds its plans to `parts` unless that is NULL. Returns the end of
/// the last whole line, or -1.
static off_t read_earlier(FILE *file, const char *name, catalogue *parts) {
    char *line = NULL;
    size_t capacity = 0;
    stored_line stored = {.descriptor = fileno(file)};
    block bodies = {0};
    bool going = true;
    long number = 1;
    for (ssize_t length; going && (length = getline(&line, &capacity, file)) > 0; number++) {
        stored.length = (size_t)length;
        char *path = read_line(line, stored.length, &stored.outcome, NULL);
        going = path || is_torn(line);
        if (!going)
            complain("%s: line %ld is no result of terracut batch, so the file was left alone",
                     name, number);
        else if (path && parts)
            going = keep_line(parts, &bodies, stored, path);
        stored.offset += line[length - 1] == '\n' ? length : 0;
        free(path);
    }
    going = going && (feof(file) || cannot("read", name));
    free(line);
    return going ? stored.offset : -1;
}

/// The lock ends with this process, however that ends. A file system that has no locks gets none.
static bool open_journal(results *r) {
    int descriptor = open(r->journal_path, O_RDWR | O_CREAT | O_APPEND | O_NONBLOCK, 0666);
    if (descriptor < 0)
        return cannot("write", r->journal_path);
    struct stat status;
    bool taken = fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) != 0 &&
                 (errno == EAGAIN || errno == EACCES);
    if (taken || fstat(descriptor, &status) != 0 || status.st_nlink == 0)
        complain("%s: another run is writing it", r->name);
    else if (!S_ISREG(status.st_mode))
        complain("%s: this is in the way of the journal", r->journal_path);
    else if (!(r->journal = fdopen(descriptor, "r")))
        cannot("write", r->journal_path);
    if (!r->journal)
        close(descriptor);
    return r->journal;
}

/// A link is followed, and a file keeps its permissions.
static bool open_file(results *r, bool resume, catalogue *parts) {
    struct stat status;
    bool exists = stat(r->name, &status) == 0;
    r->path = exists ? realpath(r->name, NULL) : strdup(r->name);
    r->journal_path = with_ending(r->path, ".partial");
    r->sorted_path = with_ending(r->journal_path, ".sorted");
    if (!r->sorted_path || (exists && access(r->path, W_OK) != 0))
        return cannot("write", r->name);
    if (!open_journal(r))
        return false;
    if (exists && resume && !(r->earlier = fopen(r->path, "r")))
        return cannot("read", r->name);
    if (r->earlier && read_earlier(r->earlier, r->name, parts) < 0)
        return false;
    off_t end = read_earlier(r->journal, r->journal_path, resume ? parts : NULL);
    if (end < 0 || (ftruncate(fileno(r->journal), end) != 0 && !journal_failed(r)))
        return false;
    unlink(r->sorted_path);
    r->output = open(r->sorted_path, O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (r->output >= 0 && exists) {
        fchmod(r->output, status.st_mode & 0777);
        fchmod(fileno(r->journal), (status.st_mode & 0777) | S_IRUSR | S_IWUSR);
    }
    return r->output >= 0 || cannot("write", r->sorted_path);
}

static bool open_stream(results *r, const char *path) {
    r->output = strcmp(path, "-") == 0 ? dup(STDOUT_FILENO) : open(path, O_WRONLY);
    if (r->output < 0)
        return cannot("write", r->name);
    r->journal = open_scratch();
    return r->journal || scratch_failed();
}

bool open_results(results *r, const char *path, bool resume, catalogue *parts) {
    *r = (results){.name = strcmp(path, "-") == 0 ? "standard output" : path, .output = -1};
    if (!(is_resumable(path) ? open_file(r, resume, parts) : open_stream(r, path)))
        return false;
    r->index = open_scratch();
    return r->index || scratch_failed();
}

bool store_line(results *r, const char *line, size_t length, stored_line *stored) {
    stored->descriptor = fileno(r->journal);
    stored->offset = lseek(stored->descriptor, 0, SEEK_END);
    stored->length = length;
    return (stored->offset >= 0 && write_all(stored->descriptor, line, length)) ||
           journal_failed(r);
}

static bool pass_on(results *r, stored_line stored) {
    if (isatty(r->output))
        hide_status();
    for (char buffer[1 << 14]; stored.length > 0;) {
        errno = EIO; // stands if the file has shrunk
        ssize_t count =
            pread(stored.descriptor, buffer,
                  stored.length < sizeof buffer ? stored.length : sizeof buffer, stored.offset);
        if (count <= 0 || !write_all(r->output, buffer, (size_t)count))
            return cannot("write", r->name);
        stored.offset += count;
        stored.length -= (size_t)count;
    }
    return true;
}

bool settle(results *r, long number, stored_line stored) {
    const ssize_t SIZE = sizeof stored;
    int index = fileno(r->index);
    errno = ENOSPC; // stands if only a part is written
    if (pwrite(index, &stored, sizeof stored, number * SIZE) != SIZE)
        return scratch_failed();
    // A part that is still in hand is a hole in the index, which reads as zeros.
    for (r->waiting++; r->waiting > 0; r->waiting--, r->passed++) {
        if (pread(index, &stored, sizeof stored, r->passed * SIZE) != SIZE)
            return scratch_failed();
        if (stored.length == 0)
            return true;
        if (!pass_on(r, stored))
            return false;
    }
    return r->path || ftruncate(fileno(r->journal), 0) == 0 || scratch_failed();
}

bool would_replace(const results *r) {
    struct stat status;
    return r->path && stat(r->path, &status) == 0 && status.st_size > 0;
}

bool finish_results(results *r) {
    if (!r->path)
        return true;
    if (fsync(r->output) != 0 || rename(r->sorted_path, r->path) != 0)
        return cannot("write", r->name);
    close(r->output);
    r->output = -1;
    unlink(r->journal_path);
    return true;
}

void close_results(results *r) {
    struct stat status;
    if (r->path && r->output >= 0)
        unlink(r->sorted_path);
    if (r->path && r->journal && fstat(fileno(r->journal), &status) == 0 && status.st_size == 0 &&
        status.st_nlink > 0)
        unlink(r->journal_path);
    if (r->output >= 0)
        close(r->output);
    FILE *files[] = {r->earlier, r->journal, r->index};
    for (int i = 0; i < 3; i++)
        if (files[i])
            fclose(files[i]);
    free(r->path);
    free(r->journal_path);
    free(r->sorted_path);
}
