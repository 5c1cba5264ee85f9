#include "read/dxf/record.h"

#include "io/decimal.h"
#include "read/formats.h"

enum {
    COMMENT = 999
};

/// No number in a drawing is larger, so that products of a few stay finite.
static const double LARGEST = 1e30;

/// Returns false at the end, and if the code is no number, which leaves it in `group->value`.
static bool next_group(tc_lines *lines, tc_dxf_group *group) {
    do {
        if (!tc_next_line(lines, &group->value) || !tc_parse_integer(group->value, &group->code))
            return false;
        tc_next_line(lines, &group->value);
    } while (group->code == COMMENT);
    return true;
}

bool tc_is_dxf(tc_bytes text) {
    tc_dxf_group first;
    return next_group(&(tc_lines){.rest = text}, &first) && first.code == 0 &&
           tc_is_among(first.value, "SECTION");
}

bool tc_next_record(tc_record *record) {
    tc_reading *r = record->reading;
    record->type = record->next_type;
    record->line = record->lines.number;
    record->groups.count = 0;
    record->next_type = (tc_bytes){0};
    if (record->failed || tc_exhausted(r->scratch) || tc_is_among(record->type, "EOF"))
        return false;
    tc_dxf_group group;
    while (next_group(&record->lines, &group)) {
        if (group.code == 0) {
            record->next_type = group.value;
            return true;
        }
        TC_PUSH(r->scratch, record->groups, group);
    }
    record->failed = tc_trim(record->lines.rest).count > 0;
    if (record->failed)
        return tc_fail(r->error, TC_ERROR_FORMAT,
                       "line %ld: expected the code of a group, found \"%s\"", record->lines.number,
                       tc_excerpt_of(group.value).chars);
    return record->type.count > 0;
}

bool tc_record_fail(tc_record *record, const char *format, ...) {
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    tc_format(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (!record->failed)
        tc_fail(record->reading->error, TC_ERROR_FORMAT, "line %ld: the %s %s", record->line,
                tc_excerpt_of(record->type).chars, cause);
    record->failed = true;
    return false;
}

double tc_group_number(tc_record *record, const tc_dxf_group *group) {
    double value;
    if (tc_parse_decimal(group->value, &value, &(tc_precision){0}) && fabs(value) < LARGEST)
        return value;
    return tc_record_fail(record, "has \"%s\" for the number of group %ld",
                          tc_excerpt_of(group->value).chars, group->code);
}

static const tc_dxf_group *find(const tc_record *record, long code) {
    for (const tc_dxf_group *group = record->groups.at; group < TC_END(record->groups); group++)
        if (group->code == code)
            return group;
    return NULL;
}

double tc_record_number(tc_record *record, long code, double otherwise) {
    const tc_dxf_group *group = find(record, code);
    return group ? tc_group_number(record, group) : otherwise;
}

long tc_record_integer(tc_record *record, long code, long otherwise) {
    return (long)range_clamp((tc_range){INT32_MIN, INT32_MAX},
                             tc_record_number(record, code, (double)otherwise));
}

tc_bytes tc_record_text(const tc_record *record, long code) {
    const tc_dxf_group *group = find(record, code);
    return group ? group->value : (tc_bytes){0};
}

tc_vec2 tc_record_point(tc_record *record, long code) {
    return (tc_vec2){tc_record_number(record, code, 0), tc_record_number(record, code + 10, 0)};
}
