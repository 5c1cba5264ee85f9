// What a person must set in each slicer's window, where no file can safely do it.
#pragma once

#include "write/kit/slicer_settings.h"

/// `slicing` is that of all the `items`.
tc_bytes tc_write_advice(tc_arena *arena, tc_slicing slicing, tc_print_items items);
