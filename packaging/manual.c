// Writes the manual page: a template, with the commands and flags as the program declares them.
#include "cli/commands.h"

#include <stdio.h>
#include <string.h>

static void put_roff(FILE *page, const char *text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if ((i == 0 || text[i - 1] == '\n') && strchr(".'", text[i]))
            fputs("\\&", page);
        if (strchr("-\\'", text[i]))
            fputs(text[i] == '-' ? "\\-" : text[i] == '\\' ? "\\e" : "\\(aq", page);
        else
            fputc(text[i], page);
    }
}

static void put_between(FILE *page, const char *before, const char *text, const char *after) {
    fputs(before, page);
    put_roff(page, text, strlen(text));
    fputs(after, page);
}

/// An empty line parts the paragraphs, and an indented one is an example.
static void put_description(FILE *page, const char *text) {
    while (*text) {
        size_t length = strcspn(text, "\n");
        bool is_example = *text == ' ';
        fputs(length == 0 ? ".PP" : is_example ? ".EX\n" : "", page);
        put_roff(page, text, length);
        fputs(is_example ? "\n.EE\n" : "\n", page);
        text += length + (text[length] == '\n');
    }
}

static void put_command(FILE *page, const command *cmd) {
    put_between(page, ".SS terracut ", cmd->name, " ");
    put_between(page, "", cmd->usage, "\n");
    put_description(page, cmd->description);
    for (const flag *const *f = cmd->flags; *f; f++) {
        fputs(".TP\n", page);
        if ((*f)->letter)
            fprintf(page, "\\fB\\-%c\\fR, ", (*f)->letter);
        put_between(page, "\\fB\\-\\-", (*f)->name, "\\fR");
        if ((*f)->value)
            put_between(page, " \\fI", (*f)->value, "\\fR");
        put_between(page, "\n", (*f)->help, "\n");
    }
}

static void fill_in(FILE *page, FILE *template) {
    fprintf(page, ".TH TERRACUT 1 \"\" \"terracut %s\" \"User Commands\"\n.ad l\n.nh\n",
            tc_version());
    for (char line[256]; fgets(line, sizeof line, template);) {
        if (strcmp(line, "@COMMANDS@\n") != 0)
            fputs(line, page);
        else
            for (const command *const *cmd = COMMANDS; *cmd; cmd++)
                put_command(page, *cmd);
    }
}

int main(int count, char **words) {
    FILE *template = count == 3 ? fopen(words[1], "r") : NULL;
    FILE *page = template ? fopen(words[2], "w") : NULL;
    if (page)
        fill_in(page, template);
    bool written = page && !ferror(template) && fclose(page) == 0;
    if (!written)
        perror("print_manual TEMPLATE PAGE");
    if (template)
        fclose(template);
    return written ? 0 : 1;
}
