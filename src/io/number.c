// A power of ten up to 10^22 is a double, and a fused multiply-add gives what a product loses. So
// the first 17 digits of a number of ordinary size take two multiplications.
#include "io/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/// The number digits * 10^scale.
typedef struct {
    int64_t digits;
    int scale;
} decimal;

/// For sizes from 10^-5 to 10^15.
static decimal ordinary_decimal(double size) {
    int places = 2;
    while (size * POWERS[places] < 1e16)
        places++;
    double product = size * POWERS[places], lost = fma(size, POWERS[places], -product);
    // A decimal reads back as `size` if it is nearer to it than to the next double.
    double reach = 0.499999 * (size - nextafter(size, 0)) * POWERS[places];
    int64_t whole = (int64_t)product, digits = whole + llround(lost);
    for (int64_t unit = 100; unit > 1; unit /= 10) {
        int64_t shorter = (digits + unit / 2) / unit * unit;
        if (fabs((double)(shorter - whole) - lost) < reach)
            return (decimal){shorter, -places};
    }
    return (decimal){digits, -places};
}

/// For any other size. The C library writes and reads the same point, whichever that is.
static decimal extreme_decimal(double size) {
    char text[64];
    int places = 13;
    do
        snprintf(text, sizeof text, "%.*e", ++places, size);
    while (places < 16 && strtod(text, NULL) != size);
    const char *at = text;
    int64_t digits = 0;
    for (; *at != 'e'; at++)
        if (*at >= '0' && *at <= '9')
            digits = 10 * digits + (*at - '0');
    return (decimal){digits, (int)strtol(at + 1, NULL, 10) - places};
}

/// Writes `digits` with the point after the first `lead` of them, and zeros where they run out.
static char *put_digits(char *at, const char *digits, int count, int lead) {
    for (int i = lead > 0 ? 0 : lead - 1; i < count || i < lead; i++) {
        if (i == lead)
            *at++ = '.';
        *at++ = (char)(i >= 0 && i < count ? digits[i] : '0');
    }
    *at = '\0';
    return at;
}

static char *put_decimal(char *at, decimal number) {
    for (; number.digits % 10 == 0; number.digits /= 10)
        number.scale++;
    char room[20], *first = room + sizeof room;
    for (; number.digits > 0; number.digits /= 10)
        *--first = (char)('0' + number.digits % 10);
    int count = (int)(room + sizeof room - first), lead = count + number.scale;
    if (lead > -4 && lead <= 15)
        return put_digits(at, first, count, lead);
    at = put_digits(at, first, count, 1);
    return at + sprintf(at, "e%+03d", lead - 1);
}

char *tc_put_number(char *at, double value) {
    if (value == 0 || !isfinite(value))
        return stpcpy(at, value == 0 ? "0" : "null");
    if (value < 0)
        *at++ = '-';
    double size = fabs(value);
    bool ordinary = size >= 1e-5 && size < 1e15;
    return put_decimal(at, ordinary ? ordinary_decimal(size) : extreme_decimal(size));
}

double tc_round_to(double value, int places) {
    double power = abs(places) <= 22 ? POWERS[abs(places)] : pow(10, abs(places));
    return places >= 0 ? round(value * power) / power : round(value / power) * power;
}
