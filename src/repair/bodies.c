#include "repair/bodies.h"

#include "base/runs.h"
#include "repair/boolean.h"
#include "repair/contact.h"
#include "repair/overlap.h"

/// A pass over the bodies. After one failure it tries no more, since each may take a long time.
typedef struct {
    tc_arena *arena;
    double tolerance;
    tc_bodies made;
    const char *obstacle;
    tc_vec3 place; ///< of the last operand, where it was met
} pass;

/// Adds the bodies that the operands make. Returns whether it could.
static bool combine(pass *p, tc_surfaces operands, bool subtract) {
    if (p->obstacle || operands.count == 0 || tc_exhausted(p->arena))
        return false;
    tc_surface result;
    p->place = operands.at[operands.count - 1].points.at[0];
    p->obstacle = tc_combine(p->arena, operands, subtract, p->tolerance, &result);
    if (p->obstacle)
        return false;
    tc_mending quiet = {p->arena, &(tc_warnings){0}, .tolerance = p->tolerance};
    tc_linked linked = tc_link(p->arena, result);
    if (!tc_find_bodies(p->arena, &quiet, &linked, &p->made))
        p->obstacle = "the result was not closed";
    return !p->obstacle;
}

static tc_surface turned_inside_out(tc_arena *arena, tc_surface surface) {
    int count = surface.corners.count, *corners = TC_NEW(arena, int, count);
    for (int side = 0; corners && side < count; side++)
        corners[side] = surface.corners.at[count - 1 - side];
    return corners ? (tc_surface){surface.points, {corners, count, count}} : (tc_surface){0};
}

/// The shells of a body, each facing away from what it encloses.
static tc_surfaces outward_shells(tc_arena *arena, tc_body body) {
    tc_surfaces shells = {0};
    TC_RESERVE(arena, shells, body.count);
    for (int i = 0; i < body.count; i++)
        TC_PUSH(arena, shells, i == 0 ? body.at[i] : turned_inside_out(arena, body.at[i]));
    return shells;
}

/// Returns whether the body passed through itself, and has been replaced. Slicers fill whatever an
/// outline winds round, either way, so a lobe that is inside out becomes a body too.
static bool untangle(pass *p, tc_body body, double hair, tc_vec3 *place) {
    tc_surfaces shells = outward_shells(p->arena, body);
    bool is_tangled = false, has_lobe = false;
    for (int i = 0; i < shells.count; i++) {
        tc_overlap overlap = tc_find_overlap(p->arena, &shells.at[i], hair);
        *place = has_overlap(overlap) ? overlap.place : *place;
        is_tangled |= has_overlap(overlap);
        has_lobe |= i == 0 && overlap.backwards;
    }
    int before = p->made.count;
    bool replaced = is_tangled && combine(p, shells, true);
    if (replaced && has_lobe) {
        shells.at[0] = turned_inside_out(p->arena, shells.at[0]);
        replaced = combine(p, shells, true);
    }
    p->made.count = replaced ? p->made.count : before;
    return p->made.count > before;
}

static tc_bodies untangled(tc_arena *arena, const tc_mending *job, tc_bodies bodies) {
    pass p = {arena, .tolerance = job->tolerance};
    int count = 0;
    tc_vec3 place = {0};
    for (const tc_body *body = bodies.at; body < TC_END(bodies); body++) {
        if (untangle(&p, *body, job->hair, &place))
            count++;
        else
            TC_PUSH(arena, p.made, *body);
    }
    if (p.obstacle)
        tc_warn(job->arena, job->warnings, "bodies_overlap",
                "The surface passes through itself at " TC_PLACE ", and was left so: %s. So buried "
                "faces count as overhang and shared volume counts twice. Mend it in a modeller.",
                TC_AT(place), p.obstacle);
    else if (count > 0)
        tc_warn(job->arena, job->warnings, "self_crossing",
                "The surface of %d bod%s passed through itself, as at " TC_PLACE
                ". All that it enclosed was taken as one solid, as a slicer takes it.",
                count, count == 1 ? "y" : "ies", TC_AT(place));
    return p.made;
}

/// Returns whether some of the body's cavities met another shell, and were cut out.
static bool open_cavities(pass *p, tc_body body) {
    return body.count > 1 && tc_find_contacts(p->arena, body, false, p->tolerance).count > 0 &&
           combine(p, outward_shells(p->arena, body), true);
}

static tc_bodies with_open_cavities(tc_arena *arena, const tc_mending *job, tc_bodies bodies) {
    pass p = {arena, .tolerance = job->tolerance};
    int opened = 0;
    for (const tc_body *body = bodies.at; body < TC_END(bodies); body++) {
        int first = p.made.count;
        if (open_cavities(&p, *body))
            opened += p.made.count != first + 1 || p.made.at[first].count != body->count;
        else
            TC_PUSH(arena, p.made, *body);
    }
    if (opened > 0)
        tc_warn(job->arena, job->warnings, "cavities_opened",
                "Opened the cavities of %d bod%s where they reached the surface or each other.",
                opened, opened == 1 ? "y" : "ies");
    if (p.obstacle)
        tc_warn(job->arena, job->warnings, "bodies_overlap",
                "A cavity reaches the surface or another cavity, and was not opened: %s. See the "
                "one at " TC_PLACE ", and cut it out in a modeller for a better plan.",
                p.obstacle, TC_AT(p.place));
    return p.made;
}

/// Adds a surface for each body.
static void add_surfaces(tc_arena *arena, tc_bodies bodies, tc_surfaces *surfaces) {
    for (int i = 0; i < bodies.count; i++)
        TC_PUSH(arena, *surfaces, tc_concatenate(arena, bodies.at[i]));
}

/// Groups the surfaces that are joined by a chain of contacts.
static tc_groups group_by_contact(tc_arena *arena, tc_surfaces surfaces, double tolerance) {
    tc_contacts contacts = tc_find_contacts(arena, surfaces, true, tolerance);
    int *sets = tc_sets(arena, surfaces.count);
    for (int i = 0; sets && i < contacts.count; i++)
        tc_join(sets, contacts.at[i].first, contacts.at[i].second);
    for (int i = 0; sets && i < surfaces.count; i++)
        sets[i] = tc_set_of(sets, i);
    return tc_group(arena, sets, surfaces.count, surfaces.count);
}

tc_bodies tc_unite_bodies(tc_arena *arena, const tc_mending *job, tc_bodies bodies) {
    bodies = with_open_cavities(arena, job, untangled(arena, job, bodies));
    if (bodies.count < 2)
        return bodies;
    tc_surfaces surfaces = {0};
    add_surfaces(arena, bodies, &surfaces);
    tc_groups groups = group_by_contact(arena, surfaces, job->tolerance);
    pass p = {arena, .tolerance = job->tolerance};
    int apart = 0;
    tc_surfaces operands = {0};
    for (int g = 0; g < surfaces.count && !tc_exhausted(arena); g++) {
        operands.count = 0;
        for (int k = groups.start[g]; k < groups.start[g + 1]; k++)
            TC_PUSH(arena, operands, surfaces.at[groups.items[k]]);
        if (operands.count > 1 && combine(&p, operands, false))
            continue;
        for (int k = groups.start[g]; k < groups.start[g + 1]; k++, apart++)
            TC_PUSH(arena, p.made, bodies.at[groups.items[k]]);
    }
    if (p.made.count < bodies.count)
        tc_warn(job->arena, job->warnings, "bodies_united",
                "United %d bodies that touched or overlapped into %d.", bodies.count - apart,
                p.made.count - apart);
    if (p.obstacle)
        tc_warn(job->arena, job->warnings, "bodies_overlap",
                "Bodies touch or overlap, and were not united: %s. So buried faces count as "
                "overhang and shared volume counts twice. See the body at " TC_PLACE
                ", and unite them in a modeller for a better plan.",
                p.obstacle, TC_AT(p.place));
    return p.made;
}

tc_bodies tc_subtract_bodies(tc_arena *arena, const tc_mending *job, tc_bodies bodies,
                             tc_bodies negative) {
    tc_surfaces surfaces = {0};
    add_surfaces(arena, bodies, &surfaces);
    add_surfaces(arena, negative, &surfaces);
    tc_contacts contacts = tc_find_contacts(arena, surfaces, true, job->tolerance);
    pass p = {arena, .tolerance = job->tolerance};
    for (int i = 0, k = 0; i < bodies.count && !tc_exhausted(arena); i++) {
        tc_surfaces operands = {0};
        TC_PUSH(arena, operands, surfaces.at[i]);
        for (; k < contacts.count && contacts.at[k].first == i; k++)
            if (contacts.at[k].second >= bodies.count)
                TC_PUSH(arena, operands, surfaces.at[contacts.at[k].second]);
        if (operands.count < 2 || !combine(&p, operands, true))
            TC_PUSH(arena, p.made, bodies.at[i]);
    }
    if (p.obstacle)
        tc_warn(job->arena, job->warnings, "not_subtracted",
                "Negative volumes were not subtracted: %s. So the plan is for the part without "
                "their holes. See the one at " TC_PLACE ", and cut it out in a modeller.",
                p.obstacle, TC_AT(p.place));
    return p.made;
}

static int compare_corners(const void *context, int a, int b) {
    tc_vec3 way = v3_sub(((const tc_vec3 *)context)[a], ((const tc_vec3 *)context)[b]);
    double first = way.x != 0 ? way.x : way.y != 0 ? way.y : way.z;
    return (first > 0) - (first < 0);
}

tc_body tc_body_by_number(tc_arena *arena, tc_bodies bodies, int number, double step) {
    tc_points3 corners = {0};
    tc_ints order = {0};
    for (int i = 0; i < bodies.count && !tc_exhausted(arena); i++) {
        tc_bounds3 box = tc_bounds3_of(bodies.at[i].at[0].points);
        TC_PUSH(
            arena, corners,
            (tc_vec3){round(box.x.low / step), round(box.y.low / step), round(box.z.low / step)});
        TC_PUSH(arena, order, i);
    }
    if (tc_exhausted(arena) || !order.at)
        return (tc_body){0};
    tc_sort_runs(arena, order, compare_corners, corners.at);
    return bodies.at[order.at[number - 1]];
}
