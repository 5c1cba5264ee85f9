#include "io/file.h"

#include "io/stream.h"

#include <string.h>

bool tc_read_file(tc_arena *arena, const char *path, size_t most, tc_bytes *bytes,
                  tc_error *error) {
    tc_stream stream;
    bool read = tc_stream_open(arena, path, &stream, error) &&
                tc_stream_whole(arena, &stream, most, bytes, error);
    return tc_stream_close(&stream, error) && read;
}

unsigned char *tc_put_utf8(unsigned char *at, unsigned code) {
    static const unsigned LEAD[] = {0, 0xC0, 0xE0, 0xF0};
    int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *at++ = (unsigned char)(LEAD[trailing] | code >> 6 * trailing);
    while (trailing-- > 0)
        *at++ = (unsigned char)(0x80 | (code >> 6 * trailing & 0x3F));
    return at;
}

unsigned tc_join_surrogates(unsigned high, unsigned low) {
    bool paired = high >> 10 == 0xD800 >> 10 && low >> 10 == 0xDC00 >> 10;
    return paired ? 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF)) : 0;
}

/// UTF-16 or UTF-32.
typedef struct {
    size_t width;
    bool big_endian;
} wide_form;

/// Code unit number `index`, or 0 past the end.
static unsigned unit_at(tc_bytes bytes, wide_form form, size_t index) {
    unsigned unit = 0;
    for (size_t k = 0; k < form.width && (index + 1) * form.width <= bytes.count; k++)
        unit =
            unit << 8 | bytes.at[index * form.width + (form.big_endian ? k : form.width - 1 - k)];
    return unit;
}

/// Whether the bytes open with the form's mark, or else with JSON or Latin text in that form.
static bool opens_in(tc_bytes bytes, wide_form form) {
    if (unit_at(bytes, form, 0) == 0xFEFF ||
        (unit_at(bytes, form, 0) == '{' && unit_at(bytes, form, 1) == '"'))
        return true;
    size_t units = bytes.count / form.width;
    for (size_t i = 0; i < 5 && i < units; i++)
        if (unit_at(bytes, form, i) == 0 || unit_at(bytes, form, i) > 0xFF)
            return false;
    return units > 0;
}

/// What is no character becomes U+FFFD.
static tc_bytes from_wide(tc_arena *arena, tc_bytes bytes, wide_form form) {
    unsigned char *text = TC_NEW(arena, unsigned char, bytes.count / 2 * 3), *at = text;
    if (!text)
        return (tc_bytes){bytes.at, 0};
    for (size_t i = 0; i < bytes.count / form.width; i++) {
        unsigned unit = unit_at(bytes, form, i);
        bool surrogate = unit >= 0xD800 && unit < 0xE000;
        unsigned pair = surrogate ? tc_join_surrogates(unit, unit_at(bytes, form, i + 1)) : 0;
        at = tc_put_utf8(at, pair ? pair : surrogate || unit > 0x10FFFF ? 0xFFFD : unit);
        i += pair != 0;
    }
    return (tc_bytes){text, (size_t)(at - text)};
}

tc_bytes tc_decode_text(tc_arena *arena, tc_bytes bytes) {
    static const wide_form FORMS[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (int i = 0; i < TC_COUNT(FORMS); i++) {
        if (opens_in(bytes, FORMS[i])) {
            bytes = from_wide(arena, bytes, FORMS[i]);
            break;
        }
    }
    // A file that has been converted may have gained a second mark.
    while (bytes.count >= 3 && memcmp(bytes.at, "\xEF\xBB\xBF", 3) == 0)
        bytes = (tc_bytes){bytes.at + 3, bytes.count - 3};
    return bytes;
}
