// Between overhangs the slopes prove that each layer is carried, so only the layers from an
// overhang up to where the carried material has caught up with the outline are sliced. What a layer
// has beyond the carried material falls into islands, and each must be a ledge, a bridge or the
// flank of a bore.
//
// A bore juts furthest just under its crown, so the rule passes a wider one where the slices happen
// to miss that. A trial slice there gives the bore's true size and puts a bound on such luck. It
// can find a fault, but carries nothing.
#include "printability/layers.h"

#include "mesh/section.h"
#include "printability/bridges.h"
#include "printability/owners.h"

/// What is not proved within a budget needs support. The budgets are efforts of sweeping, for each
/// FACETS_FOR_EFFORT facets or part of that.
enum {
    EFFORT_TO_PROVE = 30000000,
    EFFORT_TO_MEASURE = 120000000, ///< which takes more than proving the same piece
    EFFORT_AFTER_FAULT = 20000000, ///< which can only make the support less
    HASTY_AFTER_FAULT = 1500000,
    FACETS_FOR_EFFORT = 100000,
    LAYER_EFFORT = 2000 ///< what a layer counts as besides its sweeps
};

/// No bore passes that is this many times as wide as the profile's, wherever its crown lies. With
/// 8 mm and layers of 0.2 mm, the rule alone would pass one of 14.5 mm at best.
static const double MOST_LUCK = 1.7;

/// What an island had beyond a ledge. It waits for a bridge to close it, all of it.
typedef struct {
    tc_rings rings;
    double level;
    tc_ints owners;
    tc_rings open;  ///< what the bridges of the next layer leave of it
    bool continued; ///< whether that layer has an island near it
} flank;

typedef struct {
    tc_arena arena;
    double level; ///< above the bed
    tc_rings carried;
    bool is_trial;
    bool lags; ///< whether some of the layer is not carried
    TC_LIST(flank) flanks;
} layer;

typedef struct {
    const tc_pose *pose;
    tc_overhangs verdicts; ///< the pose's own overhangs, or none if the first fault is the end
    tc_rules rules;
    double arch; ///< by which a flank may jut
    double hair, tolerance;
    tc_frame bed;
    tc_slicer slicer;
    tc_ranking by_level;
    int begun;      ///< how many of those start under the current layer
    tc_ints active; ///< the ones that reach it
    long effort;    ///< that is left
    long scale;     ///< of the budgets
    bool failed, relies;
} stack;

/// One layer while it is laid on another.
typedef struct {
    stack *stack;
    layer *below, *now;
    double step;
    tc_probes probes;
    tc_rings gained; ///< by bridges and supports
} laying;

static tc_rings combined(stack *s, tc_arena *arena, tc_rings a, tc_rings b, tc_overlay_rule rule) {
    return tc_rings_of(arena, tc_overlay_islands(arena, a, b, rule, s->tolerance, &s->effort));
}

static tc_rings slice_at(stack *s, tc_arena *arena, double level) {
    s->effort -= LAYER_EFFORT;
    return tc_slice_piece(arena, &s->slicer, s->pose->piece, level, &s->effort);
}

/// What `rings` have within `margin` of the box round `island`, give or take slivers at that
/// margin.
static tc_rings near_to(tc_arena *arena, tc_rings rings, tc_rings island, double margin) {
    for (int k = 0; k < 4; k++) {
        double angle = k * TC_QUARTER_TURN;
        rings = tc_rings_clip(
            arena, rings,
            (tc_line){angle, tc_rings_extent(island, v2_left_of(angle)).low - margin});
    }
    return rings;
}

/// Whether two regions come within `margin` of each other. If they do, a corner usually shows it.
static bool meet(stack *s, tc_arena *arena, tc_rings a, tc_rings b, double margin) {
    for (int k = 0; k < 2; k++) {
        tc_range own = tc_rings_extent(a, (tc_vec2){k, 1 - k});
        if (!ranges_overlap((tc_range){own.low - margin, own.high + margin},
                            tc_rings_extent(b, (tc_vec2){k, 1 - k})))
            return false;
    }
    for (int i = 0; a.count > 0 && i < tc_min(a.at->count, 4); i++)
        if (tc_rings_distance(b, a.at->at[i * a.at->count / tc_min(a.at->count, 4)]) <= margin)
            return true;
    return combined(s, arena, tc_dilate(arena, a, margin, 1), b, TC_IN_BOTH).count > 0;
}

/// A fault that has no owner is laid to the overhang that began last.
static void fail(stack *s, tc_ints owners) {
    s->failed = true;
    long most = s->scale * (s->rules.hasty ? HASTY_AFTER_FAULT : EFFORT_AFTER_FAULT);
    if (s->verdicts.count > 0 && s->effort > most)
        s->effort = most;
    for (int i = 0; s->verdicts.count > 0 && i < tc_max(1, owners.count); i++)
        s->verdicts
            .at[owners.count > 0 ? owners.at[i] : s->by_level.at[tc_max(0, s->begun - 1)].item]
            .supported = true;
}

static bool is_over(const stack *s) {
    return s->effort < 0 || (s->failed && s->verdicts.count == 0);
}

/// The least that any of `owners` is known to rely on.
static tc_leeway least_reliance(const stack *s, tc_ints owners) {
    tc_leeway least = s->rules.leeway;
    for (int i = 0; i < owners.count; i++) {
        tc_leeway own = s->verdicts.at[owners.at[i]].relies;
        least = (tc_leeway){0, fmin(least.bore, own.bore), fmin(least.ledge, own.ledge)};
    }
    return least;
}

static void rely(stack *s, tc_ints owners, tc_leeway on) {
    s->relies = !leeway_is_none(s->rules.leeway);
    for (int i = 0; i < owners.count; i++)
        s->verdicts.at[owners.at[i]].relies = leeway_join(s->verdicts.at[owners.at[i]].relies, on);
}

static void gain(laying *l, tc_rings rings) {
    tc_rings grown = tc_dilate(&l->now->arena, rings, 1.5 * l->stack->hair, TC_MITRE);
    for (int r = 0; r < grown.count; r++)
        TC_PUSH(&l->now->arena, l->gained, grown.at[r]);
}

/// An island, with the flanks below that it may close.
typedef struct {
    tc_gap gap;
    tc_ints owners, flanks;
    bool is_ledge;
} overhanging;

/// How far from a flank its bridge may be, now that the carried material has advanced over it.
static double reach_of(const laying *l, const flank *f) {
    const stack *s = l->stack;
    return (l->now->level - f->level) * tan(s->rules.allowance) + s->rules.leeway.ledge +
           2 * s->hair;
}

/// A bridge is given as the gap in the layer below, which is a step wider at each end than its
/// strands. The strands that close a bore need only be as short as the bore's own.
static bool try_bridge(laying *l, const overhanging *o) {
    stack *s = l->stack;
    tc_leeway leeway = s->rules.leeway;
    double own = o->flanks.count > 0 ? 2 * TC_ARCH * leeway.bore : 0;
    tc_bridge bridge = tc_bridge_gap(&o->gap, fmax(leeway.bridge - 2 * l->step, own), leeway.ledge);
    if (bridge.strands.count == 0)
        return false;
    gain(l, bridge.strands);
    rely(s, o->owners,
         (tc_leeway){.bridge = fmin(bridge.length + 2 * (l->step + s->hair), leeway.bridge)});
    for (int i = 0; i < o->flanks.count; i++) {
        flank *f = &l->below->flanks.at[o->flanks.at[i]];
        tc_arena *arena = &l->now->arena;
        f->open =
            combined(s, arena, f->open, tc_dilate(arena, bridge.strands, reach_of(l, f), TC_MITRE),
                     TC_IN_FIRST_ONLY);
    }
    return true;
}

/// Carries a flank on to this layer, whose arena outlives that of the one below.
static void keep_open(laying *l, tc_rings rings, double level, tc_ints owners) {
    tc_arena *arena = &l->now->arena;
    flank kept = {tc_rings_turned(arena, rings, (tc_vec2){1, 0}), level, .owners = {0}};
    for (int i = 0; i < owners.count; i++)
        TC_PUSH(arena, kept.owners, owners.at[i]);
    TC_PUSH(arena, l->now->flanks, kept);
}

/// Measures how far an island juts, unless its owners are known to jut as far already.
static tc_leeway jut_of(const stack *s, const overhanging *o) {
    tc_leeway known = least_reliance(s, o->owners), most = s->rules.leeway;
    if (o->owners.count == 0)
        return (tc_leeway){0};
    if (!o->is_ledge && s->arch > most.ledge)
        return (tc_leeway){.bore = tc_gap_jut(&o->gap, (tc_range){TC_ARCH * known.bore, s->arch}) /
                                   TC_ARCH};
    return (tc_leeway){.ledge = known.bore > 0
                                    ? most.ledge
                                    : tc_gap_jut(&o->gap, (tc_range){known.ledge, most.ledge})};
}

/// Takes an island that is no bridge for a ledge or a flank. Returns false if it can be neither.
static bool let_jut(laying *l, const overhanging *o) {
    stack *s = l->stack;
    double ledge = s->rules.leeway.ledge;
    if (l->now->is_trial) {
        if (o->flanks.count > 0 && !o->is_ledge && !tc_gap_is_within(&o->gap, MOST_LUCK * s->arch))
            return false;
    } else if (!o->is_ledge) {
        if (s->arch <= ledge || !tc_gap_is_within(&o->gap, s->arch))
            return false;
        tc_ints owners = o->owners.count > 0 || o->flanks.count == 0
                             ? o->owners
                             : l->below->flanks.at[o->flanks.at[0]].owners;
        keep_open(l, tc_gap_beyond(&o->gap, ledge), l->now->level, owners);
    }
    rely(s, o->owners, jut_of(s, o));
    return true;
}

static overhanging describe(laying *l, tc_rings island) {
    stack *s = l->stack;
    tc_arena *arena = &l->now->arena;
    tc_leeway leeway = s->rules.leeway;
    double margin = MOST_LUCK * fmax(leeway.ledge, s->arch) + 8 * s->hair;
    overhanging o = {.gap = {arena, island, near_to(arena, l->now->carried, island, margin),
                             s->hair, s->tolerance, &s->effort},
                     .owners = tc_owners_of(arena, l->probes, island, l->step + s->hair)};
    for (int i = 0; i < l->below->flanks.count; i++) {
        flank *f = &l->below->flanks.at[i];
        if (meet(s, arena, f->rings, island, reach_of(l, f))) {
            TC_PUSH(arena, o.flanks, i);
            f->continued = true;
        }
    }
    return o;
}

static bool has_support(const stack *s, tc_ints owners) {
    for (int i = 0; i < owners.count; i++)
        if (s->verdicts.at[owners.at[i]].supported)
            return true;
    return false;
}

static void support(laying *l, const overhanging *o) {
    fail(l->stack, o->owners);
    gain(l, o->gap.island);
    for (int i = 0; i < o->flanks.count; i++) {
        flank *before = &l->below->flanks.at[o->flanks.at[i]];
        before->open = (tc_rings){0};
        fail(l->stack, before->owners);
    }
}

/// An island that starts in mid-air is no ledge, however near the carried material is.
static void judge_islands(laying *l, tc_islands islands) {
    stack *s = l->stack;
    tc_arena *arena = &l->now->arena;
    for (int i = 0; i < islands.count && !is_over(s); i++) {
        overhanging o = describe(l, islands.at[i]);
        if (l->now->is_trial && o.flanks.count == 0 &&
            (s->verdicts.count == 0 || has_support(s, o.owners)))
            continue;
        if (has_support(s, o.owners) || !meet(s, arena, o.gap.island, o.gap.carried, 2 * s->hair)) {
            if (!l->now->is_trial)
                support(l, &o);
            continue;
        }
        o.is_ledge = tc_gap_is_within(&o.gap, s->rules.leeway.ledge);
        bool bridged = (!o.is_ledge || o.flanks.count > 0) && try_bridge(l, &o);
        if (!bridged && !let_jut(l, &o))
            support(l, &o);
        l->now->lags = true;
    }
}

static void lay(stack *s, layer *below, layer *now) {
    tc_arena *arena = &now->arena;
    laying l = {s, below, now, .step = (now->level - below->level) * tan(s->rules.allowance)};
    tc_rings outline = slice_at(s, arena, now->level);
    now->carried =
        combined(s, arena, outline, tc_dilate(arena, below->carried, l.step, TC_MITRE), TC_IN_BOTH);
    tc_islands islands =
        tc_overlay_islands(arena, outline, tc_dilate(arena, now->carried, s->hair / 2, TC_MITRE),
                           TC_IN_FIRST_ONLY, s->tolerance, &s->effort);
    if (islands.count > 0 && s->verdicts.count > 0)
        l.probes = tc_probe_overhangs(arena, s->pose, &s->bed, s->active,
                                      (tc_range){below->level, now->level});
    for (flank *f = below->flanks.at; f < TC_END(below->flanks); f++) {
        f->open = f->rings;
        f->continued = false;
    }
    judge_islands(&l, islands);
    for (const flank *f = below->flanks.at; f < TC_END(below->flanks) && !now->is_trial; f++) {
        if (f->open.count > 0 && f->continued && now->level - f->level < 2 * s->arch)
            keep_open(&l, f->open, f->level, f->owners);
        else if (f->open.count > 0)
            fail(s, f->owners);
    }
    now->lags |= now->flanks.count > 0;
    if (l.gained.count > 0 && !now->is_trial)
        now->carried =
            combined(s, arena, outline, combined(s, arena, now->carried, l.gained, TC_IN_EITHER),
                     TC_IN_BOTH);
}

static double level_of(const stack *s, double number) {
    return tc_layer_level(s->pose->piece->solid, s->rules, number);
}

static tc_range levels_of(const stack *s, int overhang) {
    return range_shift(s->pose->overhangs.at[overhang].levels, -s->pose->levels.low);
}

/// Updates the overhangs that lie between two levels, and returns whether any is in doubt. A keel
/// or a tip may be too thin for the first slice to show, so each stays for one layer more.
static bool activate(stack *s, tc_arena *arena, tc_range slab) {
    for (; s->begun < s->by_level.count && s->by_level.at[s->begun].key <= slab.high; s->begun++)
        TC_PUSH(arena, s->active, s->by_level.at[s->begun].item);
    int kept = 0;
    bool in_doubt = false;
    for (int i = 0; i < s->active.count; i++) {
        int id = s->active.at[i];
        if (levels_of(s, id).high + s->rules.layer_height / 2 >= slab.low) {
            s->active.at[kept++] = id;
            in_doubt |= s->verdicts.count == 0 || !s->verdicts.at[id].supported;
        }
    }
    s->active.count = kept;
    return in_doubt;
}

/// Makes the trial slice, if a sloping overhang ends between `below` and the level `top`. Where
/// several do, the one that rises furthest is the likeliest to be a wide bore.
static void try_crown(stack *s, tc_arena *arena, layer *below, double top) {
    tc_range tallest = range_around(0, s->hair);
    for (int i = 0; i < s->active.count; i++) {
        tc_range levels = levels_of(s, s->active.at[i]);
        if (levels.high < top && levels.high > below->level + s->hair &&
            range_width(levels) > range_width(tallest))
            tallest = levels;
    }
    layer trial = {tc_scratch(arena), .level = tallest.high - 4 * s->tolerance, .is_trial = true};
    if (trial.level > below->level)
        lay(s, below, &trial);
    tc_arena_free(&trial.arena);
}

/// Lays the layers from `number` on until the carried material has caught up and no overhang is in
/// doubt. Returns the number of the next.
static double climb(stack *s, tc_arena *arena, double number) {
    layer below = {tc_scratch(arena), .level = level_of(s, number - 1)};
    bool sliced = false;
    for (; !is_over(s) && !tc_exhausted(arena); number++) {
        layer now = {tc_scratch(arena), .level = level_of(s, number)};
        if (!activate(s, arena, (tc_range){below.level, now.level}) && !below.lags)
            break;
        if (!sliced)
            below.carried = combined(s, &below.arena, slice_at(s, &below.arena, below.level),
                                     (tc_rings){0}, TC_IN_EITHER);
        sliced = true;
        if (below.flanks.count > 0 || (below.lags && s->verdicts.count > 0))
            try_crown(s, arena, &below, now.level);
        if (!is_over(s))
            lay(s, &below, &now);
        tc_arena_free(&below.arena);
        below = now;
    }
    tc_arena_free(&below.arena);
    return number + 1;
}

static stack run(tc_arena *arena, const tc_pose *pose, tc_overhangs verdicts, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = pose->piece->solid;
    tc_vec3 up = pose->build.up;
    stack s = {pose,
               verdicts,
               rules,
               TC_ARCH * rules.leeway.bore,
               solid->hair,
               solid->tolerance / 2,
               tc_frame_around(plane_foot((tc_plane){up, pose->levels.low}, solid->centroid), up),
               .scale = 1L + facet_count(&solid->surface) / FACETS_FOR_EFFORT};
    s.effort = s.scale * (verdicts.count > 0 ? EFFORT_TO_MEASURE : EFFORT_TO_PROVE);
    long allowed = s.effort;
    s.slicer = tc_slicer_create(&scratch, solid, &s.bed);
    for (int i = 0; i < pose->overhangs.count; i++)
        TC_PUSH(&scratch, s.by_level, (tc_ranked){levels_of(&s, i).low, i});
    tc_rank(s.by_level);
    double number = 1;
    while (s.begun < s.by_level.count && !is_over(&s) && !tc_exhausted(arena)) {
        double first = ceil((s.by_level.at[s.begun].key - level_of(&s, 0)) / rules.layer_height);
        number = climb(&s, &scratch, fmax(number, first));
        s.effort -= LAYER_EFFORT;
    }
    for (int i = 0; s.effort < 0 && i < verdicts.count; i++)
        verdicts.at[i].supported |= levels_of(&s, i).high > level_of(&s, number - 3) - 2 * s.arch;
    if (rules.spent && verdicts.count == 0)
        *rules.spent += allowed - s.effort;
    if (s.effort < 0)
        fail(&s, (tc_ints){0});
    s.failed |= tc_exhausted(arena);
    tc_arena_free(&scratch);
    return s;
}

bool tc_layers_hold(tc_arena *arena, const tc_pose *pose, tc_rules rules, bool *relies) {
    stack done = run(arena, pose, (tc_overhangs){0}, rules);
    *relies = done.relies;
    return !done.failed;
}

// A bore's flanks begin as ledges and end in a short bridge, which are not worth naming too.
void tc_judge_layers(tc_arena *arena, tc_pose *pose, tc_rules rules) {
    for (tc_overhang *o = pose->overhangs.at; o < TC_END(pose->overhangs); o++)
        o->supported = !overhang_may_be_harmless(o) && leeway_is_none(rules.leeway);
    run(arena, pose, pose->overhangs, rules);
    double step = rules.layer_height * tan(rules.allowance);
    for (tc_overhang *o = pose->overhangs.at; o < TC_END(pose->overhangs); o++) {
        bool only_closes = o->relies.bridge <= 2 * (TC_ARCH * o->relies.bore + 2 * step);
        if (o->supported)
            o->relies = (tc_leeway){0};
        else if (o->relies.bore > 0)
            o->relies = (tc_leeway){only_closes ? 0 : o->relies.bridge, o->relies.bore, 0};
    }
}
