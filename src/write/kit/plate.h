// Writes one plate as a 3MF file.
#pragma once

#include "assembly/piece_meshes.h"
#include "io/file.h"

/// The copies on plate number `plate`, in their order and their places, each with its name and its
/// settings for PrusaSlicer, OrcaSlicer and Bambu Studio. `title` may be any bytes. The archive
/// ends with `comment`.
tc_bytes tc_write_plate(tc_arena *arena, const tc_profile *profile, tc_print_items items, int plate,
                        const char *title, const char *comment);
