// The OBJ reader alone.
#include "target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tc_arena arena = {0};
    read_facets(&arena, (tc_bytes){data, size}, "OBJ");
    tc_arena_free(&arena);
    return 0;
}
