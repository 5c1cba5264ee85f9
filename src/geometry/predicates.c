// Shewchuk's expansion arithmetic, for the signs that floating point leaves in doubt.
#include "geometry/predicates.h"

#include "geometry/expansion.h"

int tc_exact_cross_sign(tc_vec2 a, tc_vec2 b, tc_vec2 c, tc_vec2 d) {
    if ((a.x == b.x || c.y == d.y) && (a.y == b.y || c.x == d.x))
        return 0;

    tc_expansion sum = {.terms = (double[TC_CROSS_TERMS]){0}};
    expansion_add_cross(&sum, a, b, c, d);
    return expansion_sign(sum);
}
