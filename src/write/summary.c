// A plan in a few lines of prose.
#include "write/summary.h"

#include "write/joints_text.h"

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
    const tc_parts_list *parts = &placed->parts;
    int across = 0;
    for (const tc_listed_cut *cut = parts->cuts.at; cut < TC_END(parts->cuts); cut++)
        across += cut->across;
    if (placed->kind == TC_GENERAL && across == parts->cuts.count)
        return "Cut across, and print each piece standing or lying as shown";
    if (across == 0 && parts->cuts.count > 1)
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
        tc_print(text, "    It needs support because too little of it is on the bed.\n");
    }
}

char *tc_plan_summary(const tc_plan *plan, tc_error *error) {
    tc_arena arena = {0};
    tc_text text = {.arena = &arena};
    tc_print(&text, "%s\n  ", plan->inspection.source.file);
    tc_print_headline(&text, plan);
    tc_print(&text, ".\n");
    const tc_placed_option *placed = plan->options.at;
    const tc_parts_list *parts = &placed->parts;
    tc_print_joints(&text, placed);
    bool any_stands = false;
    for (const tc_listed_piece *piece = parts->pieces.at; piece < TC_END(parts->pieces); piece++) {
        print_piece(&text, plan, piece);
        any_stands |= piece->stands;
    }
    if (any_stands && parts->cuts.count > 0)
        tc_print(&text, "  The layers of a standing piece run across the axis.\n");
    if (plan->diagnosis.message)
        tc_print(&text, "  %s\n", plan->diagnosis.message);
    for (int i = 0; i < plan->inspection.warnings.count; i++)
        tc_print(&text, "  Warning: %s\n", plan->inspection.warnings.at[i].message);
    return tc_hand_over(&text, plan->inspection.source.file, error);
}
