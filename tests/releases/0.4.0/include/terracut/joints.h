// How the pieces of a plan are joined, and where their copies are printed. See docs/joints.md.
#ifndef TERRACUT_JOINTS_H
#define TERRACUT_JOINTS_H

#include "terracut/terracut.h"

typedef enum {
    TC_NO_JOINT = 0, ///< the cut shaves a flat, or passes between separate objects
    TC_SEAM = 1,     ///< along the axis
    TC_BUTT = 2,     ///< across the axis, within 45 degrees of square
    TC_SCARF = 3,    ///< across the axis, at 1 in 1 or longer
    TC_LAP = 4,      ///< a spigot in a socket
} tc_joint_kind;

/// The name of a kind as it stands in JSON, or NULL for TC_NO_JOINT.
TC_API const char *tc_joint_name(tc_joint_kind kind);

/// TC_NO_JOINT also if there is no such cut.
TC_API tc_joint_kind tc_plan_joint(const tc_plan *plan, int cut);

/// Whether there is such a cut, and what is behind it is thrown away.
TC_API bool tc_plan_discards(const tc_plan *plan, int cut);

/// Whether the plan's pins are round dowels to buy. Their `width_mm` is then their diameter.
TC_API bool tc_plan_has_dowels(const tc_plan *plan);

// Each of the next three fills in its last argument and returns true, or returns false if the plan
// has no such thing. Arrays belong to the plan.

typedef struct {
    int spigot_side;     ///< 1 if the spigot's piece is on the side of the cut's normal, or else -1
    double depth_mm;     ///< over which the spigot's side is glued
    double height_mm;    ///< by which the spigot stands beyond the cut, with its tip
    double clearance_mm; ///< all round it
} tc_lap_info;

TC_API bool tc_plan_lap(const tc_plan *plan, int cut, tc_lap_info *lap);

/// One step of gluing: the first group of pieces is pushed onto the second.
typedef struct {
    int cut;             ///< of the longest face that it closes
    double direction[3]; ///< of the push, a unit vector
    const int *pieces[2];
    int counts[2];
} tc_gluing_info;

TC_API bool tc_plan_gluing(const tc_plan *plan, int step, tc_gluing_info *gluing);

/// Where a piece is printed for set number `set`, from 0. For set 0 this is tc_plan_piece(). The
/// printed pins count as the piece after the last, and move from where tc_pieces_mesh() has them as
/// their transforms differ.
TC_API bool tc_plan_copy(const tc_plan *plan, int piece, int set, tc_piece_info *copy);

#endif
