// What the library and terracut-boolean send each other, in the machine's own byte order.
//
// The library sends closed manifolds, and then ends the stream. The first is what the program
// starts with, and each of the others is added to it or taken from it in turn. The program answers
// with one mesh, followed by an int for each of its facets: the facet that it is a part of, counted
// through all that were sent.
#pragma once

/// It changes whenever the rest of this file does.
#define TC_BOOLEAN_PROTOCOL "--protocol-1"

/// Comes before a mesh's points, three doubles each, and its facets, three ints each.
typedef struct {
    int points, facets;
    int subtract;
} tc_mesh_header;
