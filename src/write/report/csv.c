// The report as a table, in the CSV of RFC 4180.
#include "io/number.h"
#include "write/report/row.h"

#include <math.h>
#include <string.h>

static const char HEADER[] =
    "file,kind,support_free,pieces,plates,fits,layers,standing_layers,support_volume_mm3,"
    "overhang_deg,least_overhang_deg,shape,length_mm,volume_mm3,profile,warnings,diagnosis,error,"
    "message,folder,body,load,strength,filament_g,print_minutes\r\n";

/// A spreadsheet would run a cell that starts like a formula, so an apostrophe goes before it. One
/// that starts with an apostrophe gets another, so that a program can always take one off again.
static void print_text(tc_text *text, const char *words) {
    char first = words[strspn(words, " ")];
    if (*words == '\0')
        return;
    tc_print(text, "\"%s", first != '\0' && strchr("=+-@\t\r\n'", first) ? "'" : "");
    for (int length; *words; words += length + (words[length] == '"')) {
        length = (int)strcspn(words, "\"");
        tc_print(text, "%.*s%s", length, words, words[length] == '"' ? "\"\"" : "");
    }
    tc_print(text, "\"");
}

static void add_text(tc_text *text, const char *words) {
    tc_print(text, ",");
    print_text(text, words);
}

static void add_number(tc_text *text, double value) {
    char digits[TC_NUMBER_ROOM] = "";
    if (isfinite(value))
        tc_put_number(digits, tc_round_to(value, 6));
    tc_print(text, ",%s", digits);
}

static void add_truth(tc_text *text, const tc_row *row, bool value) {
    tc_print(text, ",%s", row->failed ? "" : value ? "true" : "false");
}

static void add_warnings(tc_text *text, const tc_row *row) {
    tc_arena scratch = tc_scratch(text->arena);
    tc_text codes = {.arena = &scratch};
    for (int i = 0; i < row->warnings.count; i++)
        tc_print(&codes, "%s%s", i > 0 ? " " : "", row->warnings.at[i].code);
    add_text(text, codes.chars ? codes.chars : "");
    tc_arena_free(&scratch);
}

static void print_row(tc_text *text, const tc_row *row) {
    print_text(text, row->file);
    add_text(text, row->kind);
    add_truth(text, row, row->support_free);
    add_number(text, row->pieces);
    add_number(text, row->plates);
    add_truth(text, row, row->fits);
    add_number(text, row->layers);
    add_number(text, row->standing_layers);
    add_number(text, row->support_volume_mm3);
    add_number(text, row->overhang_deg);
    add_number(text, row->least_overhang_deg);
    add_text(text, row->shape);
    add_number(text, row->length_mm);
    add_number(text, row->volume_mm3);
    add_text(text, row->profile);
    add_warnings(text, row);
    add_text(text, row->diagnosis);
    add_text(text, row->error.code);
    add_text(text, row->error.message);
    add_text(text, row->folder);
    add_number(text, row->body > 0 ? row->body : NAN);
    add_text(text, row->load);
    add_number(text, row->strength);
    add_number(text, row->filament_g);
    add_number(text, row->print_minutes);
    tc_print(text, "\r\n");
}

char *tc_report_csv(const tc_report *report, tc_error *error) {
    tc_arena arena = {0};
    tc_text text = {.arena = &arena};
    tc_print(&text, "%s", HEADER);
    for (int i = 0; i < report->rows.count; i++)
        print_row(&text, &report->rows.at[i]);
    return tc_hand_over(&text, "the report", error);
}
