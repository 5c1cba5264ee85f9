#include "assembly/warnings.h"

#include "geometry/calipers.h"

/// A piece is slender if it is over this many times as high as its footprint is wide. The
/// nozzle then drags it about, and it snaps easily between its layers.
static const double SLENDER = 8;

static const char *point_of(tc_plan *plan, tc_spot spot) {
    tc_text text = {.arena = &plan->arena};
    tc_print_point(&text, spot.at);
    return text.chars ? text.chars : "";
}

/// Once for all the lengths of a piece.
static void warn_of_letter(tc_plan *plan, int letter) {
    const tc_parts_list *parts = &plan->options.at->parts;
    tc_warnings *warnings = &plan->inspection.warnings;
    unsigned flaws = 0;
    tc_spot thin = {0}, trap = {0};
    bool joins_bodies = false;
    double slenderness = 0;
    bool stands = false;
    for (const tc_listed_piece *p = parts->pieces.at; p < TC_END(parts->pieces); p++) {
        if (p->letter != letter)
            continue;
        flaws |= p->outcome.flaws;
        thin = p->thin.size > thin.size ? p->thin : thin;
        trap = p->sketch.trapped.size > trap.size ? p->sketch.trapped : trap;
        joins_bodies |= p->sketch.joins_bodies;
        stands |= p->stands;
        slenderness =
            fmax(slenderness,
                 p->outcome.height / tc_narrowest_box(&plan->arena, p->load.footprint).width);
    }
    int name = 'A' + letter;
    if (thin.size > 0)
        tc_warn(&plan->arena, warnings, "thin_wall",
                "The cut leaves piece %c thinner than %g mm over a width of %.3g mm, near %s.",
                name, plan->profile.min_wall_mm, thin.size, point_of(plan, thin));
    else if (flaws & TC_THIN_WALL)
        tc_warn(&plan->arena, warnings, "thin_wall",
                "A cut leaves piece %c thinner than %g mm in places, and no option without such a "
                "flaw was found.",
                name, plan->profile.min_wall_mm);
    if (flaws & TC_SLIVER)
        tc_warn(&plan->arena, warnings, "sliver",
                "Piece %c is under %g %% of the part, and no option without such a flaw was found.",
                name, 100 * plan->profile.min_piece_fraction);
    if (trap.size > 0)
        tc_warn(&plan->arena, warnings, "trapped_support",
                "Piece %c needs support in a slot, near %s, where no straight tool reaches from "
                "the slot's mouth. It may be hard to remove.",
                name, point_of(plan, trap));
    if (joins_bodies)
        tc_warn(&plan->arena, warnings, "support_in_gap",
                "Piece %c needs support in a gap between two bodies. It may lock parts that should "
                "move.",
                name);
    if (slenderness > SLENDER)
        tc_warn(
            &plan->arena, warnings, "slender",
            "Piece %c is %.0f times as high as it is wide, so print it slowly and with a brim.%s",
            name, slenderness,
            stands ? " Its layers run across the axis, where it breaks most easily." : "");
}

static void warn_of_piece(tc_plan *plan, const tc_listed_piece *piece, bool whole_was_free) {
    tc_warnings *warnings = &plan->inspection.warnings;
    const tc_outcome *own = &piece->outcome;
    if (own->flaws & TC_NARROW_BASE)
        tc_warn(
            &plan->arena, warnings, "narrow_base",
            "Piece %s stands on too narrow a base, and no option without such a flaw was found.",
            piece->name);
    if ((own->flaws & TC_LOOSE) || (whole_was_free && !own->support_free))
        tc_warn(&plan->arena, warnings, "poor_joint",
                "The cuts across leave piece %s %s, and no better places for them were found.",
                piece->name, own->flaws & TC_LOOSE ? "in several parts" : "in need of support");
    if (!piece->info.fits)
        tc_warn(&plan->arena, warnings, "does_not_fit",
                "Piece %s does not fit the profile's build volume, and is on no plate.",
                piece->name);
}

void tc_add_warnings(tc_plan *plan, const tc_view *view) {
    (void)view;
    const tc_placed_option *placed = plan->options.at;
    const tc_parts_list *parts = &placed->parts;
    tc_warnings *warnings = &plan->inspection.warnings;
    if (plan->profile.assumed[0])
        tc_warn(&plan->arena, warnings, "profile",
                "The slicer's settings do not give %s, so built-in values were assumed. Add the "
                "printer's or the process's preset with another --profile, or use --set.",
                plan->profile.assumed);
    for (int letter = 0; letter < parts->letters; letter++)
        warn_of_letter(plan, letter);
    for (int i = 0; placed_item(placed, i); i++)
        warn_of_piece(plan, placed_item(placed, i),
                      !plan->diagnosis.message || plan->diagnosis.kind != placed->kind);
    int joints = parts->pieces.count - parts->letters;
    if (joints > 0)
        tc_warn(&plan->arena, warnings, "cut_to_fit",
                "It is too long for the printer, so it has %d cut%s across that a larger one would "
                "not need.",
                joints, tc_plural(joints));
}
