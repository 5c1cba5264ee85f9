// What lies behind tc_pieces.
#pragma once

#include "assembly/piece_meshes.h"
#include "terracut/pieces.h"

struct tc_pieces {
    tc_arena arena;
    tc_plan *plan;
    tc_print_items items;
    TC_LIST(tc_piece_arrays) meshes; ///< the items as a caller sees them
};
