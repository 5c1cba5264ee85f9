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

/// Reads "x=", "y=" or "z=", and returns what follows, or NULL.
static const char *after_coordinate(const char *text) {
    return text[0] >= 'x' && text[0] <= 'z' && text[1] == '=' ? text + 2 : NULL;
}

/// Reads `count` numbers, `between`, and as many more.
static bool parse_pair(const char *text, char between, double *first, double *second, int count) {
    char before[256];
    const char *middle = strchr(text, between);
    return middle &&
           snprintf(before, sizeof before, "%.*s", (int)(middle - text), text) <
               (int)sizeof before &&
           parse_numbers(before, first, count) && parse_numbers(middle + 1, second, count);
}

static bool read_cut(const char *text, void *unused) {
    (void)unused;
    if (planning.cut_count == MOST_REPEATS)
        return false;
    tc_cut_info *cut = &planning.cuts[planning.cut_count++];
    if (!after_coordinate(text))
        return parse_pair(text, ':', cut->point, cut->normal, 3);
    cut->normal[text[0] - 'x'] = 1;
    return read_number(after_coordinate(text), &cut->point[text[0] - 'x']);
}

static bool read_up(const char *text, void *unused) {
    (void)unused;
    if (planning.up_count == MOST_REPEATS)
        return false;
    way_up *way = &planning.ups[planning.up_count++];
    const char *equals = strchr(text, '=');
    if (equals && (equals == text || (size_t)(equals - text) >= sizeof way->piece))
        return false;
    if (equals)
        memcpy(way->piece, text, (size_t)(equals - text));
    return parse_numbers(equals ? equals + 1 : text, way->up, 3);
}

static bool read_stretch(const char *text, void *unused) {
    (void)unused;
    if (planning.stretch_count == MOST_REPEATS || !after_coordinate(text))
        return false;
    stretch *s = &planning.stretches[planning.stretch_count++];
    s->coordinate = text[0];
    return parse_pair(after_coordinate(text), ':', &s->from, &s->to, 1);
}

static bool read_dowel(const char *text, void *unused) {
    (void)unused;
    double *size = planning.dowel;
    return parse_pair(text, 'x', &size[0], &size[1], 1) && size[0] > 0 && size[1] > 0;
}

/// For a flag that stands for the key of the profile that its setting names.
static bool read_key(const char *text, void *key) {
    return set_key(key, text);
}

const flag CUT_FLAG = {"cut", "z=MM|X,Y,Z:NX,NY,NZ", "cut by this plane; may be repeated", read_cut,
                       .expected = "x=, y= or z= and a number, or a point, a colon and a normal"};
const flag UP_FLAG = {"up", "[NAME=]X,Y,Z", "the way up of the uncut part, or of one piece",
                      read_up,
                      .expected = "three numbers, after a piece's name and = if the part is cut"};
const flag KEEP_CLEAR_FLAG = {"keep-clear", "z=FROM:TO",
                              "no joint across, pin or flat there; may be repeated", read_stretch,
                              .expected = "x=, y= or z= and two numbers with a colon between them"};
const flag OPTION_FLAG = {"option",
                          "N",
                          "take alternative N in place of the plan",
                          read_count,
                          &planning.option,
                          .expected = "a whole number from 0 up"};
const flag FOLLOW_FLAG = {"follow",  "PLAN.json",      "take the cuts and poses of a saved plan",
                          read_word, &planning.follow, .expected = "a file name"};
const flag GOAL_FLAG = {
    "goal",   "GOAL",           "choose for support (the default), strength or time",
    read_key, (char[]){"goal"}, .expected = "support, strength or time"};
const flag LOAD_FLAG = {
    "load",   "LOAD",           "what it must bear: tension, bending (the default) or torsion",
    read_key, (char[]){"load"}, .expected = "tension, bending or torsion"};
const flag MATERIAL_FLAG = {"material",
                            "NAME",
                            "pla, petg, abs, asa or resin",
                            read_key,
                            (char[]){"material"},
                            .expected = "pla, petg, abs, asa or resin"};
const flag FLAT_FLAG = {"flat",
                        "MM",
                        "allow this much to be shaved off the underside",
                        read_key,
                        (char[]){"flat_mm"},
                        .expected = "a number from 0 up"};
const flag JOINT_FLAG = {"joint",  "auto|butt",       "butt turns scarfs and laps off",
                         read_key, (char[]){"joint"}, .expected = "auto or butt"};
const flag DOWEL_FLAG = {"dowel", "DxL", "make the pins bought round dowels, such as 4x30",
                         read_dowel, .expected = "a diameter, an x and a length, such as 4x30"};
const flag COPIES_FLAG = {"copies",
                          "N",
                          "fill the plates with N sets of pieces",
                          read_ordinal,
                          &planning.copies,
                          .expected = "a whole number from 1 up"};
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

static bool add_given(tc_options *options, tc_error *error) {
    bool added = true;
    for (const tc_cut_info *c = planning.cuts; added && c < planning.cuts + planning.cut_count; c++)
        added = tc_options_add_cut(options, c->point, c->normal, error);
    for (const way_up *w = planning.ups; added && w < planning.ups + planning.up_count; w++)
        added = tc_options_set_up(options, w->piece[0] ? w->piece : NULL, w->up, error);
    for (const stretch *s = planning.stretches;
         added && s < planning.stretches + planning.stretch_count; s++)
        added = tc_options_keep_clear(options, s->coordinate, s->from, s->to, error);
    tc_options_require_support_free(options, planning.require_support_free);
    return added && tc_options_set_option(options, planning.option, error) &&
           (!planning.follow || tc_options_follow(options, planning.follow, error));
}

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
        tc_options_set_dowel(options, planning.dowel[0], planning.dowel[1], error) &&
        tc_options_set_copies(options, planning.copies > 0 ? planning.copies : 1, error) &&
        tc_options_set_threads(options, planning.threads, error) && add_given(options, error))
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

/// A material sets several keys, so it is applied on its own, before the others.
static bool apply_overrides(tc_profile *profile, bool material, tc_error *error) {
    for (const override *s = planning.overrides; s < planning.overrides + planning.override_count;
         s++)
        if ((strcmp(s->key, "material") == 0) == material && !apply(profile, s, error))
            return false;
    return true;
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
    if (profile &&
        !(apply_overrides(profile, true, error) && apply_overrides(profile, false, error))) {
        tc_profile_free(profile);
        return NULL;
    }
    return profile;
}

bool spares_profiles(const char *path) {
    if (planning.follow && access(planning.follow, F_OK) == 0 && same_file(planning.follow, path)) {
        complain("%s is the plan to follow, and would be overwritten", planning.follow);
        return false;
    }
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
