// Makes a lap in the two pieces of a cut.
#pragma once

#include "joint/lap.h"

/// As tc_close_piece(), with the spigot or the socket of a lap that was designed for this cut.
/// O(n).
tc_solid tc_close_lapped(tc_arena *arena, const tc_piece *piece, const tc_lap *lap,
                         tc_points3 pockets);
