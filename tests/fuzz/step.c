// STEP, through the real converter: whatever that does, an answer must come back.
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tc_arena arena = {0};
    read_facets(&arena, (tc_bytes){data, size}, "STEP");
    tc_arena_free(&arena);
    return 0;
}
