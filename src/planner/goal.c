#include "planner/goal.h"

/// In millimetres. The halves of anything thinner cannot be handled.
static const double LEAST_WIDTH_TO_HALVE = 4;

/// A further piece must make the part this many times as strong.
static const double GAIN_FOR_A_PIECE = 1.25;

/// What a scarf of 1 in 5 keeps in PLA.
static const double SOUND_SCARF = 0.5;

/// Strength and support are estimates, and the rest is measured. Figures that differ by less than
/// these shares are equal.
static const double ESTIMATED = 0.05, MEASURED = 0.01;

/// A cut must save this share of the part's volume in support, and this many cubic millimetres.
static const double LEAST_SAVING_SHARE = 0.01, LEAST_SAVING = 1;

// The length is taken a little short, so that rounding does not decide for a part of exactly the
// ratio.
tc_proportion tc_proportion_of(const tc_profile *profile, double length, double width,
                               double shank) {
    if (length <= (1 + MEASURED) * profile->stubby_ratio * width)
        return TC_STUBBY;
    return (1 + MEASURED) * shank >= LEAST_WIDTH_TO_HALVE ? TC_SLENDER : TC_THIN;
}

// Each of these is negative if `a` is better, positive if `b` is, and otherwise 0.

static int less(double a, double b, double margin) {
    return (a > (1 + margin) * b) - (b > (1 + margin) * a);
}

/// The support that an uncut option would have to need for this one to be worth its joints.
static double support_to_match(const tc_aim *aim, const tc_figures *f) {
    if (!f->is_cut)
        return f->support;
    return fmax(f->support / fmax(1 - aim->gauge.profile->min_saving_fraction, MEASURED),
                f->support + fmax(LEAST_SAVING_SHARE * aim->volume, LEAST_SAVING));
}

static int by_support(const tc_aim *aim, const tc_figures *a, const tc_figures *b) {
    if (a->support_free || b->support_free)
        return b->support_free - a->support_free;
    if (a->is_cut == b->is_cut)
        return less(a->support, b->support, ESTIMATED);
    return less(support_to_match(aim, a), support_to_match(aim, b), 0);
}

/// Nobody parts off a sliver to make a part stronger.
static int by_strength(const tc_figures *a, const tc_figures *b) {
    if (a->pieces > b->pieces)
        return -(!a->has_sliver && a->strength >= GAIN_FOR_A_PIECE * b->strength);
    if (b->pieces > a->pieces)
        return !b->has_sliver && b->strength >= GAIN_FOR_A_PIECE * a->strength;
    return less(b->strength, a->strength, ESTIMATED);
}

/// Whether an option lies on a flat, or in lengths that are joined well enough, and so has no need
/// of a lengthwise cut. Halves are narrower, and their scarfs longer, but nobody would halve it for
/// that.
static bool spares_a_cut(const tc_figures *f) {
    return !f->is_cut &&
           (f->is_in_lengths ? f->kind == TC_WHOLE && f->strength >= SOUND_SCARF : f->is_shaved);
}

static int by_sparing(const tc_figures *a, const tc_figures *b) {
    return (spares_a_cut(b) && a->is_cut) - (spares_a_cut(a) && b->is_cut);
}

/// Whole, common base and general; then the same in lengths; then standing; then anything else.
static int place_in_paper(const tc_aim *aim, const tc_figures *f) {
    if (f->kind == TC_UPRIGHT && aim->proportion == TC_STUBBY && !f->is_in_lengths)
        return f->is_cut - 1;
    if (f->kind == TC_UPRIGHT || f->is_cut_across || (f->pieces > 2 && !f->is_in_lengths))
        return 2 * TC_KINDS;
    return (int)f->kind + TC_KINDS * f->is_in_lengths;
}

/// Less to bridge; then a larger base if they stand, and otherwise lower pieces.
static int by_footing(const tc_figures *a, const tc_figures *b) {
    int order = less(a->steep_area, b->steep_area, ESTIMATED);
    if (order == 0 && !(a->stands && b->stands))
        order = less(a->height, b->height, MEASURED);
    return order ? order : less(b->contact_area, a->contact_area, MEASURED);
}

tc_verdict tc_compare(const tc_aim *aim, const tc_figures *a, const tc_figures *b) {
    bool support_first = aim->goal == TC_GOAL_SUPPORT;
    bool paper = support_first && aim->gauge.profile->paper_order;
    bool weighs_strength =
        aim->goal == TC_GOAL_STRENGTH || (support_first && !paper && aim->proportion == TC_SLENDER);
    bool stubby = aim->proportion == TC_STUBBY;
    int support = by_support(aim, a, b), strength = by_strength(a, b);
    const tc_verdict steps[] = {
        {b->fits - a->fits, TC_BY_FIT},
        {a->flawed - b->flawed, TC_BY_FLAWS},
        {a->flawed ? a->pieces - b->pieces : 0, TC_BY_PIECES},
        {support_first || aim->requires_support_free ? support : 0, TC_BY_SUPPORT},
        {aim->goal == TC_GOAL_TIME ? less(a->minutes, b->minutes, MEASURED) : 0, TC_BY_TIME},
        {paper ? place_in_paper(aim, a) - place_in_paper(aim, b) : 0, TC_BY_PAPER},
        {by_sparing(a, b), TC_BY_SPARING},
        {weighs_strength ? strength : 0, TC_BY_STRENGTH},
        {a->pieces - b->pieces, TC_BY_PIECES},
        {support, TC_BY_SUPPORT},
        {a->is_shaved - b->is_shaved, TC_BY_FLAT},
        {stubby ? b->stands - a->stands : strength, stubby ? TC_BY_STANDING : TC_BY_STRENGTH},
        {a->relies - b->relies, TC_BY_RELIANCE},
        {a->has_sliver - b->has_sliver, TC_BY_FOOTING},
        {a->overhang - b->overhang, TC_BY_OVERHANG},
        {strength, TC_BY_STRENGTH},
        {(a->kind == TC_GENERAL) - (b->kind == TC_GENERAL), TC_BY_FOOTING},
        {by_footing(a, b), TC_BY_FOOTING},
    };
    for (int i = 0; i < TC_COUNT(steps); i++)
        if (steps[i].order != 0)
            return steps[i];
    return (tc_verdict){0, TC_BY_NOTHING};
}
