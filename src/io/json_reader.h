// Reads JSON, as a tree or piece by piece.
//
// cJSON's parser is not used: it writes a global record, which races under threads; it cannot say
// why it stopped; and it needs 240 bytes for each corner of a shape.
#pragma once

#include "io/file.h"

#include <cJSON.h>

enum {
    TC_JSON_MOST_DEPTH = 64
};

/// The one value in `bytes`, which tc_decode_text() decodes first. The tree lives in `arena`: it is
/// not for cJSON_Delete(). Its strings are valid UTF-8 and its numbers are finite and exact.
/// Returns NULL with a cause that names the line, where the bytes start on `first_line`.
const cJSON *tc_json_parse(tc_arena *arena, tc_bytes bytes, long first_line, tc_error *error);

/// A place in a text. Failure is sticky: the first cause is kept, and nothing more is found.
typedef struct {
    tc_arena *arena;
    const unsigned char *start, *at, *end;
    long first_line;
    int depth;
    bool just_entered; ///< whether the last thing read was an opening bracket
    bool failed;
    tc_error *error;
} tc_json_reader;

/// Starts before the one value in the decoded `text`.
tc_json_reader tc_json_open(tc_arena *arena, tc_bytes text, tc_error *error);

/// Whether all was well, and nothing follows the value.
bool tc_json_close(tc_json_reader *reader);

/// Fails at the current line and column. Returns false.
TC_PRINTF(2) bool tc_json_fail(tc_json_reader *reader, const char *format, ...);

/// Steps into the array or the object that `bracket` opens, or fails for want of `what`.
bool tc_json_enter(tc_json_reader *reader, char bracket, const char *what);

/// Steps to an array's next item, or out of the array if there is none.
bool tc_json_next_item(tc_json_reader *reader);

/// Steps to an object's next value and returns its key, or out of the object and returns NULL.
char *tc_json_next_key(tc_json_reader *reader);

double tc_json_read_number(tc_json_reader *reader);

/// Steps over a value of any kind.
void tc_json_skip(tc_json_reader *reader);
