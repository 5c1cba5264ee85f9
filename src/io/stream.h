// Reads a file, or bytes in memory, through a window that slides over it.
#pragma once

#include "io/file.h"

#include <stdio.h>

enum {
    TC_WINDOW_PADDING = 16 ///< zero bytes that follow the window
};

typedef struct {
    tc_bytes window; ///< what has been read and not yet used; the reader shortens it from the front
    size_t size;     ///< of the whole, or 0 if it is not known
    size_t passed;   ///< the bytes that have been read
    bool ended;      ///< whether the window reaches the end
    int failure;     ///< the errno that ended it early, or 0
    FILE *file;
    const unsigned char *memory; ///< the whole, if there is no file
    unsigned char *buffer;
    size_t origin; ///< where it starts in the file
    bool is_part;  ///< of another stream, whose file it reads without moving in it
} tc_stream;

/// Opens `path`, or standard input if it is "-", and fills the window.
bool tc_stream_open(tc_arena *arena, const char *path, tc_stream *stream, tc_error *error);

/// The same for `bytes`, which are borrowed.
bool tc_stream_of(tc_arena *arena, tc_bytes bytes, tc_stream *stream);

/// The one if `bytes` is NULL, and else the other.
static inline bool tc_stream_start(tc_arena *arena, const char *path, const tc_bytes *bytes,
                                   tc_stream *stream, tc_error *error) {
    return bytes ? tc_stream_of(arena, *bytes, stream) : tc_stream_open(arena, path, stream, error);
}

/// Opens the bytes from `from` up to `to` of an untouched stream whose size is known. `part` is
/// `{0}`, or an earlier part, whose window is used again. Any number of threads may each read a
/// part. It is not to be closed: if it cannot be read, it ends early with a `failure`.
bool tc_stream_part(tc_arena *arena, const tc_stream *whole, size_t from, size_t to,
                    tc_stream *part);

/// Fills the window up behind what is left of it, which is a few kilobytes at most.
void tc_stream_refill(tc_stream *stream);

/// All of a stream whose window has not been touched. Fails beyond `most` bytes.
bool tc_stream_whole(tc_arena *arena, tc_stream *stream, size_t most, tc_bytes *bytes,
                     tc_error *error);

/// Whether the stream is no larger than `most`, as far as is known.
bool tc_stream_within(const tc_stream *stream, size_t most, tc_error *error);

/// Returns whether all reading succeeded. If not, that replaces the cause in `error`.
bool tc_stream_close(tc_stream *stream, tc_error *error);
