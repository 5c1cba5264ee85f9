// libterracut: plans how to print a shaft, rod or rail lying down with no support.
//
// Lengths are millimetres and coordinates are the file's own. The library has no global state,
// never prints and never exits. Any number of threads may share an object that none of them
// changes. Option structs may gain fields, so start them from their defaults function.
#ifndef TERRACUT_TERRACUT_H
#define TERRACUT_TERRACUT_H

#include "terracut/error.h"

#include <stdbool.h>
#include <stddef.h>

/// The library's version, as "major.minor.patch".
TC_API const char *tc_version(void);

// Meshes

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

TC_API void tc_mesh_free(tc_mesh *mesh);

// Profiles

typedef struct tc_profile tc_profile;

/// The built-in profile "fdm", "resin" or "exact", or else the JSON file of that name. NULL is
/// "fdm". Returns a profile for tc_profile_free(), or NULL with the cause in `error`.
TC_API tc_profile *tc_profile_load(const char *name, tc_error *error);

/// Changes one number, named as in a profile's file. Fails if the key is unknown or the value out
/// of range.
TC_API bool tc_profile_set(tc_profile *profile, const char *key, double value, tc_error *error);

TC_API void tc_profile_free(tc_profile *profile);

// Plans

typedef struct tc_plan tc_plan;

typedef enum {
    TC_UPRIGHT = 0,     ///< uncut, on an end
    TC_WHOLE = 1,       ///< uncut, lying
    TC_COMMON_BASE = 2, ///< cut once, with both pieces on the cut face
    TC_GENERAL = 3,     ///< cut once, with at least one piece on another face
} tc_kind;

/// The name of a kind as it stands in JSON, or NULL if there is no such kind.
TC_API const char *tc_kind_name(tc_kind kind);

typedef struct {
    double axis[3]; ///< the part's axis, of any length; all zeros to have it found
    unsigned kinds; ///< the sum of `1u << kind` over those to choose among; 0 for the profile's
} tc_plan_options;

TC_API tc_plan_options tc_plan_defaults(void);

/// Finds the best way to build `mesh` under `profile`. Neither is kept or changed, and `options`
/// may be NULL. Returns a plan for tc_plan_free(), or NULL with the cause in `error`.
TC_API tc_plan *tc_plan_create(const tc_mesh *mesh, const tc_profile *profile,
                               const tc_plan_options *options, tc_error *error);

TC_API void tc_plan_free(tc_plan *plan);

TC_API tc_kind tc_plan_kind(const tc_plan *plan);

/// Whether no piece needs support. If true, that was checked on every facet of the mesh.
TC_API bool tc_plan_is_support_free(const tc_plan *plan);

typedef struct {
    double point[3], normal[3];
} tc_cut_info;

typedef struct {
    double build_direction[3]; ///< the unit vector, in the part's frame, that points up
    double transform[4][4];    ///< rows of the rigid motion from the part's frame to the bed
    double height_mm, volume_mm3, overhang_deg, support_volume_mm3;
    bool fits; ///< whether it is within the profile's build volume, with its brim
    int plate; ///< the one that `transform` puts it on, from 1; 0 if it does not fit
} tc_piece_info;

/// Cut number `index`, or NULL past the last. The plan owns it. The lengthwise cut comes first.
/// Any others are across the axis, where a piece would be too long for the bed.
TC_API const tc_cut_info *tc_plan_cut(const tc_plan *plan, int index);

/// Piece number `index`, or NULL past the last. The plan owns it. Those on the side that the
/// normal of the lengthwise cut points to come first, each side in order along the axis.
TC_API const tc_piece_info *tc_plan_piece(const tc_plan *plan, int index);

/// 1 if a piece is on the side that the normal of a cut points to, and -1 if it is on the other.
/// 0 if that cut does not apply to it, or if there is no such piece or cut.
TC_API int tc_plan_side(const tc_plan *plan, int piece, int cut);

// Text. Each of these returns UTF-8 for free(), or NULL with the cause in `error`.

/// The plan as JSON, in the form of docs/plan.schema.json.
TC_API char *tc_plan_json(const tc_plan *plan, tc_error *error);

/// A picture of the section with the cut, and of each piece on the bed.
TC_API char *tc_plan_svg(const tc_plan *plan, tc_error *error);

/// A few lines for a person to read. The wording may change between versions.
TC_API char *tc_plan_summary(const tc_plan *plan, tc_error *error);

/// What is known of a mesh without planning, as JSON. Of `options`, only the axis counts.
TC_API char *tc_inspect_json(const tc_mesh *mesh, const tc_plan_options *options, tc_error *error);

#endif
