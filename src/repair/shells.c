#include "repair/shells.h"

typedef struct {
    const tc_surface *surface;
    const int *around;
    int from_file; ///< the facets before this one came with a winding of their own
    bool crowded;
    signed char *winding; ///< of each facet: 1 keeps it, -1 reverses it, 0 before it is reached
    int *sets;            ///< of the facets that belong to one shell
} division;

typedef struct {
    const int *facets;
    int count, largest; ///< of its facets
    double volume;      ///< as the file winds it
    tc_range box[3];
    bool cavity, reversed;
} shell;

typedef TC_LIST(shell) shell_list;

/// 1 if the side, as it will be wound, runs towards the greater of its ends, and otherwise -1.
static int sense_of(const division *d, int side) {
    return d->winding[side / 3] *
           (side_tail(d->surface, side) < side_head(d->surface, side) ? 1 : -1);
}

/// Reverses the `members` of a sheet if that agrees with more of their area in the file.
static void put_to_vote(division *d, const int *members, int count) {
    double vote = 0;
    for (int i = 0; i < count; i++)
        if (members[i] < d->from_file)
            vote += d->winding[members[i]] * v3_length(facet_area(d->surface, members[i]));
    for (int i = 0; vote < 0 && i < count; i++)
        d->winding[members[i]] = (signed char)-d->winding[members[i]];
}

/// Winds alike the sheet of facets that `seed` reaches across ordinary edges.
static void wind_sheet(division *d, int seed, int *members) {
    int count = 0;
    bool unanimous = true;
    d->winding[members[count++] = seed] = 1;
    for (int i = 0; i < count; i++) {
        int facet = members[i];
        d->sets[facet] = seed;
        for (int side = 3 * facet; side < 3 * facet + 3; side++) {
            int other = d->around[side];
            if (d->winding[other / 3] != 0 || (d->crowded && !is_manifold(d->around, side)))
                continue;
            bool opposed = side_tail(d->surface, side) != side_tail(d->surface, other);
            d->winding[members[count++] = other / 3] =
                (signed char)(opposed ? d->winding[facet] : -d->winding[facet]);
            unanimous &= opposed;
        }
    }
    if (!unanimous)
        put_to_vote(d, members, count);
}

/// Joins the sheets that are closed at the edge of `leader` only together. Returns whether the
/// edge is run as often one way as the other. `balance` is all zeros, before and after.
static bool join_at_edge(division *d, int leader, const int *sheet_of, int *balance) {
    int total = 0, open_sheet = -1, side = leader;
    do {
        balance[sheet_of[side / 3]] += sense_of(d, side);
        total += sense_of(d, side);
    } while ((side = d->around[side]) != leader);
    do {
        int sheet = sheet_of[side / 3];
        if (balance[sheet] != 0) {
            open_sheet = open_sheet < 0 ? sheet : open_sheet;
            tc_join(d->sets, open_sheet, sheet);
        }
        balance[sheet] = 0;
    } while ((side = d->around[side]) != leader);
    return total == 0;
}

/// Fills in `winding`, and labels each facet with its shell in `sets`. Returns the number of edges
/// at which no winding works.
static int divide(tc_arena *scratch, division *d) {
    int count = facet_count(d->surface), conflicts = 0;
    int *sheet_of = TC_NEW(scratch, int, count), *balance = TC_NEW(scratch, int, count);
    if (tc_exhausted(scratch))
        return 0;
    for (int facet = 0; facet < count; facet++)
        if (d->winding[facet] == 0)
            wind_sheet(d, facet, sheet_of);
    for (int facet = 0; d->crowded && facet < count; facet++)
        sheet_of[facet] = d->sets[facet];
    for (int side = 0; side < 3 * count; side++)
        if (leads_edge(d->around, side))
            conflicts += d->crowded ? !join_at_edge(d, side, sheet_of, balance)
                                    : sense_of(d, side) == sense_of(d, d->around[side]);
    for (int facet = 0; d->crowded && facet < count; facet++)
        d->sets[facet] = tc_set_of(d->sets, facet);
    return conflicts;
}

/// Returns how many of the file's facets were reversed.
static int rewind_facets(tc_surface *surface, const division *d) {
    int reversed = 0;
    for (int facet = 0; facet < facet_count(surface); facet++) {
        if (d->winding[facet] < 0) {
            int first = facet_corner(surface, facet, 0);
            surface->corners.at[3 * facet] = facet_corner(surface, facet, 2);
            surface->corners.at[3 * facet + 2] = first;
            reversed += facet < d->from_file;
        }
    }
    return reversed;
}

/// Returns whether the shell encloses anything: more than its area times the tolerance.
static bool measure_shell(const tc_surface *surface, double tolerance, shell *s) {
    tc_vec3 origin = facet_point(surface, s->facets[0], 0);
    double area = 0, volume = 0, most = -1;
    for (int i = 0; i < s->count; i++) {
        tc_measure one =
            triangle_measure(triangle_from(facet_triangle(surface, s->facets[i]), origin));
        if (one.area > most) {
            most = one.area;
            s->largest = s->facets[i];
        }
        area += one.area;
        volume += one.volume;
    }
    s->volume = volume;
    return fabs(volume) > area * tolerance / 2;
}

static void box_shell(const tc_surface *surface, shell *s) {
    static const tc_vec3 AXES[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int k = 0; k < 3; k++) {
        s->box[k] = TC_NOTHING;
        for (int i = 0; i < s->count; i++)
            s->box[k] = range_join(s->box[k], facet_extent(surface, s->facets[i], AXES[k]));
    }
}

/// The shells that enclose something, largest first.
static shell_list list_shells(tc_arena *scratch, const tc_mending *job, const division *d) {
    int count = facet_count(d->surface), flat = 0, labels = 0;
    for (int facet = 0; facet < count; facet++)
        labels = tc_max(labels, d->sets[facet] + 1);
    tc_groups groups = tc_group(scratch, d->sets, count, labels);
    shell_list found = {0}, sorted = {0};
    tc_ranking by_volume = {0};
    for (int g = 0; g < labels && !tc_exhausted(scratch); g++) {
        shell s = {.facets = &groups.items[groups.start[g]],
                   .count = groups.start[g + 1] - groups.start[g]};
        if (s.count > 0 && measure_shell(d->surface, job->tolerance, &s)) {
            TC_PUSH(scratch, by_volume, (tc_ranked){-fabs(s.volume), found.count});
            TC_PUSH(scratch, found, s);
        } else {
            flat += s.count > 0;
        }
    }
    tc_rank(by_volume);
    for (int i = 0; i < found.count && !tc_exhausted(scratch); i++)
        TC_PUSH(scratch, sorted, found.at[by_volume.at[i].item]);
    if (flat > 0 && found.count > 0)
        tc_warn(job->arena, job->warnings, "flat_shells", "Dropped %d shell%s with no volume.",
                flat, tc_plural(flat));
    return sorted;
}

/// Judged from a point within `inner`, because its surface may be flush with that of `outer`.
static bool encloses(const tc_surface *surface, const shell *outer, const shell *inner,
                     double tolerance) {
    for (int k = 0; k < 3; k++)
        if (inner->box[k].low < outer->box[k].low - 2 * tolerance ||
            inner->box[k].high > outer->box[k].high + 2 * tolerance)
            return false;
    tc_vec3 normal = v3_unit(facet_area(surface, inner->largest));
    tc_vec3 eye = v3_step(facet_centre(surface, inner->largest), normal,
                          -copysign(2 * tolerance, inner->volume));
    double angle = 0;
    for (int i = 0; i < outer->count; i++)
        angle += tc_solid_angle(surface, outer->facets[i], eye);
    return fabs(angle) > TC_TURN;
}

/// A shell is a cavity when it lies directly inside a body and is wound the other way. Every other
/// shell is a body.
static void nest(const tc_surface *surface, shell_list shells, double tolerance) {
    bool any_negative = false;
    for (int i = 0, larger = 0; i < shells.count; i++) {
        shell *s = &shells.at[i];
        any_negative |= s->volume < 0;
        if (shells.count > 1)
            box_shell(surface, s);
        while (fabs(shells.at[larger].volume) > 1.001 * fabs(s->volume))
            larger++;
        int parent = any_negative ? larger - 1 : -1;
        while (parent >= 0 && !encloses(surface, &shells.at[parent], s, tolerance))
            parent--;
        s->cavity = parent >= 0 && !shells.at[parent].cavity &&
                    (shells.at[parent].volume > 0) != (s->volume > 0);
        s->reversed = s->cavity == (s->volume > 0);
    }
}

/// A surface of the shells alone, one after the other.
static tc_surface assemble(tc_arena *arena, const tc_surface *surface, shell_list shells) {
    tc_arena scratch = tc_scratch(arena);
    tc_surface result = {.corners = {.at = TC_NEW(arena, int, surface->corners.count)}};
    int *copy = TC_NEW(&scratch, int, surface->points.count); // one more than its latest index
    for (const shell *s = shells.at; copy && s < TC_END(shells); s++) {
        int earlier_points = result.points.count;
        for (int side = 0; side < 3 * s->count; side++) {
            int point =
                facet_corner(surface, s->facets[side / 3], s->reversed ? 2 - side % 3 : side % 3);
            if (copy[point] <= earlier_points) {
                TC_PUSH(arena, result.points, surface->points.at[point]);
                copy[point] = result.points.count;
            }
            result.corners.at[result.corners.count++] = copy[point] - 1;
        }
    }
    tc_arena_free(&scratch);
    return result;
}

static tc_shells label_facets(tc_arena *arena, shell_list shells, int facets) {
    int *shell_of = TC_NEW(arena, int, facets);
    tc_shells result = {.shell_of = shell_of};
    for (int id = 0, facet = 0; shell_of && id < shells.count; id++) {
        for (int i = 0; i < shells.at[id].count; i++)
            shell_of[facet++] = id;
        result.cavities += shells.at[id].cavity;
        result.bodies += !shells.at[id].cavity;
    }
    return result;
}

static bool find_shells(tc_arena *arena, tc_arena *scratch, const tc_mending *job,
                        tc_linked *linked, tc_shells *shells) {
    tc_surface *closed = &linked->surface;
    int count = facet_count(closed);
    division d = {closed,
                  linked->around,
                  count - job->invented,
                  linked->crowded,
                  TC_NEW(scratch, signed char, count),
                  TC_NEW(scratch, int, count)};
    int conflicts = divide(scratch, &d);
    if (tc_exhausted(scratch))
        return false;
    if (conflicts > 0)
        return tc_fail(
            job->error, TC_ERROR_MESH,
            "the mesh has no inside and outside: its facets cannot be wound to agree at %d edge%s",
            conflicts, tc_plural(conflicts));
    int rewound = rewind_facets(closed, &d), inside_out = 0;
    if (rewound > 0)
        tc_warn(job->arena, job->warnings, "facets_reversed",
                "Reversed %d facet%s to agree with the rest.", rewound, tc_plural(rewound));

    shell_list list = list_shells(scratch, job, &d);
    if (list.count == 0)
        return tc_fail(job->error, TC_ERROR_MESH,
                       "the mesh encloses no volume: it is no thicker than the tolerance, %.2g mm",
                       job->tolerance);
    nest(closed, list, job->tolerance);
    double volume = 0;
    for (const shell *s = list.at; s < TC_END(list); s++) {
        inside_out += s->reversed;
        volume += s->reversed ? -s->volume : s->volume;
    }
    if (volume <= 0)
        return tc_fail(job->error, TC_ERROR_MESH,
                       "the mesh encloses no volume: its cavities overlap and outweigh it");
    if (inside_out > 0)
        tc_warn(job->arena, job->warnings, "inside_out",
                "Turned %d inside-out shell%s the right way.", inside_out, tc_plural(inside_out));
    *shells = label_facets(arena, list, count);
    *closed = assemble(arena, closed, list);
    linked->around = tc_link_sides(arena, closed);
    return !tc_exhausted(scratch);
}

/// Whether the mesh is one body that is wound as it should be, which is the rule.
static bool is_one_sound_shell(tc_arena *arena, const tc_linked *closed, double tolerance) {
    const tc_surface *surface = &closed->surface;
    int count = facet_count(surface), shells = 0;
    int *sets = closed->crowded || count == 0 ? NULL : TC_NEW(arena, int, count);
    double area = 0, volume = 0;
    for (int facet = 0; sets && facet < count; facet++) {
        int own = sets[facet] = facet;
        shells++;
        for (int side = 3 * facet; side < 3 * facet + 3; side++) {
            int other = closed->around[side];
            if (other > side)
                continue;
            if (side_tail(surface, side) == side_tail(surface, other))
                return false;
            int theirs = tc_set_of(sets, other / 3);
            shells -= theirs != own;
            sets[tc_max(own, theirs)] = tc_min(own, theirs);
            own = tc_min(own, theirs);
        }
        area += v3_length(facet_area(surface, facet));
        volume += facet_volume(surface, facet, surface->points.at[0]);
    }
    return shells == 1 && volume > area * tolerance / 2;
}

bool tc_find_shells(tc_arena *arena, const tc_mending *job, tc_linked *closed, tc_shells *shells) {
    tc_arena scratch = tc_scratch(arena);
    bool found = is_one_sound_shell(&scratch, closed, job->tolerance);
    if (found)
        *shells = (tc_shells){.bodies = 1};
    else
        found = find_shells(arena, &scratch, job, closed, shells);
    tc_arena_free(&scratch);
    return found;
}
