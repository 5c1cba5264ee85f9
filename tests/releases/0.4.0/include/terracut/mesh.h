// A part as it was read.
#ifndef TERRACUT_MESH_H
#define TERRACUT_MESH_H

#include "terracut/options.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct tc_mesh tc_mesh;

typedef struct {
    /// "mm", "cm", "m" or "in". NULL takes those that the file states, or else millimetres.
    const char *units;
    /// The length that decides what is collinear, coplanar or vertical. 0 derives it from the file.
    double tolerance_mm;
} tc_mesh_options;

TC_API tc_mesh_options tc_mesh_defaults(void);

/// Reads the file at `path`, or standard input for "-", and repairs the mesh if need be. The format
/// is told from the content; see docs/formats.md. `options` may be NULL. A readable mesh that is no
/// solid is returned too: it can be inspected but not planned. Converting STEP, and some repairs,
/// start short-lived child processes.
/// Returns a mesh for tc_mesh_free(), or NULL with the cause in `error`.
TC_API tc_mesh *tc_mesh_read(const char *path, const tc_mesh_options *options, tc_error *error);

/// The same for a file in memory, which is not kept. `name` stands for it in errors and results.
TC_API tc_mesh *tc_mesh_parse(const void *bytes, size_t size, const char *name,
                              const tc_mesh_options *options, tc_error *error);

/// The same two with every option that there is. `options` may be NULL.
TC_API tc_mesh *tc_mesh_read_with(const char *path, const tc_options *options, tc_error *error);
TC_API tc_mesh *tc_mesh_parse_with(const void *bytes, size_t size, const char *name,
                                   const tc_options *options, tc_error *error);

/// The same from arrays, which are not kept: x, y and z for each point, and for each triangle three
/// indices of points, counter-clockwise when seen from outside. Equal points need not be shared.
TC_API tc_mesh *tc_mesh_create(const double *points, size_t point_count, const uint32_t *triangles,
                               size_t triangle_count, const char *name, const tc_options *options,
                               tc_error *error);

/// The number of separate bodies, or 0 if the mesh is no solid.
TC_API int tc_mesh_bodies(const tc_mesh *mesh);

TC_API void tc_mesh_free(tc_mesh *mesh);

#endif
