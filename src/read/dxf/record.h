// The records of an ASCII DXF. Each is a type and a list of groups, and a group is two lines: a
// code that says what its value means, and the value.
#pragma once

#include "read/dxf/drawing.h"

typedef struct {
    long code;
    tc_bytes value;
} tc_dxf_group;

/// Starts with `reading` and `lines`. Failure is sticky: the first cause is kept.
typedef struct {
    tc_reading *reading;
    tc_lines lines;
    tc_bytes type, next_type; ///< the second is empty at the end of the text
    long line;                ///< of the type
    TC_LIST(tc_dxf_group) groups;
    bool failed;
} tc_record;

/// Moves on to the next record. Returns false at the end, or after a failure.
bool tc_next_record(tc_record *record);

/// Fails with the record's line and type before the cause. Returns false.
TC_PRINTF(2) bool tc_record_fail(tc_record *record, const char *format, ...);

/// A group's value, which must be a number.
double tc_group_number(tc_record *record, const tc_dxf_group *group);

/// The value of the first group with a code, or `otherwise` if there is none.
double tc_record_number(tc_record *record, long code, double otherwise);

long tc_record_integer(tc_record *record, long code, long otherwise);

/// The same as text, which is empty if there is none.
tc_bytes tc_record_text(const tc_record *record, long code);

/// The point whose x has the given code.
tc_vec2 tc_record_point(tc_record *record, long code);

/// Adds the curve that a record stands for, and for a POLYLINE moves on past its vertices. Returns
/// whether it is of a kind that is read.
bool tc_read_entity(tc_record *record, tc_style style, tc_drawing *drawing);
