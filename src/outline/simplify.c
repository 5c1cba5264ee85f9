// Each ring gets the fewest corners that its own band allows. Where bands overlap, the fewest
// corners that also keep the rings apart are NP-hard to find (Guibas, Hershberger, Mitchell and
// Snoeyink, 1993). So the bands are narrowed wherever the results clash, until none does.
#include "outline/simplify.h"

#include "geometry/plane.h"
#include "geometry/sweep.h"
#include "outline/sleeve/rungs.h"

enum {
    LOCAL_ROUNDS = 40, ///< after these, a clash narrows the whole of its rings' bands
    MOST_ROUNDS = 64,
    FEW_CORNERS = 128, ///< with more, a narrower band nearly always costs one
    PROBES = 6,
    LOCAL_STRAYS = 64 ///< in one round; each takes a pass over two rings
};

static const double NARROWING = 2.0 / 3;

/// The corners `first` to `last` of a ring, which are not wrapped.
typedef struct {
    int first, last;
} stretch;

/// A ring on its way to being simplified.
typedef struct {
    tc_ring plain;    ///< the same without its collinear corners
    double *radii;    ///< of the band, at each plain corner
    double widest;    ///< radius
    double least;     ///< a radius below this is narrowed to 0
    int *blame;       ///< how many more of the clashing stretches hold a corner than the one before
    bool blamed;      ///< at any corner
    tc_arena arena;   ///< of the present attempt
    stretch *sources; ///< for each edge of the attempt, what it stands for
} draft;

typedef struct {
    tc_arena *arena;
    draft *drafts;
    tc_rings attempts;
    int *parents; ///< of the given rings
    double tolerance;
} drafting;

static tc_ring without_collinear(tc_arena *arena, tc_ring ring) {
    tc_ring plain = {TC_NEW(arena, tc_vec2, ring.count), 0, ring.count};
    for (int i = 0; plain.at && i < ring.count; i++)
        if (tc_orientation(ring_corner(ring, i - 1), ring.at[i], ring_corner(ring, i + 1)) != 0)
            plain.at[plain.count++] = ring.at[i];
    return plain;
}

/// A band of a quarter of the ring's size has room for a triangle, and still has a hole.
static draft draft_of(tc_arena *arena, tc_ring ring, double tolerance) {
    draft d = {.plain = without_collinear(arena, ring),
               .radii = TC_NEW(arena, double, ring.count),
               .blame = TC_NEW(arena, int, ring.count + 1),
               .blamed = true,
               .arena = tc_scratch(arena)};
    tc_bounds box = tc_bounds_of((tc_rings){.at = &ring, .count = 1});
    double size = fmax(range_width(box.x), range_width(box.y));
    double rounding = tc_ring_rounding(ring), radius = fmin(tolerance, size / 4) - 4 * rounding;
    d.least = fmax(radius / 4096, 16 * rounding);
    d.widest = radius < d.least ? 0 : radius;
    return d;
}

static int corner_of_rung(const draft *d, const tc_rungs *rungs, int rung) {
    int count = rungs->sleeve.posts.count / 2;
    return rungs->corners[tc_wrap(rung, count)] + tc_laps(rung, count) * d->plain.count;
}

/// The plain ring itself, unless there is one with fewer corners.
static tc_ring attempt(draft *d) {
    tc_arena_free(&d->arena);
    tc_arena scratch = tc_scratch(&d->arena);
    tc_rungs rungs = tc_rungs_along(&scratch, d->plain, d->radii);
    tc_links links =
        tc_fewest_links(&scratch, &rungs.sleeve, tc_pull_taut(&scratch, &rungs.sleeve));
    bool gains = links.count >= 3 && links.count < d->plain.count;
    tc_ring ring = gains ? tc_ring_of_links(&d->arena, links) : d->plain;
    d->sources = TC_NEW(&d->arena, stretch, ring.count);
    for (int i = 0; d->sources && i < ring.count; i++)
        d->sources[i] = gains ? (stretch){corner_of_rung(d, &rungs, tc_laps(links.at[i].first, 2)),
                                          corner_of_rung(d, &rungs, tc_laps(links.at[i].last, 2))}
                              : (stretch){i, i + 1};
    tc_arena_free(&scratch);
    return ring;
}

static tc_ring attempt_within(draft *d, double radius) {
    for (int i = 0; i < d->plain.count; i++)
        d->radii[i] = radius;
    return attempt(d);
}

/// The longest links swing from wall to wall of the band. So that they leave the ring no further
/// than their number needs, this bisects for the narrowest band that costs no corner.
static tc_ring first_attempt(draft *d) {
    tc_ring ring = attempt_within(d, d->widest);
    if (ring.count == d->plain.count || ring.count > FEW_CORNERS)
        return ring;
    int fewest = ring.count;
    double enough = d->widest, too_little = d->least;
    for (int probe = 0; probe < PROBES && too_little < NARROWING * enough; probe++) {
        double radius = probe == 0 ? NARROWING * enough : sqrt(enough * too_little);
        int count = attempt_within(d, radius).count;
        *(count <= fewest ? &enough : &too_little) = radius;
        fewest = tc_min(fewest, count);
    }
    return attempt_within(d, enough);
}

static void blame(draft *d, stretch s) {
    int count = d->plain.count, first = tc_wrap(s.first, count);
    int end = first + tc_min(s.last - s.first + 1, count);
    d->blamed = true;
    d->blame[first]++;
    d->blame[0] += end > count;
    d->blame[end > count ? end - count : end]--;
}

static void blame_whole(draft *d) {
    blame(d, (stretch){0, d->plain.count});
}

static void narrow(draft *d, bool everywhere) {
    for (int i = 0, clashes = 0; i < d->plain.count; i++) {
        clashes += d->blame[i];
        d->blame[i] = 0;
        if (clashes > 0 || everywhere)
            d->radii[i] = d->radii[i] < d->least ? 0 : NARROWING * d->radii[i];
    }
}

static bool blame_tangles(const drafting *all) {
    tc_arena scratch = tc_scratch(all->arena);
    tc_edge_ids tangled = tc_find_tangles(&scratch, all->attempts);
    for (int i = 0; i < tangled.count; i++) {
        draft *d = &all->drafts[tangled.at[i].ring];
        blame(d, d->sources[tangled.at[i].edge]);
    }
    tc_arena_free(&scratch);
    return tangled.count > 0;
}

/// Blames the edges of ring `r` that may have passed over `point`.
static void blame_near(const drafting *all, int r, tc_vec2 point) {
    tc_ring ring = all->attempts.at[r];
    for (int i = 0; i < ring.count; i++)
        if (v2_length(v2_sub(point, nearest_on_segment(ring.at[i], ring_corner(ring, i + 1),
                                                       point))) <= 2 * all->tolerance)
            blame(&all->drafts[r], all->drafts[r].sources[i]);
}

/// Rings that do not meet may still have turned inside out, or have passed over one another.
static bool blame_strays(const drafting *all) {
    tc_arena scratch = tc_scratch(all->arena);
    int *parents = TC_NEW(&scratch, int, all->attempts.count), strays = 0;
    if (parents && all->attempts.count > 1)
        tc_find_crossing(&scratch, all->attempts, false, NULL, parents);
    for (int r = 0; parents && r < all->attempts.count; r++) {
        tc_ring ring = all->attempts.at[r];
        if (parents[r] == all->parents[r] &&
            (tc_ring_area(ring) > 0) == (tc_ring_area(all->drafts[r].plain) > 0))
            continue;
        blame_whole(&all->drafts[r]);
        strays++;
        for (int k = 0; k < 2 && parents[r] != all->parents[r]; k++) {
            int other = k ? parents[r] : all->parents[r];
            if (other >= 0 && strays <= LOCAL_STRAYS)
                blame_near(all, other, ring.at[0]);
            else if (other >= 0)
                blame_whole(&all->drafts[other]);
        }
    }
    tc_arena_free(&scratch);
    return strays > 0;
}

/// Returns whether the attempts are sound.
static bool redraft(const drafting *all, int round) {
    for (int r = 0; r < all->attempts.count && !tc_exhausted(all->arena); r++) {
        draft *d = &all->drafts[r];
        if (!d->blamed)
            continue;
        narrow(d, round > LOCAL_ROUNDS);
        all->attempts.at[r] = round == 0 ? first_attempt(d) : attempt(d);
        d->blamed = false;
    }
    return !tc_exhausted(all->arena) && !blame_tangles(all) && !blame_strays(all);
}

tc_rings tc_simplify_region(tc_arena *arena, tc_rings region, double tolerance) {
    tc_arena scratch = tc_scratch(arena);
    drafting all = {&scratch,
                    TC_NEW(&scratch, draft, region.count),
                    {TC_NEW(&scratch, tc_ring, region.count), region.count, region.count},
                    TC_NEW(&scratch, int, region.count),
                    tolerance};
    for (int r = 0; all.drafts && r < region.count; r++)
        all.drafts[r] = draft_of(&scratch, region.at[r], tolerance);
    if (region.count > 1)
        tc_find_crossing(&scratch, region, false, NULL, all.parents);
    bool sound = false;
    for (int round = 0; all.drafts && round < MOST_ROUNDS && !sound && !tc_exhausted(arena);
         round++)
        sound = redraft(&all, round);

    tc_rings simplified = {0};
    for (int r = 0; all.drafts && r < region.count; r++) {
        if (!tc_exhausted(arena))
            TC_PUSH(arena, simplified,
                    without_collinear(arena, sound ? all.attempts.at[r] : region.at[r]));
        tc_arena_free(&all.drafts[r].arena);
    }
    tc_arena_free(&scratch);
    return simplified;
}
