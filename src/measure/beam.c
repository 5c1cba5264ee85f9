// The area of the section is followed along the axis without slicing: a patch that faces along the
// axis adds its projected area to the section, or takes it away, over the levels that it spans.
// That tells where the section changes, and where it is smallest, and only there is it sliced.
#include "measure/beam.h"

#include "measure/moduli.h"
#include "mesh/axis.h"

enum {
    STEPS = 4096,              ///< between the marks along the axis
    PLAIN_STEPS = STEPS / 32,  ///< with no change, that are a stretch of their own
    SHORT_STEPS = STEPS / 128, ///< that are not worth dividing
    MOST_DIVISIONS = 16,       ///< of the stretches in which the section keeps changing
    MOST_CORNERS = 96          ///< of a ring that is not worth simplifying
};

static const double FINEST_CHANGE = 0.04; ///< of the area, at which such a stretch is divided

/// What happens to the section in one step along the axis.
typedef struct {
    double growth, change; ///< the sum of the areas that come and go, with and without their signs
    int patches;           ///< that change it
} trend;

typedef struct {
    trend step; ///< from the mark before
    double area;
    bool is_on_face; ///< whether a face lies in its plane, so that a slice would be ragged
} mark;

typedef struct {
    mark *marks; ///< from 0 to STEPS, and one to spare
    double start, step;
    int end_steps; ///< at each end
} survey;

typedef TC_LIST(tc_run) run_list;

static double level_of(const survey *s, int index) {
    return s->start + index * s->step;
}

static int mark_within(double place) {
    return (int)range_clamp((tc_range){0, STEPS}, place);
}

static void add_trend(trend *sum, trend more, int sign) {
    *sum = (trend){sum->growth + sign * more.growth, sum->change + sign * more.change,
                   sum->patches + sign * more.patches};
}

/// Notes a patch that adds `growth` to the area over `levels`. Only the differences between the
/// trends of successive steps are stored for now.
static void note_patch(survey *s, tc_range levels, double growth, double tolerance) {
    tc_range places = {(levels.low - s->start) / s->step, (levels.high - s->start) / s->step};
    int first = mark_within(floor(places.low) + 1), last = mark_within(floor(places.high) + 1);
    int steps = last - first + 1;
    trend each = {growth / steps, fabs(growth) / steps, 1};
    add_trend(&s->marks[first].step, each, 1);
    add_trend(&s->marks[last + 1].step, each, -1);
    int nearest = mark_within(round(range_middle(places)));
    if (range_width(levels) <= 2 * tolerance &&
        ranges_overlap(levels, range_around(level_of(s, nearest), tolerance)))
        s->marks[nearest].is_on_face = true;
}

static void follow_area(survey *s, const tc_solid *solid, const tc_frame *frame) {
    double origin = v3_dot(frame->origin, frame->w);
    for (int face = 0; face < solid->faces.count; face++) {
        if (tc_is_wall(solid, face, frame->w))
            continue;
        for (int k = solid->patches_of.start[face]; k < solid->patches_of.start[face + 1]; k++) {
            const tc_patch *patch = &solid->patches.at[solid->patches_of.items[k]];
            note_patch(s, range_shift(tc_patch_extent(solid, patch, frame->w), -origin),
                       -v3_dot(patch->measure.vector, frame->w), solid->tolerance);
        }
    }
    s->marks[0].area = s->marks[0].step.growth;
    for (mark *m = s->marks + 1; m <= s->marks + STEPS; m++) {
        add_trend(&m->step, m[-1].step, 1);
        m->area = m[-1].area + m->step.growth;
    }
}

/// The first mark from `first` on at which the section has changed since `first`, or STEPS.
static int next_change(const survey *s, int first) {
    int next = first + 1;
    while (next < STEPS && s->marks[next].step.patches == 0)
        next++;
    return next;
}

/// Divides the marks between the tips into runs: at the ends, round each long plain run, and
/// elsewhere whenever the `share` of the area has changed. Returns how many are of the last kind.
static int divide(tc_arena *arena, const survey *s, double share, run_list *runs) {
    int first = 1, divisions = 0;
    double change = 0;
    bool was_plain = false;
    runs->count = 0;
    for (int i = 1, next; i < STEPS; i = next) {
        next = next_change(s, i);
        if (i < s->end_steps)
            next = tc_min(next, s->end_steps);
        else if (i <= STEPS - s->end_steps)
            next = tc_min(next, STEPS - s->end_steps + 1);
        bool is_plain = next - i >= PLAIN_STEPS;
        bool must = is_plain || was_plain || i == s->end_steps || i == STEPS - s->end_steps + 1;
        change += s->marks[i].step.change;
        bool is_middle = i > s->end_steps && i <= STEPS - s->end_steps;
        bool may = is_middle && i - first >= SHORT_STEPS && change > share * s->marks[first].area;
        if (i > first && (must || may)) {
            TC_PUSH(arena, *runs, (tc_run){first, i});
            divisions += !must;
            first = i;
            change = 0;
        }
        was_plain = is_plain;
    }
    TC_PUSH(arena, *runs, (tc_run){first, STEPS});
    return divisions;
}

/// The plain run between the ends that has the most material, of those too short to be a stretch of
/// their own. A tube with a row of holes is closed only there, which is where a seam harms it.
static tc_run fullest_short_run(const survey *s) {
    tc_run fullest = {0, 0};
    double most = 0;
    for (int i = s->end_steps + 1, next; i < STEPS - s->end_steps; i = next) {
        next = tc_min(next_change(s, i), STEPS - s->end_steps);
        if (next - i > 1 && next - i < PLAIN_STEPS && (next - i) * s->marks[i].area > most) {
            most = (next - i) * s->marks[i].area;
            fullest = (tc_run){i, next};
        }
    }
    return fullest;
}

/// The mark of a run that has the least area, in the middle of those that tie, or -1 if none can be
/// sliced.
static int smallest_in(const survey *s, tc_run run) {
    int best = -1;
    for (int i = run.first, next; i < run.end; i = next) {
        next = tc_min(next_change(s, i), run.end);
        int middle = (i + next - 1) / 2;
        if (!s->marks[middle].is_on_face &&
            (best < 0 || s->marks[middle].area < s->marks[best].area))
            best = middle;
    }
    return best;
}

/// Without the detail that changes no modulus by more than a few parts in a thousand.
static tc_rings coarsened(tc_arena *arena, tc_rings rings) {
    double perimeter = 0;
    for (int r = 0; r < rings.count; r++)
        perimeter += tc_ring_perimeter(rings.at[r]);
    double mean_thickness = 2 * tc_rings_area(rings) / perimeter;
    tc_rings coarse = {0};
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        tc_ring kept = ring->count > MOST_CORNERS
                           ? tc_ring_simplify(arena, *ring, mean_thickness / 500)
                           : *ring;
        if (kept.count >= 3)
            TC_PUSH(arena, coarse, kept);
    }
    return coarse;
}

static void add_stretch(tc_arena *arena, tc_beam *beam, tc_range levels, tc_section section,
                        bool is_end) {
    tc_beam_stretch stretch = {levels, section.level, coarsened(arena, section.rings),
                               .is_end = is_end};
    for (tc_load_case load = 0; load < TC_LOAD_CASES; load++) {
        stretch.modulus[load] = tc_modulus(arena, &stretch.rings, 1, load);
        if (!(stretch.modulus[load] > 0))
            return; // a gap between two bodies
    }
    TC_PUSH(arena, beam->stretches, stretch);
}

static void slice_stretches(tc_arena *arena, tc_beam *beam, const tc_solid *solid, double length,
                            double end_length) {
    tc_arena scratch = tc_scratch(arena);
    survey s = {TC_NEW(&scratch, mark, STEPS + 2), -length / 2, length / STEPS,
                (int)ceil(end_length / length * STEPS)};
    run_list runs = {0};
    if (s.marks) {
        follow_area(&s, solid, &beam->frame);
        double share = FINEST_CHANGE;
        while (divide(&scratch, &s, share, &runs) > MOST_DIVISIONS && share < STEPS)
            share *= 2;
        TC_PUSH(&scratch, runs, fullest_short_run(&s));
    }
    tc_slicer slicer = tc_slicer_create(&scratch, solid, &beam->frame);
    for (const tc_run *run = runs.at; run < TC_END(runs); run++) {
        int smallest = smallest_in(&s, *run);
        if (smallest < 0)
            continue;
        // A joint at a shoulder must meet the sections on both sides of it.
        tc_range levels = {level_of(&s, run->first - 1) - solid->tolerance,
                           level_of(&s, run->end) + solid->tolerance};
        add_stretch(arena, beam, levels, tc_slice(arena, &slicer, level_of(&s, smallest)),
                    run->end <= s.end_steps || run->first > STEPS - s.end_steps);
    }
    tc_arena_free(&scratch);
}

const tc_beam_stretch *tc_beam_weakest(const tc_beam *beam, tc_load_case load) {
    const tc_beam_stretch *weakest = NULL;
    for (const tc_beam_stretch *s = beam->stretches.at; s < TC_END(beam->stretches); s++)
        if (!s->is_end && (!weakest || s->modulus[load] < weakest->modulus[load]))
            weakest = s;
    return weakest;
}

/// One of them may be a loose ring or a sleeve, which bears nothing.
static bool has_several_outlines(tc_rings section) {
    int outlines = 0;
    for (int i = 0; i < section.count; i++)
        outlines += tc_ring_area(section.at[i]) > 0;
    return outlines > 1;
}

// Torsion moduli are estimates, whose errors cancel only between like shapes. So no section is
// given more reserve in torsion than it has in bending, which is the same where shapes are alike.
static void compare_stretches(tc_beam *beam) {
    for (tc_load_case load = 0; load < TC_LOAD_CASES; load++) {
        const tc_beam_stretch *weakest = tc_beam_weakest(beam, load);
        for (tc_beam_stretch *s = beam->stretches.at; s < TC_END(beam->stretches); s++) {
            double reserve = weakest ? s->modulus[load] / weakest->modulus[load] : 1;
            if (weakest && load == TC_TORSION)
                reserve = fmin(reserve, s->modulus[TC_BENDING] / weakest->modulus[TC_BENDING]);
            s->reserve[load] = has_several_outlines(s->rings) ? 1 : fmax(1, reserve);
        }
    }
}

tc_beam tc_beam_along(tc_arena *arena, const tc_solid *solid, const tc_part *part, double width) {
    tc_beam beam = {.frame = part->frame, .length = part->length, .tolerance = solid->tolerance};
    if (part->shape != TC_PRISM)
        slice_stretches(arena, &beam, solid, part->length, fmin(width, part->length / 4));
    else if (part->sections.count > 0)
        add_stretch(arena, &beam, range_around(0, part->length / 2), part->sections.at[0], false);
    compare_stretches(&beam);
    return beam;
}

double tc_beam_modulus(const tc_beam *beam, tc_load_case load, tc_range levels) {
    double least = INFINITY;
    for (const tc_beam_stretch *s = beam->stretches.at; s < TC_END(beam->stretches); s++)
        if (ranges_overlap(s->levels, levels))
            least = fmin(least, s->reserve[load]);
    return least;
}
