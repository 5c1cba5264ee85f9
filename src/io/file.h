// Reads files whole, and decodes the text in them.
#pragma once

#include "base/error.h"

typedef struct {
    const unsigned char *at;
    size_t count;
} tc_bytes;

/// Reads `path`, or standard input if it is "-". Fails beyond `most` bytes.
bool tc_read_file(tc_arena *arena, const char *path, size_t most, tc_bytes *bytes, tc_error *error);

/// `bytes` without a byte-order mark. UTF-16 and UTF-32, marked or not, become UTF-8.
tc_bytes tc_decode_text(tc_arena *arena, tc_bytes bytes);

/// Writes the character `code`, which takes up to four bytes. Returns the place after it.
unsigned char *tc_put_utf8(unsigned char *at, unsigned code);

/// The character that two units of UTF-16 stand for together, or 0 if they are no pair.
unsigned tc_join_surrogates(unsigned high, unsigned low);
