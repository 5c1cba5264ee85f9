// A plan in a few lines of prose.
#include "write/summary.h"

void tc_print_headline(tc_text *text, const tc_plan *plan) {
    static const char *const ADVICE[TC_KINDS] = {
        [TC_UPRIGHT] = "Print it upright, uncut",
        [TC_WHOLE] = "Print it lying, uncut",
        [TC_COMMON_BASE] = "Cut once and print both pieces on the cut face",
        [TC_GENERAL] = "Cut once and print each piece on its own base"};
    static const char *const IN_LENGTHS[TC_KINDS] = {
        [TC_WHOLE] = "Cut across and print the lengths lying",
        [TC_COMMON_BASE] = "Cut along and across, and print each piece on the long cut face",
        [TC_GENERAL] = "Cut along and across, and print each piece on its own base"};
    const tc_placed_option *placed = plan->options.at;
    bool across = placed->pieces.count > option_pieces(&placed->option);
    tc_print(text, "%s: %s at %g degrees", (across ? IN_LENGTHS : ADVICE)[tc_plan_kind(plan)],
             tc_plan_is_support_free(plan) ? "support-free" : "needs support",
             plan->profile.overhang_deg);
}

/// Three decimals, with no "-0".
static void print_triple(tc_text *text, const double values[3]) {
    for (int k = 0; k < 3; k++)
        tc_print(text, "%s%g", k == 0 ? "(" : ", ", round(values[k] * 1000) / 1000 + 0.0);
    tc_print(text, ")");
}

char *tc_plan_summary(const tc_plan *plan, tc_error *error) {
    tc_arena arena = {0};
    tc_text text = {.arena = &arena};
    tc_print(&text, "%s\n  ", plan->inspection.source.file);
    tc_print_headline(&text, plan);
    tc_print(&text, ".\n");
    const tc_placed_option *placed = plan->options.at;
    for (int i = 0; i < placed->cuts.count; i++) {
        const tc_cut_info *cut = &placed->cuts.at[i];
        tc_print(&text, "  Cut through ");
        print_triple(&text, cut->point);
        tc_print(&text, ", normal ");
        print_triple(&text, cut->normal);
        tc_print(&text, "\n");
    }
    for (int i = 0; tc_plan_piece(plan, i); i++) {
        const tc_piece_info *piece = tc_plan_piece(plan, i);
        tc_print(&text, "  Piece %s: up is ", placed->pieces.at[i].name);
        print_triple(&text, piece->build_direction);
        tc_print(&text, ", %.4g mm high, %.0f layers, overhang %.1f degrees", piece->height_mm,
                 tc_layer_count(plan, piece->height_mm), piece->overhang_deg);
        if (piece->support_volume_mm3 > 0)
            tc_print(&text, ", %.6g mm3 of support", piece->support_volume_mm3);
        if (placed->plates > 1 && piece->fits)
            tc_print(&text, ", on plate %d", piece->plate);
        tc_print(&text, "\n");
    }
    if (placed->pins.sites.count > 0)
        tc_print(&text, "  %d loose pin%s, %g mm wide and %g mm long\n", placed->pins.sites.count,
                 tc_plural(placed->pins.sites.count), 2 * placed->pins.form.pin_radius,
                 2 * placed->pins.form.pin_depth);
    if (plan->diagnosis.option.exists)
        tc_print(&text, "  %s\n", plan->diagnosis.message);
    for (int i = 0; i < plan->inspection.warnings.count; i++)
        tc_print(&text, "  Warning: %s\n", plan->inspection.warnings.at[i].message);
    return tc_hand_over(&text, plan->inspection.source.file, error);
}
