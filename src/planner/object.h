// What is planned in its own right: the part, or each group of its bodies that a plane parts from
// the rest without touching any.
#pragma once

#include "base/options.h"
#include "mesh/axis.h"
#include "planner/goal.h"

enum {
    TC_MOST_OBJECTS =
        256, ///< a file with more bodies is kept as one part, and cut only to fit the bed
    TC_MOST_VIEWS = 4
};

typedef struct {
    tc_solid solid;
    tc_axes axes;
    const tc_view *views[TC_MOST_VIEWS]; ///< along each axis, once it has been asked for
    tc_crew *crew;
    tc_aim aim; ///< its load acts along the likeliest axis
} tc_object;

typedef struct {
    const tc_recipe *parting; ///< the cuts between them; its leaves are the objects, in order
    tc_object *at;
    int count;
} tc_objects;

/// The planes that part the bodies of `solid` as far as they can be. They are sought along the
/// file's axes, the largest faces and the shortest ways between two bodies' hulls.
const tc_recipe *tc_find_parting(tc_arena *arena, const tc_solid *solid);

/// Cuts out the objects, each with its first view but no beam yet. Fails if the parting cuts a
/// body or leaves nothing on one side, or if the options' axis is unusable.
bool tc_part_objects(tc_arena *arena, const tc_solid *solid, const tc_recipe *parting,
                     const tc_profile *profile, const tc_options *options, tc_crew *crew,
                     tc_objects *objects, tc_error *error);

/// The view along axis `index`, or NULL if memory has run out.
const tc_view *tc_view_of(tc_arena *arena, tc_object *object, int index);

/// Gives the object's aim its beam, unless it has one.
void tc_add_beam(tc_arena *arena, tc_object *object);
