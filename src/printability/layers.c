// Between overhangs the slopes prove that each layer is carried, so only the layers from an
// overhang up to where the carried material has caught up with the outline are sliced.
#include "printability/layers.h"

#include "printability/bridges.h"
#include "printability/laying.h"

/// What is not proved within a budget needs support. The budgets are efforts of sweeping, for each
/// FACETS_FOR_EFFORT facets or part of that.
enum {
    EFFORT_TO_PROVE = 30000000,
    EFFORT_TO_MEASURE = 120000000, ///< which takes more than proving the same piece
    EFFORT_AFTER_FAULT = 20000000, ///< which can only make the support less
    QUICK_AFTER_FAULT = 1500000,
    FACETS_FOR_EFFORT = 100000,
    MOST_SCALE = 16 ///< which keeps them within 32 bits
};

enum {
    MOST_TRIED = 2,   ///< of the largest overhangs, before any layer is laid in turn
    LAYERS_AHEAD = 12 ///< for which the slicer finds the patches at once
};

static double level_of(const tc_stack *s, double number) {
    return tc_layer_level(s->pose->piece->solid, s->rules, number);
}

static double first_layer_from(const tc_stack *s, double level) {
    return ceil((level - level_of(s, 0)) / s->rules.layer_height);
}

static tc_range levels_of(const tc_stack *s, int overhang) {
    return range_shift(s->pose->overhangs.at[overhang].levels, -s->pose->levels.low);
}

/// Updates the overhangs that lie between two levels, and returns whether any is in doubt. A keel
/// or a tip may be too thin for the first slice to show, so each stays for one layer more.
static bool activate(tc_stack *s, tc_arena *arena, tc_range slab) {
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

/// Lays the layers from `number` on until the carried material has caught up and no overhang is in
/// doubt. Returns the number of the next.
static double climb(tc_stack *s, tc_arena *arena, double number) {
    tc_layer below = {tc_scratch(arena), .level = level_of(s, number - 1)};
    bool sliced = false;
    for (; !stack_is_over(s) && !tc_exhausted(arena); number++) {
        tc_layer now = {tc_scratch(arena), .level = level_of(s, number)};
        if (!activate(s, arena, (tc_range){below.level, now.level}) && !below.lags)
            break;
        if (!sliced)
            below.carried = tc_whole_layer(s, &below.arena, below.level);
        sliced = true;
        tc_lay(s, &below, &now);
        tc_arena_free(&below.arena);
        below = now;
    }
    tc_arena_free(&below.arena);
    return number + 1;
}

/// Lays the layer above an overhang straight on the one below it, where it juts furthest. What
/// fails with all the steps between taken at once, and with bridges as much longer, has no hope.
/// Nor has a flank that the layers above do not close even then.
static void lay_at_once(tc_stack *s, tc_arena *arena, tc_range levels) {
    tc_layer below = {tc_scratch(arena),
                      .level = level_of(s, fmax(0, first_layer_from(s, levels.low) - 1))},
             above = {tc_scratch(arena), .level = level_of(s, first_layer_from(s, levels.high))};
    tc_stack lenient = *s;
    lenient.rules.leeway.bridge += 2 * (above.level - below.level) * s->slope;
    if (above.level > below.level) {
        below.carried = tc_whole_layer(&lenient, &below.arena, below.level);
        tc_lay(&lenient, &below, &above);
    }
    while (above.flanks.count > 0 && !stack_is_over(&lenient) && !tc_exhausted(arena)) {
        tc_arena_free(&below.arena);
        below = above;
        above = (tc_layer){tc_scratch(arena), .level = below.level + s->rules.layer_height};
        tc_lay(&lenient, &below, &above);
    }
    s->slicer = lenient.slicer;
    s->effort = lenient.effort;
    s->failed = lenient.failed;
    tc_arena_free(&below.arena);
    tc_arena_free(&above.arena);
}

/// The frame turns with the part, so that the effort of sweeping does not depend on how that lies
/// in its file, and the boxes round long islands are tight.
static tc_frame bed_along_part(const tc_pose *pose) {
    tc_frame bed = tc_bed_of(pose);
    tc_vec3 principal[3];
    tc_eigenvectors(pose->piece->solid->spread, principal);
    bool stands = fabs(v3_dot(principal[2], bed.w)) > 0.9;
    bed.v = v3_unit(v3_reject(principal[stands ? 1 : 2], bed.w));
    bed.u = v3_cross(bed.v, bed.w);
    return bed;
}

/// `s` must not move, since its slicer borrows its frame.
static void start_stack(tc_arena *arena, tc_stack *s, const tc_pose *pose, tc_overhangs verdicts,
                        tc_rules rules) {
    const tc_solid *solid = pose->piece->solid;
    *s = (tc_stack){pose,
                    verdicts,
                    rules,
                    tan(rules.allowance),
                    TC_ARCH * rules.leeway.bore,
                    solid->hair,
                    solid->tolerance / 2,
                    .bed = bed_along_part(pose)};
    long scale = tc_min(1 + facet_count(&solid->surface) / FACETS_FOR_EFFORT, MOST_SCALE);
    s->effort = scale * (verdicts.count > 0 ? EFFORT_TO_MEASURE : EFFORT_TO_PROVE);
    s->effort_after_fault = scale * (rules.quick ? QUICK_AFTER_FAULT : EFFORT_AFTER_FAULT);
    s->slicer = tc_slicer_create(arena, solid, &s->bed);
}

bool tc_largest_overhang_fails(tc_arena *arena, const tc_pose *pose, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    tc_stack s;
    start_stack(&scratch, &s, pose, (tc_overhangs){0}, rules);
    long allowed = s.effort;
    tc_ranking by_area = {0};
    for (int i = 0; i < pose->overhangs.count; i++)
        TC_PUSH(&scratch, by_area, (tc_ranked){-pose->overhangs.at[i].area, i});
    tc_rank(by_area);
    for (int i = 0; i < tc_min(by_area.count, MOST_TRIED) && !stack_is_over(&s); i++)
        lay_at_once(&s, &scratch, levels_of(&s, by_area.at[i].item));
    if (rules.spent)
        *rules.spent += allowed - s.effort;
    tc_arena_free(&scratch);
    return stack_is_over(&s);
}

static tc_stack run(tc_arena *arena, const tc_pose *pose, tc_overhangs verdicts, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    tc_stack s;
    start_stack(&scratch, &s, pose, verdicts, rules);
    long allowed = s.effort;
    for (int i = 0; i < pose->overhangs.count; i++)
        TC_PUSH(&scratch, s.by_level, (tc_ranked){levels_of(&s, i).low, i});
    tc_rank(s.by_level);
    s.slicer.ahead = LAYERS_AHEAD * rules.layer_height;
    double number = 1;
    while (s.begun < s.by_level.count && !stack_is_over(&s) && !tc_exhausted(arena)) {
        number =
            climb(&s, &scratch, fmax(number, first_layer_from(&s, s.by_level.at[s.begun].key)));
        s.effort -= TC_LAYER_EFFORT;
    }
    for (int i = 0; s.effort < 0 && i < verdicts.count; i++) {
        tc_overhang *o = &verdicts.at[i];
        if (!o->supported && levels_of(&s, i).high > level_of(&s, number - 3) - 2 * s.arch) {
            o->supported = true;
            o->limit = TC_OUT_OF_EFFORT;
        }
    }
    if (rules.spent && verdicts.count == 0)
        *rules.spent += allowed - s.effort;
    if (s.effort < 0)
        tc_record_fault(&s, (tc_ints){0});
    s.failed |= tc_exhausted(arena);
    tc_arena_free(&scratch);
    return s;
}

bool tc_layers_hold(tc_arena *arena, const tc_pose *pose, tc_rules rules, bool *relies) {
    tc_stack done = run(arena, pose, (tc_overhangs){0}, rules);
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

/// The island that is nearest to `point`.
static tc_rings island_at(tc_islands islands, tc_vec2 point) {
    tc_rings nearest = {0};
    double least = INFINITY;
    for (const tc_rings *island = islands.at; island < TC_END(islands); island++) {
        double distance = tc_rings_distance(*island, point);
        if (distance < least) {
            least = distance;
            nearest = *island;
        }
    }
    return nearest;
}

/// No larger bridge or ledge is measured, in millimetres.
static const double LONGEST_NAMED = 1e5;

/// `gap` lies `above` the top of the overhang, and a round flank juts by 1.4 times its height.
static void name_limit(const tc_stack *s, const tc_gap *gap, double above, tc_overhang *o) {
    double slope = s->slope, size = fmin(s->pose->piece->solid->size, LONGEST_NAMED);
    tc_bridge bridge = tc_shortest_bridge(gap, size, s->rules.leeway.ledge);
    if (bridge.strands.count == 0) {
        o->limit = TC_WIDE_LEDGE;
        o->needed = tc_gap_jut(gap, (tc_range){0, size}) + above * slope;
    } else if (o->kind == TC_STEEP &&
               sqrt(2) * range_width(o->levels) > fmax(s->arch, s->rules.leeway.ledge)) {
        o->limit = TC_WIDE_BORE;
        o->needed = (bridge.length / 2 + s->hair + above * slope) / TC_ARCH;
    } else {
        o->limit = TC_LONG_BRIDGE;
        o->needed = bridge.length + 2 * (s->rules.layer_height * slope + s->hair);
    }
}

void tc_find_limit(tc_arena *arena, const tc_pose *pose, tc_rules rules, tc_overhang *overhang) {
    tc_arena scratch = tc_scratch(arena);
    tc_stack s;
    start_stack(&scratch, &s, pose, (tc_overhangs){0}, rules);
    tc_range levels = range_shift(overhang->levels, -pose->levels.low);
    double below = level_of(&s, fmax(0, first_layer_from(&s, levels.low) - 1));
    double above =
        fmin(level_of(&s, first_layer_from(&s, levels.high)), range_width(pose->levels) - s.hair);
    tc_gap gap = {&scratch, .hair = s.hair, .tolerance = s.tolerance, .effort = &s.effort};
    tc_islands islands = tc_uncarried(&s, &scratch, tc_whole_layer(&s, &scratch, below),
                                      tc_whole_layer(&s, &scratch, above),
                                      fmax(0, above - below) * tan(rules.allowance), &gap.carried);
    gap.island = island_at(islands, frame_project(&s.bed, overhang_point(overhang)));
    tc_gauge_gap(&gap);
    tc_overhang found = *overhang;
    if (gap.island.count > 0 && !tc_gap_touches(&gap))
        found.limit = TC_MID_AIR;
    else if (gap.island.count > 0)
        name_limit(&s, &gap, fmax(0, above - levels.high), &found);
    double allowed = found.limit == TC_LONG_BRIDGE ? rules.leeway.bridge
                     : found.limit == TC_WIDE_BORE ? rules.leeway.bore
                                                   : rules.leeway.ledge;
    if (s.effort < 0)
        overhang->limit = TC_OUT_OF_EFFORT;
    else if (found.needed > allowed || found.limit == TC_MID_AIR)
        *overhang = found;
    else if (overhang->limit == TC_NO_LIMIT)
        overhang->limit = TC_WIDE_LEDGE; // it adds to another, or starts in mid-air and then joins
    tc_arena_free(&scratch);
}
