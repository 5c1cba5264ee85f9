// Exact sums of products, by Shewchuk's expansion arithmetic.
#pragma once

#include "geometry/vector.h"

/// An exact sum, as terms that do not overlap, from least to greatest. Each addition needs room
/// for one term more.
typedef struct {
    double *terms;
    int count;
} tc_expansion;

enum {
    TC_CROSS_TERMS = 16 ///< the room that expansion_add_cross needs
};

static inline void expansion_add(tc_expansion *sum, double value) {
    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        double term = sum->terms[i];
        double rounded = value + term;
        double term_as_added = rounded - value;
        double lost = (value - (rounded - term_as_added)) + (term - term_as_added);
        if (lost != 0)
            sum->terms[kept++] = lost;
        value = rounded;
    }
    if (value != 0)
        sum->terms[kept++] = value;
    sum->count = kept;
}

static inline void expansion_add_product(tc_expansion *sum, double a, double b) {
    double rounded = a * b;
    expansion_add(sum, fma(a, b, -rounded));
    expansion_add(sum, rounded);
}

/// Adds (b - a) x (d - c).
static inline void expansion_add_cross(tc_expansion *sum, tc_vec2 a, tc_vec2 b, tc_vec2 c,
                                       tc_vec2 d) {
    const tc_vec2 pairs[4][2] = {{b, d}, {c, b}, {d, a}, {a, c}};
    for (int i = 0; i < 4; i++) {
        expansion_add_product(sum, pairs[i][0].x, pairs[i][1].y);
        expansion_add_product(sum, -pairs[i][0].y, pairs[i][1].x);
    }
}

static inline int expansion_sign(tc_expansion sum) {
    return sum.count == 0 ? 0 : sum.terms[sum.count - 1] > 0 ? 1 : -1;
}

static inline double expansion_value(tc_expansion sum) {
    double value = 0;
    for (int i = 0; i < sum.count; i++)
        value += sum.terms[i];
    return value;
}
