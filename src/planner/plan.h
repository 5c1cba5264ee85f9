// What lies behind the public handles: a mesh as it was read, and a finished plan.
#pragma once

#include "planner/diagnosis.h"
#include "planner/placement.h"

typedef struct {
    const char *file; ///< valid UTF-8
    int triangles;    ///< before any repair
    const char *units;
    double tolerance;
} tc_source;

struct tc_mesh {
    tc_arena arena;
    tc_source source;
    tc_warnings warnings;
    tc_error defect; ///< why it is no solid; TC_OK if it is one
    tc_solid solid;
};

/// What `inspect` reports, and a plan starts with. It does not refer to the mesh.
typedef struct {
    tc_source source;
    tc_warnings warnings;
    bool is_solid; ///< if not, what follows is empty
    tc_part part;
    double volume;
    int bodies, cavities;
} tc_survey;

struct tc_plan {
    tc_arena arena;
    tc_survey survey;
    tc_profile profile;
    TC_LIST(tc_placed_option) options; ///< the plan, and then the alternatives
    tc_diagnosis diagnosis;
    tc_ring elevation; ///< of an upright plan: its outline from the side, with the bed at y = 0
};

/// Surveys `mesh` along its likeliest axis.
bool tc_survey_mesh(tc_arena *arena, const tc_mesh *mesh, const tc_plan_options *options,
                    tc_survey *survey, tc_error *error);

enum {
    TC_MOST_PINS = 1000
};

/// tc_plan_create(), with pockets for up to `pins` pins in the chosen option.
tc_plan *tc_plan_with_pins(const tc_mesh *mesh, const tc_profile *profile,
                           const tc_plan_options *options, int pins, tc_error *error);

/// The number of layers in a piece of this height.
double tc_layer_count(const tc_plan *plan, double height);
