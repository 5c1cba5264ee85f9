#include "geometry/meeting.h"

#include "geometry/expansion.h"

#include <float.h>

/// A cross product in floating point, and the size of the terms that it came from.
typedef struct {
    double value, size;
} estimate;

static estimate rough_cross(tc_arrow a, tc_arrow b) {
    double left = (a.to.x - a.from.x) * (b.to.y - b.from.y);
    double right = (a.to.y - a.from.y) * (b.to.x - b.from.x);
    return (estimate){left - right, fabs(left) + fabs(right)};
}

static void add_cross(tc_expansion *sum, tc_arrow a, tc_arrow b) {
    expansion_add_cross(sum, a.from, a.to, b.from, b.to);
}

/// Right to a few units in the last place, whatever cancels.
static double fine_cross(tc_arrow a, tc_arrow b) {
    estimate rough = rough_cross(a, b);
    if (2 * fabs(rough.value) >= rough.size)
        return rough.value;
    tc_expansion sum = {(double[TC_CROSS_TERMS]){0}, 0};
    add_cross(&sum, a, b);
    return expansion_value(sum);
}

/// Adds (f[0] x f[1]) (f[2] x f[3]).
static void add_product_of_crosses(tc_expansion *sum, const tc_arrow f[4]) {
    tc_expansion first = {(double[TC_CROSS_TERMS]){0}, 0};
    tc_expansion second = {(double[TC_CROSS_TERMS]){0}, 0};
    add_cross(&first, f[0], f[1]);
    add_cross(&second, f[2], f[3]);
    for (int i = 0; i < first.count; i++)
        for (int j = 0; j < second.count; j++)
            expansion_add_product(sum, first.terms[i], second.terms[j]);
}

// The height of the meeting over the line is that of a's start, plus its share of a's rise. Times
// a x b, the share's denominator, that is a sum of two products.
int tc_meeting_side(tc_arrow a, tc_arrow b, tc_arrow line) {
    const tc_arrow products[2][4] = {{line, {line.from, a.from}, a, b},
                                     {{a.from, b.from}, b, line, a}};
    double value = 0, size = 0;
    for (int i = 0; i < 2; i++) {
        estimate first = rough_cross(products[i][0], products[i][1]);
        estimate second = rough_cross(products[i][2], products[i][3]);
        value += first.value * second.value;
        size += first.size * second.size;
    }
    if (fabs(value) > 8 * DBL_EPSILON * size)
        return value > 0 ? arrow_turn(a, b) : -arrow_turn(a, b);

    double terms[4 * TC_CROSS_TERMS * TC_CROSS_TERMS];
    tc_expansion sum = {terms, 0};
    for (int i = 0; i < 2; i++)
        add_product_of_crosses(&sum, products[i]);
    return expansion_sign(sum) * arrow_turn(a, b);
}

double tc_meeting_share(tc_arrow a, tc_arrow b) {
    return fine_cross((tc_arrow){a.from, b.from}, b) / fine_cross(a, b);
}

/// One coordinate of a meeting. Dividing last keeps it exact on a grid.
static double advance(double from, double to, double numerator, double denominator) {
    return from + (to - from) * numerator / denominator;
}

tc_vec2 tc_meeting(tc_arrow a, tc_arrow b) {
    const tc_vec2 ends[] = {a.from, a.to, b.from, b.to};
    for (int i = 0; i < 4; i++)
        if (arrow_side(i < 2 ? b : a, ends[i]) == 0)
            return ends[i];
    double numerator = fine_cross((tc_arrow){a.from, b.from}, b), denominator = fine_cross(a, b);
    return (tc_vec2){
        b.from.x == b.to.x ? b.to.x : advance(a.from.x, a.to.x, numerator, denominator),
        b.from.y == b.to.y ? b.to.y : advance(a.from.y, a.to.y, numerator, denominator)};
}
