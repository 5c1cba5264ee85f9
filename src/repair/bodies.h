// What is done with whole bodies: uniting, subtracting and numbering them.
#pragma once

#include "repair/shells.h"

/// Untangles the shells that pass through themselves, opens the cavities that meet another shell of
/// their body, and unites the bodies that touch over an area or overlap. What cannot be done is
/// left as it is, with a warning.
tc_bodies tc_unite_bodies(tc_arena *arena, const tc_mending *job, tc_bodies bodies);

/// What is left of `bodies` without `negative`. If that cannot be made, there is a warning.
tc_bodies tc_subtract_bodies(tc_arena *arena, const tc_mending *job, tc_bodies bodies,
                             tc_bodies negative);

/// The body with a `number` from 1 to their count. They are numbered by their least x, then by
/// their least y and then by their least z, each rounded to a multiple of `step`.
tc_body tc_body_by_number(tc_arena *arena, tc_bodies bodies, int number, double step);
