// Tells the skin of a mesh from inner faces and loose sheets, by what they enclose.
#pragma once

#include "repair/mending.h"

/// Drops the sheets with material on both sides, and the shallow ones with material on neither.
/// Sheets that meet on an edge are wound to agree. `arena` holds the links.
void tc_keep_skin(tc_arena *arena, tc_mending *job, tc_linked *linked, tc_tally *inner,
                  tc_tally *loose);
