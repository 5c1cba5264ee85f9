#include "printability/check.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "mesh/section.h"
#include "printability/layers.h"

enum {
    SLICE_EFFORT = 10000000,
    MOST_MARKED = 64 ///< of the keels and tips, whose facets are found by distance
};

/// A first layer that has no face of the mesh under it is a base only if it is this many layers
/// wide, or as wide as the piece is high. Otherwise the piece is balanced on an edge, whatever the
/// profile allows.
static const double LEAST_BASE_LAYERS = 16;

/// The area of a strip with round ends, which is at least as long as it is wide.
static double strip_area(double length, double width) {
    return width * (fmax(width, length) - (1 - TC_HALF_TURN / 4) * width);
}

/// The outlines of a layer that are as wide as a strand, which is two layers, on average.
static tc_rings printable_feet(tc_arena *arena, tc_rings layer, tc_rules rules) {
    tc_rings feet = {0};
    for (const tc_ring *ring = layer.at; ring < TC_END(layer); ring++)
        if (tc_ring_area(*ring) >= rules.layer_height * tc_ring_perimeter(*ring))
            TC_PUSH(arena, feet, *ring);
    return feet;
}

static tc_box box_round(tc_arena *arena, tc_rings rings) {
    tc_points2 corners = {0};
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++)
        for (int i = 0; i < ring->count; i++)
            TC_PUSH(arena, corners, ring->at[i]);
    return tc_narrowest_box(arena, tc_hull(arena, corners));
}

/// Real parts have bases that are flat to within a layer but not to within a hair. Feet that are
/// far enough apart, such as two teeth of a gear, need only be as wide as any base.
static bool has_wide_first_layer(tc_arena *arena, const tc_pose *pose, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = pose->piece->solid;
    tc_frame bed = tc_bed_of(pose);
    tc_slicer slicer = tc_slicer_create(&scratch, solid, &bed);
    tc_rings layer = tc_slice_piece(&scratch, &slicer, pose->piece, tc_layer_level(solid, rules, 0),
                                    &(long){SLICE_EFFORT});
    tc_rings feet = printable_feet(&scratch, layer, rules);
    double width = fmin(LEAST_BASE_LAYERS * rules.layer_height, range_width(pose->levels));
    if (feet.count > 1 && box_round(&scratch, feet).width >= width)
        width = 0;
    bool is_wide = tc_rings_area(layer) >
                   strip_area(box_round(&scratch, layer).length, fmax(rules.min_base_width, width));
    tc_arena_free(&scratch);
    return is_wide;
}

/// A piece that is fewer layers high than this is mostly missed by its slices, so they prove
/// nothing.
static const double LEAST_LAYERS = 4;

static tc_rules rules_for(const tc_pose *pose, tc_rules rules) {
    return range_width(pose->levels) < LEAST_LAYERS * rules.layer_height ? tc_strictly(rules)
                                                                         : rules;
}

/// The least base is a strip of the least width that is as long as the piece's own, with round
/// ends.
static bool stands(tc_arena *arena, const tc_pose *pose, tc_rules rules, bool on_supports) {
    const tc_solid *solid = pose->piece->solid;
    double width = fmax(rules.min_base_width - 2 * solid->tolerance, solid->hair);
    double footing = pose->contact_area + (on_supports ? pose->steep_area : 0);
    if (footing > 4 * solid->hair * solid->hair &&
        (footing >= width * solid->size ||
         footing >= strip_area(tc_contact_length(arena, pose), width)))
        return true;
    return !on_supports && pose->steep_at_bed && !leeway_is_none(rules.leeway) &&
           has_wide_first_layer(arena, pose, rules);
}

static tc_outcome outcome_of(const tc_pose *pose) {
    return (tc_outcome){.up = pose->build.up,
                        .height = range_width(pose->levels),
                        .volume = pose->piece->volume,
                        .steep_area = pose->steep_area,
                        .contact_area = pose->contact_area,
                        .overhang = fmin(asin(pose->gentle_sine), pose->build.allowance)};
}

/// With no bridge, bore or ledge, only a corner can print, or a keel that is too short or too low
/// for the layers to show. Any other is not worth slicing, and when quick no keel is.
static bool may_all_be_harmless(const tc_pose *pose, tc_rules rules) {
    double slope = TC_MITRE * tan(rules.allowance), first = pose->levels.low + rules.layer_height;
    for (const tc_overhang *o = pose->overhangs.at; o < TC_END(pose->overhangs); o++) {
        bool shows = o->levels.high > first &&
                     overhang_length(o) > slope * (range_width(o->levels) + 2 * rules.layer_height);
        if (!overhang_may_be_harmless(o) || (o->kind == TC_KEEL && (shows || rules.quick)))
            return false;
    }
    return true;
}

static bool is_carried(tc_arena *arena, tc_pose pose, tc_rules rules, bool *relies) {
    tc_find_steep_regions(arena, &pose);
    if (pose.overhangs.count > 0 && tc_largest_overhang_fails(arena, &pose, rules))
        return false;
    tc_add_edges_and_tips(arena, &pose);
    if (pose.overhangs.count == 0)
        return true;
    return (!leeway_is_none(rules.leeway) || may_all_be_harmless(&pose, rules)) &&
           tc_layers_hold(arena, &pose, rules, relies);
}

/// Adds the balance to `outcome`, with its flaw. Returns whether the piece stays up.
static bool weigh(tc_arena *arena, const tc_pose *pose, tc_rules rules, bool on_supports,
                  tc_outcome *outcome) {
    outcome->balance = tc_balance_of(arena, pose, rules, on_supports);
    bool holds = balance_holds(outcome->balance, rules);
    outcome->flaws |= holds ? 0 : TC_UNSTEADY;
    return holds;
}

bool tc_is_support_free(tc_arena *arena, const tc_pose *pose, tc_rules rules, tc_outcome *outcome) {
    rules = rules_for(pose, rules);
    *outcome = outcome_of(pose);
    if (leeway_is_none(rules.leeway) && pose->too_steep)
        return false;
    if (!stands(arena, pose, rules, false)) {
        outcome->flaws = TC_NARROW_BASE;
        return false;
    }
    tc_arena scratch = tc_scratch(arena);
    outcome->support_free = is_carried(&scratch, *pose, rules, &outcome->relies) &&
                            weigh(&scratch, pose, rules, false, outcome) && !tc_exhausted(arena);
    outcome->is_measured = !outcome->relies;
    tc_arena_free(&scratch);
    return outcome->support_free;
}

/// Support for a keel or a tip is a wall, or a post, of about the least wall's thickness.
static double props_for(const tc_pose *pose, tc_rules rules, const tc_overhang *o) {
    double wall = fmax(rules.min_wall, 4 * rules.layer_height);
    return o->kind == TC_STEEP
               ? 0
               : (overhang_length(o) + wall) * wall * (range_middle(o->levels) - pose->levels.low);
}

static unsigned base_flaws(tc_arena *arena, const tc_pose *pose, tc_rules rules) {
    return stands(arena, pose, rules, pose->steep_at_bed) ? 0 : TC_NARROW_BASE;
}

/// An estimate weighs only a piece that has no supports to lean on, or that may be too slender with
/// them. No base is longer than the part, so its area bounds its width.
static bool may_topple(const tc_pose *pose, tc_rules rules) {
    double width = fmax(pose->contact_area, pose->steep_area) / pose->piece->solid->size;
    return !pose->too_steep || range_width(pose->levels) > rules.max_slenderness * width;
}

tc_outcome tc_estimate(tc_arena *arena, const tc_pose *pose, tc_rules rules) {
    tc_arena scratch = tc_scratch(arena);
    tc_outcome outcome = outcome_of(pose);
    outcome.flaws = base_flaws(&scratch, pose, rules);
    if (may_topple(pose, rules))
        weigh(&scratch, pose, rules, pose->too_steep, &outcome);
    tc_overhangs keels = {0};
    tc_find_keels(&scratch, pose, &keels);
    for (const tc_overhang *o = keels.at; o < TC_END(keels); o++)
        outcome.props += o->kind == TC_KEEL ? props_for(pose, rules, o) : 0;
    tc_arena_free(&scratch);
    return outcome;
}

static bool outweighs(const tc_overhang *a, const tc_overhang *b) {
    return !b->supported || a->area > b->area ||
           (a->area == b->area && overhang_length(a) > overhang_length(b));
}

// What is too steep beside too narrow a base needs support even if it is carried, because the
// supports are what the piece stands on.
tc_outcome tc_examine(tc_arena *arena, tc_pose *pose, tc_rules rules, int samples) {
    const tc_solid *solid = pose->piece->solid;
    tc_outcome outcome = outcome_of(pose);
    rules = rules_for(pose, rules);
    bool is_narrow = !stands(arena, pose, rules, false);
    outcome.flaws = is_narrow ? base_flaws(arena, pose, rules) : 0;
    tc_find_steep_regions(arena, pose);
    tc_add_edges_and_tips(arena, pose);
    if (pose->overhangs.count > 0)
        tc_judge_layers(arena, pose, rules);
    for (tc_overhang *o = pose->overhangs.at; o < TC_END(pose->overhangs); o++) {
        if (is_narrow && !o->supported && o->levels.low < pose->levels.low + solid->hair) {
            o->supported = true;
            o->limit = TC_BASE_TOO_NARROW;
        }
        if (o->kind == TC_STEEP && o->patches.count == 0)
            pose->cut_is_steep = o->supported;
        if (o->supported && outweighs(o, &outcome.worst))
            outcome.worst = *o;
        if (!o->supported && o->kind == TC_STEEP)
            TC_PUSH(arena, pose->spanned, (int)(o - pose->overhangs.at));
        outcome.props += o->supported ? props_for(pose, rules, o) : 0;
        if (o->supported)
            outcome.overhang = fmax(outcome.overhang, asin(o->sine));
        else
            outcome.leeway = leeway_join(outcome.leeway, o->relies);
    }
    outcome.worst.patches = (tc_ints){0};
    outcome.relies = !leeway_is_none(outcome.leeway);
    outcome.is_measured = true;
    bool stays_up = weigh(arena, pose, rules, outcome.worst.supported, &outcome);
    outcome.support_free = !is_narrow && stays_up && !outcome.worst.supported &&
                           !tc_exhausted(arena) &&
                           !(leeway_is_none(rules.leeway) && pose->too_steep);
    if (outcome.worst.supported && samples > 0)
        outcome.support = tc_support_volume(arena, pose, samples);
    return outcome;
}

void tc_explain_overhang(tc_arena *arena, const tc_pose *pose, tc_rules rules,
                         tc_overhang *overhang) {
    if (overhang->kind == TC_TIP || overhang->has_tip)
        overhang->limit = TC_MID_AIR;
    else if (overhang->limit != TC_BASE_TOO_NARROW)
        tc_find_limit(arena, pose, rules_for(pose, rules), overhang);
}

tc_mark tc_mark_of(const tc_pose *pose, const tc_walk *walk) {
    const tc_solid *solid = pose->piece->solid;
    int label = pose->overhang_of ? pose->overhang_of[solid->patch_of[walk->facet]] : 0;
    if (label && !pose->overhangs.at[label - 1].supported)
        return leeway_is_none(pose->overhangs.at[label - 1].relies) ? TC_FACET_PLAIN
                                                                    : TC_FACET_SPANNED;
    if (label && tc_needs_support(pose, walk))
        return TC_FACET_SUPPORTED;
    for (int i = pose->overhangs.count - 1; i >= tc_max(0, pose->overhangs.count - MOST_MARKED);
         i--) {
        const tc_overhang *o = &pose->overhangs.at[i];
        if (o->kind == TC_STEEP)
            break;
        int near = 0;
        for (int k = 0; k < 3; k++)
            near += v3_segment_distance(walk->triangle.at[k], o->ends[0], o->ends[1]) < solid->hair;
        if (near >= (o->kind == TC_TIP ? 1 : 2) && (o->supported || !leeway_is_none(o->relies)))
            return o->supported ? TC_FACET_SUPPORTED : TC_FACET_SPANNED;
    }
    return TC_FACET_PLAIN;
}

/// Whether a plane that has next to no cut face has whole bodies on both sides.
static bool parts_bodies(const tc_piece *piece) {
    const tc_solid *solid = piece->solid;
    double speck = solid->hair * solid->hair * solid->size;
    return solid->bodies > 1 && piece->cut_area <= solid->hair * solid->hair &&
           piece->volume > speck && piece->volume < solid->volume - speck;
}

bool tc_check_cut(tc_arena *arena, const tc_piece *piece, tc_rules rules, unsigned *flaws) {
    const tc_solid *solid = piece->solid;
    if (piece->cut_area <= solid->hair * solid->size)
        return parts_bodies(piece) && tc_piece_holds_together(arena, piece);
    if (!tc_piece_holds_together(arena, piece) || !tc_piece_holds_planed(arena, piece, solid->hair))
        return false;
    // Any cut leaves thin edges where it runs out at a tip or past a hole. A patch three walls
    // square is a skin.
    double wall = rules.min_wall;
    if (wall > solid->hair &&
        (tc_piece_skin_area(piece, wall - 2 * solid->tolerance) > 9 * wall * wall ||
         !tc_piece_holds_planed(arena, piece, wall)))
        *flaws |= TC_THIN_WALL;
    return true;
}
