// The flags that say how to read and plan a part.
#pragma once

#include "cli/cli.h"

enum {
    MOST_REPEATS = 64 ///< of a flag that may be repeated
};

/// A key of the profile, and its new value as JSON.
typedef struct {
    char key[64];
    const char *value;
} override;

typedef struct {
    char piece[16]; ///< empty for the uncut part
    double up[3];
} way_up;

typedef struct {
    char coordinate;
    double from, to;
} stretch;

/// All zeros are the defaults.
extern struct planning {
    const char *profiles[MOST_REPEATS];
    int profile_count;
    override overrides[MOST_REPEATS]; ///< in the order of their flags
    int override_count;
    bool require_support_free;
    const char *units;
    double tolerance, length;
    int body, threads;
    tc_plan_options plan;
    tc_cut_info cuts[MOST_REPEATS];
    way_up ups[MOST_REPEATS];
    stretch stretches[MOST_REPEATS]; ///< to keep clear
    int cut_count, up_count, stretch_count;
    int option;
    const char *follow;
    double dowel[2]; ///< its diameter and length
    int copies;
} planning;

extern const flag LENGTH_FLAG, BODY_FLAG, PROFILE_FLAG, OVERHANG_FLAG, STRICT_FLAG, MAX_PIECES_FLAG,
    SET_FLAG, UNITS_FLAG, AXIS_FLAG, TOLERANCE_FLAG, KIND_FLAG, THREADS_FLAG, REQUIRE_FLAG,
    CUT_FLAG, UP_FLAG, KEEP_CLEAR_FLAG, OPTION_FLAG, FOLLOW_FLAG, GOAL_FLAG, LOAD_FLAG,
    MATERIAL_FLAG, FLAT_FLAG, JOINT_FLAG, DOWEL_FLAG, COPIES_FLAG;

#define READING_FLAGS &UNITS_FLAG, &LENGTH_FLAG, &BODY_FLAG, &AXIS_FLAG, &TOLERANCE_FLAG

#define PLANNING_FLAGS                                                                             \
    &PROFILE_FLAG, &OVERHANG_FLAG, &STRICT_FLAG, &MAX_PIECES_FLAG, &SET_FLAG, READING_FLAGS,       \
        &GOAL_FLAG, &LOAD_FLAG, &MATERIAL_FLAG, &FLAT_FLAG, &JOINT_FLAG, &KIND_FLAG, &CUT_FLAG,    \
        &UP_FLAG, &KEEP_CLEAR_FLAG, &OPTION_FLAG, &FOLLOW_FLAG, &THREADS_FLAG, &REQUIRE_FLAG

/// The paragraph of a command's help that says what a part is.
#define PART_HELP                                                                                  \
    "PART is an STL, 3MF, OBJ or STEP file, or with --length a section in DXF or JSON. It\n"       \
    "may be - for standard input.\n"

#define PART_NEEDED "an STL, 3MF, OBJ, STEP or DXF file, or - for standard input"

/// The options that the flags ask for, with `pins`. Returns NULL with the cause.
tc_options *make_options(int pins, tc_error *error);

/// The profile that the flags ask for, to plan `inputs` with. Returns NULL with the cause.
tc_profile *load_profile(operands inputs, tc_error *error);

/// Whether writing to `path` leaves the file of each --profile, and of --follow, alone. Complains
/// if not.
bool spares_profiles(const char *path);

/// What a command plans one part from.
typedef struct {
    tc_profile *profile;
    tc_options *options; ///< which show the progress on a terminal, once that is worth it
    tc_mesh *mesh;
    double began;
} job;

/// Reads the one file in `parts`. close_job() has to follow, even on failure.
bool open_job(job *j, operands parts, int pins, tc_error *error);

void close_job(job *j);

/// Ends a command that has written `plan`: sums it up on a terminal, and returns the status.
int close_plan(const tc_plan *plan, const char *input);
