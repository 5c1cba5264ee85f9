// Shewchuk's expansion arithmetic, for the signs that floating point leaves in doubt.
#include "geometry/predicates.h"

/// An exact sum, as terms that do not overlap, from least to greatest.
typedef struct {
    double terms[16];
    int count;
} expansion;

static void add(expansion *sum, double value) {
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

static void add_product(expansion *sum, double a, double b) {
    double rounded = a * b;
    add(sum, fma(a, b, -rounded));
    add(sum, rounded);
}

static void add_cross(expansion *sum, tc_vec2 a, tc_vec2 b) {
    add_product(sum, a.x, b.y);
    add_product(sum, -a.y, b.x);
}

int tc_exact_cross_sign(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d) {
    if ((a.x == b.x || c.y == d.y) && (a.y == b.y || c.x == d.x))
        return 0;

    expansion sum = {0};
    add_cross(&sum, b, d);
    add_cross(&sum, c, b);
    add_cross(&sum, d, a);
    add_cross(&sum, a, c);
    if (sum.count == 0)
        return 0;
    return sum.terms[sum.count - 1] > 0 ? 1 : -1;
}
