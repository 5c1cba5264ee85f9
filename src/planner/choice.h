// The table of options for a file: the plan, and those that it is worth comparing with.
#pragma once

#include "planner/search.h"

/// One option for each object.
typedef struct {
    const tc_tree *tree; ///< of them all
    tc_objects objects;
    const tc_search *searches; ///< that found them
    const tc_option *options;
    unsigned wins; ///< the sum of `1u << goal` over the goals under which it is the best
    bool is_given;
    int number; ///< by which it is asked for: 0 for the plan, and then from 1
} tc_table_row;

typedef TC_LIST(tc_table_row) tc_table;

/// The plan first. If the options give it, our own best follows. Fails if they do not suit the
/// solid, or if there is no option of the kinds that they ask for.
bool tc_choose(tc_arena *arena, const tc_solid *solid, const tc_brief *brief, tc_crew *crew,
               tc_table *rows, tc_error *error);

/// `row` with other ways up, by the numbers of its leaves. A way up that is zero changes nothing.
tc_table_row tc_turn_pieces(tc_arena *arena, const tc_table_row *row, const tc_vec3 *ups);

/// That of the weakest object. `tree` is the row's, or the same with other laps.
tc_strength tc_row_strength(tc_arena *arena, const tc_table_row *row, const tc_tree *tree,
                            tc_load_case load);

/// The number of the largest object.
int tc_main_object(const tc_table_row *row);
