// A kit: a plan with the files that take it to a printer. See docs/printing.md for their contents.
#ifndef TERRACUT_KIT_H
#define TERRACUT_KIT_H

#include "terracut/pieces.h"

typedef struct tc_kit tc_kit;

/// Plans as tc_plan_create() does, with pockets for `pins` loose pins (0 for none), and makes every
/// file in memory. Nothing is kept or changed, and `options` may be NULL. The same input gives the
/// same bytes. Returns a kit for tc_kit_free(), or NULL with the cause in `error`.
TC_API tc_kit *tc_kit_create(const tc_mesh *mesh, const tc_profile *profile,
                             const tc_plan_options *options, int pins, tc_error *error);

/// The same with every option that there is. `options` may be NULL.
TC_API tc_kit *tc_kit_create_with(const tc_mesh *mesh, const tc_profile *profile,
                                  const tc_options *options, tc_error *error);

TC_API void tc_kit_free(tc_kit *kit);

/// The kit owns its plan and its pieces.
TC_API const tc_plan *tc_kit_plan(const tc_kit *kit);
TC_API const tc_pieces *tc_kit_pieces(const tc_kit *kit);

#define TC_KIT_MARK "terracut: "

typedef struct {
    const char *name; ///< short ASCII with no folder, and never taken from the input
    const void *bytes;
    size_t size;
} tc_kit_file;

/// File number `index`, or NULL past the last. The kit owns it. File 0 is "plan.json". Which
/// STL and 3MF files there are depends on the part. So that those of an earlier kit can be known,
/// each STL begins with TC_KIT_MARK, its name and a NUL, and each 3MF ends with the mark and its
/// name.
TC_API const tc_kit_file *tc_kit_file_at(const tc_kit *kit, int index);

#endif
