// All that the library needs beyond C and its files. This folder does it with child processes, and
// web/module/platform.c within a browser's worker.
#pragma once

#include "io/file.h"

/// Work that may crash, print or never end. Returns bytes from `arena`, or none if it failed.
typedef tc_bytes tc_risky_work(tc_arena *arena, const void *context);

/// Does `work` where it cannot harm the caller, and gives it `seconds` of processor time. Its
/// `answer` is empty or cut short if it failed. Returns whether it could be started.
bool tc_isolate(tc_arena *arena, int seconds, tc_risky_work *work, const void *context,
                tc_bytes *answer);

#define TC_STEP_FACES_MISSING                                                                      \
    "the STEP converter could not mesh all of its faces: export the part as STL or 3MF"

/// The processor time that converting a STEP file may take.
static inline int tc_step_seconds(tc_bytes text) {
    const size_t FREE_SECONDS = 60, BYTES_A_SECOND = 100000;
    return (int)(FREE_SECONDS + text.count / BYTES_A_SECOND);
}

/// Meshes the text of a STEP file as a binary STL in millimetres. Facets stray from the surface by
/// 0.01 mm at most, and turn by 5 degrees at most.
bool tc_convert_step(tc_arena *arena, tc_bytes text, tc_bytes *stl, tc_error *error);
