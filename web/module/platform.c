// The platform within a browser's worker, where there are no processes: the page ends a worker
// that is stuck.
#include "platform/platform.h"

#include "host.h"

bool tc_isolate(tc_arena *arena, int seconds, tc_risky_work *work, const void *context,
                tc_bytes *answer) {
    *answer = host_begin_risk(seconds) ? work(arena, context) : (tc_bytes){0};
    host_end_risk();
    return true;
}

bool tc_convert_step(tc_arena *arena, tc_bytes text, tc_bytes *stl, tc_error *error) {
    int seconds = tc_step_seconds(text);
    bool may_try = host_begin_risk(seconds);
    int size = may_try ? host_convert_step(text.at, text.count) : 0;
    host_end_risk();
    if (!may_try)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "the STEP converter crashed, or needed more than %d s or 2 GiB", seconds);
    if (size == HOST_UNREAD)
        return tc_fail(error, TC_ERROR_FORMAT,
                       "the STEP converter could not read it: it found no surface");
    if (size == HOST_FACES_MISSING)
        return tc_fail(error, TC_ERROR_MESH, TC_STEP_FACES_MISSING);
    unsigned char *bytes = TC_NEW(arena, unsigned char, size);
    if (bytes)
        host_collect(bytes);
    *stl = (tc_bytes){bytes, (size_t)size};
    return bytes != NULL;
}
