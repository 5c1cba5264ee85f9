// Finds the distinct sections of a solid along an axis, and whether they are copies of one another.
#include "mesh/axis.h"
#include "mesh/piece.h"
#include "mesh/section.h"

enum {
    MOST_SLABS = 32,
    SHARES = 2, ///< of the slices, for threads to take; each needs memory for every facet
    PROBES = 17,
    REMEMBERED_LEVELS = 4093
};

/// What two sections are compared by.
typedef struct {
    int rings;
    double radius; ///< the root of the area
    double perimeter;
    tc_vec2 centroid;
    double reach[PROBES]; ///< from the centroid, in evenly spread directions
} likeness;

typedef TC_LIST(tc_range) slab_list;

/// A distinct section, and the length over which it was met.
typedef struct {
    tc_section section;
    likeness looks;
    double run;
} specimen;

typedef TC_LIST(specimen) specimen_list;

static likeness likeness_of(tc_rings rings) {
    likeness looks = {.rings = rings.count};
    double area = 0;
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        looks.perimeter += tc_ring_perimeter(*ring);
        double own = tc_ring_area(*ring);
        area += own;
        if (own != 0)
            looks.centroid = v2_add(looks.centroid, v2_scale(tc_ring_centroid(*ring), own));
    }
    looks.centroid = v2_scale(looks.centroid, 1 / area);
    looks.radius = sqrt(fabs(area));
    for (int k = 0; k < PROBES; k++) {
        tc_vec2 direction = v2_along(k * TC_TURN / PROBES);
        for (int r = 0; r < rings.count; r++)
            looks.reach[k] = fmax(looks.reach[k], tc_extent(rings.at[r], direction).high -
                                                      v2_dot(looks.centroid, direction));
    }
    return looks;
}

/// The larger is shrunk to the smaller, which keeps the noise of both within the tolerance. They
/// are matched by perimeter, because the area of a thin wall is too sensitive to noise.
static bool are_similar(const likeness *a, const likeness *b, double tolerance) {
    double perimeter = fmin(a->perimeter, b->perimeter);
    double shrink_a = perimeter / a->perimeter, shrink_b = perimeter / b->perimeter;
    double area_change = pow(a->radius * shrink_a, 2) - pow(b->radius * shrink_b, 2);
    bool similar = a->rings == b->rings && fabs(area_change) <= tolerance * perimeter;
    for (int k = 0; k < PROBES; k++)
        similar &= fabs(a->reach[k] * shrink_a - b->reach[k] * shrink_b) <= 2 * tolerance;
    return similar;
}

static bool are_equal(const likeness *a, const likeness *b, double tolerance) {
    return are_similar(a, b, tolerance) && fabs(a->radius - b->radius) <= 4 * tolerance &&
           v2_length(v2_sub(a->centroid, b->centroid)) <= 4 * tolerance;
}

/// The levels of the points along the axis, without most of those that repeat within the tolerance.
static tc_ranking sorted_levels(tc_arena *arena, const tc_slicer *slicer) {
    const tc_solid *solid = slicer->solid;
    long long *seen = TC_NEW(arena, long long, REMEMBERED_LEVELS);
    double steps_per_mm = 4 / solid->tolerance;
    tc_ranking levels = {0};
    for (int i = 0; seen && i < solid->surface.points.count; i++) {
        double level = slicer_level(slicer, i);
        long long step = (long long)((level + solid->size) * steps_per_mm) + 1;
        if (seen[step % REMEMBERED_LEVELS] != step)
            TC_PUSH(arena, levels, (tc_ranked){level, i});
        seen[step % REMEMBERED_LEVELS] = step;
    }
    tc_rank(levels);
    return levels;
}

/// The stretches of the axis that hold no point of the mesh: all of them, or if they are many, the
/// longest and an even sample of the rest.
static slab_list choose_slabs(tc_arena *arena, const tc_slicer *slicer) {
    const tc_solid *solid = slicer->solid;
    tc_ranking levels = sorted_levels(arena, slicer), by_length = {0};
    slab_list slabs = {0}, chosen = {0};
    for (int i = 1, start = 0; i < levels.count; i++) {
        // Where points crowd at every level, a slab takes in some of them.
        bool crowded = levels.at[i].key - levels.at[start].key > 8 * solid->hair;
        if (levels.at[i].key - levels.at[i - 1].key > solid->hair)
            start = i - 1;
        else if (!crowded)
            continue;
        tc_range slab = {levels.at[start].key, levels.at[i].key};
        TC_PUSH(arena, by_length, (tc_ranked){-range_width(slab), slabs.count});
        TC_PUSH(arena, slabs, slab);
        start = i;
    }
    tc_rank(by_length);
    int stride = 1 + (slabs.count - 1) / MOST_SLABS * 2;
    for (int i = 0; i < slabs.count && !tc_exhausted(arena); i++)
        if (i < MOST_SLABS / 2 || by_length.at[i].item % stride == 0)
            TC_PUSH(arena, chosen, slabs.at[by_length.at[i].item]);
    return chosen;
}

static void collect(tc_arena *arena, specimen_list *found, const specimen *next, double tolerance) {
    for (int i = 0; i < found->count; i++) {
        if (are_equal(&found->at[i].looks, &next->looks, tolerance)) {
            found->at[i].run += next->run;
            return;
        }
    }
    TC_PUSH(arena, *found, *next);
}

typedef struct {
    const tc_slicer *slicer;
    slab_list slabs;
    specimen *taken;
} sampling;

/// Each slab is sliced twice, because a taper changes within it.
static void sample_share(tc_arena *arena, void *context, int share) {
    const sampling *s = context;
    tc_arena scratch = tc_scratch(arena);
    tc_slicer own = tc_slicer_create(&scratch, s->slicer->solid, s->slicer->frame);
    for (int i = share; i < 2 * s->slabs.count; i += SHARES) {
        tc_range slab = s->slabs.at[i / 2];
        tc_section section =
            tc_slice(arena, &own, slab.low + range_width(slab) * (i % 2 ? 0.8 : 0.4));
        s->taken[i] = (specimen){section, likeness_of(section.rings), range_width(slab)};
    }
    tc_arena_free(&scratch);
}

static void sample_sections(tc_arena *arena, const tc_slicer *slicer, tc_part *part,
                            tc_crew *crew) {
    const tc_solid *solid = slicer->solid;
    tc_arena scratch = tc_scratch(arena);
    sampling s = {slicer, .slabs = choose_slabs(&scratch, slicer)};
    s.taken = TC_NEW(&scratch, specimen, 2 * s.slabs.count);
    tc_run_tasks(arena, sample_share, &s, SHARES, crew);
    specimen_list found = {0};
    for (int i = 0; s.taken && i < 2 * s.slabs.count; i++)
        if (s.taken[i].section.rings.count > 0)
            collect(&scratch, &found, &s.taken[i], solid->tolerance);
    tc_ranking by_run = {0};
    for (int i = 0; i < found.count; i++)
        TC_PUSH(&scratch, by_run, (tc_ranked){-found.at[i].run, i});
    tc_rank(by_run);

    // One section throughout and yet no prism: it is sheared, or it has features too short to
    // sample.
    part->shape = found.count > 1 ? TC_SCALED : TC_VARYING;
    for (int i = 0; i < by_run.count; i++) {
        specimen next = found.at[by_run.at[i].item];
        for (int k = 0; k < i; k++)
            next.section.is_copy |=
                are_similar(&found.at[by_run.at[k].item].looks, &next.looks, solid->tolerance);
        if (i > 0 && !next.section.is_copy)
            part->shape = TC_VARYING;
        TC_PUSH(arena, part->sections, next.section);
    }
    tc_arena_free(&scratch);
}

tc_part tc_part_along(tc_arena *arena, const tc_solid *solid, tc_vec3 axis, tc_crew *crew) {
    tc_range ends = tc_solid_extent(solid, axis);
    tc_vec3 origin = v3_step(v3_reject(solid->centroid, axis), axis, range_middle(ends));
    tc_part part = {
        .frame = tc_frame_around(origin, axis), .length = range_width(ends), .shape = TC_PRISM};
    tc_arena scratch = tc_scratch(arena);
    tc_slicer slicer = tc_slicer_create(&scratch, solid, &part.frame);
    if (!tc_is_prism(solid, axis, ends))
        sample_sections(arena, &slicer, &part, crew);
    if (part.sections.count == 0)
        TC_PUSH(arena, part.sections, tc_slice(arena, &slicer, 0));
    tc_arena_free(&scratch);
    return part;
}
