// Fills the holes whose rims are loops of edges with one facet each.
#pragma once

#include "repair/mending.h"

/// Fills the rims that lie in a plane, and if `warped_too`, any that do not cross themselves when
/// seen from the front. A rim that lies within another in the same plane and runs the other way is
/// left open in that one's lid, so a tube stays a tube. A sheet that is attached to nothing is
/// passed over if it is flat, or if it is shallow and `warped_too`. `arena` holds the links.
void tc_fill_rims(tc_arena *arena, tc_mending *job, tc_linked *linked, bool warped_too,
                  tc_tally *filled);
