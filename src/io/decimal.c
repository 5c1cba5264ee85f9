#include "io/decimal.h"

#include "base/order.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

typedef struct {
    const unsigned char *at, *end;
} cursor;

typedef struct {
    uint64_t digits; ///< the first 18 significant ones
    int dropped;     ///< how many came after those
    int zeros;       ///< how many came before them
} mantissa;

static inline bool accept(cursor *c, unsigned char one, unsigned char other) {
    bool found = c->at < c->end && (*c->at == one || *c->at == other);
    c->at += found;
    return found;
}

static inline bool at_digit(const cursor *c) {
    return c->at < c->end && *c->at >= '0' && *c->at <= '9';
}

static inline int take_sign(cursor *c) {
    int sign = c->at < c->end && *c->at == '-' ? -1 : 1;
    accept(c, '+', '-');
    return sign;
}

/// Returns how many digits there were.
static inline int take_digits(cursor *c, mantissa *m) {
    const unsigned char *start = c->at;
    for (; at_digit(c) && m->digits < 100000000000000000U; c->at++) {
        m->digits = m->digits * 10 + (uint64_t)(*c->at - '0');
        m->zeros += m->digits == 0;
    }
    for (; at_digit(c); c->at++)
        m->dropped++;
    return (int)(c->at - start);
}

static bool take_exponent(cursor *c, int *exponent) {
    int sign = take_sign(c), size = 0;
    bool any = at_digit(c);
    for (; at_digit(c); c->at++)
        size = tc_min(10 * size + *c->at - '0', 9999);
    *exponent = sign * size;
    return any;
}

/// Takes the zeros off the end of `digits`, and returns how many there were.
static int strip_zeros(uint64_t *digits) {
    int zeros = 0;
    for (; *digits > 0 && *digits % 10 == 0; *digits /= 10)
        zeros++;
    return zeros;
}

// Equal numbers must come out equal however they are spelt, or their corners would not weld. They
// do where both factors are exact, and the others are brought to one spelling.
static double times_ten_to(uint64_t digits, int exponent) {
    static const double EXACT[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                   1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                   1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (digits >> 53 == 0 && exponent <= 0 && -exponent < TC_COUNT(EXACT))
        return (double)(int64_t)digits / EXACT[-exponent];
    if (digits == 0)
        return 0;
    exponent += strip_zeros(&digits);
    double power = abs(exponent) < TC_COUNT(EXACT) ? EXACT[abs(exponent)] : pow(10, abs(exponent));
    return exponent < 0 ? (double)digits / power : (double)digits * power;
}

bool tc_parse_decimal(tc_bytes word, double *value, tc_precision *precision) {
    if (word.count > 1000)
        return false;
    cursor c = {word.at, word.at + word.count};
    mantissa m = {0};
    int sign = take_sign(&c), written = take_digits(&c, &m), exponent = 0;
    int places = accept(&c, '.', ',') ? take_digits(&c, &m) : 0;
    bool scientific = c.at < c.end;
    if (scientific &&
        !((accept(&c, 'e', 'E') || accept(&c, 'd', 'D')) && take_exponent(&c, &exponent)))
        return false;
    written += places;
    if (written == 0 || c.at < c.end)
        return false;
    double size = times_ten_to(m.digits, exponent + m.dropped - places);
    *value = sign * size;

    places = scientific ? -1 : places;
    precision->places = precision->count++ == 0 || precision->places == places ? places : -1;
    precision->most_digits = tc_max(precision->most_digits, written - m.zeros);
    if (size > precision->largest_cut) {
        strip_zeros(&m.digits);
        precision->largest_cut = m.digits >= 10000 ? size : precision->largest_cut;
    }
    return isfinite(size);
}

void tc_join_precision(tc_precision *precision, tc_precision more) {
    if (more.count > 0)
        precision->places =
            precision->count == 0 || precision->places == more.places ? more.places : -1;
    precision->count += more.count;
    precision->most_digits = tc_max(precision->most_digits, more.most_digits);
    precision->largest_cut = fmax(precision->largest_cut, more.largest_cut);
}

// Short numbers, such as 20 or 0.5, are taken to be exact: no exporter writes under three places or
// under six digits.
double tc_rounding_of(const tc_precision *precision) {
    if (precision->places >= 3)
        return pow(10, -precision->places) / 2;
    if (precision->largest_cut == 0)
        return 0;
    return pow(10, floor(log10(precision->largest_cut)) + 1 - tc_max(6, precision->most_digits)) /
           2;
}
