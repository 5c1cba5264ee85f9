// Writes numbers quickly, exactly, and with a point whatever the locale.
#pragma once

/// Room for any number and its NUL.
enum {
    TC_NUMBER_ROOM = 25
};

/// Writes a short decimal that reads back as exactly `value`, laid out as by "%.15g". -0 becomes 0,
/// and what is not finite "null". Returns the place of the closing NUL.
char *tc_put_number(char *at, double value);

/// `value` rounded to `places` decimal places, which may be negative.
double tc_round_to(double value, int places);
