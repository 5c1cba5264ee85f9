#include "repair/sheets.h"

typedef struct {
    const tc_linked *linked;
    int from_file;        ///< the facets before this one came with a winding of their own
    signed char *winding; ///< of each facet: 1 keeps it, -1 reverses it, 0 before it is reached
    int *members;         ///< of the latest sheet
    tc_sheets sheets;
} division;

/// Reverses the latest sheet if that agrees with more of its area in the file.
static void put_to_vote(division *d, int count) {
    const int *members = d->members;
    double vote = 0;
    for (int i = 0; i < count; i++)
        if (members[i] < d->from_file)
            vote += d->winding[members[i]] * v3_length(facet_area(&d->linked->surface, members[i]));
    for (int i = 0; vote < 0 && i < count; i++)
        d->winding[members[i]] = (signed char)-d->winding[members[i]];
}

static void add_sheet(division *d, int seed) {
    const tc_surface *surface = &d->linked->surface;
    int count = 0;
    bool unanimous = true;
    d->winding[d->members[count++] = seed] = 1;
    for (int i = 0; i < count; i++) {
        int facet = d->members[i];
        d->sheets.of[facet] = d->sheets.count;
        for (int side = 3 * facet; side < 3 * facet + 3; side++) {
            int other = d->linked->around[side];
            if (d->winding[other / 3] != 0 || !is_manifold(d->linked->around, side))
                continue;
            bool opposed = side_tail(surface, side) != side_tail(surface, other);
            d->winding[d->members[count++] = other / 3] =
                (signed char)(opposed ? d->winding[facet] : -d->winding[facet]);
            unanimous &= opposed;
        }
    }
    if (!unanimous)
        put_to_vote(d, count);
    d->sheets.count++;
}

tc_sheets tc_wind_sheets(tc_arena *arena, tc_mending *job, tc_linked *linked) {
    tc_arena scratch = tc_scratch(arena);
    int count = facet_count(&linked->surface);
    division d = {linked,
                  count - job->invented,
                  TC_NEW(&scratch, signed char, count),
                  TC_NEW(&scratch, int, count),
                  {.of = TC_NEW(arena, int, count)}};
    bool turned = false;
    for (int facet = 0; facet < count && !tc_exhausted(arena); facet++)
        if (d.winding[facet] == 0)
            add_sheet(&d, facet);
    d.sheets.measures = TC_NEW(arena, tc_measure, d.sheets.count);
    for (int facet = 0; facet < count && !tc_exhausted(arena); facet++) {
        if (d.winding[facet] < 0) {
            turn_over(&linked->surface, facet);
            job->reversed += facet < d.from_file;
            turned = true;
        }
        measure_add(&d.sheets.measures[d.sheets.of[facet]], facet_measure(&linked->surface, facet));
    }
    job->invented = 0;
    if (turned)
        tc_relink(arena, linked);
    tc_arena_free(&scratch);
    if (!tc_exhausted(arena))
        return d.sheets;
    *linked = (tc_linked){0};
    return (tc_sheets){0};
}

double tc_angle_in_fan(const tc_surface *surface, int leader, int side, double rank) {
    const double NUDGE = 2e-3; // more than rounding turns a facet
    int tail = side_tail(surface, leader);
    tc_frame frame =
        tc_frame_around(surface->points.at[tail], v3_unit(side_vector(surface, leader)));
    double angle = v2_angle(frame_project(&frame, surface->points.at[side_apex(surface, side)]));
    double backwards = NUDGE * (1 + rank);
    return tc_unwrap(angle + (side_tail(surface, side) == tail ? -backwards : backwards), 0);
}
