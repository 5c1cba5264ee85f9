#include "io/decimal.h"

#include "base/order.h"

#include <math.h>
#include <stdint.h>

typedef struct {
    uint64_t digits; ///< the first 18 significant ones
    int scale;       ///< the power of ten that they are multiplied by
    int written;     ///< digits of any kind
    int significant; ///< from the first that is not zero
    int telling;     ///< the same, up to the last that is not zero
    int places;
} mantissa;

static bool accept(tc_bytes *word, unsigned char one, unsigned char other) {
    bool found = word->count > 0 && (word->at[0] == one || word->at[0] == other);
    *word = (tc_bytes){word->at + found, word->count - found};
    return found;
}

/// The next digit, or -1.
static int take_digit(tc_bytes *word) {
    if (word->count == 0 || word->at[0] < '0' || word->at[0] > '9')
        return -1;
    word->count--;
    return *word->at++ - '0';
}

static int take_sign(tc_bytes *word) {
    if (accept(word, '-', '-'))
        return -1;
    accept(word, '+', '+');
    return 1;
}

static void take_digits(tc_bytes *word, mantissa *m, bool after_point) {
    for (int digit = take_digit(word); digit >= 0; digit = take_digit(word)) {
        m->written++;
        m->places += after_point;
        m->significant += m->significant > 0 || digit > 0;
        m->telling = digit > 0 ? m->significant : m->telling;
        if (m->significant <= 18)
            m->digits = m->digits * 10 + (uint64_t)digit;
        m->scale += (m->significant > 18) - after_point;
    }
}

static bool take_exponent(tc_bytes *word, int *exponent) {
    int sign = take_sign(word), size = take_digit(word);
    for (int digit = take_digit(word); digit >= 0; digit = take_digit(word))
        size = tc_min(10 * size + digit, 9999);
    *exponent = sign * size;
    return size >= 0;
}

bool tc_parse_decimal(tc_bytes word, double *value, tc_precision *precision) {
    mantissa m = {0};
    int sign = take_sign(&word), exponent = 0;
    if (word.count > 1000)
        return false;
    take_digits(&word, &m, false);
    if (accept(&word, '.', ','))
        take_digits(&word, &m, true);
    bool scientific = accept(&word, 'e', 'E') || accept(&word, 'd', 'D');
    if ((scientific && !take_exponent(&word, &exponent)) || m.written == 0 || word.count > 0)
        return false;

    // Equal numbers must come out equal however they are spelt, or their corners would not weld.
    for (; m.digits > 0 && m.digits % 10 == 0; m.digits /= 10)
        m.scale++;
    exponent = m.digits > 0 ? exponent + m.scale : 0;
    double size =
        exponent < 0 ? (double)m.digits / pow(10, -exponent) : (double)m.digits * pow(10, exponent);
    *value = sign * size;

    int places = scientific ? -1 : m.places;
    precision->places = precision->count++ == 0 || precision->places == places ? places : -1;
    precision->most_digits = tc_max(precision->most_digits, m.significant);
    if (m.telling >= 5)
        precision->largest_cut = fmax(precision->largest_cut, size);
    return isfinite(size);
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
