// Packs texts into a zip archive, as a 3MF has them.
#pragma once

#include "io/file.h"

typedef struct {
    const char *name;
    tc_bytes content;
} packed_file;

/// The members are stored, not compressed.
tc_bytes archive_of(tc_arena *arena, const packed_file *files, int count);
