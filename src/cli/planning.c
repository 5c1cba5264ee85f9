#include "cli/planning.h"

#include "cli/output.h"
#include "cli/status_line.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct planning planning;

static bool add_override(const char *key, size_t length, const char *value) {
    override *s = &planning.overrides[planning.override_count];
    if (planning.override_count == MOST_REPEATS || length == 0 || length >= sizeof s->key)
        return false;
    snprintf(s->key, sizeof s->key, "%.*s", (int)length, key);
    s->value = value;
    planning.override_count++;
    return true;
}

static bool set_key(const char *key, const char *value) {
    return add_override(key, strlen(key), value);
}

static bool read_override(const char *text, void *unused) {
    (void)unused;
    size_t length = strcspn(text, "=");
    return text[length] == '=' && add_override(text, length, text + length + 1);
}

static bool read_overhang(const char *text, void *unused) {
    (void)unused;
    double degrees;
    return read_number(text, &degrees) && degrees >= 0 && degrees <= 89 &&
           set_key("overhang_deg", text);
}

static bool read_strict(const char *text, void *unused) {
    (void)unused;
    return !text && set_key("bridge_mm", "0") && set_key("bore_mm", "0") &&
           set_key("ledge_mm", "0");
}

static bool read_max_pieces(const char *text, void *unused) {
    (void)unused;
    int count;
    return read_ordinal(text, &count) && count <= 8 && set_key("max_pieces", text);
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

static bool read_profile(const char *text, void *unused) {
    (void)unused;
    return planning.profile_count < MOST_REPEATS &&
           read_word(text, &planning.profiles[planning.profile_count++]);
}

const flag PROFILE_FLAG = {"profile", "NAME|FILE",
                           "fdm (the default), resin, exact, or a file; may be repeated",
                           read_profile, .expected = "a name"};
const flag LENGTH_FLAG = {"length",
                          "MM",
                          "the length of a part that is given as a section",
                          read_positive,
                          &planning.length,
                          .expected = "a positive number"};
const flag BODY_FLAG = {"body",
                        "N",
                        "take only body N of a file that has several",
                        read_ordinal,
                        &planning.body,
                        .expected = "a whole number from 1 up"};
const flag OVERHANG_FLAG = {"overhang", "DEGREES", "the overhang allowed, from vertical: 0 to 89",
                            read_overhang, .expected = "a number from 0 to 89"};
const flag STRICT_FLAG = {"strict", NULL, "rely on no bridge, bore or ledge", .read = read_strict};
const flag MAX_PIECES_FLAG = {"max-pieces", "N",
                              "cut into at most N pieces to avoid support: 1 to 8", read_max_pieces,
                              .expected = "a whole number from 1 to 8"};
const flag SET_FLAG = {"set", "KEY=VALUE", "change a key of the profile; may be repeated",
                       read_override, .expected = "a key of the profile, = and a value"};
const flag THREADS_FLAG = {"threads",
                           "N",
                           "use N threads for a part; all processors if not given",
                           read_ordinal,
                           &planning.threads,
                           .expected = "a whole number from 1 up"};
const flag UNITS_FLAG = {"units",   "mm|cm|m|in",    "the file's units; mm unless it states others",
                         read_word, &planning.units, .expected = "mm, cm, m or in"};
const flag AXIS_FLAG = {
    "axis",    "x|y|z|X,Y,Z",      "the part's axis, instead of finding it",
    read_axis, planning.plan.axis, .expected = "x, y, z or three numbers that are not all 0"};
const flag TOLERANCE_FLAG = {"tolerance",
                             "MM",
                             "what counts as flat, instead of the file's precision",
                             read_positive,
                             &planning.tolerance,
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

tc_options *make_options(int pins, tc_error *error) {
    tc_options *options = tc_options_create(error);
    const double *axis = planning.plan.axis;
    if (options && tc_options_set_units(options, planning.units, error) &&
        tc_options_set_tolerance(options, planning.tolerance, error) &&
        tc_options_set_length(options, planning.length, error) &&
        tc_options_set_body(options, planning.body, error) &&
        tc_options_set_axis(options, axis[0], axis[1], axis[2], error) &&
        tc_options_set_kinds(options, planning.plan.kinds, error) &&
        tc_options_set_pins(options, pins, error) &&
        tc_options_set_threads(options, planning.threads, error))
        return options;
    tc_options_free(options);
    return NULL;
}

/// A number may be spelt as C has it, such as .5, which JSON would refuse.
static bool apply(tc_profile *profile, const override *s, tc_error *error) {
    double number;
    if (read_number(s->value, &number) && tc_profile_set(profile, s->key, number, NULL))
        return true;
    return tc_profile_set_json(profile, s->key, s->value, error);
}

tc_profile *load_profile(operands inputs, tc_error *error) {
    int piped = 0;
    for (int i = 0; i < planning.profile_count; i++)
        piped += strcmp(planning.profiles[i], "-") == 0;
    for (int i = 0; piped > 0 && i < inputs.count; i++) {
        if (piped > 1 || strcmp(inputs.at[i], "-") == 0) {
            *error = (tc_error){.status = TC_ERROR_ARGUMENT};
            snprintf(error->message, sizeof error->message,
                     "%s cannot both come from standard input",
                     piped > 1 ? "two profiles" : "the part and the profile");
            return NULL;
        }
    }
    tc_profile *profile = tc_profile_load_all(planning.profiles, planning.profile_count, error);
    for (int i = 0; profile && i < planning.override_count; i++) {
        if (!apply(profile, &planning.overrides[i], error)) {
            tc_profile_free(profile);
            return NULL;
        }
    }
    return profile;
}

bool spares_profiles(const char *path) {
    for (int i = 0; i < planning.profile_count; i++) {
        if (access(planning.profiles[i], F_OK) == 0 && same_file(planning.profiles[i], path)) {
            complain("%s is the profile, and would be overwritten", planning.profiles[i]);
            return false;
        }
    }
    return true;
}

static bool show_share(void *began, double share) {
    const double PATIENCE_SECONDS = 1;
    if (now() - *(const double *)began >= PATIENCE_SECONDS && is_status_due())
        show_status("Planning: %.0f %%", 100 * share);
    return true;
}

bool open_job(job *j, operands parts, int pins, tc_error *error) {
    *j = (job){.began = now(), .profile = load_profile(parts, error)};
    j->options = j->profile ? make_options(pins, error) : NULL;
    if (j->options) {
        tc_options_set_progress(j->options, show_share, &j->began);
        j->mesh = tc_mesh_read_with(parts.at[0], j->options, error);
    }
    return j->mesh != NULL;
}

void close_job(job *j) {
    hide_status();
    tc_mesh_free(j->mesh);
    tc_options_free(j->options);
    tc_profile_free(j->profile);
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
