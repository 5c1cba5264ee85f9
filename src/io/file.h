// Reads files whole, and decodes the text in them.
#pragma once

#include "base/error.h"

typedef struct {
    const unsigned char *at;
    size_t count;
} tc_bytes;

/// Reads `path`, or standard input if it is "-". Fails beyond `most` bytes.
bool tc_read_file(tc_arena *arena, const char *path, size_t most, tc_bytes *bytes, tc_error *error);

/// `bytes` without a byte-order mark. UTF-16, marked or not, becomes UTF-8.
tc_bytes tc_decode_text(tc_arena *arena, tc_bytes bytes);
