// A part as a beam: its sections along the axis, and what each bears compared with the weakest.
#pragma once

#include "mesh/section.h"
#include "printer/profile.h"

/// A stretch of the axis, for all of which its smallest section stands.
typedef struct {
    tc_range levels; ///< from the origin of the beam's frame; neighbours overlap slightly
    double level;    ///< of the section
    tc_rings rings;
    bool is_end; ///< whether it is among the ends, which never count as the weakest
    double modulus[TC_LOAD_CASES];
    double reserve[TC_LOAD_CASES]; ///< how many times the weakest's load it bears; 1 at least
} tc_beam_stretch;

/// Nothing changes it once it is made, so threads may share it.
typedef struct {
    tc_frame frame;
    double length, tolerance;
    TC_LIST(tc_beam_stretch) stretches; ///< which together cover it
} tc_beam;

/// The beam along the axis of `part`, which must outlive it. The ends are `width` long, or a
/// quarter of the part if that is less. A prism takes no slice. Any other part takes one pass over
/// its patches and a few dozen slices at most, which miss no groove wider than 1/2000 of its
/// length.
tc_beam tc_beam_along(tc_arena *arena, const tc_solid *solid, const tc_part *part, double width);

/// The least modulus within `levels` over the part's least, so 1 or more. It is infinite beyond the
/// part.
double tc_beam_modulus(const tc_beam *beam, tc_load_case load, tc_range levels);

/// The stretch between the ends that has the least modulus, or NULL if the part has nothing there.
const tc_beam_stretch *tc_beam_weakest(const tc_beam *beam, tc_load_case load);
