#include "io/stream.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    WINDOW_BYTES = 1 << 17 ///< which stays in the processor's cache
};

static size_t read_part(tc_stream *part, unsigned char *into, size_t wanted) {
    size_t count = 0;
    for (ssize_t more = 1; count < wanted && more != 0 && !part->failure;) {
        more = pread(fileno(part->file), into + count, wanted - count,
                     (off_t)(part->origin + part->passed + count));
        part->failure = more < 0 && errno != EINTR ? errno : 0;
        count += more > 0 ? (size_t)more : 0;
    }
    return count;
}

/// Reads up to `wanted` bytes, and returns how many there were.
static size_t take(tc_stream *stream, unsigned char *into, size_t wanted) {
    size_t left = stream->size - stream->passed, count = wanted < left ? wanted : left;
    if (stream->file && stream->is_part)
        count = read_part(stream, into, count);
    else if (stream->file)
        count = fread(into, 1, wanted, stream->file);
    else if (count > 0)
        memcpy(into, stream->memory + stream->passed, count);
    if (stream->file && !stream->is_part && ferror(stream->file))
        stream->failure = errno ? errno : EIO;
    stream->passed += count;
    stream->ended = count < wanted;
    return count;
}

void tc_stream_refill(tc_stream *stream) {
    size_t count = stream->window.count;
    if (count > 0)
        memmove(stream->buffer, stream->window.at, count);
    if (!stream->ended)
        count += take(stream, stream->buffer + count, WINDOW_BYTES - count);
    memset(stream->buffer + count, 0, TC_WINDOW_PADDING);
    stream->window = (tc_bytes){stream->buffer, count};
}

static bool begin(tc_arena *arena, tc_stream *stream) {
    if (!stream->buffer)
        stream->buffer = TC_NEW(arena, unsigned char, WINDOW_BYTES + TC_WINDOW_PADDING);
    if (stream->buffer)
        tc_stream_refill(stream);
    if (stream->ended)
        stream->size = stream->passed;
    return stream->buffer != NULL;
}

bool tc_stream_open(tc_arena *arena, const char *path, tc_stream *stream, tc_error *error) {
    *stream = (tc_stream){.file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe")};
    if (!stream->file) {
        stream->failure = errno;
        return tc_stream_close(stream, error);
    }
    struct stat status;
    off_t start = ftello(stream->file); // standard input may have been read from already
    if (fstat(fileno(stream->file), &status) == 0 && S_ISREG(status.st_mode) && start >= 0 &&
        status.st_size > start) {
        stream->origin = (size_t)start;
        uint64_t size = (uint64_t)(status.st_size - start);
        stream->size = size < SIZE_MAX ? (size_t)size : SIZE_MAX;
    }
    return begin(arena, stream);
}

bool tc_stream_of(tc_arena *arena, tc_bytes bytes, tc_stream *stream) {
    *stream = (tc_stream){.memory = bytes.at, .size = bytes.count};
    return begin(arena, stream);
}

bool tc_stream_part(tc_arena *arena, const tc_stream *whole, size_t from, size_t to,
                    tc_stream *part) {
    *part = (tc_stream){.size = to - from, .buffer = part->buffer};
    if (whole->file && !whole->ended) {
        part->file = whole->file;
        part->origin = whole->origin + from;
        part->is_part = true;
    } else { // a pipe's size is known only if all of it is in the window
        part->memory = (whole->file ? whole->buffer : whole->memory) + from;
    }
    return begin(arena, part);
}

bool tc_stream_within(const tc_stream *stream, size_t most, tc_error *error) {
    return (stream->size <= most && stream->passed <= most) ||
           tc_fail(error, TC_ERROR_FILE, "it is too large: the limit is %zu MiB", most >> 20);
}

/// The parts of a pipe are not joined until its size is known, so one that never ends costs `most`.
static bool append_rest(tc_arena *arena, tc_stream *stream, size_t most, tc_bytes *bytes,
                        tc_error *error) {
    tc_arena scratch = tc_scratch(arena);
    TC_LIST(tc_bytes) parts = {0};
    TC_PUSH(&scratch, parts, *bytes);
    while (!stream->ended && !tc_exhausted(arena) && tc_stream_within(stream, most, NULL)) {
        unsigned char *part = TC_NEW(&scratch, unsigned char, WINDOW_BYTES);
        size_t count = part ? take(stream, part, WINDOW_BYTES) : 0;
        TC_PUSH(&scratch, parts, (tc_bytes){part, count});
    }
    unsigned char *whole =
        tc_stream_within(stream, most, error) ? TC_NEW(arena, unsigned char, stream->passed) : NULL;
    *bytes = (tc_bytes){whole, 0};
    for (int i = 0; whole && i < parts.count; bytes->count += parts.at[i++].count)
        memcpy(whole + bytes->count, parts.at[i].at, parts.at[i].count);
    tc_arena_free(&scratch);
    return whole != NULL;
}

bool tc_stream_whole(tc_arena *arena, tc_stream *stream, size_t most, tc_bytes *bytes,
                     tc_error *error) {
    *bytes = stream->file ? stream->window : (tc_bytes){stream->memory, stream->size};
    if (!stream->file || stream->ended || stream->size > most)
        return tc_stream_within(stream, most, error);
    if (stream->size >= bytes->count) {
        unsigned char *all = TC_NEW(arena, unsigned char, stream->size + 1);
        if (!all)
            return false;
        memcpy(all, bytes->at, bytes->count);
        bytes->at = all;
        bytes->count += take(stream, all + bytes->count, stream->size + 1 - bytes->count);
    }
    return stream->ended ? tc_stream_within(stream, most, error)
                         : append_rest(arena, stream, most, bytes, error);
}

bool tc_stream_close(tc_stream *stream, tc_error *error) {
    if (stream->file && stream->file != stdin)
        fclose(stream->file);
    stream->file = NULL;
    char cause[128] = "";
    if (stream->failure)
        strerror_r(stream->failure, cause, sizeof cause);
    return !stream->failure || tc_fail(error, TC_ERROR_FILE, "cannot read it: %s", cause);
}
