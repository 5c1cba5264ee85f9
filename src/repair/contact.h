// Tells which closed surfaces touch over an area or overlap. A common edge or corner is not enough.
#pragma once

#include "repair/mending.h"

/// Whether `outer`, wound either way, surrounds the point that lies `depth` behind the largest
/// facet of `inner`. It is a point off the surface, because the two may be flush. O(n).
bool tc_surrounds(const tc_surface *outer, const tc_surface *inner, double depth);

/// Two surfaces, of which `first` comes earlier in their list.
typedef struct {
    int first, second;
} tc_contact;

typedef TC_LIST(tc_contact) tc_contacts;

/// The pairs of surfaces that cross or lie against each other within the tolerance. If they are
/// `filled`, so do those of which one is inside the other. A pair that would take too long to tell
/// is listed too.
tc_contacts tc_find_contacts(tc_arena *arena, tc_surfaces surfaces, bool filled, double tolerance);
