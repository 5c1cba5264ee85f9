// The table of a plan's options: what each holds and costs, and why the first is the plan.
#pragma once

#include "assembly/placement.h"
#include "planner/choice.h"

/// What is said of an option beside its pieces.
typedef struct {
    const char *label; ///< such as "whole, standing"
    tc_strength strength[TC_LOAD_CASES];
    tc_print_cost cost; ///< of one copy
    double handwork;    ///< in minutes
    unsigned wins;      ///< see tc_table_row, as for the next two
    bool is_given;
    int number;
} tc_entry;

tc_entry tc_entry_of(tc_arena *arena, const tc_table_row *row, const tc_placed_option *placed);

/// One sentence on why the first row is the plan. `entries` are those of the rows.
const char *tc_reason_for(tc_arena *arena, tc_table rows, const tc_entry *entries);

/// A ratio of strength to one decimal, rounded down but for noise.
static inline double tc_rounded_ratio(double ratio) {
    return floor(10 * ratio + 0.05) / 10;
}
