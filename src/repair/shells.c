#include "repair/shells.h"

#include "base/runs.h"
#include "geometry/box_tree.h"
#include "repair/contact.h"
#include "repair/sheets.h"

typedef struct {
    tc_surface surface;
    double volume; ///< as the file winds it
    tc_bounds3 box;
    int body; ///< the one that it bounds
    bool cavity;
} shell;

typedef TC_LIST(shell) shell_list;

/// Fails if some edge is not run as often one way as the other.
static bool check_windings(const tc_mending *job, const tc_linked *closed) {
    int conflicts = 0;
    tc_vec3 place = {0};
    for (int leader = 0; leader < closed->surface.corners.count; leader++) {
        if (leads_edge(closed->around, leader) && edge_balance(closed, leader, NULL, 0) != 0 &&
            conflicts++ == 0)
            place = side_middle(&closed->surface, leader);
    }
    return conflicts == 0 ||
           tc_fail(job->error, TC_ERROR_MESH,
                   "the mesh has no inside and outside: its facets cannot be wound to agree at %d "
                   "edge%s, such as the one at " TC_PLACE ". Delete the faces that cross or "
                   "branch there, and close the surface again",
                   conflicts, tc_plural(conflicts), TC_AT(place));
}

/// The side that is to carry on the shell of `side` across its edge, or -1 if none is needed. It is
/// the first behind it, among the sheets that end there and belong to no shell yet.
static int find_partner(const tc_linked *closed, tc_sheets sheets, const int *shell_of, int side) {
    const tc_surface *surface = &closed->surface;
    if (is_manifold(closed->around, side) ||
        edge_balance(closed, side, shell_of, shell_of[side / 3]) <= 0)
        return -1;
    double start = sheet_angle(surface, sheets, side, side), least = INFINITY;
    int partner = -1;
    for (int other = closed->around[side]; other != side; other = closed->around[other]) {
        if (shell_of[other / 3] > 0 || side_tail(surface, other) == side_tail(surface, side) ||
            edge_balance(closed, other, sheets.of, sheets.of[other / 3]) <= 0)
            continue;
        double turn = tc_unwrap_after(start - sheet_angle(surface, sheets, side, other), 0);
        partner = turn < least ? other : partner;
        least = fmin(least, turn);
    }
    return partner;
}

/// Groups the facets by shell, from 1. A shell takes in sheets until it is closed, so bodies that
/// share edges or facets come apart again.
static tc_groups group_by_shell(tc_arena *arena, const tc_linked *closed, tc_sheets sheets) {
    int count = facet_count(&closed->surface);
    tc_groups facets = tc_group(arena, sheets.of, count, sheets.count);
    int *shell_of = TC_NEW(arena, int, count), *members = TC_NEW(arena, int, count);
    for (int seed = 0, shells = 0; members && seed < sheets.count; seed++) {
        if (shell_of[facets.items[facets.start[seed]]] > 0)
            continue;
        shells++;
        for (int sheet = seed, taken = 0, done = 0; sheet >= 0;) {
            for (int k = facets.start[sheet]; k < facets.start[sheet + 1]; k++)
                shell_of[members[taken++] = facets.items[k]] = shells;
            int partner = -1;
            for (; partner < 0 && done < 3 * taken; done++)
                partner = find_partner(closed, sheets, shell_of, 3 * members[done / 3] + done % 3);
            sheet = partner < 0 ? -1 : sheets.of[partner / 3];
        }
    }
    return tc_group(arena, shell_of, count, sheets.count + 1);
}

/// Some facets, with points of their own. `copy` has a zero for each point, before and after.
static tc_surface extract(tc_arena *arena, const tc_surface *whole, const int *facets, int count,
                          int *copy) {
    tc_surface part = {.corners = {TC_NEW(arena, int, 3 * count), 3 * count, 3 * count}};
    for (int side = 0; part.corners.at && side < 3 * count; side++) {
        int point = facet_corner(whole, facets[side / 3], side % 3);
        if (copy[point] == 0)
            copy[point] = ++part.points.count;
        part.corners.at[side] = copy[point] - 1;
    }
    part.points.at = TC_NEW(arena, tc_vec3, part.points.capacity = part.points.count);
    if (!part.points.at || !part.corners.at)
        return (tc_surface){0};
    for (int side = 0; side < 3 * count; side++) {
        int point = facet_corner(whole, facets[side / 3], side % 3);
        part.points.at[part.corners.at[side]] = whole->points.at[point];
        copy[point] = 0;
    }
    return part;
}

/// The shells that enclose something, largest first.
static shell_list list_shells(tc_arena *arena, const tc_mending *job, const tc_linked *closed,
                              tc_sheets sheets) {
    tc_groups groups = group_by_shell(arena, closed, sheets);
    int flat = 0, *copy = TC_NEW(arena, int, closed->surface.points.count);
    shell_list found = {0}, sorted = {0};
    tc_ranking by_volume = {0};
    for (int g = 1; groups.start && g <= sheets.count && !tc_exhausted(arena); g++) {
        int count = groups.start[g + 1] - groups.start[g];
        if (count == 0)
            continue;
        tc_surface surface =
            extract(arena, &closed->surface, &groups.items[groups.start[g]], count, copy);
        tc_measure measure = tc_measure_surface(&surface);
        if (encloses_volume(measure, job->tolerance)) {
            TC_PUSH(arena, by_volume, (tc_ranked){-fabs(measure.volume), found.count});
            TC_PUSH(arena, found,
                    (shell){surface, measure.volume, .box = tc_bounds3_of(surface.points)});
        } else {
            flat++;
        }
    }
    tc_rank(by_volume);
    for (int i = 0; i < found.count && !tc_exhausted(arena); i++)
        TC_PUSH(arena, sorted, found.at[by_volume.at[i].item]);
    if (flat > 0 && found.count > 0)
        tc_warn(job->arena, job->warnings, "flat_shells", "Dropped %d shell%s with no volume.",
                flat, tc_plural(flat));
    return sorted;
}

static int compare_backwards(const void *unused, int a, int b) {
    (void)unused;
    return b - a;
}

/// Finds the shells that enclose others.
typedef struct {
    tc_arena *arena;
    shell_list shells;
    double tolerance;
    tc_box_tree tree; ///< once it is needed
    tc_ints near;
} family;

/// The least of the first `count` shells that encloses `inner`, or NULL.
static const shell *find_parent(family *f, int count, const shell *inner) {
    tc_boxes boxes = {0};
    for (int i = 0; !f->tree.items && i < f->shells.count; i++)
        TC_PUSH(f->arena, boxes, box_widened(f->shells.at[i].box, 2 * f->tolerance));
    if (boxes.count > 0)
        f->tree = tc_box_tree_create(f->arena, boxes);
    tc_find_boxes(f->arena, &f->tree, box_around(inner->surface.points.at[0], 0), (tc_vec3){0},
                  &f->near);
    tc_sort_runs(f->arena, f->near, compare_backwards, NULL);
    for (const int *i = f->near.at; i < TC_END(f->near); i++)
        if (*i < count && box_includes(f->tree.boxes.at[*i], inner->box) &&
            tc_surrounds(&f->shells.at[*i].surface, &inner->surface,
                         copysign(2 * f->tolerance, inner->volume)))
            return &f->shells.at[*i];
    return NULL;
}

/// A shell is a cavity when it lies directly inside a body and is wound the other way. Every other
/// shell is a body, and they are numbered from `body` on.
static void nest(tc_arena *arena, const tc_mending *job, shell_list shells, int body) {
    tc_arena scratch = tc_scratch(arena);
    family f = {&scratch, shells, .tolerance = job->tolerance};
    const double SAME_VOLUME = 1.001; // a copy of a shell is not inside it
    bool may_be_cavity = job->two_sided;
    for (int i = 0, larger = 0; i < shells.count; i++) {
        shell *s = &shells.at[i];
        may_be_cavity |= s->volume < 0;
        while (fabs(shells.at[larger].volume) > SAME_VOLUME * fabs(s->volume))
            larger++;
        const shell *parent =
            may_be_cavity && !tc_exhausted(arena) ? find_parent(&f, larger, s) : NULL;
        s->cavity = parent && !parent->cavity &&
                    (job->two_sided || (parent->volume > 0) != (s->volume > 0));
        s->body = s->cavity ? parent->body : body++;
    }
    tc_arena_free(&scratch);
}

bool tc_find_bodies(tc_arena *arena, tc_mending *job, tc_linked *closed, tc_bodies *bodies) {
    tc_sheets sheets = tc_wind_sheets(arena, job, closed);
    if (tc_exhausted(arena) || !check_windings(job, closed))
        return false;
    if (job->reversed > 0 && !job->two_sided)
        tc_warn(job->arena, job->warnings, "facets_reversed",
                "Reversed %d facet%s to agree with the rest.", job->reversed,
                tc_plural(job->reversed));
    shell_list shells = list_shells(arena, job, closed, sheets);
    nest(arena, job, shells, bodies->count);
    int inside_out = 0;
    for (shell *s = shells.at; s < TC_END(shells); s++) {
        bool reversed = s->cavity == (s->volume > 0);
        for (int facet = 0; reversed && facet < facet_count(&s->surface); facet++)
            turn_over(&s->surface, facet);
        inside_out += reversed;
        if (!s->cavity)
            TC_PUSH(arena, *bodies, (tc_body){0});
        if (s->body < bodies->count)
            TC_PUSH(arena, bodies->at[s->body], s->surface);
    }
    if (inside_out > 0 && !job->two_sided)
        tc_warn(job->arena, job->warnings, "inside_out",
                "Turned %d inside-out shell%s the right way.", inside_out, tc_plural(inside_out));
    return !tc_exhausted(arena);
}

/// It takes no roots, but a bound on the area, which settles all but the thinnest meshes.
static bool faces_out_of_a_volume(const tc_surface *surface, double tolerance) {
    tc_vec3 origin = surface->points.at[0];
    double area = 0, volume = 0;
    for (int facet = 0, count = facet_count(surface); facet < count; facet++) {
        tc_triangle t = facet_triangle(surface, facet);
        tc_vec3 twice = v3_cross(v3_sub(t.at[1], t.at[0]), v3_sub(t.at[2], t.at[0]));
        area += fabs(twice.x) + fabs(twice.y) + fabs(twice.z);
        volume += v3_dot(twice, v3_sub(t.at[0], origin));
    }
    return volume > 0 &&
           (encloses_volume((tc_measure){.area = area / 2, .volume = volume / 6}, tolerance) ||
            encloses_volume(tc_measure_surface(surface), tolerance));
}

bool tc_is_one_sound_shell(tc_arena *arena, const tc_linked *linked, double tolerance) {
    const tc_surface *surface = &linked->surface;
    int count = facet_count(surface), shells = 0;
    int *sets = linked->crowd > 0 || linked->open > 0 ? NULL : TC_NEW(arena, int, count);
    bool agree = true;
    for (int facet = 0; sets && facet < count; facet++) {
        int own = sets[facet] = facet;
        shells++;
        for (int side = 3 * facet; side < 3 * facet + 3; side++) {
            int other = linked->around[side];
            if (other > side)
                continue;
            agree &= side_tail(surface, side) != side_tail(surface, other);
            int theirs = tc_set_of(sets, other / 3);
            shells -= theirs != own;
            sets[tc_max(own, theirs)] = tc_min(own, theirs);
            own = tc_min(own, theirs);
        }
    }
    tc_release(arena, sets);
    return shells == 1 && agree && faces_out_of_a_volume(surface, tolerance);
}
