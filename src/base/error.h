// Errors, which end a call, and warnings, which go into its result.
#pragma once

#include "base/text.h"
#include "terracut/error.h"

/// Records the cause in `error`, which may be NULL, and returns false.
TC_PRINTF(3) bool tc_fail(tc_error *error, tc_status status, const char *format, ...);

/// Closes a call that worked in `arena` on the file `name`: puts the name before the cause, which
/// is lack of memory if the arena is exhausted. Returns whether the call succeeded.
bool tc_conclude(bool succeeded, const tc_arena *arena, const char *name, tc_error *error);

/// Closes a call that wrote `text`: returns a copy for free(), or NULL, and frees the text's arena.
char *tc_hand_over(tc_text *text, const char *name, tc_error *error);

typedef struct {
    const char *code; ///< a literal
    char message[320];
} tc_warning;

typedef TC_LIST(tc_warning) tc_warnings;

TC_PRINTF(4)
void tc_warn(tc_arena *arena, tc_warnings *warnings, const char *code, const char *format, ...);

/// The ending of a noun that follows `count`.
static inline const char *tc_plural(long count) {
    return count == 1 ? "" : "s";
}
