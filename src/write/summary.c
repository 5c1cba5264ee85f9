// A plan in a few lines of prose.
#include "write/summary.h"

#include "assembly/explanation.h"
#include "write/joints_text.h"

#include <string.h>

static const char *advice_for(const tc_placed_option *placed) {
    static const char *const PLAIN[TC_KINDS] = {
        [TC_UPRIGHT] = "Print it upright, uncut",
        [TC_WHOLE] = "Print it lying, uncut",
        [TC_COMMON_BASE] = "Cut once and print both pieces on the cut face",
        [TC_GENERAL] = "Cut once and print each piece on its own base"};
    static const char *const ACROSS[TC_KINDS] = {
        [TC_UPRIGHT] = "Cut across and print the pieces standing",
        [TC_WHOLE] = "Cut across and print the lengths lying",
        [TC_COMMON_BASE] = "Cut along and across, and print each piece on the long cut face",
        [TC_GENERAL] = "Cut along and across, and print each piece on its own base"};
    tc_counts t = tc_counts_of(placed->tree);
    int across = t.cuts[TC_CUT_JOINT] + t.cuts[TC_CUT_LENGTH] - t.lengthwise;
    if (t.cuts[TC_CUT_APART] > 0)
        return "Print each object in its own way, as shown";
    if (t.cuts[TC_CUT_SHAVE] > 0)
        return across > 0 ? "Shave a flat, cut across and print the lengths on the flat"
                          : "Shave a flat and print it lying on that, uncut";
    if (placed->kind == TC_GENERAL && t.lengthwise == 0)
        return "Cut across, and print each piece standing or lying as shown";
    if (across == 0 && t.lengthwise > 1)
        return "Cut lengthwise more than once, and print each piece on its own base";
    return (across > 0 ? ACROSS : PLAIN)[placed->kind];
}

void tc_print_headline(tc_text *text, const tc_plan *plan) {
    tc_print(text, "%s: %s at %g degrees", advice_for(plan->options.at),
             tc_plan_is_support_free(plan) ? "support-free" : "needs support",
             plan->profile.overhang_deg);
}

/// Such as "a bridge of 6 mm and a ledge of 0.4 mm".
static void print_leeway(tc_text *text, tc_leeway leeway) {
    const double sizes[] = {leeway.bridge, leeway.bore, leeway.ledge};
    static const char *const NAMES[] = {"bridge", "bore", "ledge"};
    int left = (sizes[0] > 0) + (sizes[1] > 0) + (sizes[2] > 0);
    for (int k = 0; k < TC_COUNT(sizes); k++) {
        if (sizes[k] > 0) {
            left--;
            tc_print(text, "a %s of %.*g mm%s", NAMES[k], sizes[k] < 10 ? 2 : 4,
                     sizes[k] < 10 ? sizes[k] : round(10 * sizes[k]) / 10,
                     left > 1    ? ", "
                     : left == 1 ? " and "
                                 : "");
        }
    }
}

static void print_piece(tc_text *text, const tc_plan *plan, const tc_listed_piece *piece) {
    const tc_outcome *own = &piece->outcome;
    tc_print(text, "  Piece %s: up is ", piece->name);
    tc_print_point(text, own->up);
    tc_print(text, ", %.4g mm high, %.0f layers, overhang %.1f degrees", own->height,
             tc_layer_count(plan, own->height), piece->info.overhang_deg);
    if (own->support > 0)
        tc_print(text, ", %.6g mm3 of support", own->support);
    if (plan->options.at->plates > 1 && piece->info.fits)
        tc_print(text, ", on plate %d", piece->info.plate);
    tc_print(text, "\n");
    if (!leeway_is_none(own->leeway)) {
        tc_print(text, "    With nothing under it, the printer must manage ");
        print_leeway(text, own->leeway);
        tc_print(text, ".\n");
    }
    if (own->worst.supported) {
        tc_print(text, "    It needs support where ");
        tc_print_overhang(text, &own->worst);
        tc_print(text, ".\n");
    } else if (!own->support_free) {
        tc_print(text, "    It needs support because ");
        tc_print_unsteadiness(text, own, &plan->profile);
        tc_print(text, ".\n");
    }
}

static void print_row(tc_text *text, const tc_plan *plan, int index, int label_width) {
    const tc_entry *entry = &plan->entries[index];
    const tc_placed_option *placed = &plan->options.at[index];
    double support = outcome_burden(&placed->tree->outcome) / 1000;
    tc_print(text, "  %-*s %6d ", label_width, entry->label, placed->parts.pieces.count);
    if (tc_placed_is_support_free(placed) || support < 0.1)
        tc_print(text, "%9s",
                 tc_placed_is_support_free(placed)                              ? "none"
                 : placed->tree->outcome.flaws & (TC_NARROW_BASE | TC_UNSTEADY) ? "topples"
                                                                                : "a little");
    else
        tc_print(text, "%5.*f cm3", support < 100, support);
    for (tc_load_case load = 0; load < TC_LOAD_CASES; load++) {
        double ratio = tc_rounded_ratio(entry->strength[load].ratio);
        tc_print(text, "    %c%.1f", ratio > 0 ? ' ' : '<', fmax(ratio, 0.1));
    }
    tc_print(text, " %6.*f %7.0f  ", entry->cost.grams < 10, entry->cost.grams,
             ceil(entry->cost.minutes));
    tc_print(text, index == 0 ? "this plan" : "--option %d", entry->number);
    tc_print(text, "%s\n", placed->tree->fits ? "" : " (too large)");
}

static void print_table(tc_text *text, const tc_plan *plan) {
    int width = (int)strlen("Option");
    for (int i = 0; i < plan->options.count; i++)
        width = tc_max(width, (int)strlen(plan->entries[i].label));
    tc_print(text, "\n  %-*s Pieces   Support Tension Bending Torsion  Grams Minutes\n", width,
             "Option");
    for (int i = 0; i < plan->options.count; i++)
        print_row(text, plan, i, width);
    const tc_strength *own = &plan->entries->strength[plan->profile.load];
    tc_print(text, "  Strengths are shares of the solid part's. They rank options, and are no "
                   "design values.\n");
    if (own->limited_by != TC_LIMITED_BY_NOTHING) {
        tc_print(text, "  In %s it is weakest at the %s, near ",
                 tc_load_case_name(plan->profile.load), tc_strength_limit_name(own->limited_by));
        tc_print_point(text, own->point);
        tc_print(text, ".\n");
    }
    if (plan->reason)
        tc_print(text, "  %s\n", plan->reason);
}

char *tc_plan_summary(const tc_plan *plan, tc_error *error) {
    tc_arena arena = {0};
    tc_text text = {.arena = &arena};
    tc_print(&text, "%s\n  ", plan->inspection.source.file);
    tc_print_headline(&text, plan);
    tc_print(&text, ".\n");
    const tc_parts_list *parts = &plan->options.at->parts;
    for (const tc_listed_piece *piece = parts->pieces.at; piece < TC_END(parts->pieces); piece++)
        print_piece(&text, plan, piece);
    tc_print_joints(&text, plan->options.at);
    print_table(&text, plan);
    if (plan->diagnosis.message)
        tc_print(&text, "  %s\n", plan->diagnosis.message);
    for (int i = 0; i < plan->inspection.warnings.count; i++)
        tc_print(&text, "  Warning: %s\n", plan->inspection.warnings.at[i].message);
    return tc_hand_over(&text, plan->inspection.source.file, error);
}
