// Changes that rid an option of its support. Each is tried by the start of the search that it would
// lead to, so what is advised does work.
#pragma once

#include "planner/choice.h"

typedef struct {
    const char *message;
    const char *flags; ///< to add to the command, with spaces between the words
    int pieces;
} tc_remedy;

typedef TC_LIST(tc_remedy) tc_remedies;

/// The questions that may be asked. They are independent, and the slowest come first.
typedef enum {
    TC_MORE_PIECES,
    TC_MORE_OVERHANG,
    TC_MORE_LEEWAY,
    TC_LOWER_LIMITS,
    TC_OTHER_KINDS,
    TC_QUESTIONS
} tc_question;

/// What was learnt. Each question fills in its own remedy, and its own field after those.
typedef struct {
    const tc_table_row *row;
    bool only_lying; ///< whether the row is no plan, and only lying options would do
    tc_remedy remedies[TC_QUESTIONS]; ///< with no message where nothing helped
    int pieces_to_be_free;            ///< a `max_pieces`, or 0
    double least_overhang_deg;        ///< or NaN
    unsigned limits;                  ///< the flaws that alone rule out a support-free option
} tc_advice;

void tc_ask(tc_arena *arena, tc_advice *advice, tc_question question);
