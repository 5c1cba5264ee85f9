// Text that grows in an arena. Numbers are written with a point, whatever the caller's locale.
#pragma once

#include "base/arena.h"

#include <stdarg.h>

#define TC_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/// Starts as `{.arena = arena}`. `chars` ends with a NUL once anything has been printed.
typedef struct {
    tc_arena *arena;
    char *chars;
    size_t length, capacity;
} tc_text;

/// vsnprintf in the C locale.
__attribute__((format(printf, 3, 0))) size_t tc_format(char *buffer, size_t size,
                                                       const char *format, va_list arguments);

TC_PRINTF(2) void tc_print(tc_text *text, const char *format, ...);

/// A copy of `bytes` that is valid UTF-8, with '?' for each byte that was not.
const char *tc_valid_utf8(tc_arena *arena, const char *bytes);
