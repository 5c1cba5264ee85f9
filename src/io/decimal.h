// Reads decimal numbers whatever the locale, and works out how finely a file of them was written.
#pragma once

#include "io/file.h"

/// What the numbers read so far have in common. Starts as `{0}`.
typedef struct {
    long count;
    int most_digits;    ///< significant, in any one number
    int places;         ///< after the point in every number, or -1 if that varies
    double largest_cut; ///< the largest number that has enough digits to have been rounded
} tc_precision;

/// Reads all of `word` as a finite number with a decimal point or comma, and notes its precision.
bool tc_parse_decimal(tc_bytes word, double *value, tc_precision *precision);

/// Adds what `more` numbers have in common.
void tc_join_precision(tc_precision *precision, tc_precision more);

/// Half the last digit's worth in the least precise of the numbers.
double tc_rounding_of(const tc_precision *precision);
