// Stands in for libFuzzer: runs a target once on each file that is named.
#include "target.h"

#include <stdio.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most) {
    memset(data + size, 0, most - size);
    return size;
}

int main(int count, char **paths) {
    for (int i = 1; i < count; i++) {
        tc_arena arena = {0};
        tc_bytes bytes = {0};
        tc_error error = {0};
        fprintf(stderr, "%s\n", paths[i]);
        require(tc_read_file(&arena, paths[i], 1 << 20, &bytes, &error), paths[i], error.message);
        // A copy with nothing after it, so that the sanitizer sees a read past the end.
        uint8_t *exact = TC_NEW(&arena, uint8_t, bytes.count);
        LLVMFuzzerTestOneInput(memcpy(exact, bytes.at, bytes.count), bytes.count);
        tc_arena_free(&arena);
    }
    printf("Replayed %d cases.\n", count - 1);
    return count > 1 ? 0 : 1;
}
