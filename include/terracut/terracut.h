// libterracut: plans how to print a shaft, rod or rail with no support.
//
// Lengths are millimetres and coordinates are the file's own. The library has no global state,
// never prints and never exits. Any number of threads may share an object that none of them
// changes. No struct that a caller holds ever changes: new options go behind tc_options.
#ifndef TERRACUT_TERRACUT_H
#define TERRACUT_TERRACUT_H

#include "terracut/mesh.h"
#include "terracut/profile.h"

#include <stdbool.h>
#include <stddef.h>

/// The library's version, as "major.minor.patch".
TC_API const char *tc_version(void);

// Plans

typedef struct tc_plan tc_plan;

typedef enum {
    TC_UPRIGHT = 0,     ///< no lengthwise cut, and every piece stands
    TC_WHOLE = 1,       ///< no lengthwise cut, and every piece lies
    TC_COMMON_BASE = 2, ///< one lengthwise cut, on which every piece rests
    TC_GENERAL = 3,     ///< any other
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

/// The same with every option that there is. `options` may be NULL.
TC_API tc_plan *tc_plan_create_with(const tc_mesh *mesh, const tc_profile *profile,
                                    const tc_options *options, tc_error *error);

TC_API void tc_plan_free(tc_plan *plan);

TC_API tc_kind tc_plan_kind(const tc_plan *plan);

/// Whether no piece needs support. If true, that was checked on the mesh, layer by layer
/// wherever the slopes alone do not prove it.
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

/// Cut number `index`, or NULL past the last. The plan owns it. Each cut comes before those
/// that divide its sides further, so gluing may go from the last to the first. See also
/// tc_plan_gluing().
TC_API const tc_cut_info *tc_plan_cut(const tc_plan *plan, int index);

/// Piece number `index`, or NULL past the last. The plan owns it. At a lengthwise cut, those on
/// the side that its normal points to come first. At a cut across, they go in order along the axis.
TC_API const tc_piece_info *tc_plan_piece(const tc_plan *plan, int index);

/// 1 if a piece is on the side that the normal of a cut points to, and -1 if it is on the other.
/// 0 if that cut does not apply to it, or if there is no such piece or cut.
TC_API int tc_plan_side(const tc_plan *plan, int piece, int cut);

/// A piece's name, such as "A" or "B2", or NULL past the last. The plan owns it.
TC_API const char *tc_plan_piece_name(const tc_plan *plan, int index);

/// Another option worth comparing with, or NULL past the last. The plan owns it, so do not free it.
/// Every function here takes it, but it has no pins, warnings, diagnosis, reason or alternatives.
TC_API const tc_plan *tc_plan_alternative(const tc_plan *plan, int index);

/// A few words for the option, such as "whole, standing". The plan owns them.
TC_API const char *tc_plan_label(const tc_plan *plan);

/// A sentence on why this option is the plan, or NULL for an alternative. The plan owns it.
TC_API const char *tc_plan_reason(const tc_plan *plan);

/// For one copy, with its support, brims and pins.
typedef struct {
    double filament_g, print_minutes;
    double handwork_minutes; ///< of gluing and of clearing support
} tc_estimate_info;

TC_API tc_estimate_info tc_plan_estimate(const tc_plan *plan);

// Each of the next seven fills in its last argument and returns true, or returns false if the plan
// has no such thing. Strings belong to the plan.

/// Compared with the same part made solid and with no weak direction. It ranks options, and is no
/// design value.
typedef struct {
    double ratio;
    const char *limited_by; ///< "layers", "joint", "flat", or NULL for nothing
    double point[3];        ///< where it would fail
} tc_strength_info;

/// `load` is "tension", "bending" or "torsion", or NULL for the profile's.
TC_API bool tc_plan_strength(const tc_plan *plan, const char *load, tc_strength_info *strength);

typedef struct {
    bool support;                        ///< whether it needs any
    double bridge_mm, bore_mm, ledge_mm; ///< the largest of each that it relies on, or 0
} tc_needs_info;

TC_API bool tc_plan_piece_needs(const tc_plan *plan, int index, tc_needs_info *needs);

/// A square prism.
typedef struct {
    double point[3];  ///< its centre, on a cut
    double axis[3];   ///< the normal of that cut
    double across[3]; ///< the normal of one of its sides
    double width_mm, length_mm;
    int pieces[2]; ///< that it joins: first the one that `axis` points into
} tc_pin_info;

TC_API bool tc_plan_pin(const tc_plan *plan, int index, tc_pin_info *pin);

typedef struct {
    const char *code;    ///< stays the same from one version to the next
    const char *message; ///< may be worded otherwise in another
} tc_warning_info;

TC_API bool tc_plan_warning(const tc_plan *plan, int index, tc_warning_info *warning);

/// Why the plan needs support, or else why nothing lies without it.
typedef struct {
    const char *message;
    tc_kind kind;              ///< of the plan or alternative that the obstacles are in
    double least_overhang_deg; ///< the least allowance that was found to help, or NaN
    int pieces_to_be_free;     ///< a `max_pieces` that was found to help, or 0
    bool blocked_by_limits; ///< whether only the limits on walls, bases or balance are in the way
} tc_diagnosis_info;

TC_API bool tc_plan_diagnosis(const tc_plan *plan, tc_diagnosis_info *diagnosis);

/// A place that needs support: steep surface if it has an area, a keel if it has a length, and
/// otherwise a hanging tip. The largest come first, and there are 64 at most.
typedef struct {
    double point[3];
    double area_mm2, length_mm, overhang_deg;
    char piece; ///< the letter with which the name of its piece starts
} tc_obstacle_info;

TC_API bool tc_plan_obstacle(const tc_plan *plan, int index, tc_obstacle_info *obstacle);

/// A change that was tried, and rids the plan of its support.
typedef struct {
    const char *message;
    const char *flags; ///< that make it on the command line
    int pieces;        ///< that the plan then has, at most
} tc_remedy_info;

TC_API bool tc_plan_remedy(const tc_plan *plan, int index, tc_remedy_info *remedy);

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
