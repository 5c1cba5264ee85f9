// A printing process. docs/profiles.md gives the meaning of each field.
#pragma once

#include "geometry/ring.h"
#include "terracut/profile.h"

enum {
    TC_MOST_PIECES = 8,             ///< that `max_pieces` may be
    TC_PROCESS_KEYS_SIZE = 24 << 10 ///< enough for a process that gives every key
};

/// A convex polygon, counter-clockwise. It has no corners if the profile gives none.
typedef struct {
    tc_vec2 at[128];
    int count;
} tc_profile_outline;

typedef enum {
    TC_GOAL_SUPPORT,
    TC_GOAL_STRENGTH,
    TC_GOAL_TIME,
    TC_GOALS
} tc_goal;

typedef enum {
    TC_TENSION,
    TC_BENDING,
    TC_TORSION,
    TC_LOAD_CASES
} tc_load_case;

typedef enum {
    TC_JOINT_AUTO,
    TC_JOINT_BUTT,
    TC_JOINT_RULES
} tc_joint_rule;

typedef enum {
    TC_PLA,
    TC_PETG,
    TC_ABS,
    TC_ASA,
    TC_RESIN,
    TC_MATERIALS
} tc_material;

struct tc_profile {
    char name[256];
    char process[256], machine[256]; ///< the slicer's presets that it was read from, or empty
    /// The slicer's own presets that those are or rest on, or empty.
    char process_base[256], machine_base[256];
    /// A JSON object of the keys in which the process differs from its base. Empty with no process.
    char process_keys[TC_PROCESS_KEYS_SIZE];
    char assumed[512]; ///< the keys that a slicer's files did not give, with ", " between them
    double overhang_deg, layer_height_mm;
    double bed_width_mm, bed_depth_mm, max_height_mm; ///< infinite where there is no limit
    double min_wall_mm, min_base_width_mm;
    double bridge_mm, bore_mm, ledge_mm;
    double max_pieces; ///< a whole number
    bool allow_upright, allow_across;
    double stubby_ratio;
    double min_piece_fraction, min_saving_fraction;
    double nozzle_mm, first_layer_compensation_mm;
    double brim_mm, clearance_mm;
    double pin_width_mm, pin_depth_mm, pin_clearance_mm;
    tc_profile_outline bed_outline_mm;  ///< replaces the rectangle of the bed's width and depth
    tc_profile_outline head_outline_mm; ///< seen from above, with the nozzle at the origin
    double gantry_height_mm;            ///< infinite where there is no limit

    tc_goal goal;
    tc_load_case load;
    tc_joint_rule joint;
    bool paper_order, separate_objects;
    double flat_mm;
    double max_slenderness; ///< infinite where there is no limit
    double glue_minutes, support_minutes;

    tc_material material; ///< whose figures the next six keys started from
    double strand_tensile_mpa, layer_tensile_mpa, layer_shear_mpa;
    double glue_tensile_mpa, glue_shear_mpa;
    double density_g_cm3;

    double walls, top_layers, bottom_layers; ///< whole numbers
    double line_width_mm, infill_fraction, support_fraction;
    /// These and the two limits after them are infinite where a whole layer is exposed at once.
    double outer_wall_mm_s, inner_wall_mm_s, infill_mm_s, solid_mm_s, top_mm_s, first_layer_mm_s,
        support_mm_s, travel_mm_s;
    double acceleration_mm_s2, max_flow_mm3_s;
    double min_layer_seconds, min_speed_mm_s;
};

/// The words for these in a profile's file, on the command line and in a plan.
extern const char *const TC_GOAL_NAMES[TC_GOALS], *const TC_LOAD_CASE_NAMES[TC_LOAD_CASES],
                                                      *const TC_JOINT_RULE_NAMES[TC_JOINT_RULES],
                                                          *const TC_MATERIAL_NAMES[TC_MATERIALS];

static inline const char *tc_goal_name(tc_goal goal) {
    return TC_GOAL_NAMES[goal];
}

static inline const char *tc_load_case_name(tc_load_case load) {
    return TC_LOAD_CASE_NAMES[load];
}

static inline const char *tc_joint_rule_name(tc_joint_rule rule) {
    return TC_JOINT_RULE_NAMES[rule];
}

static inline const char *tc_material_name(tc_material material) {
    return TC_MATERIAL_NAMES[material];
}

/// Sets `material`, and with it the strengths and the density.
void tc_use_material(tc_profile *profile, tc_material material);

/// Stores `ring`, which may run either way. Fails, naming it as `what`, unless it is convex to
/// within the rounding of a file, has room inside and has no more corners than an outline holds.
bool tc_store_outline(tc_arena *arena, tc_ring ring, const char *what, tc_profile_outline *outline,
                      tc_error *error);

/// The radius of the largest circle about the origin within `outline`; negative if it is outside.
double tc_outline_inradius(const tc_profile_outline *outline);

/// Gives the bed the width and depth of the box round its outline, if it has one.
void tc_measure_bed(tc_profile *profile);
