#include "base/text.h"

#include <locale.h>
#include <stdio.h>
#include <string.h>

size_t tc_format(char *buffer, size_t size, const char *format, va_list arguments) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    locale_t previous = uselocale(plain);
    int length = vsnprintf(buffer, size, format, arguments);
    uselocale(previous);
    if (plain)
        freelocale(plain);
    return length > 0 ? (size_t)length : 0;
}

void tc_print(tc_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t needed = text->length + tc_format(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    if (needed > text->capacity) {
        char *larger = TC_NEW(text->arena, char, 2 * needed);
        if (!larger)
            return;
        if (text->length > 0)
            memcpy(larger, text->chars, text->length);
        text->chars = larger;
        text->capacity = 2 * needed;
    }
    va_start(arguments, format);
    text->length += tc_format(text->chars + text->length, needed - text->length, format, arguments);
    va_end(arguments);
}

/// The length of the well-formed sequence at `bytes`, or 0.
static size_t sequence_length(const unsigned char *bytes) {
    static const unsigned LEAST_CODE[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80)
        return 1;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
        return 0;
    size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    unsigned code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    bool surrogate = code >= 0xD800 && code < 0xE000;
    return code >= LEAST_CODE[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

const char *tc_valid_utf8(tc_arena *arena, const char *bytes) {
    size_t size = strlen(bytes) + 1;
    char *copy = TC_NEW(arena, char, size);
    if (!copy)
        return "";
    memcpy(copy, bytes, size);
    for (char *at = copy; *at;) {
        size_t length = sequence_length((const unsigned char *)at);
        if (length == 0)
            *at = '?';
        at += length;
    }
    return copy;
}
