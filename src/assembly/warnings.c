#include "assembly/warnings.h"

#include "assembly/slots.h"
#include "assembly/thin_walls.h"

/// The point of the mesh that is at `spot` in a section.
static tc_vec3 in_space(const tc_view *view, tc_spot spot) {
    const tc_frame *frame = &view->part.frame;
    return v3_step(v3_add(frame->origin, frame_lift(frame, spot.at)), frame->w, spot.level);
}

/// Three decimals, with no "-0".
static tc_vec3 tidy(tc_vec3 p) {
    return (tc_vec3){round(p.x * 1000) / 1000 + 0.0, round(p.y * 1000) / 1000 + 0.0,
                     round(p.z * 1000) / 1000 + 0.0};
}

static void warn_of_half(tc_plan *plan, const tc_view *view, int half, const tc_spot thin[2]) {
    const tc_option *option = &plan->options.at->option;
    tc_warnings *warnings = &plan->inspection.warnings;
    if (thin[half].size > 0) {
        tc_vec3 at = tidy(in_space(view, thin[half]));
        tc_warn(&plan->arena, warnings, "thin_wall",
                "The cut leaves piece %c thinner than %g mm over a width of %.3g mm, near (%g, %g, "
                "%g).",
                'A' + half, plan->profile.min_wall_mm, thin[half].size, at.x, at.y, at.z);
    } else if (option->pieces[half].flaws & TC_THIN_WALL) {
        tc_warn(&plan->arena, warnings, "thin_wall",
                "The cut leaves piece %c thinner than %g mm in places, and no option without "
                "such a flaw was found.",
                'A' + half, plan->profile.min_wall_mm);
    }
    if (option->pieces[half].flaws & TC_SLIVER)
        tc_warn(&plan->arena, warnings, "sliver",
                "Piece %c is under %g %% of the part, and no option without such a flaw was found.",
                'A' + half, 100 * plan->profile.min_piece_fraction);
    tc_spot trap = tc_find_trapped_support(&plan->arena, view, option, half,
                                           plan->profile.overhang_deg * TC_DEGREE);
    if (trap.size > 0) {
        tc_vec3 at = tidy(in_space(view, trap));
        tc_warn(
            &plan->arena, warnings, "trapped_support",
            "Piece %c needs support in a slot, near (%g, %g, %g), where no straight tool reaches "
            "from the slot's mouth. It may be hard to remove.",
            'A' + half, at.x, at.y, at.z);
    }
}

static void warn_of_piece(tc_plan *plan, const tc_placed_piece *piece) {
    tc_warnings *warnings = &plan->inspection.warnings;
    const tc_outcome *own = &piece->length.outcome,
                     *whole = &plan->options.at->option.pieces[piece->length.half];
    if (own->flaws & TC_NARROW_BASE)
        tc_warn(
            &plan->arena, warnings, "narrow_base",
            "Piece %s stands on too narrow a base, and no option without such a flaw was found.",
            piece->name);
    const char *harm = piece->length.loose                         ? "in several parts"
                       : own->support_free < whole->support_free   ? "in need of support"
                       : own->flaws & ~whole->flaws & TC_THIN_WALL ? "with a thin wall"
                                                                   : NULL;
    if (harm)
        tc_warn(&plan->arena, warnings, "poor_joint",
                "The cuts across leave piece %s %s, and no better places for them were found.",
                piece->name, harm);
    if (!piece->info.fits)
        tc_warn(&plan->arena, warnings, "does_not_fit",
                "Piece %s does not fit the profile's build volume, and is on no plate.",
                piece->name);
}

void tc_add_cautions(tc_plan *plan, const tc_view *view) {
    const tc_placed_option *placed = plan->options.at;
    tc_spot thin[2] = {0};
    tc_find_thin_walls(&plan->arena, view, &placed->option, plan->profile.min_wall_mm, thin);
    for (int half = 0; half < option_pieces(&placed->option); half++)
        warn_of_half(plan, view, half, thin);
    for (int i = 0; placed_item(placed, i); i++)
        warn_of_piece(plan, placed_item(placed, i));
}
