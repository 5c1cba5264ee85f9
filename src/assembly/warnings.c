#include "assembly/warnings.h"

#include "assembly/explanation.h"
#include "geometry/calipers.h"
#include "joint/splint.h"
#include "planner/cutter.h"
#include "printability/foil.h"

/// A piece is slender if it is over this many times as high as its footprint is wide. The
/// nozzle then drags it about, and it snaps easily between its layers.
static const double SLENDER = 8;

/// A joint is weak if it leaves less than this share of the part's strength.
static const double WEAK = 0.25;

#define WARN(plan, ...) tc_warn(&(plan)->arena, &(plan)->inspection.warnings, __VA_ARGS__)

static const char *chars_of(tc_text text) {
    return text.chars ? text.chars : "";
}

static const char *point_of(tc_plan *plan, tc_vec3 point) {
    tc_text text = {.arena = &plan->arena};
    tc_print_point(&text, point);
    return chars_of(text);
}

/// The end of a sentence about a flaw.
static const char *excuse(const tc_plan *plan) {
    return plan->entries->is_given || plan->entries->number > 0
               ? "."
               : ", and no option without such a flaw was found.";
}

/// Once for all the lengths of a piece, which start at `first`. Returns the piece after them.
static const tc_listed_piece *warn_of_letter(tc_plan *plan, const tc_listed_piece *first) {
    const tc_listed_piece *p = first;
    unsigned flaws = 0;
    tc_spot thin = {0}, trap = {0};
    bool joins_bodies = false;
    double slenderness = 0;
    for (; p < TC_END(plan->options.at->parts.pieces) && p->letter == first->letter; p++) {
        flaws |= p->outcome.flaws;
        thin = p->thin.size > thin.size ? p->thin : thin;
        trap = p->sketch.trapped.size > trap.size ? p->sketch.trapped : trap;
        joins_bodies |= p->sketch.joins_bodies;
        slenderness =
            fmax(slenderness,
                 p->outcome.height / tc_narrowest_box(&plan->arena, p->load.footprint).width);
    }
    const char *name = first->letters;
    if (thin.size > 0)
        WARN(plan, "thin_wall",
             "The cut leaves piece %s thinner than %g mm over a width of %.3g mm, near %s.", name,
             plan->profile.min_wall_mm, thin.size, point_of(plan, thin.at));
    else if (flaws & TC_THIN_WALL)
        WARN(plan, "thin_wall", "A cut leaves piece %s thinner than %g mm in places%s", name,
             plan->profile.min_wall_mm, excuse(plan));
    if (trap.size > 0)
        WARN(plan, "trapped_support",
             "Piece %s needs support in a slot, near %s, where no straight tool reaches from "
             "the slot's mouth. It may be hard to remove.",
             name, point_of(plan, trap.at));
    if (joins_bodies)
        WARN(plan, "support_in_gap",
             "Piece %s needs support in a gap between two bodies. It may lock parts that should "
             "move.",
             name);
    if (slenderness > SLENDER)
        WARN(plan, "slender",
             "Piece %s is %.0f times as high as it is wide, so print it slowly and with a brim.%s",
             name, slenderness,
             first->stands ? " Its layers run across the axis, where it breaks most easily." : "");
    return p;
}

static void warn_of_piece(tc_plan *plan, const tc_listed_piece *piece) {
    const tc_outcome *own = &piece->outcome;
    if (own->flaws & (TC_NARROW_BASE | TC_UNSTEADY)) {
        tc_text why = {.arena = &plan->arena};
        tc_print_unsteadiness(&why, own, &plan->profile);
        WARN(plan, own->flaws & TC_NARROW_BASE ? "narrow_base" : "unsteady",
             "Piece %s may not stay up, since %s%s", piece->name, chars_of(why), excuse(plan));
    }
    if (own->flaws & TC_LOOSE)
        WARN(plan, "poor_joint", "The cuts leave piece %s in several parts%s", piece->name,
             excuse(plan));
    if (!piece->info.fits)
        WARN(plan, "does_not_fit",
             "Piece %s does not fit the profile's build volume, and is on no plate.", piece->name);
}

static const tc_listed_cut *nearest_butt(const tc_parts_list *parts, tc_vec3 point) {
    const tc_listed_cut *best = NULL;
    for (const tc_listed_cut *cut = parts->cuts.at; cut < TC_END(parts->cuts); cut++)
        if (cut->joint == TC_BUTT && (!best || fabs(plane_height(cut->plane, point)) <
                                                   fabs(plane_height(best->plane, point))))
            best = cut;
    return best;
}

static void warn_of_joint(tc_plan *plan, const tc_solid *solid) {
    tc_load_case load = plan->profile.load;
    const tc_strength *own = &plan->entries->strength[load];
    if (own->ratio >= WEAK || own->limited_by != TC_LIMITED_BY_JOINT)
        return;
    tc_text advice = {.arena = &plan->arena};
    const tc_entry *best = plan->entries;
    for (int i = 1; i < plan->options.count; i++)
        if (plan->options.at[i].tree->fits &&
            plan->entries[i].strength[load].ratio > best->strength[load].ratio + 0.05)
            best = &plan->entries[i];
    if (best != plan->entries)
        tc_print(&advice, " \"%s\" (--option %d) keeps %.1f%s.", best->label, best->number,
                 tc_rounded_ratio(best->strength[load].ratio),
                 tc_placed_is_support_free(&plan->options.at[best - plan->entries])
                     ? ""
                     : ", with support");
    const tc_listed_cut *butt = nearest_butt(&plan->options.at->parts, own->point);
    double rod = butt ? tc_splint_diameter(&plan->arena, solid, butt->plane) : 0;
    if (rod > 0)
        tc_print(&advice, " A rod of %.3g mm, glued into the bore, would splint it.", rod);
    WARN(plan, "weak_joint", "The joint at %s keeps only %.2f of the part's strength in %s.%s",
         point_of(plan, own->point), floor(100 * own->ratio) / 100, tc_load_case_name(load),
         chars_of(advice));
}

typedef struct {
    tc_plan *plan;
    tc_foil largest;
    int piece;
} foil_search;

static void find_foil(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    foil_search *s = context;
    tc_arena scratch = tc_scratch(&s->plan->arena);
    tc_foil foil = tc_find_foil(&scratch, piece, leaf->outcome.up, &s->plan->profile);
    if (foil.area > s->largest.area)
        *s = (foil_search){s->plan, foil, number};
    tc_arena_free(&scratch);
}

static void warn_of_part(tc_plan *plan, const tc_solid *solid) {
    const tc_placed_option *placed = plan->options.at;
    int objects = tc_counts_of(placed->tree).cuts[TC_CUT_APART] + 1;
    if (objects > 1)
        WARN(plan, "several_bodies",
             "The file holds %d bodies, which are planned as %d separate objects. To keep "
             "them in their places, use --set separate_objects=false.",
             solid->bodies, objects);
    else if (solid->bodies > 1)
        WARN(
            plan, "several_bodies",
            "The file holds %d bodies. %s, so they are planned together as one rigid part. To plan "
            "one alone, pick it with --body N.",
            solid->bodies,
            !plan->profile.separate_objects || plan->entries->is_given ? "They are not to be parted"
            : solid->bodies > TC_MOST_OBJECTS                          ? "That is too many to part"
                                                                       : "No plane parts them");
    if (plan->profile.assumed[0])
        WARN(plan, "profile",
             "The slicer's settings do not give %s, so built-in values were assumed. Add the "
             "printer's or the process's preset with another --profile, or use --set.",
             plan->profile.assumed);
    foil_search s = {.plan = plan};
    tc_cut_up(&plan->arena, &(tc_cutter){find_foil, .context = &s}, solid, placed->tree);
    if (s.largest.area > 0)
        WARN(plan, "too_thin",
             "Piece %s has %.3g mm2 of wall that is too thin for a slicer to keep, such as %.2g mm "
             "near %s.",
             placed->parts.pieces.at[s.piece].name, s.largest.area, s.largest.thickness,
             point_of(plan, s.largest.point));
}

void tc_add_warnings(tc_plan *plan, const tc_solid *solid) {
    const tc_placed_option *placed = plan->options.at;
    const tc_parts_list *parts = &placed->parts;
    warn_of_part(plan, solid);
    for (const tc_listed_piece *p = parts->pieces.at; p < TC_END(parts->pieces);)
        p = warn_of_letter(plan, p);
    for (int i = 0; placed_item(placed, i); i++)
        warn_of_piece(plan, placed_item(placed, i));
    if (!placed->tree->outcome.support_free && !parts->has_objects &&
        tc_has_sliver(placed->tree, plan->profile.min_piece_fraction))
        WARN(plan, "sliver", "A piece is under %g %% of the part%s",
             100 * plan->profile.min_piece_fraction, excuse(plan));
    int joints = tc_counts_of(placed->tree).cuts[TC_CUT_LENGTH];
    if (joints > 0)
        WARN(plan, "cut_to_fit",
             "It is too long for the printer, so it has %d cut%s across that a larger one would "
             "not need.",
             joints, tc_plural(joints));
    warn_of_joint(plan, solid);
}
