// Unfolds the items of a 3MF's build into facets.
#include "geometry/box_tree.h"
#include "read/3mf/model.h"
#include "read/formats.h"

enum {
    MOST_DEPTH = 32, ///< of components within components
    /// The build may have this many facets, and beyond them MOST_COPIES for each one in the file.
    FREE_FACETS = 1000000,
    MOST_COPIES = 100
};

/// An object that reaches less far below the bed, in millimetres, stands on it.
static const double LEAST_SINKING = 0.01;

/// A negative volume cuts only what is listed before it. So the material of an item comes in
/// stages, and stage n is what has n negative volumes before it.
typedef struct {
    int material;   ///< facets of the stage
    int negative;   ///< facets that cut it
    int next_stage; ///< that has material, or 0 if there is none
    int left_out;   ///< meshes of the whole item
    tc_bounds3 box; ///< round the stage's material, if this is a project
} census;

/// A walk through the tree of one item. It takes the census of a stage, and if there is an intake,
/// delivers the stage's facets that have one role.
typedef struct {
    const tc_model *model;
    int stage;
    tc_role role;
    tc_intake *intake;
    int negatives; ///< volumes that have been passed
    census found;
} walk;

static tc_vec3 turned(const tc_affine *t, tc_vec3 p) {
    return v3_step(v3_step(v3_scale(t->x, p.x), t->y, p.y), t->z, p.z);
}

static tc_vec3 moved(const tc_affine *t, tc_vec3 p) {
    return v3_add(turned(t, p), t->origin);
}

/// Works out an object's cost, and returns it. It is 0 after a failure. The cost is known before
/// any facet is made, so a few lines that stand for billions of them take neither time nor memory.
static double weigh(const tc_model *m, tc_reference reference, int depth) {
    tc_object *object = tc_find_object(m, reference.part, reference.id);
    if (!object)
        return tc_fail(m->reading->error, TC_ERROR_FORMAT,
                       "it refers to an object %ld, which it does not have", reference.id);
    if (depth + object->height > MOST_DEPTH)
        return tc_fail(m->reading->error, TC_ERROR_FORMAT,
                       "its components hold themselves, or nest too deeply: the limit is %d",
                       MOST_DEPTH);
    if (object->cost > 0)
        return object->cost;
    double cost =
        1 + object->facets.end - object->facets.first + object->volumes.end - object->volumes.first;
    int height = 0;
    for (int i = object->components.first; i < object->components.end; i++) {
        tc_reference component = m->components.at[i];
        double more = weigh(m, component, depth + 1);
        if (more == 0)
            return 0;
        cost += more;
        height = tc_max(height, 1 + tc_find_object(m, component.part, component.id)->height);
    }
    object->height = height;
    return object->cost = cost;
}

static bool weigh_build(const tc_model *m, double *cost) {
    *cost = 0;
    for (int i = 0; i < m->items.count; i++) {
        double more = weigh(m, m->items.at[i], 0);
        if (more == 0)
            return false;
        *cost += more;
    }
    if (*cost > FREE_FACETS + (double)MOST_COPIES * facet_count(&m->surface))
        return tc_fail(m->reading->error, TC_ERROR_FORMAT,
                       "its objects repeat too often: the limit is %d triangles, and %d more for "
                       "each in the file",
                       FREE_FACETS, MOST_COPIES);
    return *cost <= TC_MOST_FACETS || tc_fail_for_facets(m->reading->error);
}

/// Returns whether the volume is material of the walk's stage, or cuts that.
static bool count_volume(walk *w, tc_volume volume, const tc_affine *t) {
    int facets = volume.facets.end - volume.facets.first;
    if (volume.role == TC_LEFT_OUT) {
        w->found.left_out++;
        return false;
    }
    if (volume.role == TC_NEGATIVE) {
        bool cuts = w->negatives++ >= w->stage;
        w->found.negative += cuts ? facets : 0;
        return cuts;
    }
    if (w->negatives > w->stage && w->found.next_stage == 0)
        w->found.next_stage = w->negatives;
    if (w->negatives != w->stage)
        return false;
    w->found.material += facets;
    const tc_surface *surface = &w->model->surface;
    if (w->model->is_project && !w->intake)
        for (int side = 3 * volume.facets.first; side < 3 * volume.facets.end; side++)
            w->found.box =
                box_join(w->found.box,
                         box_around(moved(t, surface->points.at[side_tail(surface, side)]), 0));
    return true;
}

/// A mirror turns the facets inside out, so their corners change places.
static bool place_facets(walk *w, const tc_object *object, tc_volume volume, const tc_affine *t) {
    if (volume.facets.end == volume.facets.first || !count_volume(w, volume, t) || !w->intake ||
        volume.role != w->role)
        return true;
    if (!intake_apart(w->intake))
        return false;
    double scale = fmax(v3_length(t->x), fmax(v3_length(t->y), v3_length(t->z)));
    w->intake->rounding = fmax(
        w->intake->rounding, scale * fmax(object->rounding, tc_rounding_of(&w->model->precision)));
    const tc_surface *surface = &w->model->surface;
    int mirrors = v3_dot(t->x, v3_cross(t->y, t->z)) < 0;
    for (int facet = volume.facets.first; facet < volume.facets.end; facet++)
        if (!intake_triangle(w->intake, moved(t, facet_point(surface, facet, 0)),
                             moved(t, facet_point(surface, facet, 1 + mirrors)),
                             moved(t, facet_point(surface, facet, 2 - mirrors))))
            return false;
    return true;
}

/// What is within something that is not material is not material either.
static tc_role within(tc_role outer, tc_role inner) {
    return outer > inner ? outer : inner;
}

static bool place(walk *w, tc_reference reference, const tc_affine *outer, tc_role role) {
    const tc_object *object = tc_find_object(w->model, reference.part, reference.id);
    tc_affine own = reference.transform;
    tc_affine t = {turned(outer, own.x), turned(outer, own.y), turned(outer, own.z),
                   moved(outer, own.origin)};
    role = within(role, reference.role);
    role = role == TC_MATERIAL && object->is_auxiliary ? TC_LEFT_OUT : role;
    bool placed = object->volumes.end > object->volumes.first ||
                  place_facets(w, object, (tc_volume){object->facets, role}, &t);
    for (int i = object->volumes.first; placed && i < object->volumes.end; i++) {
        tc_volume volume = w->model->volumes.at[i];
        placed = place_facets(w, object, (tc_volume){volume.facets, within(role, volume.role)}, &t);
    }
    for (int i = object->components.first; placed && i < object->components.end; i++)
        placed = place(w, w->model->components.at[i], &t, role);
    return placed;
}

static census take_census(const tc_model *m, tc_reference item, int stage) {
    walk w = {m, stage, .found.box = {TC_NOTHING, TC_NOTHING, TC_NOTHING}};
    place(&w, item, &TC_UNMOVED, TC_MATERIAL);
    return w.found;
}

/// One stage of an item.
typedef struct {
    tc_reference item;
    int number;
    census found;
    bool is_sunk; ///< whether the bed is to cut it
} stage;

static bool deliver(const tc_model *m, const stage *s, tc_role role, tc_intake *intake) {
    return place(&(walk){m, s->number, role, .intake = intake}, s->item, &TC_UNMOVED, TC_MATERIAL);
}

enum {
    BOX_FACETS = 12
};

/// Delivers a box under the bed that holds what `box` has there, with room to spare.
static bool deliver_ground(tc_bounds3 box, tc_intake *intake) {
    static const int QUADS[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
    box = box_widened(box, range_width(box.z));
    tc_vec3 at[8];
    for (int i = 0; i < 8; i++)
        at[i] = (tc_vec3){i & 1 ? box.x.high : box.x.low, i & 2 ? box.y.high : box.y.low,
                          i & 4 ? 0 : box.z.low};
    bool delivered = intake_apart(intake);
    for (int i = 0; delivered && i < TC_COUNT(QUADS); i++)
        delivered = intake_triangle(intake, at[QUADS[i][0]], at[QUADS[i][1]], at[QUADS[i][2]]) &&
                    intake_triangle(intake, at[QUADS[i][0]], at[QUADS[i][2]], at[QUADS[i][3]]);
    return delivered;
}

static bool soup_of(const tc_model *m, tc_reading *r, const stage *s, tc_soup *soup) {
    tc_intake material = {.reading = r}, negative = {.reading = r};
    tc_soup taken;
    bool made = tc_begin_intake(&material, (size_t)s->found.material) &&
                deliver(m, s, TC_MATERIAL, &material) && tc_finish_intake(&material, soup) &&
                tc_begin_intake(&negative, (size_t)s->found.negative + BOX_FACETS) &&
                deliver(m, s, TC_NEGATIVE, &negative) &&
                (!s->is_sunk || deliver_ground(s->found.box, &negative)) &&
                tc_finish_intake(&negative, &taken);
    if (made)
        soup->negative = taken.surface;
    return made;
}

/// A negative part may reach far beyond its item, and must spare the others. So the stage is made a
/// solid by itself, and the facets of that are delivered.
static bool deliver_difference(const tc_model *m, const stage *s, tc_intake *intake) {
    tc_reading r = *m->reading;
    tc_mesh mesh = {.arena = tc_scratch(r.scratch)};
    r.scratch = &mesh.arena;
    tc_soup soup;
    bool made = soup_of(m, &r, s, &soup);
    if (made) {
        made = tc_solidify(&r, soup, 0, &mesh) || mesh.is_all_subtracted ||
               tc_fail(r.error, TC_ERROR_MESH, "object %ld: %s", s->item.id, mesh.defect.message);
        intake->rounding = fmax(intake->rounding, soup.rounding / reading_scale(&r));
    }
    for (int i = 0; made && i < mesh.warnings.count; i++)
        TC_PUSH(r.keep, *r.warnings, mesh.warnings.at[i]);
    made = made && intake_apart(intake);
    const tc_surface *surface = &mesh.solid.surface;
    double unit = 1 / reading_scale(&r);
    for (int f = 0; made && f < facet_count(surface); f++)
        made = intake_triangle(intake, v3_scale(facet_point(surface, f, 0), unit),
                               v3_scale(facet_point(surface, f, 1), unit),
                               v3_scale(facet_point(surface, f, 2), unit));
    intake->extra_facets += s->found.material + s->found.negative - facet_count(surface);
    tc_arena_free(&mesh.arena);
    return made;
}

/// What has been found in the items so far.
typedef struct {
    int material, left_out, sunk;
    double deepest; ///< below the bed, in millimetres
    double cost;    ///< of all walks through stages
} tally;

/// Slicers print an item that the bed passes through from the bed up. One that is wholly below the
/// bed is lifted onto it.
static bool deliver_item(const tc_model *m, tc_reference item, tally *sum, tc_intake *intake) {
    tc_arena scratch = tc_scratch(m->reading->scratch);
    TC_LIST(stage) stages = {0};
    tc_range heights = TC_NOTHING;
    stage next = {.item = item};
    do {
        next.found = take_census(m, item, next.number);
        if (next.found.material > 0)
            TC_PUSH(&scratch, stages, next);
        heights = range_join(heights, next.found.box.z);
        sum->cost += tc_find_object(m, item.part, item.id)->cost;
        next.number = next.found.next_stage;
    } while (next.number > 0 && sum->cost <= TC_MOST_FACETS);
    double least = LEAST_SINKING / reading_scale(m->reading);
    bool is_sunk = heights.low < -least && heights.high > least;
    sum->left_out += next.found.left_out;
    sum->sunk += is_sunk;
    sum->deepest = fmax(sum->deepest, is_sunk ? -heights.low * reading_scale(m->reading) : 0);
    bool delivered = sum->cost <= TC_MOST_FACETS || tc_fail_for_facets(m->reading->error);
    for (stage *s = stages.at; delivered && s < TC_END(stages); s++) {
        s->is_sunk = is_sunk && s->found.box.z.low < 0;
        sum->material += s->found.material;
        delivered = s->is_sunk || s->found.negative > 0 ? deliver_difference(m, s, intake)
                                                        : deliver(m, s, TC_MATERIAL, intake);
    }
    tc_arena_free(&scratch);
    return delivered;
}

static void report(const tc_model *m, tally sum) {
    const tc_reading *r = m->reading;
    if (m->switched_off > 0)
        tc_warn(r->keep, r->warnings, "objects_left_out",
                "Left out %d object%s that the project has switched off.", m->switched_off,
                tc_plural(m->switched_off));
    if (sum.left_out > 0)
        tc_warn(r->keep, r->warnings, "meshes_left_out",
                "Left out %d mesh%s that the file has as modifiers, as supports, or to block or "
                "enforce support.",
                sum.left_out, sum.left_out == 1 ? "" : "es");
    if (sum.sunk > 0)
        tc_warn(
            r->keep, r->warnings, "sunk",
            "The project has %d object%s sunk into the bed, by up to %.3g mm. What is below the "
            "bed was left out, as the slicer leaves it out. Lift it there to plan all of it.",
            sum.sunk, tc_plural(sum.sunk), sum.deepest);
    if (m->plates > 1)
        tc_warn(r->keep, r->warnings, "several_plates",
                "The project has %d plates. The objects on all of them were read.", m->plates);
}

static bool deliver_build(const tc_model *m, tc_intake *intake) {
    double cost;
    if (!weigh_build(m, &cost) || !tc_begin_intake(intake, (size_t)cost))
        return false;
    tally sum = {0};
    for (const tc_reference *item = m->items.at; item < TC_END(m->items); item++)
        if (!deliver_item(m, *item, &sum, intake))
            return false;
    report(m, sum);
    if (sum.material == 0)
        return tc_fail_as_empty(m, "its build has no triangles to print");
    return intake->welder.facets + intake->waiting > 0 ||
           tc_fail(m->reading->error, TC_ERROR_MESH, TC_ALL_SUBTRACTED);
}

bool tc_read_3mf(tc_stream *stream, tc_intake *intake) {
    tc_reading *r = intake->reading, own = *r;
    tc_arena scratch = tc_scratch(r->scratch);
    own.scratch = &scratch; // the model goes before the solid is made
    tc_package package = {0};
    tc_model model = {&package, .reading = &own};
    tc_bytes bytes;
    bool read = tc_stream_whole(&scratch, stream, TC_MOST_BYTES, &bytes, r->error) &&
                tc_package_open(&scratch, bytes, &package, r->error);
    package.crew.size = r->options->threads;
    read = read && tc_read_model(&model) && tc_read_roles(&model);
    if (read) {
        tc_state_units(r, model.units);
        own.units = r->units;
    }
    read = read && deliver_build(&model, intake);
    tc_package_close(&package);
    tc_arena_free(&scratch);
    return read;
}
