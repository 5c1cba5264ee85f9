// Takes text apart into lines and words. A blank is any byte up to a space.
#pragma once

#include "io/file.h"

#include <string.h>

static inline tc_bytes bytes_of_string(const char *string) {
    return (tc_bytes){(const unsigned char *)string, strlen(string)};
}

/// `text` without its first `count` bytes, which it has.
static inline tc_bytes bytes_after(tc_bytes text, size_t count) {
    return count > 0 ? (tc_bytes){text.at + count, text.count - count} : text;
}

static inline bool bytes_begin(tc_bytes text, const char *word) {
    return text.at && text.count >= strlen(word) && memcmp(text.at, word, strlen(word)) == 0;
}

static inline bool bytes_are(tc_bytes text, const char *word) {
    return text.count == strlen(word) && bytes_begin(text, word);
}

/// Whether `word` is anywhere in `text`.
bool tc_contains(tc_bytes text, const char *word);

/// Whether `word` is one of the words in `list`, whatever its case.
bool tc_is_among(tc_bytes word, const char *list);

/// Orders as strcmp() does, with ASCII capitals as small letters whatever the locale.
int tc_compare_caseless(tc_bytes a, tc_bytes b);

/// `text` without blanks at its ends.
tc_bytes tc_trim(tc_bytes text);

/// Takes the first word off `text`. It is empty if there is none.
tc_bytes tc_take_word(tc_bytes *text);

/// Takes what comes before the first `stop` off `text`, and that stop too. Returns it trimmed.
tc_bytes tc_take_until(tc_bytes *text, char stop);

/// Starts as `{text}`. Lines end in LF, CRLF or CR.
typedef struct {
    tc_bytes rest;
    long number; ///< of the line that was taken last
} tc_lines;

/// Takes the next line, trimmed. Returns false at the end of the text.
bool tc_next_line(tc_lines *lines, tc_bytes *line);

/// Reads all of `word` as a whole number, with or without a sign, that fits in 32 bits.
bool tc_parse_integer(tc_bytes word, long *value);

/// The start of a word as printable ASCII, for a message.
typedef struct {
    char chars[64];
} tc_excerpt;

tc_excerpt tc_excerpt_of(tc_bytes word);
