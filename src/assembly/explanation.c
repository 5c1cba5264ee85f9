#include "assembly/explanation.h"

void tc_print_overhang(tc_text *text, const tc_overhang *overhang) {
    if (overhang->kind == TC_STEEP)
        tc_print(text, "%.*g mm2 overhang by up to %.1f degrees", overhang->area < 1000 ? 3 : 15,
                 overhang->area < 1000 ? overhang->area : round(overhang->area),
                 asin(overhang->sine) / TC_DEGREE);
    else if (overhang->kind == TC_KEEL)
        tc_print(text, "a keel of %.3g mm is laid in mid-air", overhang_length(overhang));
    else if (overhang->kind == TC_FAST_CORNER)
        tc_print(text, "a corner of %.3g mm leaves the layers below it behind",
                 overhang_length(overhang));
    else
        tc_print(text, "a tip starts in mid-air");
    tc_print(text, " at ");
    tc_print_point(text, overhang_point(overhang));
}

void tc_print_unsteadiness(tc_text *text, const tc_outcome *outcome, const tc_profile *profile) {
    if (!(outcome->flaws & TC_UNSTEADY))
        tc_print(text, "too little of it is on the bed");
    else if (outcome->balance.overbalance > 0)
        tc_print(text, "its weight falls %.3g mm outside its base and brim",
                 outcome->balance.overbalance);
    else
        tc_print(text, "it is %.0f times as high as its base is wide, and max_slenderness is %g",
                 outcome->balance.slenderness, profile->max_slenderness);
}

static void print_limit(tc_text *text, const tc_overhang *o, const tc_profile *profile) {
    static const char *const NAMES[] = {
        [TC_LONG_BRIDGE] = "bridge", [TC_WIDE_BORE] = "bore", [TC_WIDE_LEDGE] = "ledge"};
    const double limits[] = {[TC_LONG_BRIDGE] = profile->bridge_mm,
                             [TC_WIDE_BORE] = profile->bore_mm,
                             [TC_WIDE_LEDGE] = profile->ledge_mm};
    if (o->limit == TC_MID_AIR)
        tc_print(
            text,
            "Nothing is beside it to carry it, so no limit on bridges, bores or ledges helps.");
    else if (o->limit == TC_OUT_OF_EFFORT)
        tc_print(text, "It is too intricate to prove that it prints, so it gets support.");
    else if (o->limit == TC_BASE_TOO_NARROW)
        tc_print(text, "The piece has too little base of its own, and stands on that support.");
    else if (o->limit != TC_NO_LIMIT && o->needed > limits[o->limit])
        tc_print(text, "That is a %s of about %.*g mm, and %s_mm is %g.", NAMES[o->limit],
                 o->needed < 10 ? 2 : 4, o->needed < 10 ? o->needed : round(o->needed),
                 NAMES[o->limit], limits[o->limit]);
    else
        tc_print(text, "The limits are %g degrees, bridges of %g mm, bores of %g and ledges of %g.",
                 profile->overhang_deg, profile->bridge_mm, profile->bore_mm, profile->ledge_mm);
}

static void print_opening(tc_text *text, const tc_plan *plan) {
    bool has_free = false, has_too_large = false;
    for (const tc_placed_option *o = plan->options.at; o < TC_END(plan->options); o++) {
        has_free |= tc_placed_is_support_free(o) && o->tree->fits;
        has_too_large |= tc_placed_is_support_free(o) && !o->tree->fits;
    }
    if (plan->diagnosis.row == 0 && (has_free || plan->entries->is_given))
        tc_print(text, "This plan needs support");
    else
        tc_print(text, "No %soption was found that is support-free",
                 plan->diagnosis.row > 0 ? "lying " : "");
    tc_print(text, " at %g degrees%s.", plan->profile.overhang_deg,
             has_too_large && !has_free ? ", but for one that does not fit the build volume" : "");
}

void tc_explain(tc_plan *plan) {
    tc_diagnosis *d = &plan->diagnosis;
    if (d->row < 0)
        return;
    const tc_listed_piece *piece = plan->options.at[d->row].parts.pieces.at;
    tc_text text = {.arena = &plan->arena}, limit = {.arena = &plan->arena};
    print_opening(&text, plan);
    if (d->obstacles.count > 0) {
        tc_print(&text, " \"%s\" has %d place%s to support; in piece %s, ",
                 plan->entries[d->row].label, d->obstacle_count, tc_plural(d->obstacle_count),
                 piece[d->obstacles.at->piece].name);
        tc_print_overhang(&text, &d->obstacles.at->overhang);
        tc_print(&text, ".");
        print_limit(&limit, &d->obstacles.at->overhang, &plan->profile);
    } else {
        for (int left = plan->options.at[d->row].parts.pieces.count;
             left > 1 && piece->outcome.support_free; left--)
            piece++;
        tc_print(&limit, "Piece %s would not stay up: ", piece->name);
        tc_print_unsteadiness(&limit, &piece->outcome, &plan->profile);
        tc_print(&limit, ".");
    }
    d->limit = limit.chars ? limit.chars : "";
    tc_print(&text, " %s", d->limit);
    for (const tc_remedy *r = d->remedies.at; r < TC_END(d->remedies); r++)
        tc_print(&text, "%s %s", r == d->remedies.at ? " It needs none with" : ", or with",
                 r->flags);
    tc_print(&text, "%s", d->remedies.count > 0 ? "." : "");
    if (d->row > 0 && !isnan(d->least_overhang_deg))
        tc_print(&text, " It could lie without support at %g degrees.", d->least_overhang_deg);
    d->message = text.chars;
}
