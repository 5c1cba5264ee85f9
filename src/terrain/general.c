// The split in which a piece rests on an edge of the polygon: section 4 of the paper.
//
// The paper tries the O(n^2) lines that end at a corner, which misses cuts that are hemmed in by
// tips beyond the chord. This search goes by where the chord ends instead. The lines that end at
// two given sites are those that separate the two chains between the sites, a convex family, and
// each stance of the pieces limits only their direction. So a pair of sites is decided in O(log n)
// per step of Newton's method, and its line comes from the middle of the family.
//
// Pairs are taken in blocks. The chains that lie between two stretches of sites belong to the
// pieces wherever in them the chord ends, so a block is dropped when those chains cannot rest or
// cannot be separated.
#include "geometry/separation.h"
#include "terrain/stances.h"

#include <limits.h>

enum {
    FEW_SITES = 8,      ///< a stretch no longer than this is simply halved
    SIFTING_STEP = 16,  ///< a block is asked for open sites each time it has shrunk by this factor
    MOST_REFUSALS = 16, ///< of chords among fine edges, in a block that needs one split
    FINE_NECKS = 64     ///< the length of a fine edge
};

typedef struct {
    tc_arena *arena, *scratch;
    tc_terrain_problem problem;
    int stretches;
    tc_stance_index index;
    tc_ray_shooter shooter; ///< built when the stances leave a small block open
    tc_stances stances[2];
    tc_splits splits;
    int refusals; ///< in the current block
} search;

/// The chords that start and end in two stretches of sites, the second wholly after the first.
typedef struct {
    tc_chain starts, ends;
} block;

/// The part of each piece's boundary that all chords of a block have in common.
typedef struct {
    const tc_hull_tree *tree;
    tc_chord pieces[2];
} core;

static core core_of(const search *s, block chords) {
    tc_site lap = 2 * s->problem.ring.count;
    return (core){&s->shooter.corners,
                  {[TC_LEFT] = {chords.starts.last, chords.ends.first},
                   [TC_RIGHT] = {chords.ends.last, chords.starts.first + lap}}};
}

static tc_strait strait_of_core(const void *sets, double angle) {
    const core *c = sets;
    tc_chord left = c->pieces[TC_LEFT], right = c->pieces[TC_RIGHT];
    return (tc_strait){
        tc_hull_tree_extreme(c->tree, corners_between(left.start, left.end), angle + TC_HALF_TURN),
        tc_hull_tree_extreme(c->tree, corners_between(right.start, right.end), angle)};
}

static tc_range separating_angles(const search *s, const core *c, tc_range angles) {
    return tc_separating_angles(&(tc_separation){strait_of_core, c, s->problem.tolerance}, angles);
}

/// The split at `angle` from the middle of the core's strait, with the chord that it has.
static bool shoot(const search *s, const core *c, double angle, tc_split *split, tc_chord *chord) {
    double tolerance = s->problem.tolerance;
    split->angle = angle;
    split->offsets =
        tc_split_offsets(tc_strait_offsets(strait_of_core(c, angle), angle), tolerance);
    return tc_find_chord(&s->shooter, (tc_line){angle, range_middle(split->offsets)}, chord);
}

/// The corners at which a site starts and ends.
static tc_vec2 end_of(tc_ring ring, tc_site site, int which) {
    return ring_corner(ring, (site + which) / 2);
}

/// Where edges are shorter than the neck, a shot cannot tell neighbouring sites apart.
static bool is_same_site(const search *s, tc_site a, tc_site b) {
    tc_ring ring = s->problem.ring;
    return a == b ||
           fmax(v2_length(v2_sub(end_of(ring, a, 0), end_of(ring, b, 1))),
                v2_length(v2_sub(end_of(ring, a, 1), end_of(ring, b, 0)))) < 4 * s->problem.neck;
}

static bool is_fine(const search *s, tc_site site) {
    return v2_length(ring_edge(s->problem.ring, site / 2)) < FINE_NECKS * s->problem.neck;
}

/// Tries the lines among `angles` with each piece in a given stance. The chord runs backwards as an
/// edge of the right piece, and half a turn later.
static bool try_stances(search *s, const core *c, tc_range angles, tc_stance left,
                        tc_stance right) {
    angles = range_meet(angles, range_meet(left.cuts, range_shift(right.cuts, -TC_HALF_TURN)));
    tc_split split = {.on_cut = {left.on_cut, right.on_cut}};
    tc_chord chord, wanted = c->pieces[TC_LEFT];
    if ((left.on_cut && right.on_cut) || range_is_empty(angles))
        return false;
    if (!shoot(s, c, range_middle(angles), &split, &chord) ||
        !is_same_site(s, chord.start, wanted.start) || !is_same_site(s, chord.end, wanted.end)) {
        // Among fine waves, any line may come within a neck of one, which no core shows.
        s->refusals += is_fine(s, wanted.start) || is_fine(s, wanted.end);
        return false;
    }
    split.bases[TC_LEFT] = tc_stance_base(&s->index, left, split.angle);
    split.bases[TC_RIGHT] = tc_stance_base(&s->index, right, split.angle + TC_HALF_TURN);
    TC_PUSH(s->arena, s->splits, split);
    return true;
}

/// Decides one pair of sites.
static bool try_chord(search *s, tc_chord chord) {
    core c = core_of(s, (block){{chord.start, chord.start}, {chord.end, chord.end}});
    for (int side = 0; side < 2; side++)
        tc_list_stances(s->scratch, &s->index, c.pieces[side], &s->stances[side]);
    tc_stances left = s->stances[TC_LEFT], right = s->stances[TC_RIGHT];
    if (left.count == 0 || right.count == 0)
        return false;

    // A piece lies on one side of its chord, so it turns left into the chord, or goes straight on.
    tc_range last = turning_at(&s->index.turning, edges_between(chord.start, chord.end).last);
    tc_range angles = separating_angles(s, &c, (tc_range){last.low, last.high + TC_HALF_TURN});
    bool found = false;
    for (int i = 0; i < left.count; i++)
        for (int j = 0; j < right.count; j++)
            found |= try_stances(s, &c, angles, left.at[i], right.at[j]);
    return found;
}

/// The directions that the stances leave open to a block's chords: a superset of the true ones.
static tc_range possible_angles(const search *s, block chords, const core *c) {
    tc_chain most[2] = {
        edges_between(chords.starts.first, chords.ends.last),
        edges_between(chords.ends.first, chords.starts.last + 2 * s->problem.ring.count)};
    tc_chain edges[2];
    bool on_edge[2];
    for (int side = 0; side < 2; side++) {
        edges[side] = edges_between(c->pieces[side].start, c->pieces[side].end);
        on_edge[side] = tc_may_rest_on_edge(&s->index, edges[side], most[side]);
    }
    if (!on_edge[TC_LEFT] && !on_edge[TC_RIGHT])
        return TC_NOTHING;
    tc_range angles = TC_EVERYTHING;
    if (!on_edge[TC_LEFT])
        angles = tc_cuts_to_rest_on(&s->index, edges[TC_LEFT]);
    if (!on_edge[TC_RIGHT])
        angles = range_shift(tc_cuts_to_rest_on(&s->index, edges[TC_RIGHT]), -TC_HALF_TURN);
    if (range_width(angles) < TC_TURN)
        return angles;
    // Any full turn will do. One centred on a likely chord keeps the separating angles in one
    // piece.
    tc_vec2 start = ring_corner(s->problem.ring, c->pieces[TC_LEFT].start / 2);
    tc_vec2 end = ring_corner(s->problem.ring, c->pieces[TC_RIGHT].start / 2);
    return range_around(v2_angle(v2_sub(start, end)), TC_HALF_TURN);
}

static int length_of(tc_chain sites) {
    return sites.last - sites.first + 1;
}

static tc_chain half_of(tc_chain sites, int which) {
    int middle = (sites.first + sites.last) / 2;
    return which ? (tc_chain){middle + 1, sites.last} : (tc_chain){sites.first, middle};
}

static tc_chain *side_of(block *chords, bool ends) {
    return ends ? &chords->ends : &chords->starts;
}

static block with_half(block chords, bool ends, int which) {
    *side_of(&chords, ends) = half_of(*side_of(&chords, ends), which);
    return chords;
}

/// The directions that neither the stances nor the core rule out.
static tc_range open_angles(const search *s, block chords) {
    core c = core_of(s, chords);
    tc_range angles = possible_angles(s, chords, &c);
    return range_is_empty(angles) || !s->shooter.corners.root ? angles
                                                              : separating_angles(s, &c, angles);
}

/// Whether a block stays open when one of its stretches is narrowed to a single site. Where waves
/// are too fine for any core to show, this finds in linear time that no line gets through them.
static bool has_open_site(const search *s, block chords, bool ends) {
    return !range_is_empty(open_angles(s, chords)) &&
           (length_of(*side_of(&chords, ends)) == 1 ||
            has_open_site(s, with_half(chords, ends, 0), ends) ||
            has_open_site(s, with_half(chords, ends, 1), ends));
}

/// Tries the chord of the block's middle line.
static bool try_middle(search *s, block chords, tc_range angles) {
    core c = core_of(s, chords);
    tc_chord likely;
    return shoot(s, &c, range_middle(angles), &(tc_split){0}, &likely) &&
           chain_holds(chords.starts, likely.start) && chain_holds(chords.ends, likely.end) &&
           try_chord(s, likely);
}

static int size_of(block chords) {
    return tc_max(length_of(chords.starts), length_of(chords.ends));
}

static block half_block(block chords, int which) {
    return with_half(chords, length_of(chords.starts) < length_of(chords.ends), which);
}

/// Looks for one split. The block was last asked for open sites when its size was `sifted`.
static bool find_one(search *s, block chords, int sifted) {
    if (size_of(chords) == 1) {
        core c = core_of(s, chords);
        return !range_is_empty(possible_angles(s, chords, &c)) && try_chord(s, c.pieces[TC_LEFT]);
    }
    tc_range angles = open_angles(s, chords);
    if (range_is_empty(angles) || try_middle(s, chords, angles))
        return !range_is_empty(angles);
    if (size_of(chords) > FEW_SITES && size_of(chords) <= sifted / SIFTING_STEP) {
        if (!has_open_site(s, chords, false) || !has_open_site(s, chords, true))
            return false;
        sifted = size_of(chords);
    }
    for (int which = 0; which < 2 && s->refusals < MOST_REFUSALS; which++)
        if (find_one(s, half_block(chords, which), sifted))
            return true;
    return false;
}

/// Halves a block until one split is enough for it.
static bool search_block(search *s, block chords) {
    int sites = 2 * s->problem.ring.count;
    bool one_is_enough = size_of(chords) <= tc_max(1, sites / s->stretches);
    if (range_is_empty(open_angles(s, chords)))
        return false;
    if (!s->shooter.corners.root && (one_is_enough || size_of(chords) <= sites / 64))
        s->shooter = tc_ray_shooter_create(s->scratch, s->problem.ring, s->problem.neck);
    if (tc_exhausted(s->arena))
        return false;
    s->refusals = 0;
    if (one_is_enough)
        return find_one(s, chords, INT_MAX);
    bool found = search_block(s, half_block(chords, 0));
    return search_block(s, half_block(chords, 1)) || found;
}

/// Whether the piece that has all of the boundary but some of `sites` might rest.
static bool rest_may_stand(const search *s, tc_chain sites) {
    tc_site lap = 2 * s->problem.ring.count;
    tc_chain edges = edges_between(sites.last, sites.first + lap);
    return tc_may_rest_on_edge(&s->index, edges, edges_between(sites.first, sites.last + lap)) ||
           !range_is_empty(tc_cuts_to_rest_on(&s->index, edges));
}

/// Searches the chords that have both ends among `sites`.
static bool search_within(search *s, tc_chain sites) {
    if (length_of(sites) < 3 || !rest_may_stand(s, sites))
        return false;
    bool one_is_enough = length_of(sites) * s->stretches <= 2 * s->problem.ring.count;
    bool found = search_block(s, (block){half_of(sites, 0), half_of(sites, 1)});
    for (int which = 0; which < 2 && !(found && one_is_enough); which++)
        found |= search_within(s, half_of(sites, which));
    return found;
}

tc_splits tc_general_splits(tc_arena *arena, tc_terrain_problem problem, int stretches) {
    tc_arena scratch = tc_scratch(arena);
    search s = {.arena = arena,
                .scratch = &scratch,
                .problem = problem,
                .stretches = stretches,
                .index = tc_stance_index_create(&scratch, problem)};
    if (!tc_exhausted(arena))
        search_within(&s, (tc_chain){0, 2 * problem.ring.count - 1});
    tc_arena_free(&scratch);
    return s.splits;
}
