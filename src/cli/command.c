// Reads a command's flags and operands, and prints its help.
#include "cli/output.h"

#include <assert.h>
#include <getopt.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_FLAGS = 64,
    OPERAND = 1,
    FIRST_LONG_FLAG = 256
};

bool parse_numbers(const char *text, double *values, int count) {
    for (int i = 0; i < count; i++) {
        char *end;
        values[i] = strtod(text, &end);
        if (end == text || !isfinite(values[i]) || *end != (i + 1 < count ? ',' : '\0'))
            return false;
        text = end + 1;
    }
    return true;
}

bool read_switch(const char *text, void *setting) {
    *(bool *)setting = true;
    return !text;
}

bool read_word(const char *text, void *setting) {
    *(const char **)setting = text;
    return *text != '\0';
}

bool read_number(const char *text, void *setting) {
    return parse_numbers(text, setting, 1);
}

bool read_positive(const char *text, void *setting) {
    return read_number(text, setting) && *(double *)setting > 0;
}

bool read_count(const char *text, void *setting) {
    double count;
    if (!read_number(text, &count) || count < 0 || count > INT_MAX || count != floor(count))
        return false;
    *(int *)setting = (int)count;
    return true;
}

bool read_ordinal(const char *text, void *setting) {
    return read_count(text, setting) && *(int *)setting > 0;
}

static bool wants_help;
static const flag HELP_FLAG = {"help",      NULL,        "show this help",
                               read_switch, &wants_help, .letter = 'h'};

typedef struct {
    const command *cmd;
    const flag *flags[MOST_FLAGS + 2]; ///< the command's, then help, then NULL
    operands operands;
} parser;

static int print_help(const parser *p) {
    printf("Usage: terracut %s %s [OPTION]...\n\n%s\nOptions:\n", p->cmd->name, p->cmd->usage,
           p->cmd->description);
    for (const flag *const *f = p->flags; *f; f++) {
        int width = (*f)->letter ? printf("  -%c, ", (*f)->letter) : printf("      ");
        width += printf("--%s %s", (*f)->name, (*f)->value ? (*f)->value : "");
        printf("%*s%s\n", 29 - width, "", (*f)->help);
    }
    return deliver_printed();
}

/// The flag that getopt_long() returned `code` for, if the command takes it.
static const flag *flag_for(const parser *p, int code) {
    for (int i = 0; p->flags[i]; i++)
        if (code == FIRST_LONG_FLAG + i || code == p->flags[i]->letter)
            return p->flags[i];
    return NULL;
}

static bool take_word(parser *p, int code, char *word) {
    const flag *f = flag_for(p, code);
    if (code == OPERAND && p->operands.count < p->cmd->most) {
        p->operands.at[p->operands.count++] = word;
        return true;
    }
    if (f && f->read(f->value ? optarg : NULL, f->setting))
        return true;
    if (f && !f->value)
        complain("--%s is one flag too many", f->name);
    else if (f)
        complain("--%s takes %s, not \"%s\"", f->name, f->expected, optarg);
    else if (code == OPERAND)
        complain("%s takes %s, but \"%s\" is a %s", p->cmd->name, p->cmd->usage, word,
                 p->cmd->most == 1 ? "second" : "further file");
    else if (code == ':')
        complain("%s needs a value", word);
    else
        complain("%s has no option %s", p->cmd->name, word);
    return false;
}

static bool parse(parser *p, int count, char **words) {
    struct option options[MOST_FLAGS + 2] = {0};
    for (int i = 0; p->flags[i]; i++)
        options[i] =
            (struct option){p->flags[i]->name, p->flags[i]->value ? required_argument : no_argument,
                            NULL, FIRST_LONG_FLAG + i};
    for (int at = optind, code; (code = getopt_long(count, words, "-:o:h", options, NULL)) != -1;
         at = optind)
        if (!take_word(p, code, words[at]))
            return false;
    for (int at = optind; at < count; at++) // what follows "--"
        if (!take_word(p, OPERAND, words[at]))
            return false;
    if (wants_help || p->operands.count >= p->cmd->least)
        return true;
    complain("%s needs %s", p->cmd->name, p->cmd->needs);
    return false;
}

// The operands gather at the front of `words`, behind the word that is being read.
int run_command(const command *cmd, int count, char **words) {
    parser p = {cmd, .operands = {words + 1, 0}};
    int flags = 0;
    for (; flags < MOST_FLAGS && cmd->flags[flags]; flags++)
        p.flags[flags] = cmd->flags[flags];
    assert(!cmd->flags[flags]);
    p.flags[flags] = &HELP_FLAG;
    int status = !parse(&p, count, words) ? STATUS_USAGE
                 : wants_help             ? print_help(&p)
                                          : cmd->run(p.operands);
    if (status == STATUS_USAGE)
        fprintf(stderr, "Try \"terracut %s --help\".\n", cmd->name);
    return status;
}
