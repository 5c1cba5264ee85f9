#include "io/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static bool fail_with_errno(tc_error *error) {
    char cause[128] = "";
    strerror_r(errno, cause, sizeof cause);
    return tc_fail(error, TC_ERROR_FILE, "cannot read it: %s", cause);
}

static bool read_stream(tc_arena *arena, FILE *stream, size_t most, tc_bytes *bytes,
                        tc_error *error) {
    struct stat status;
    bool sized = fstat(fileno(stream), &status) == 0 && S_ISREG(status.st_mode);
    size_t capacity = sized ? (size_t)status.st_size + 1 : 1 << 16;
    *bytes = (tc_bytes){0};
    for (; capacity <= most + 1; capacity *= 2) {
        unsigned char *buffer = TC_NEW(arena, unsigned char, capacity);
        if (!buffer)
            return false;
        if (bytes->count > 0)
            memcpy(buffer, bytes->at, bytes->count);
        bytes->at = buffer;
        bytes->count += fread(buffer + bytes->count, 1, capacity - bytes->count, stream);
        if (bytes->count < capacity)
            return !ferror(stream) || fail_with_errno(error);
    }
    return tc_fail(error, TC_ERROR_FILE, "it is too large: the limit is %zu MiB", most >> 20);
}

bool tc_read_file(tc_arena *arena, const char *path, size_t most, tc_bytes *bytes,
                  tc_error *error) {
    if (strcmp(path, "-") == 0)
        return read_stream(arena, stdin, most, bytes, error);
    FILE *stream = fopen(path, "rbe");
    if (!stream)
        return fail_with_errno(error);
    bool read = read_stream(arena, stream, most, bytes, error);
    fclose(stream);
    return read;
}

static bool starts_with(tc_bytes bytes, const char *mark) {
    return bytes.count >= strlen(mark) && memcmp(bytes.at, mark, strlen(mark)) == 0;
}

/// Whether the bytes open like unmarked UTF-16, with the high byte of each pair at index `high`.
static bool opens_wide(tc_bytes bytes, size_t high) {
    for (size_t i = 0; i < 10; i += 2)
        if (i + 2 > bytes.count || bytes.at[i + high] != 0 || bytes.at[i + 1 - high] == 0)
            return false;
    return true;
}

static tc_bytes from_utf16(tc_arena *arena, tc_bytes bytes, size_t high) {
    unsigned char *text = TC_NEW(arena, unsigned char, bytes.count / 2 * 3);
    size_t count = 0;
    for (size_t i = 0; text && i + 2 <= bytes.count; i += 2) {
        unsigned unit = (unsigned)bytes.at[i + high] << 8 | bytes.at[i + 1 - high];
        // Each half of a surrogate pair is written on its own. Only names can hold them.
        int trailing = unit < 0x80 ? 0 : unit < 0x800 ? 1 : 2;
        static const unsigned LEAD[] = {0, 0xC0, 0xE0};
        text[count++] = (unsigned char)(LEAD[trailing] | unit >> 6 * trailing);
        while (trailing-- > 0)
            text[count++] = (unsigned char)(0x80 | (unit >> 6 * trailing & 0x3F));
    }
    return (tc_bytes){text, count};
}

tc_bytes tc_decode_text(tc_arena *arena, tc_bytes bytes) {
    if (starts_with(bytes, "\xFF\xFE") || opens_wide(bytes, 1))
        bytes = from_utf16(arena, bytes, 1);
    else if (starts_with(bytes, "\xFE\xFF") || opens_wide(bytes, 0))
        bytes = from_utf16(arena, bytes, 0);
    return starts_with(bytes, "\xEF\xBB\xBF") ? (tc_bytes){bytes.at + 3, bytes.count - 3} : bytes;
}
