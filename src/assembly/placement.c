#include "assembly/placement.h"

#include "assembly/measuring.h"
#include "assembly/plates.h"

tc_fittings tc_fittings_of(tc_arena *arena, const tc_placed_option *placed, int cut, int side) {
    return (tc_fittings){placed->parts.cuts.at[cut].lap,
                         tc_pockets_in(arena, &placed->pins, cut, side)};
}

/// Whether a lap lies within a piece's other cuts, and a wall clear of them and of their laps.
static bool is_within(const tc_parts_list *parts, int cut, int piece, double wall) {
    for (int other = 0; other < parts->cuts.count; other++) {
        const tc_listed_cut *c = &parts->cuts.at[other];
        if (other == cut || c->role == TC_CUT_APART || tc_side_of_cut(parts, piece, other) == 0)
            continue;
        tc_plane plane = tc_plane_into(parts, piece, other);
        double taken = c->lap ? tc_lap_extent(c->lap, plane.normal).high : plane.offset;
        if (tc_lap_extent(parts->cuts.at[cut].lap, plane.normal).low < taken + wall)
            return false;
    }
    return true;
}

/// The piece on one side of a lap that has all of it, or -1.
static int piece_with_lap(const tc_parts_list *parts, int cut, int side, double wall) {
    tc_run pieces = parts->cuts.at[cut].sides[side];
    for (int piece = pieces.first; piece < pieces.end; piece++)
        if (is_within(parts, cut, piece, wall))
            return piece;
    return -1;
}

static void drop_misplaced_laps(tc_parts_list *parts, const tc_options *options, double wall) {
    for (int cut = 0; cut < parts->cuts.count; cut++) {
        tc_listed_cut *c = &parts->cuts.at[cut];
        if (!c->lap)
            continue;
        bool stays =
            piece_with_lap(parts, cut, 0, wall) >= 0 && piece_with_lap(parts, cut, 1, wall) >= 0;
        for (int i = 0; i < options->keep_clear_count; i++) {
            const tc_clear_stretch *stretch = &options->keep_clear[i];
            tc_range extent = tc_lap_extent(c->lap, stretch_direction(stretch));
            stays &= range_width(range_meet(extent, (tc_range){stretch->from, stretch->to})) < 1e-6;
        }
        if (!stays)
            cut_drop_lap(c);
    }
}

static bool has_laps(const tc_parts_list *parts) {
    for (const tc_listed_cut *cut = parts->cuts.at; cut < TC_END(parts->cuts); cut++)
        if (cut->lap)
            return true;
    return false;
}

/// Takes the pins of a piece away, or else its laps. Returns whether it had any.
static bool strip(tc_placed_option *placed, int piece) {
    tc_pin_list *pins = &placed->pins.list;
    int before = pins->count;
    pins->count = 0;
    for (int i = 0; i < before; i++)
        if (pins->at[i].pieces[0] != piece && pins->at[i].pieces[1] != piece)
            pins->at[pins->count++] = pins->at[i];
    if (pins->count < before)
        return true;
    bool any = false;
    for (int cut = 0; cut < placed->parts.cuts.count; cut++) {
        tc_listed_cut *c = &placed->parts.cuts.at[cut];
        int side = tc_side_of_cut(&placed->parts, piece, cut);
        if (c->lap && side != 0 && is_within(&placed->parts, cut, piece, 0)) {
            cut_drop_lap(c);
            any = true;
        }
    }
    return any;
}

/// A pocket or a socket needs no support itself, but it may take away what a bridge or a ledge
/// nearby relies on, or too much of a base, and a spigot may make a piece too high. So the pieces
/// are checked as they are exported, and each that is the worse for it is stripped, until none is.
static void check_fittings(tc_arena *arena, tc_placed_option *placed, tc_joints joints,
                           tc_measuring how) {
    tc_arena scratch = tc_scratch(arena);
    tc_listed_piece *pieces = placed->parts.pieces.at;
    int count = placed->parts.pieces.count;
    tc_outcome *before = TC_NEW(&scratch, tc_outcome, count);
    for (int i = 0; before && i < count; i++)
        before[i] = pieces[i].outcome;
    how.with_fittings = true;
    for (bool changed = before; changed && !tc_exhausted(arena);) {
        if (how.with_sketches)
            tc_choose_cutaways(arena, placed, joints);
        tc_measure_pieces(arena, placed, how);
        changed = false;
        for (int i = 0; i < count; i++) {
            double most = fmax(before[i].height, how.rules.printer->max_height_mm) + 1e-4;
            if (pieces[i].outcome.support_free < before[i].support_free ||
                pieces[i].outcome.height > most)
                changed |= strip(placed, i);
        }
    }
    tc_arena_free(&scratch);
}

/// A copy of the tree with the laps of the list. `cut` counts the cuts.
static const tc_tree *with_laps(tc_arena *arena, const tc_tree *tree, const tc_parts_list *parts,
                                int *cut) {
    tc_tree *copy = tree ? TC_NEW(arena, tc_tree, 1) : NULL;
    if (copy)
        *copy = *tree;
    if (copy && !tree_is_leaf(tree)) {
        int first = tree_first_side(tree);
        copy->lap = parts->cuts.at[(*cut)++].lap;
        copy->sides[first] = with_laps(arena, tree->sides[first], parts, cut);
        copy->sides[!first] = with_laps(arena, tree->sides[!first], parts, cut);
    }
    return copy;
}

static void add_pins(tc_arena *arena, tc_placed_option *placed, tc_joints joints, tc_measuring how,
                     const tc_options *options, tc_warnings *warnings) {
    tc_joints square = {0};
    for (const tc_joint *joint = joints.at; joint < TC_END(joints); joint++)
        if (tc_closes_squarely(&placed->gluing, &placed->parts, joint))
            TC_PUSH(arena, square, *joint);
    placed->pins = tc_place_pins(arena, how.view->solid, &placed->parts, square, how.rules.printer,
                                 options, warnings);
    int lost = placed->pins.list.count;
    if (lost > 0)
        check_fittings(arena, placed, joints, how);
    lost -= placed->pins.list.count;
    if (lost > 0)
        tc_warn(arena, warnings, "pins_omitted",
                "%d %s%s had to be left out, because a piece would need support with the pockets "
                "in it.",
                lost, pins_noun(placed->pins.size), tc_plural(lost));
}

/// Whether anything depends on the faces of the joints. One seam has no order and no cutaway.
static bool needs_joints(const tc_parts_list *parts, bool is_plan, bool has_pins) {
    int glued = 0, across = 0;
    for (const tc_listed_cut *cut = parts->cuts.at; cut < TC_END(parts->cuts); cut++) {
        glued += cut->joint != TC_NO_JOINT;
        across += cut->joint > TC_SEAM;
    }
    return has_pins || glued > 1 || (is_plan && across > 0);
}

/// `warnings` is NULL for an alternative.
static tc_placed_option place(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                              tc_rules rules, const tc_options *options, tc_warnings *warnings) {
    tc_measuring how = {view, rules, .with_sketches = warnings != NULL};
    bool wants_pins = warnings && (options->pins > 0 || options->dowel_diameter > 0);
    tc_placed_option placed = {tree, tc_tree_kind(tree),
                               .parts = tc_list_parts(arena, tree, view->part.frame.origin)};
    if (tc_exhausted(arena))
        return (tc_placed_option){0};
    drop_misplaced_laps(&placed.parts, options, tc_hole_wall(rules.printer));
    tc_joints joints = needs_joints(&placed.parts, warnings, wants_pins)
                           ? tc_find_joints(arena, view, &placed.parts)
                           : (tc_joints){0};
    if (warnings) {
        tc_choose_cutaways(arena, &placed, joints);
        tc_measure_walls(arena, &placed.parts, view, rules.printer->min_wall_mm);
    }
    tc_measure_pieces(arena, &placed, how);
    if (has_laps(&placed.parts))
        check_fittings(arena, &placed, joints, how);
    if (!tc_exhausted(arena))
        placed.gluing = tc_order_gluing(arena, &placed.parts, joints);
    if (wants_pins && !tc_exhausted(arena))
        add_pins(arena, &placed, joints, how, options, warnings);
    placed.tree = with_laps(arena, tc_tree_copy(arena, tree), &placed.parts, &(int){0});
    tc_fill_plates(arena, &placed, rules.printer, warnings ? tc_max(1, options->copies) : 1);
    return placed;
}

tc_placed_option tc_place_alternative(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                                      tc_rules rules, const tc_options *options) {
    return place(arena, view, tree, rules, options, NULL);
}

tc_placed_option tc_place_plan(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                               tc_rules rules, const tc_options *options, tc_warnings *warnings) {
    return place(arena, view, tree, rules, options, warnings);
}

bool tc_placed_is_support_free(const tc_placed_option *placed) {
    for (int i = 0; i < placed->parts.pieces.count; i++)
        if (!placed->parts.pieces.at[i].outcome.support_free)
            return false;
    return true;
}
