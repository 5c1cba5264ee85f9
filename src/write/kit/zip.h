// Packs files into a ZIP archive in memory, with libzip.
#pragma once

#include "io/file.h"

typedef struct {
    const char *name;
    tc_bytes bytes;
} tc_zip_member;

/// The archive ends with `comment`, and holds no trace of when or where it was made. A failure of
/// libzip, which has nothing to run out of but memory, exhausts the arena.
tc_bytes tc_write_zip(tc_arena *arena, const tc_zip_member *members, int count,
                      const char *comment);
