// What a piece must keep to. docs/printability.md states the rule.
#pragma once

#include "printer/profile.h"

/// How far the top of a round hole juts beyond a slope of 45 degrees, over its diameter.
#define TC_ARCH 0.20710678118654752

/// A sharp corner of a layer may advance by its mitre, but by this many steps at most.
#define TC_MITRE 3

/// What prints although it is too steep, in millimetres.
typedef struct {
    double bridge; ///< the length of a strand between two carried ends
    double bore;   ///< the diameter of a level round hole
    double ledge;  ///< by which a layer juts beyond what is carried
} tc_leeway;

static inline bool leeway_is_none(tc_leeway l) {
    return l.bridge == 0 && l.bore == 0 && l.ledge == 0;
}

static inline tc_leeway leeway_join(tc_leeway a, tc_leeway b) {
    return (tc_leeway){fmax(a.bridge, b.bridge), fmax(a.bore, b.bore), fmax(a.ledge, b.ledge)};
}

typedef struct {
    double allowance; ///< in radians from vertical
    double min_wall, min_base_width;
    double layer_height;
    tc_leeway leeway;
    double brim, max_slenderness; ///< a piece may topple if the second is 0 or infinite
    const tc_profile *printer;    ///< for its build volume
    long *spent; ///< if not NULL, it gains the effort that slicing takes; see tc_overlay()
    bool quick;  ///< whether to save time by giving support where more slicing might spare it
} tc_rules;

static inline tc_rules tc_rules_of(const tc_profile *profile) {
    return (tc_rules){profile->overhang_deg * TC_DEGREE,
                      profile->min_wall_mm,
                      profile->min_base_width_mm,
                      profile->layer_height_mm,
                      {profile->bridge_mm, profile->bore_mm, profile->ledge_mm},
                      profile->brim_mm,
                      profile->max_slenderness,
                      .printer = profile};
}

/// The same rules without bridges, bores and ledges.
static inline tc_rules tc_strictly(tc_rules rules) {
    rules.leeway = (tc_leeway){0};
    return rules;
}
