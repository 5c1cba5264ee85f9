#include "support/failing.h"

#include "io/file.h"
#include "terracut/mesh.h"

#include <cJSON.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    PLENTY = 1 << 30,
    FIRST = 150,
    LAST = 30
};

static atomic_int countdown = -1; ///< allocations until the one that fails

static bool is_due(void) {
    return countdown >= 0 && countdown-- == 0;
}

static void *allocate_for_json(size_t size) {
    return is_due() ? NULL : malloc(size);
}

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap gives these their names
// It is weak because the benchmark links this file without wrapping anything.
__attribute__((weak)) void *__real_calloc(size_t count, size_t size);

void *__wrap_calloc(size_t count, size_t size) {
    return is_due() ? NULL : __real_calloc(count, size);
}
// NOLINTEND(bugprone-reserved-identifier)

const char *fail_in_turn(fallible *job, const void *input, dice *d, int samples) {
    static char fault[sizeof(tc_error) + 100];
    tc_error error = {0};
    cJSON_InitHooks(&(cJSON_Hooks){allocate_for_json, free});
    countdown = PLENTY;
    bool made = job(input, &error);
    int total = PLENTY - atomic_exchange(&countdown, -1);
    if (!made || total == 0) {
        snprintf(fault, sizeof fault, "with %d allocations made: %s", total, error.message);
        return fault;
    }
    bool every = total - FIRST - LAST <= samples || getenv("TERRACUT_EVERY_ALLOCATION");
    for (int k = 0; k < (every ? total : FIRST + LAST + samples); k++) {
        int failing = every || k < FIRST ? k
                      : k < FIRST + LAST ? total - 1 - (k - FIRST)
                                         : roll(d, total);
        error = (tc_error){0};
        countdown = failing;
        made = job(input, &error);
        // How many allocations there are depends on how the threads shared the work.
        bool was_reached = atomic_exchange(&countdown, -1) < 0;
        if (was_reached ? made || error.status != TC_ERROR_MEMORY : !made) {
            snprintf(fault, sizeof fault, "allocation %d of %d: %s", failing, total,
                     made ? "it went unnoticed" : error.message);
            return fault;
        }
    }
    return NULL;
}

bool read_solid(const void *stl, tc_error *error) {
    const tc_bytes *bytes = stl;
    tc_mesh *mesh = tc_mesh_parse(bytes->at, bytes->count, "part.stl", NULL, error);
    tc_mesh_free(mesh);
    return mesh != NULL;
}
