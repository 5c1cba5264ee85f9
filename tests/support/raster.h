// Solids made of blocks on an uneven grid, and the rule of the layers applied to them cell by cell.
#pragma once

#include "support/shapes.h"

enum {
    BLOCKS = 6,       ///< along each axis
    CELLS_PER_MM = 10 ///< a layer is two cells high, and a step two cells wide
};

typedef struct {
    int planes[3][BLOCKS + 1]; ///< in cells; those along z are between layers
    bool filled[BLOCKS][BLOCKS][BLOCKS];
} block_solid;

block_solid random_blocks(dice *d);

tc_points3 block_soup(tc_arena *arena, const block_solid *solid);

/// Whether it prints along z at 45 degrees with no bores. Strands run in `directions` even ones.
bool raster_prints(const block_solid *solid, double bridge, double ledge, int directions);
