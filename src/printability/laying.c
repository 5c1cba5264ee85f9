#include "printability/laying.h"

#include "printability/crowns.h"
#include "printability/owners.h"

/// The layers miss the foot of a flank, where the carried material leaves the surface, and so see
/// it jut further than it does: by this share of a step, on a polygon of 16 sides.
static const double FOOT_ERROR = 0.2;

/// A bridge closes no flank that is further away than this share of what a flank may jut.
static const double NEAR_BRIDGE = 0.95;

/// One layer while it is laid on another.
typedef struct {
    tc_stack *stack;
    tc_layer *below, *now;
    double step;
    tc_probes probes;
    tc_steep_patches steep;
    bool has_steep;           ///< whether those have been looked for
    TC_LIST(tc_bounds) boxes; ///< of the carried rings
    tc_rings gained;          ///< by bridges and supports
} laying;

static tc_rings combined(tc_stack *s, tc_arena *arena, tc_rings a, tc_rings b,
                         tc_overlay_rule rule) {
    return tc_rings_of(arena, tc_overlay_islands(arena, a, b, rule, s->tolerance, &s->effort));
}

tc_rings tc_whole_layer(tc_stack *s, tc_arena *arena, double level) {
    s->effort -= TC_LAYER_EFFORT;
    return tc_slice_piece(arena, &s->slicer, s->pose->piece, level, &s->effort);
}

/// The carried material within `box`.
static tc_rings carried_in(laying *l, tc_bounds box) {
    tc_arena *arena = &l->now->arena;
    tc_rings all = l->now->carried, near = {0};
    for (int i = l->boxes.count; i < all.count; i++)
        TC_PUSH(arena, l->boxes, tc_bounds_of((tc_rings){&all.at[i], 1, 1}));
    for (int i = 0; i < l->boxes.count; i++)
        if (bounds_overlap(l->boxes.at[i], box))
            TC_PUSH(arena, near, tc_ring_near(arena, all.at[i], box));
    return near;
}

void tc_record_fault(tc_stack *s, tc_ints owners) {
    s->failed = true;
    if (s->verdicts.count > 0 && s->effort > s->effort_after_fault)
        s->effort = s->effort_after_fault;
    for (int i = 0; s->verdicts.count > 0 && i < tc_max(1, owners.count); i++)
        s->verdicts
            .at[owners.count > 0 ? owners.at[i] : s->by_level.at[tc_max(0, s->begun - 1)].item]
            .supported = true;
}

/// The least that any of `owners` is known to rely on.
static tc_leeway least_reliance(const tc_stack *s, tc_ints owners) {
    tc_leeway least = s->rules.leeway;
    for (int i = 0; i < owners.count; i++) {
        tc_leeway own = s->verdicts.at[owners.at[i]].relies;
        least = (tc_leeway){0, fmin(least.bore, own.bore), fmin(least.ledge, own.ledge)};
    }
    return least;
}

static void rely(tc_stack *s, tc_ints owners, tc_leeway on) {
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
static double reach_of(const laying *l, const tc_flank *f) {
    const tc_stack *s = l->stack;
    return (l->now->level - f->level) * s->slope + s->rules.leeway.ledge + 2 * s->hair;
}

/// A bridge is given as the gap in the layer below, which is a step wider at each end than its
/// strands. The strands that close a bore need only be as short as the bore's own. They close
/// nothing if they are shorter than a step, since then the slopes have all but caught up without
/// them.
static bool try_bridge(laying *l, const overhanging *o) {
    tc_stack *s = l->stack;
    tc_leeway leeway = s->rules.leeway;
    double own = o->flanks.count > 0 ? 2 * TC_ARCH * leeway.bore : 0;
    tc_bridge bridge = tc_bridge_gap(&o->gap, fmax(leeway.bridge - 2 * l->step, own), leeway.ledge);
    if (bridge.strands.count == 0)
        return false;
    gain(l, bridge.strands);
    rely(s, o->owners,
         (tc_leeway){.bridge = fmin(bridge.length + 2 * (l->step + s->hair), leeway.bridge)});
    for (int i = 0; i < o->flanks.count && bridge.length > l->step; i++) {
        tc_flank *f = &l->below->flanks.at[o->flanks.at[i]];
        tc_arena *arena = &l->now->arena;
        if (tc_regions_meet(arena, f->rings, o->gap.island, NEAR_BRIDGE * s->arch, &s->effort))
            f->open = combined(s, arena, f->open,
                               tc_dilate(arena, bridge.strands, reach_of(l, f), TC_MITRE),
                               TC_IN_FIRST_ONLY);
    }
    return true;
}

/// Carries a flank on to this layer, whose arena outlives that of the one below.
static void keep_open(laying *l, tc_rings rings, double level, tc_ints owners) {
    tc_arena *arena = &l->now->arena;
    tc_flank kept = {tc_rings_turned(arena, rings, (tc_vec2){1, 0}), tc_bounds_of(rings), level,
                     .owners = {0}};
    for (int i = 0; i < owners.count; i++)
        TC_PUSH(arena, kept.owners, owners.at[i]);
    TC_PUSH(arena, l->now->flanks, kept);
}

/// Measures how far an island juts, unless its owners are known to jut as far already.
static tc_leeway jut_of(const tc_stack *s, const overhanging *o) {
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

/// A flank needs a wall opposite, which may still be as far off as both can advance while it is
/// open.
static bool may_be_closed(const laying *l, const overhanging *o) {
    const tc_stack *s = l->stack;
    double span = fmax(s->rules.leeway.bridge, 2 * s->arch) + 4 * s->arch * s->slope;
    return tc_gap_faces_a_wall(&o->gap, l->now->carried, s->rules.leeway.ledge, span);
}

/// Takes an island that is no bridge for a ledge or a flank. Returns false if it can be neither.
static bool let_jut(laying *l, const overhanging *o) {
    tc_stack *s = l->stack;
    double ledge = s->rules.leeway.ledge;
    if (!o->is_ledge) {
        if (s->arch <= ledge || !may_be_closed(l, o) || !tc_gap_is_within(&o->gap, s->arch))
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
    tc_stack *s = l->stack;
    tc_arena *arena = &l->now->arena;
    tc_bounds box = tc_bounds_of(island);
    overhanging o = {
        .gap = {arena, island, .hair = s->hair, .tolerance = s->tolerance, .effort = &s->effort},
        .owners = tc_owners_of(arena, l->probes, island, l->step + s->hair)};
    for (int i = 0; i < l->below->flanks.count; i++) {
        tc_flank *f = &l->below->flanks.at[i];
        double reach = reach_of(l, f);
        if (bounds_overlap(bounds_grown(f->box, reach), box) &&
            tc_regions_meet(arena, f->rings, island, reach, &s->effort)) {
            TC_PUSH(arena, o.flanks, i);
            f->continued = true;
        }
    }
    return o;
}

static bool has_support(const tc_stack *s, tc_ints owners) {
    for (int i = 0; i < owners.count; i++)
        if (s->verdicts.at[owners.at[i]].supported)
            return true;
    return false;
}

static void support(laying *l, const overhanging *o) {
    tc_record_fault(l->stack, o->owners);
    gain(l, o->gap.island);
    for (int i = 0; i < o->flanks.count; i++) {
        tc_flank *before = &l->below->flanks.at[o->flanks.at[i]];
        before->open = (tc_rings){0};
        tc_record_fault(l->stack, before->owners);
    }
}

/// Whether the bore that a bridge closes, if it closes one, is narrow enough at its crown.
static bool crown_holds(laying *l, const overhanging *o) {
    tc_stack *s = l->stack;
    if (!l->below->lags)
        return true;
    tc_range slab = {l->below->level, l->now->level};
    if (!l->has_steep)
        l->steep = tc_steep_patches_in(&l->now->arena, s, slab);
    l->has_steep = true;
    tc_crown crown = tc_find_crown(s, &o->gap, l->steep, slab, o->flanks.count > 0);
    double ledge = s->rules.leeway.ledge;
    if (crown.jut > ledge && s->verdicts.count > 0)
        rely(s, (tc_ints){&crown.overhang, 1, 1},
             (tc_leeway){.bore = fmin(crown.jut / TC_ARCH, s->rules.leeway.bore)});
    return crown.jut <= fmax(s->arch, ledge) + FOOT_ERROR * l->step;
}

/// An island that starts in mid-air is no ledge, however near the carried material is.
static bool prints(laying *l, overhanging *o) {
    if (has_support(l->stack, o->owners))
        return false;
    tc_stack *s = l->stack;
    double margin = fmax(s->rules.leeway.ledge, s->arch) + l->step + 8 * s->hair;
    o->gap.carried = carried_in(l, bounds_grown(tc_bounds_of(o->gap.island), margin));
    tc_gauge_gap(&o->gap);
    if (!tc_gap_touches(&o->gap))
        return false;
    l->now->lags = true;
    o->is_ledge = tc_gap_is_within(&o->gap, l->stack->rules.leeway.ledge);
    if ((!o->is_ledge || o->flanks.count > 0) && try_bridge(l, o))
        return crown_holds(l, o);
    return let_jut(l, o);
}

tc_islands tc_uncarried(tc_stack *s, tc_arena *arena, tc_rings below, tc_rings outline, double step,
                        tc_rings *carried) {
    *carried = combined(s, arena, outline, tc_dilate(arena, below, step, TC_MITRE), TC_IN_BOTH);
    return tc_overlay_islands(arena, outline, tc_dilate(arena, *carried, s->hair / 2, TC_MITRE),
                              TC_IN_FIRST_ONLY, s->tolerance, &s->effort);
}

void tc_lay(tc_stack *s, tc_layer *below, tc_layer *now) {
    tc_arena *arena = &now->arena;
    laying l = {s, below, now, .step = (now->level - below->level) * s->slope};
    tc_rings outline = tc_whole_layer(s, arena, now->level);
    tc_islands islands = tc_uncarried(s, arena, below->carried, outline, l.step, &now->carried);
    if (islands.count > 0 && s->verdicts.count > 0)
        l.probes = tc_probe_overhangs(arena, s->pose, &s->bed, s->active,
                                      (tc_range){below->level, now->level});
    for (tc_flank *f = below->flanks.at; f < TC_END(below->flanks); f++) {
        f->open = f->rings;
        f->continued = false;
    }
    for (int i = 0; i < islands.count && !stack_is_over(s); i++) {
        overhanging o = describe(&l, islands.at[i]);
        if (!prints(&l, &o))
            support(&l, &o);
    }
    for (const tc_flank *f = below->flanks.at; f < TC_END(below->flanks); f++) {
        if (f->open.count > 0 && f->continued &&
            now->level + s->rules.layer_height - f->level <= 2 * s->arch)
            keep_open(&l, f->open, f->level, f->owners);
        else if (f->open.count > 0)
            tc_record_fault(s, f->owners);
    }
    now->lags |= now->flanks.count > 0;
    if (l.gained.count == 0 || stack_is_over(s))
        return;
    for (int r = 0; r < now->carried.count; r++)
        TC_PUSH(arena, l.gained, now->carried.at[r]);
    now->carried = combined(s, arena, outline, l.gained, TC_IN_BOTH);
}
