#include "assembly/table.h"

static bool has_joint(const tc_parts_list *parts, tc_joint_kind joint) {
    for (const tc_listed_cut *cut = parts->cuts.at; cut < TC_END(parts->cuts); cut++)
        if (cut->joint == joint)
            return true;
    return false;
}

static const char *label_of(tc_arena *arena, const tc_placed_option *placed) {
    tc_text text = {.arena = arena};
    tc_counts t = tc_counts_of(placed->tree);
    int pieces = placed->tree->pieces, objects = t.cuts[TC_CUT_APART] + 1;
    if (objects > 1)
        tc_print(&text, pieces > objects ? "%d objects in %d pieces" : "%d objects", objects,
                 pieces);
    else if (pieces == 1)
        tc_print(&text, "whole");
    else if (t.cuts[TC_CUT_JOINT] == 0)
        tc_print(&text, "%d lengths", pieces);
    else if (t.cuts[TC_CUT_JOINT] == 1)
        tc_print(&text, "%s%s", t.lengthwise ? "halves" : "cut across",
                 pieces > 2 ? " in lengths" : "");
    else
        tc_print(&text, "%d pieces", pieces);
    tc_print(&text, ", %s",
             placed->kind == TC_COMMON_BASE ? "on the cut"
             : t.standing == pieces         ? "standing"
             : t.standing > 0               ? "standing and lying"
             : t.cuts[TC_CUT_SHAVE] > 0     ? "lying on a flat"
                                            : "lying");
    const char *joints = has_joint(&placed->parts, TC_SCARF) ? "scarfed"
                         : has_joint(&placed->parts, TC_LAP) ? "lapped"
                                                             : NULL;
    if (joints)
        tc_print(&text, ", %s%s", has_joint(&placed->parts, TC_BUTT) ? "partly " : "", joints);
    return text.chars;
}

static tc_print_cost cost_of(tc_arena *arena, const tc_placed_option *placed,
                             const tc_profile *profile) {
    tc_trees leaves = tc_leaves(arena, placed->tree);
    TC_LIST(tc_workload) work = {0};
    tc_ints plates = {0};
    for (int i = 0; placed_item(placed, i); i++) {
        TC_PUSH(arena, work,
                i < leaves.count
                    ? leaves.at[i]->work
                    : tc_workload_of_pins(placed->pins.list.count, placed->pins.size.width,
                                          2 * placed->pins.size.depth, profile));
        TC_PUSH(arena, plates,
                placed_item(placed, i)->info.fits ? placed_item(placed, i)->info.plate : -1 - i);
    }
    return tc_print_cost_of(work.at, plates.at, tc_exhausted(arena) ? 0 : work.count, profile);
}

tc_entry tc_entry_of(tc_arena *arena, const tc_table_row *row, const tc_placed_option *placed) {
    const tc_profile *profile = row->searches->brief.rules.printer;
    tc_entry entry = {label_of(arena, placed), .handwork = tc_handwork(profile, placed->tree),
                      .wins = row->wins, .is_given = row->is_given, .number = row->number};
    tc_arena scratch = tc_scratch(arena);
    entry.cost = cost_of(&scratch, placed, profile);
    for (tc_load_case load = 0; load < TC_LOAD_CASES; load++)
        entry.strength[load] = tc_row_strength(&scratch, row, placed->tree, load);
    tc_arena_free(&scratch);
    return entry;
}

/// What the plan has over the runner-up, as the end of a sentence whose subject is the plan.
static void print_advantage(tc_text *text, const tc_aim *aim, tc_criterion by,
                            const tc_figures *plan, const tc_entry *own, const tc_entry *other) {
    tc_load_case load = aim->gauge.profile->load;
    switch (by) {
    case TC_BY_FIT:
        tc_print(text, "it fits the printer");
        break;
    case TC_BY_FLAWS:
    case TC_BY_SUPPORT:
        tc_print(text, plan->support_free  ? "it needs no support"
                       : by == TC_BY_FLAWS ? "its pieces are sounder"
                       : plan->is_cut      ? "it needs less support"
                                           : "that does not save enough support");
        break;
    case TC_BY_TIME:
        tc_print(text, "it takes %.0f minutes with the handwork, against %.0f",
                 own->cost.minutes + own->handwork, other->cost.minutes + other->handwork);
        break;
    case TC_BY_PAPER:
        tc_print(text, "its kind comes first in the paper's order");
        break;
    case TC_BY_SPARING:
        tc_print(text, plan->is_shaved ? "a flat spares it the cut" : "it needs no lengthwise cut");
        break;
    case TC_BY_FLAT:
        tc_print(text, "it keeps the part's shape");
        break;
    case TC_BY_STRENGTH:
        tc_print(text, "it is stronger in %s", tc_load_case_name(load));
        break;
    case TC_BY_PIECES:
        tc_print(text, "it has fewer pieces%s",
                 aim->proportion == TC_SLENDER && aim->goal != TC_GOAL_TIME
                     ? ", and more would not be a quarter stronger"
                     : "");
        break;
    case TC_BY_STANDING:
        tc_print(text, "a short part prints truest standing");
        break;
    case TC_BY_RELIANCE:
        tc_print(text, "it relies on no bridge, bore or ledge");
        break;
    case TC_BY_OVERHANG:
        tc_print(text, "it overhangs less");
        break;
    case TC_BY_FOOTING:
    case TC_BY_NOTHING:
        tc_print(text, "it rests at least as well on the bed");
        break;
    }
}

const char *tc_reason_for(tc_arena *arena, tc_table rows, const tc_entry *entries) {
    tc_text text = {.arena = arena};
    const tc_table_row *plan = rows.at;
    const tc_aim *aim = &plan->objects.at->aim;
    int second = 1;
    for (int i = 2; i < rows.count; i++)
        second = tc_beats(aim, &rows.at[i].options->figures, &rows.at[second].options->figures)
                     ? i
                     : second;
    if (plan->is_given || plan->number > 0) {
        tc_print(&text, "This is the plan that you asked for");
        for (int i = 1; i < rows.count; i++)
            if (rows.at[i].wins & TC_BIT(aim->goal))
                tc_print(&text, "; terracut would choose \"%s\"", entries[i].label);
    } else if (plan->objects.count > 1) {
        tc_print(&text, "Each of the %d objects has the plan that is best for it",
                 plan->objects.count);
    } else if (rows.count == 1) {
        tc_print(&text, "It is the best option that was found");
    } else {
        tc_print(&text, "It beats the next best, \"%s\", because ", entries[second].label);
        print_advantage(
            &text, aim,
            tc_compare(aim, &plan->options->figures, &rows.at[second].options->figures).by,
            &plan->options->figures, entries, &entries[second]);
    }
    tc_print(&text, ".");
    return text.chars;
}
