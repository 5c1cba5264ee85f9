#include "write/kit/zip.h"

#include <stdint.h>
#include <string.h>
#include <zip.h>

enum {
    // In the fields of MS-DOS. No time zone skipped this hour, which libzip converts there and
    // back.
    NOON = 12 << 11,
    NEW_YEAR_2000 = (2000 - 1980) << 9 | 1 << 5 | 1,
    QUICK_DEFLATE = 2
};

static bool add_member(zip_t *archive, tc_zip_member member) {
    zip_source_t *source = zip_source_buffer(archive, member.bytes.at, member.bytes.count, 0);
    zip_int64_t index = source ? zip_file_add(archive, member.name, source, 0) : -1;
    if (index < 0) {
        zip_source_free(source);
        return false;
    }
    return zip_file_set_dostime(archive, (zip_uint64_t)index, NOON, NEW_YEAR_2000, 0) == 0 &&
           zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_DEFLATE, QUICK_DEFLATE) ==
               0;
}

static bool pack(zip_source_t *buffer, const tc_zip_member *members, int count,
                 const char *comment) {
    zip_t *archive = zip_open_from_source(buffer, ZIP_TRUNCATE, NULL);
    if (!archive)
        return false;
    zip_source_keep(buffer); // the archive has taken over the caller's hold on it
    bool packed = zip_set_archive_comment(archive, comment, (zip_uint16_t)strlen(comment)) == 0;
    for (int i = 0; packed && i < count; i++)
        packed = add_member(archive, members[i]);
    if (packed && zip_close(archive) == 0)
        return true;
    zip_discard(archive);
    return false;
}

static tc_bytes read_back(tc_arena *arena, zip_source_t *buffer) {
    zip_stat_t status;
    if (zip_source_stat(buffer, &status) != 0 || zip_source_open(buffer) != 0)
        return (tc_bytes){0};
    unsigned char *bytes = TC_NEW(arena, unsigned char, status.size);
    bool read = bytes && zip_source_read(buffer, bytes, status.size) == (zip_int64_t)status.size;
    zip_source_close(buffer);
    return read ? (tc_bytes){bytes, (size_t)status.size} : (tc_bytes){0};
}

tc_bytes tc_write_zip(tc_arena *arena, const tc_zip_member *members, int count,
                      const char *comment) {
    zip_source_t *buffer = tc_exhausted(arena) ? NULL : zip_source_buffer_create(NULL, 0, 0, NULL);
    tc_bytes bytes =
        buffer && pack(buffer, members, count, comment) ? read_back(arena, buffer) : (tc_bytes){0};
    zip_source_free(buffer);
    if (!bytes.at)
        tc_exhaust(arena);
    return bytes;
}
