// A plan carried out on the mesh: its pieces as arrays, and a page that shows them.
#ifndef TERRACUT_PIECES_H
#define TERRACUT_PIECES_H

#include "terracut/terracut.h"

#include <stdint.h>

typedef struct tc_pieces tc_pieces;

/// Plans as tc_plan_create_with() does, and cuts the mesh. Nothing is kept or changed, and
/// `options` may be NULL. Returns the pieces for tc_pieces_free(), or NULL with the cause in
/// `error`.
TC_API tc_pieces *tc_pieces_create(const tc_mesh *mesh, const tc_profile *profile,
                                   const tc_options *options, tc_error *error);

TC_API void tc_pieces_free(tc_pieces *pieces);

/// The pieces own their plan.
TC_API const tc_plan *tc_pieces_plan(const tc_pieces *pieces);

typedef enum {
    TC_TRIANGLE_PLAIN = 0,
    TC_TRIANGLE_SPANNED = 1, ///< part of a bridge, a bore or a ledge, which is to get no support
    TC_TRIANGLE_SUPPORTED = 2,
} tc_triangle_mark;

/// A closed mesh in its place on the bed. Floats hold its coordinates exactly.
typedef struct {
    const char *name;     ///< as in the plan, or "pins"
    const double *points; ///< x, y and z of each
    size_t point_count;
    const uint32_t *triangles; ///< three points each, counter-clockwise when seen from outside
    size_t triangle_count;
    const unsigned char *marks; ///< the tc_triangle_mark of each triangle
    int plate;                  ///< from 1; 0 if it fits none
    bool needs_support;
} tc_piece_arrays;

/// The mesh of piece number `index` of the plan, or NULL past the last. If there are loose pins,
/// they follow the pieces as one mesh. The pieces own it.
TC_API const tc_piece_arrays *tc_pieces_mesh(const tc_pieces *pieces, int index);

/// A page that shows the plan in 3D and needs no other file. Returns UTF-8 for free(), or NULL with
/// the cause in `error`.
TC_API char *tc_pieces_html(const tc_pieces *pieces, tc_error *error);

#endif
