#include "support/archive.h"

#include <stdlib.h>
#include <zip.h>

tc_bytes archive_of(tc_arena *arena, const packed_file *files, int count) {
    zip_source_t *memory = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(memory);
    zip_t *archive = zip_open_from_source(memory, ZIP_TRUNCATE, NULL);
    for (int i = 0; i < count; i++) {
        zip_source_t *content =
            zip_source_buffer(archive, files[i].content.at, files[i].content.count, 0);
        zip_file_add(archive, files[i].name, content, 0);
        zip_set_file_compression(archive, (zip_uint64_t)i, ZIP_CM_STORE, 0);
    }
    zip_stat_t status;
    if (zip_close(archive) != 0 || zip_source_stat(memory, &status) != 0 ||
        zip_source_open(memory) != 0)
        abort();
    unsigned char *bytes = TC_NEW(arena, unsigned char, status.size);
    zip_source_read(memory, bytes, status.size);
    zip_source_close(memory);
    zip_source_free(memory);
    return (tc_bytes){bytes, status.size};
}
