// Reads result files, one result at a time, and keeps a row for each part.
#include "base/order.h"
#include "io/json_reader.h"
#include "write/report/row.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_RESULT_BYTES = 256 << 20
};

typedef TC_LIST(unsigned char) byte_list;

typedef struct {
    tc_report *report;
    const char *name;
    FILE *stream;
    tc_arena scratch;
    byte_list result; ///< the text of the one in hand
    long lines;       ///< read so far
    bool overran;     ///< whether reading stopped at a NUL or at the limit, not at the line's end
} reader;

static bool fail_to_read(tc_error *error) {
    char cause[128] = "";
    strerror_r(errno, cause, sizeof cause);
    return tc_fail(error, TC_ERROR_FILE, "cannot read it: %s", cause);
}

/// Adds a line to the result, and returns whether there was one.
static bool add_line(reader *r) {
    int start = r->result.count;
    for (int c = 0; c != '\n' && !tc_exhausted(&r->scratch) && (c = getc(r->stream)) != EOF;) {
        r->overran = c == '\0' || r->result.count == MOST_RESULT_BYTES;
        if (r->overran)
            return false;
        TC_PUSH(&r->scratch, r->result, (unsigned char)c);
    }
    r->lines += r->result.count > start;
    return r->result.count > start && !tc_exhausted(&r->scratch);
}

static int skip_spaces(byte_list text, int at) {
    while (at < text.count && strchr(" \t\r\n", text.at[at]))
        at++;
    return at;
}

/// A result is a line, or else a plan as `plan` writes it: from a line "{" to one that starts "}".
static bool next_result(reader *r) {
    r->result.count = 0;
    if (!add_line(r))
        return false;
    if (r->result.at[0] == '{' && skip_spaces(r->result, 1) == r->result.count)
        for (int start = r->result.count; add_line(r) && r->result.at[start] != '}';)
            start = r->result.count;
    return !r->overran && !tc_exhausted(&r->scratch);
}

/// Whether the result, which is no JSON, is the start of a line that its writer never finished.
static bool is_torn(const reader *r) {
    static const char *const OPENINGS[] = {"{\"format\":\"terracut-plan\"", "{\"source\":{"};
    for (int i = 0; i < TC_COUNT(OPENINGS) && r->result.at[r->result.count - 1] != '\n'; i++)
        if (memcmp(r->result.at, OPENINGS[i],
                   (size_t)tc_min(r->result.count, (int)strlen(OPENINGS[i]))) == 0)
            return true;
    return false;
}

static void add_note(tc_report *report, const tc_text *note) {
    TC_PUSH(&report->arena, report->notes,
            tc_valid_utf8(&report->arena, note->chars ? note->chars : ""));
}

static bool take_result(reader *r, long first_line, tc_error *error) {
    tc_report *report = r->report;
    tc_arena scratch = tc_scratch(&report->arena);
    const cJSON *result = tc_json_parse(&scratch, (tc_bytes){r->result.at, (size_t)r->result.count},
                                        first_line, error);
    tc_row row;
    tc_error cause;
    bool taken = result ? tc_read_row(&report->arena, result, &row, &cause) : is_torn(r);
    if (result && taken) {
        row.arrival = report->rows.count;
        TC_PUSH(&report->arena, report->rows, row);
    } else if (result) {
        tc_fail(error, cause.status, "line %ld: %s", first_line, cause.message);
    } else if (taken) {
        tc_text note = {.arena = &scratch};
        tc_print(&note, "%s: the last line is cut short and was left out: the run is unfinished",
                 r->name);
        add_note(report, &note);
    }
    tc_arena_free(&scratch);
    return taken;
}

static bool read_results(reader *r, tc_error *error) {
    for (long first_line = 1; next_result(r); first_line = r->lines + 1)
        if (skip_spaces(r->result, 0) < r->result.count && !take_result(r, first_line, error))
            return false;
    if (r->overran)
        return tc_fail(error, TC_ERROR_FORMAT, "line %ld: %s", r->lines + 1,
                       r->result.count == MOST_RESULT_BYTES ? "a result may have 256 MiB at most"
                                                            : "this is not UTF-8 text");
    return !ferror(r->stream) || fail_to_read(error);
}

static bool read_file(tc_report *report, const char *path, tc_error *error) {
    bool standard = strcmp(path, "-") == 0;
    reader r = {report, standard ? "standard input" : path, standard ? stdin : fopen(path, "rbe"),
                .scratch = tc_scratch(&report->arena)};
    bool read = r.stream ? read_results(&r, error) : fail_to_read(error);
    if (r.stream && !standard)
        fclose(r.stream);
    tc_arena_free(&r.scratch);
    return tc_conclude(read, &report->arena, path, error);
}

static int compare_paths(const tc_row *a, const tc_row *b) {
    int order = strcmp(a->file, b->file);
    order = order != 0 ? order : strcmp(a->path_hex, b->path_hex);
    return order != 0 ? order : (a->body > b->body) - (a->body < b->body);
}

static int compare_rows(const void *first, const void *second) {
    const tc_row *a = first, *b = second;
    int order = compare_paths(a, b);
    return order != 0 ? order : a->arrival - b->arrival;
}

static void keep_last_of_each(tc_report *report) {
    tc_row *rows = report->rows.at;
    int count = report->rows.count, kept = 0;
    const char *example = NULL;
    if (count > 0)
        qsort(rows, (size_t)count, sizeof *rows, compare_rows);
    for (int i = 0; i < count; i++) {
        if (i + 1 == count || compare_paths(&rows[i], &rows[i + 1]) != 0)
            rows[kept++] = rows[i];
        else if (!example)
            example = rows[i].file;
    }
    report->rows.count = kept;
    if (!example)
        return;
    tc_text note = {.arena = &report->arena};
    tc_print(&note, "%d result%s gave way to a later one for the same part, first for %s",
             count - kept, tc_plural(count - kept), example);
    add_note(report, &note);
}

tc_report *tc_report_read(const char *const *paths, int count, tc_error *error) {
    tc_report *report = calloc(1, sizeof *report);
    if (!report) {
        tc_conclude(false, &TC_NO_MEMORY, "the report", error);
        return NULL;
    }
    bool read = true;
    for (int i = 0; read && i < count; i++)
        read = read_file(report, paths[i], error);
    if (read)
        keep_last_of_each(report);
    if (read && tc_conclude(true, &report->arena, "the report", error))
        return report;
    tc_report_free(report);
    return NULL;
}

void tc_report_free(tc_report *report) {
    if (report)
        tc_arena_free(&report->arena);
    free(report);
}

const char *tc_report_note(const tc_report *report, int index) {
    return index >= 0 && index < report->notes.count ? report->notes.at[index] : NULL;
}
