// Writes binary STL.
#pragma once

#include "io/file.h"
#include "mesh/surface.h"

/// `title` is cut to the header's 80 bytes, and must not begin with "solid".
tc_bytes tc_write_stl(tc_arena *arena, const tc_surface *surface, const char *title);
