// The flags: their help, and how their values are read.
#include "cli/cli.h"

#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    unsigned bit;
    char letter;
    const char *name, *value, *help;
    const char *expected; ///< what a value has to be
} flag;

static const flag FLAGS[] = {
    {FLAG_OUTPUT, 'o', "output", "FILE", "write the JSON here instead of to standard output",
     "a file name"},
    {FLAG_SVG, 0, "svg", "FILE", "draw the section, the cut and the pieces", "a file name"},
    {FLAG_PROFILE, 0, "profile", "NAME|FILE", "fdm (the default), resin, exact, or a JSON file",
     "a name"},
    {FLAG_OVERHANG, 0, "overhang", "DEGREES", "the overhang allowed, from vertical: 0 to 89",
     "a number from 0 to 89"},
    {FLAG_UNITS, 0, "units", "mm|cm|m|in", "the file's units; mm if not given", "mm, cm, m or in"},
    {FLAG_AXIS, 0, "axis", "x|y|z|X,Y,Z", "the part's axis, instead of finding it",
     "x, y, z or three numbers that are not all 0"},
    {FLAG_TOLERANCE, 0, "tolerance", "MM", "what counts as flat, instead of the file's precision",
     "a positive number"},
    {FLAG_KIND, 0, "kind", "KIND[,KIND]", "choose among upright, whole, common_base, general",
     "a list of upright, whole, common_base and general"},
    {FLAG_REQUIRE_SUPPORT_FREE, 0, "require-support-free", NULL,
     "end with status 3 if the plan needs support", NULL},
    {FLAG_HELP, 'h', "help", NULL, "show this help", NULL},
};

enum {
    FLAG_COUNT = sizeof FLAGS / sizeof *FLAGS,
    FIRST_LONG_FLAG = 256
};

void print_command_help(const command *cmd) {
    printf("Usage: terracut %s PART.stl [OPTION]...\n\n%s\nOptions:\n", cmd->name,
           cmd->description);
    for (const flag *f = FLAGS; f < FLAGS + FLAG_COUNT; f++) {
        if (!(cmd->flags & f->bit))
            continue;
        int width = f->letter ? printf("  -%c, ", f->letter) : printf("      ");
        width += printf("--%s %s", f->name, f->value ? f->value : "");
        printf("%*s%s\n", 29 - width, "", f->help);
    }
}

/// Reads exactly `count` finite numbers with commas between them.
static bool parse_numbers(const char *text, double *values, int count) {
    for (int i = 0; i < count; i++) {
        char *end;
        values[i] = strtod(text, &end);
        if (end == text || !isfinite(values[i]) || *end != (i + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

static bool parse_axis(const char *text, double axis[3]) {
    if (text[0] >= 'x' && text[0] <= 'z' && text[1] == '\0') {
        for (int k = 0; k < 3; k++)
            axis[k] = k == text[0] - 'x';
        return true;
    }
    return parse_numbers(text, axis, 3) && (axis[0] != 0 || axis[1] != 0 || axis[2] != 0);
}

static bool parse_kinds(const char *text, unsigned *kinds) {
    for (;; text++) {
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

static bool parse_value(unsigned bit, const char *text, request *req) {
    switch (bit) {
    case FLAG_OUTPUT:
        return *(req->output = text) != '\0';
    case FLAG_SVG:
        return *(req->svg = text) != '\0';
    case FLAG_PROFILE:
        return *(req->profile = text) != '\0';
    case FLAG_UNITS:
        return *(req->mesh.units = text) != '\0';
    case FLAG_OVERHANG:
        return parse_numbers(text, &req->overhang_deg, 1) && req->overhang_deg >= 0 &&
               req->overhang_deg <= 89;
    case FLAG_AXIS:
        return parse_axis(text, req->plan.axis);
    case FLAG_TOLERANCE:
        return parse_numbers(text, &req->mesh.tolerance_mm, 1) && req->mesh.tolerance_mm > 0;
    case FLAG_KIND:
        return parse_kinds(text, &req->plan.kinds);
    default:
        return true;
    }
}

/// The flag that getopt_long() returned `code` for, if the command takes it.
static const flag *flag_for(const command *cmd, int code) {
    for (int i = 0; i < FLAG_COUNT; i++)
        if ((code == FIRST_LONG_FLAG + i || code == FLAGS[i].letter) && (cmd->flags & FLAGS[i].bit))
            return &FLAGS[i];
    return NULL;
}

static bool take_word(const command *cmd, int code, const char *word, request *req) {
    const flag *f = flag_for(cmd, code);
    if (code == 1 && !req->input) {
        req->input = word;
        return true;
    }
    if (f && parse_value(f->bit, optarg, req)) {
        req->given |= f->bit;
        return true;
    }
    if (f)
        complain("--%s takes %s, not \"%s\"", f->name, f->expected, optarg);
    else if (code == 1)
        complain("%s takes one part, but \"%s\" is a second", cmd->name, word);
    else if (code == ':')
        complain("%s needs a value", word);
    else
        complain("%s has no option %s", cmd->name, word);
    return false;
}

static bool check_files(const command *cmd, const request *req) {
    if (!req->input)
        complain("%s needs an STL file, or - for standard input", cmd->name);
    else if (req->svg && same_file(req->svg, req->output))
        complain("the picture and the plan cannot both go to %s", req->svg);
    else if (strcmp(req->input, "-") != 0 &&
             (same_file(req->input, req->output) || (req->svg && same_file(req->input, req->svg))))
        complain("%s is the input, and would be overwritten", req->input);
    else if (req->profile && strcmp(req->profile, "-") == 0 && strcmp(req->input, "-") == 0)
        complain("the part and the profile cannot both come from standard input");
    else
        return true;
    return false;
}

bool parse_request(const command *cmd, int count, char **words, request *req) {
    struct option options[FLAG_COUNT + 1] = {0};
    for (int i = 0; i < FLAG_COUNT; i++)
        options[i] =
            (struct option){FLAGS[i].name, FLAGS[i].value ? required_argument : no_argument, NULL,
                            FIRST_LONG_FLAG + i};
    *req = (request){.output = "-", .mesh = tc_mesh_defaults(), .plan = tc_plan_defaults()};
    for (int at = optind, code; (code = getopt_long(count, words, "-:o:h", options, NULL)) != -1;
         at = optind)
        if (!take_word(cmd, code, words[at], req))
            return false;
    for (int at = optind; at < count; at++) // what follows "--"
        if (!take_word(cmd, 1, words[at], req))
            return false;
    return (req->given & FLAG_HELP) || check_files(cmd, req);
}
