// Unfolds the items of a 3MF's build into facets.
#include "read/3mf/model.h"
#include "read/formats.h"

enum {
    MOST_DEPTH = 32, ///< of components within components
    /// The build may have this many facets, and beyond them MOST_COPIES for each one in the file.
    FREE_FACETS = 1000000,
    MOST_COPIES = 100,
    MOST_SUBTRACTIONS = 1000 ///< each of which takes a process
};

/// What the items of the build hold.
typedef struct {
    int facets[TC_LEFT_OUT + 1];
    int left_out; ///< meshes
} census;

/// A walk through the tree of one item. It delivers the facets that have one role, if there is an
/// intake, and counts those of all.
typedef struct {
    const tc_model *model;
    tc_role role;
    tc_intake *intake;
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

/// A mirror turns the facets inside out, so their corners change places.
static bool place_facets(walk *w, const tc_object *object, tc_volume volume, const tc_affine *t) {
    w->found.facets[volume.role] += volume.facets.end - volume.facets.first;
    w->found.left_out += volume.role == TC_LEFT_OUT && volume.facets.end > volume.facets.first;
    if (!w->intake || volume.role != w->role)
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

static bool deliver(const tc_model *m, tc_reference item, tc_role role, tc_intake *intake) {
    return place(&(walk){m, role, .intake = intake}, item, &TC_UNMOVED, TC_MATERIAL);
}

static bool soup_of(const tc_model *m, tc_reading *r, tc_reference item, tc_role role, int facets,
                    tc_soup *soup) {
    tc_intake intake = {.reading = r};
    return tc_begin_intake(&intake, (size_t)facets) && deliver(m, item, role, &intake) &&
           tc_finish_intake(&intake, soup);
}

/// A negative part may reach far beyond its item, and must spare the others. So the item is made a
/// solid by itself, and the facets of that are delivered.
static bool deliver_difference(const tc_model *m, tc_reference item, census found,
                               tc_intake *intake) {
    tc_reading r = *m->reading;
    tc_mesh mesh = {.arena = tc_scratch(r.scratch)};
    r.scratch = &mesh.arena;
    tc_soup soup, negative;
    bool made = soup_of(m, &r, item, TC_MATERIAL, found.facets[TC_MATERIAL], &soup) &&
                soup_of(m, &r, item, TC_NEGATIVE, found.facets[TC_NEGATIVE], &negative);
    if (made) {
        soup.negative = negative.surface;
        made = tc_solidify(&r, soup, 0, &mesh) ||
               tc_fail(r.error, TC_ERROR_MESH, "object %ld, with its negative parts: %s", item.id,
                       mesh.defect.message);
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
    intake->extra_facets +=
        found.facets[TC_MATERIAL] + found.facets[TC_NEGATIVE] - facet_count(surface);
    tc_arena_free(&mesh.arena);
    return made;
}

static bool deliver_build(const tc_model *m, tc_intake *intake) {
    tc_reading *r = m->reading;
    double cost;
    if (!weigh_build(m, &cost) || !tc_begin_intake(intake, (size_t)cost))
        return false;
    int left_out = 0, subtractions = 0, material = 0;
    for (const tc_reference *item = m->items.at; item < TC_END(m->items); item++) {
        walk w = {.model = m};
        place(&w, *item, &TC_UNMOVED, TC_MATERIAL);
        left_out += w.found.left_out;
        material += w.found.facets[TC_MATERIAL];
        bool subtracts = w.found.facets[TC_MATERIAL] > 0 && w.found.facets[TC_NEGATIVE] > 0;
        if (subtracts && ++subtractions > MOST_SUBTRACTIONS)
            return tc_fail(r->error, TC_ERROR_FORMAT,
                           "too many items have negative parts: the limit is %d",
                           MOST_SUBTRACTIONS);
        if (!(subtracts ? deliver_difference(m, *item, w.found, intake)
                        : deliver(m, *item, TC_MATERIAL, intake)))
            return false;
    }
    if (left_out > 0)
        tc_warn(r->keep, r->warnings, "meshes_left_out",
                "Left out %d mesh%s that the file has as modifiers, as supports, or to block or "
                "enforce support.",
                left_out, left_out == 1 ? "" : "es");
    return material > 0 ||
           tc_fail(r->error, TC_ERROR_FORMAT, "its build has no triangles to print");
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
    tc_package_close(&package);
    if (read) {
        tc_state_units(r, model.units);
        own.units = r->units;
    }
    read = read && deliver_build(&model, intake);
    tc_arena_free(&scratch);
    return read;
}
