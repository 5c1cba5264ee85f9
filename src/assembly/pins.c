#include "assembly/pins.h"

/// Shares of the profile's width and depth, from the largest pin to the least. A thin flange wants
/// a shorter pin, and a thin wall a narrower one.
static const tc_pin_size SHRINKING[] = {{1, 1},       {1, 0.75}, {0.8, 0.75}, {0.65, 1},
                                        {0.65, 0.75}, {1, 0.5},  {0.5, 0.75}, {0.65, 0.5},
                                        {0.5, 0.5},   {0.4, 0.5}};

/// A pin does not shrink to less than this many nozzles wide.
static const double LEAST_NOZZLES = 3;

/// The outermost pins of a joint are this share of its room from the ends.
static const double END_SHARE = 0.1;

typedef struct {
    tc_seat seat;
    int due, taken;
} share;

typedef struct {
    share *shares;
    int joints;
    int *groups; ///< the sets of pieces that pins join, or are due to
} allotment;

/// Gives a pin to a joint that ties two groups of pieces together, or else to one that has none, or
/// else to the one that then has the most room for each. Returns false if all are full.
static bool allot(const allotment *a) {
    share *best = NULL;
    double most = -1;
    for (share *s = a->shares; s < a->shares + a->joints; s++) {
        const int *pieces = s->seat.pin.pieces;
        double claim = range_width(s->seat.places) / (s->due + s->taken + 0.5);
        if (s->due + s->taken == 0 && !range_is_empty(s->seat.places))
            claim = tc_set_of(a->groups, pieces[0]) != tc_set_of(a->groups, pieces[1])
                        ? INFINITY
                        : TC_FARTHEST;
        if (claim > most) {
            best = s;
            most = claim;
        }
    }
    if (best) {
        best->due++;
        tc_join(a->groups, best->seat.pin.pieces[0], best->seat.pin.pieces[1]);
    }
    return best;
}

/// Spreads the joint's share of the pins out, since they align better the further they are apart.
static void fill(tc_arena *arena, share *s, tc_pin_list *placed) {
    tc_range *places = &s->seat.places;
    for (int i = 0; i < s->due && !range_is_empty(*places); i++) {
        double along = s->due == 1 ? 0.5 : END_SHARE + (1 - 2 * END_SHARE) * i / (s->due - 1);
        tc_pin pin;
        if (tc_find_place(arena, &s->seat, *placed, places->low + along * range_width(*places),
                          &pin)) {
            TC_PUSH(arena, *placed, pin);
            s->taken++;
        } else {
            *places = TC_NOTHING;
        }
    }
    s->due = 0;
}

/// What came of one size of pin.
typedef struct {
    tc_pins pins;
    int pinned, printable; ///< of the joints
} attempt;

static attempt try_size(tc_arena *arena, const tc_view *view, const tc_parts_list *parts,
                        tc_joints joints, const tc_profile *profile, tc_pin_size size, int wanted) {
    tc_arena scratch = tc_scratch(arena);
    attempt result = {.pins.size = size};
    allotment a = {TC_NEW(&scratch, share, joints.count), joints.count,
                   tc_sets(&scratch, parts->pieces.count)};
    for (int i = 0; i < joints.count && !tc_exhausted(arena); i++)
        a.shares[i].seat =
            tc_prepare_seat(&scratch, view->solid, parts, &joints.at[i], profile, size);
    tc_pin_list *placed = &result.pins.list;
    while (placed->count < wanted && !tc_exhausted(arena) && allot(&a)) {
        for (int i = placed->count + 1; i < wanted; i++)
            allot(&a);
        for (int i = 0; i < joints.count; i++)
            fill(arena, &a.shares[i], placed);
    }
    for (int i = 0; i < joints.count && !tc_exhausted(arena); i++) {
        result.pinned += a.shares[i].taken > 0;
        result.printable += a.shares[i].seat.printable;
    }
    tc_arena_free(&scratch);
    return result;
}

/// The largest size at which as many pins fit, in as many joints, as at any.
static attempt best_size(tc_arena *arena, const tc_view *view, const tc_parts_list *parts,
                         tc_joints joints, const tc_profile *profile, int wanted) {
    attempt best = {0};
    for (const tc_pin_size *s = SHRINKING; s < SHRINKING + TC_COUNT(SHRINKING); s++) {
        tc_pin_size size = {s->width * profile->pin_width_mm, s->depth * profile->pin_depth_mm};
        if (s->width < 1 && size.width < LEAST_NOZZLES * profile->nozzle_mm - 1e-9)
            continue;
        attempt next = try_size(arena, view, parts, joints, profile, size, wanted);
        if (s == SHRINKING || next.pinned > best.pinned ||
            (next.pinned == best.pinned && next.pins.list.count > best.pins.list.count))
            best = next;
        if (best.printable == 0 ||
            (best.pins.list.count == wanted && best.pinned == tc_min(wanted, best.printable)))
            break;
    }
    return best;
}

tc_points3 tc_pockets_in(tc_arena *arena, const tc_pins *pins, int cut, int side) {
    tc_points3 facets = {0};
    for (const tc_pin *pin = pins->list.at; pin < TC_END(pins->list); pin++) {
        tc_frame frame = tc_pocket_frame(pin, side);
        if (pin->cut == cut)
            tc_add_pocket(arena, &facets, &pin->pockets[side], &frame);
    }
    return facets;
}

typedef struct {
    tc_arena *arena;
    tc_pins *pins;
    tc_rules rules;
    tc_outcome *outcomes; ///< of each piece, with its pockets
} recheck;

static tc_points3 pockets_of(void *context, tc_arena *arena, int cut, int side) {
    return tc_pockets_in(arena, ((const recheck *)context)->pins, cut, side);
}

static void examine(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    const recheck *r = context;
    tc_arena scratch = tc_scratch(r->arena);
    tc_pose pose = tc_piece_pose(piece, tc_build_along(leaf->outcome.up, r->rules.allowance));
    r->outcomes[number] = tc_examine(&scratch, &pose, r->rules, TC_FINE_SAMPLES);
    r->outcomes[number].flaws |= leaf->outcome.flaws;
    tc_arena_free(&scratch);
}

/// A pocket needs no support itself, but it may take away what a bridge or a ledge nearby relies
/// on, or too much of a base. Drops the pins of each piece that they spoil, and returns their
/// number.
static int check_pieces(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                        tc_parts_list *parts, tc_rules rules, tc_pins *pins) {
    recheck r = {arena, pins, rules, TC_NEW(arena, tc_outcome, parts->pieces.count)};
    int placed = pins->list.count;
    for (int before = -1;
         pins->list.count > 0 && pins->list.count != before && !tc_exhausted(arena);) {
        tc_cut_up(arena, &(tc_cutter){examine, pockets_of, .context = &r}, view->solid, tree);
        before = pins->list.count;
        pins->list.count = 0;
        for (int i = 0; i < before; i++) {
            const int *ids = pins->list.at[i].pieces;
            if (r.outcomes[ids[0]].support_free >= parts->pieces.at[ids[0]].outcome.support_free &&
                r.outcomes[ids[1]].support_free >= parts->pieces.at[ids[1]].outcome.support_free)
                pins->list.at[pins->list.count++] = pins->list.at[i];
        }
    }
    for (int i = 0; pins->list.count > 0 && i < parts->pieces.count && !tc_exhausted(arena); i++)
        parts->pieces.at[i].outcome = r.outcomes[i];
    return placed - pins->list.count;
}

tc_pins tc_place_pins(tc_arena *arena, const tc_view *view, const tc_tree *tree,
                      tc_parts_list *parts, tc_rules rules, int wanted, tc_warnings *warnings) {
    if (parts->cuts.count == 0) {
        tc_warn(arena, warnings, "pins_omitted", "The plan has no cut, so there are no pins.");
        return (tc_pins){0};
    }
    const tc_profile *profile = rules.printer;
    tc_joints joints = tc_find_joints(arena, view, parts);
    attempt best = best_size(arena, view, parts, joints, profile, wanted);
    int placed = best.pins.list.count,
        spoilt = check_pieces(arena, view, tree, parts, rules, &best.pins);
    if (best.printable < joints.count && best.pinned < wanted)
        tc_warn(arena, warnings, "pins_omitted",
                "%d of %d joint%s can have no pin, because a pocket there would need support at %g "
                "degrees.",
                joints.count - best.printable, joints.count, tc_plural(joints.count),
                profile->overhang_deg);
    if (placed < wanted && (best.printable > 0 || joints.count == 0))
        tc_warn(
            arena, warnings, "pins_omitted",
            "There is room for %d of %d pin%s, even at the least size, because each pocket keeps a "
            "wall of %g mm all round.",
            placed, wanted, tc_plural(wanted), tc_pocket_wall(profile));
    if (spoilt > 0)
        tc_warn(arena, warnings, "pins_omitted",
                "%d pin%s had to be left out, because a piece would need support with the pockets "
                "in it.",
                spoilt, tc_plural(spoilt));
    return best.pins;
}

tc_points3 tc_loose_pins(tc_arena *arena, const tc_pins *pins, const tc_profile *profile) {
    double gap = fmax(profile->clearance_mm, 4 * profile->nozzle_mm);
    int columns = tc_max(4, (int)ceil(sqrt(pins->list.count)));
    tc_points3 facets = {0};
    for (int i = 0; i < pins->list.count; i++) {
        int row = i / columns;
        tc_add_pin(
            arena, &facets, pins->size,
            (tc_vec2){i % columns * (2 * pins->size.depth + gap), row * (pins->size.width + gap)});
    }
    return facets;
}
