#include "cli/planning.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct planning planning;

void reset_planning(void) {
    planning = (struct planning){
        .overhang_deg = NAN, .mesh = tc_mesh_defaults(), .plan = tc_plan_defaults()};
}

static bool read_overhang(const char *text, void *setting) {
    double *degrees = setting;
    return read_number(text, degrees) && *degrees >= 0 && *degrees <= 89;
}

static bool read_axis(const char *text, void *setting) {
    double *axis = setting;
    if (text[0] >= 'x' && text[0] <= 'z' && text[1] == '\0') {
        for (int k = 0; k < 3; k++)
            axis[k] = k == text[0] - 'x';
        return true;
    }
    return parse_numbers(text, axis, 3) && (axis[0] != 0 || axis[1] != 0 || axis[2] != 0);
}

static bool read_kinds(const char *text, void *setting) {
    for (unsigned *kinds = setting;; text++) {
        size_t length = strcspn(text, ",");
        tc_kind kind = TC_UPRIGHT;
        while (tc_kind_name(kind) && (strlen(tc_kind_name(kind)) != length ||
                                      strncmp(tc_kind_name(kind), text, length) != 0))
            kind++;
        if (!tc_kind_name(kind))
            return false;
        *kinds |= 1U << kind;
        text += length;
        if (*text == '\0')
            return true;
    }
}

const flag PROFILE_FLAG = {
    "profile", "NAME|FILE",       "fdm (the default), resin, exact, or a JSON or PrusaSlicer file",
    read_word, &planning.profile, .expected = "a name"};
const flag OVERHANG_FLAG = {"overhang",
                            "DEGREES",
                            "the overhang allowed, from vertical: 0 to 89",
                            read_overhang,
                            &planning.overhang_deg,
                            .expected = "a number from 0 to 89"};
const flag UNITS_FLAG = {"units",   "mm|cm|m|in",         "the file's units; mm if not given",
                         read_word, &planning.mesh.units, .expected = "mm, cm, m or in"};
const flag AXIS_FLAG = {
    "axis",    "x|y|z|X,Y,Z",      "the part's axis, instead of finding it",
    read_axis, planning.plan.axis, .expected = "x, y, z or three numbers that are not all 0"};
const flag TOLERANCE_FLAG = {"tolerance",
                             "MM",
                             "what counts as flat, instead of the file's precision",
                             read_positive,
                             &planning.mesh.tolerance_mm,
                             .expected = "a positive number"};
const flag KIND_FLAG = {"kind",
                        "KIND[,KIND]",
                        "choose among upright, whole, common_base, general",
                        read_kinds,
                        &planning.plan.kinds,
                        .expected = "a list of upright, whole, common_base and general"};
const flag REQUIRE_FLAG = {"require-support-free", NULL,
                           "end with status 3 if the plan needs support", read_switch,
                           .setting = &planning.require_support_free};

tc_profile *load_profile(operands inputs, tc_error *error) {
    for (int i = 0; planning.profile && i < inputs.count; i++) {
        if (strcmp(planning.profile, "-") == 0 && strcmp(inputs.at[i], "-") == 0) {
            *error = (tc_error){TC_ERROR_ARGUMENT,
                                "the part and the profile cannot both come from standard input"};
            return NULL;
        }
    }
    tc_profile *profile = tc_profile_load(planning.profile, error);
    if (!profile || isnan(planning.overhang_deg) ||
        tc_profile_set(profile, "overhang_deg", planning.overhang_deg, error))
        return profile;
    tc_profile_free(profile);
    return NULL;
}

int close_plan(const tc_plan *plan, const char *input) {
    char *summary = isatty(STDERR_FILENO) ? tc_plan_summary(plan, NULL) : NULL;
    if (summary)
        fputs(summary, stderr);
    free(summary);
    if (!planning.require_support_free || tc_plan_is_support_free(plan))
        return STATUS_DONE;
    complain("%s: the plan needs support", input);
    return STATUS_NEEDS_SUPPORT;
}
