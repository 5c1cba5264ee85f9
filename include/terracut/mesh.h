// A part as it was read.
#ifndef TERRACUT_MESH_H
#define TERRACUT_MESH_H

#include "terracut/options.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct tc_mesh tc_mesh;

typedef struct {
    /// "mm", "cm", "m" or "in". NULL means millimetres, with a warning if the size makes that
    /// unlikely.
    const char *units;
    /// The length that decides what is collinear, coplanar or vertical. 0 derives it from the file.
    double tolerance_mm;
} tc_mesh_options;

TC_API tc_mesh_options tc_mesh_defaults(void);

/// Reads the STL at `path`, or standard input for "-", and repairs it if need be. `options` may be
/// NULL. A readable mesh that is no solid is returned too: it can be inspected but not planned.
/// Repairing an open mesh forks a short-lived child process.
/// Returns a mesh for tc_mesh_free(), or NULL with the cause in `error`.
TC_API tc_mesh *tc_mesh_read(const char *path, const tc_mesh_options *options, tc_error *error);

/// The same for an STL in memory, which is not kept. `name` stands for it in errors and results.
TC_API tc_mesh *tc_mesh_parse(const void *bytes, size_t size, const char *name,
                              const tc_mesh_options *options, tc_error *error);

/// The same two with every option that there is. `options` may be NULL.
TC_API tc_mesh *tc_mesh_read_with(const char *path, const tc_options *options, tc_error *error);
TC_API tc_mesh *tc_mesh_parse_with(const void *bytes, size_t size, const char *name,
                                   const tc_options *options, tc_error *error);

TC_API void tc_mesh_free(tc_mesh *mesh);

#endif
