#include "planner/object.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "mesh/cut.h"
#include "mesh/inspection.h"
#include "planner/cutter.h"

#include <assert.h>

/// A section that is more times as long as it is wide is no rolled beam's, but a bar from the side.
static const double BAR_RATIO = 4;

const tc_view *tc_view_of(tc_arena *arena, tc_object *object, int index) {
    assert(index < TC_MOST_VIEWS);
    tc_view *view = object->views[index] ? NULL : TC_NEW(arena, tc_view, 1);
    if (view) {
        *view =
            tc_view_along(arena, &object->solid, object->axes.directions.at[index], object->crew);
        object->views[index] = view;
    }
    return tc_exhausted(arena) ? NULL : object->views[index];
}

void tc_add_beam(tc_arena *arena, tc_object *object) {
    const tc_view *view = object->views[0];
    tc_beam *beam = object->aim.gauge.beam ? NULL : TC_NEW(arena, tc_beam, 1);
    if (beam) {
        *beam = tc_beam_along(arena, &object->solid, &view->part, view->width);
        object->aim.gauge.beam = beam;
    }
}

typedef struct {
    tc_arena *arena;
    tc_object *objects;
} collector;

static void collect(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    (void)leaf;
    const collector *c = context;
    c->objects[number].solid =
        piece->is_cut ? tc_close_piece(c->arena, piece, (tc_points3){0}) : *piece->solid;
}

static double shank_of(tc_arena *arena, const tc_view *view) {
    tc_rings rings = view->part.sections.at->rings;
    return rings.count == 1 && view->part.shape != TC_PRISM
               ? tc_narrowest_box(arena, tc_hull(arena, rings.at[0])).width
               : view->width;
}

/// A rack or a strip with holes is a prism through its thickness, but bears its load along its
/// length, and is cut across that. So its length becomes the likeliest axis.
static void see_plate_as_bar(tc_arena *arena, tc_object *o) {
    const tc_view *view = o->views[0];
    tc_box box = tc_narrowest_box(arena, view->silhouette);
    if (box.length <= BAR_RATIO * fmax(box.width, view->part.length))
        return;
    tc_vec3 along = tc_sharpen_axis(&o->solid, frame_lift(&view->part.frame, v2_along(box.angle)));
    tc_axes axes = {.likely = 1};
    TC_PUSH(arena, axes.directions, tc_pointing_forward(along));
    for (int i = 0; i < o->axes.likely; i++) {
        if (fabs(v3_dot(o->axes.directions.at[i], along)) < cos(TC_DEGREE)) {
            TC_PUSH(arena, axes.directions, o->axes.directions.at[i]);
            axes.likely++;
        }
    }
    o->axes = axes;
    o->views[1] = view;
    o->views[0] = NULL;
}

bool tc_part_objects(tc_arena *arena, const tc_solid *solid, const tc_recipe *parting,
                     const tc_profile *profile, const tc_options *options, tc_crew *crew,
                     tc_objects *objects, tc_error *error) {
    tc_object *all = parting ? TC_NEW(arena, tc_object, parting->pieces) : NULL;
    if (!all)
        return false;
    *objects = (tc_objects){parting, all, parting->pieces};
    tc_cut_up(arena, &(tc_cutter){collect, .context = &(collector){arena, all}}, solid, parting);
    int bodies = 0;
    bool has_empty = false;
    for (const tc_object *o = all; o < all + objects->count; o++) {
        bodies += o->solid.bodies;
        has_empty |= !(o->solid.volume > 0);
    }
    if (has_empty || bodies > solid->bodies)
        return tc_fail(error, TC_ERROR_NO_PLAN,
                       "a plane that should pass between objects does not");
    for (tc_object *o = all; o < all + objects->count; o++) {
        o->crew = crew;
        if (tc_exhausted(arena) ||
            !tc_list_axes(arena, &o->solid, options->axis, crew, &o->axes, error))
            return false;
        bool is_given = options->axis[0] != 0 || options->axis[1] != 0 || options->axis[2] != 0;
        if (tc_view_of(arena, o, 0) && !is_given &&
            !(profile->paper_order && o->views[0]->part.shape == TC_PRISM))
            see_plate_as_bar(arena, o);
        const tc_view *view = tc_exhausted(arena) ? NULL : tc_view_of(arena, o, 0);
        if (view)
            o->aim = (tc_aim){
                {profile, view->part.frame.w, NULL},
                profile->goal,
                options->requires_support_free,
                tc_proportion_of(profile, view->part.length, view->width, shank_of(arena, view)),
                o->solid.volume};
    }
    return !tc_exhausted(arena);
}
