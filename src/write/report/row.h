// What a report keeps of each result.
#pragma once

#include "base/error.h"
#include "terracut/report.h"
#include "write/page/json_fields.h"

typedef struct {
    const char *code, *message;
} tc_remark;

/// Texts are never NULL. Where they do not apply they are empty, and numbers are NAN.
typedef struct {
    const char *file;
    const char *path_hex; ///< tells apart names that differ only in bytes that are not UTF-8
    double body;          ///< of the file, from 1, if it was planned alone; otherwise 0
    bool failed, support_free, fits, blocked_by_limits;
    tc_remark error;
    const char *kind, *shape, *profile, *diagnosis, *folder;
    double pieces, plates, layers, standing_layers;
    double length_mm, volume_mm3, support_volume_mm3;
    double overhang_deg, allowed_overhang_deg, least_overhang_deg;
    const char *load;
    double strength; ///< under `load`
    double filament_g, print_minutes;
    TC_LIST(tc_remark) warnings;
    const char *kits;    ///< the folder that `folder` was made in
    const char *link;    ///< the address of its plan.html, from tc_report_link()
    const char *picture; ///< JSON, from tc_draw_thumbnail()
    int arrival;         ///< its place among all the results that were read
} tc_row;

struct tc_report {
    tc_arena arena;
    TC_LIST(tc_row) rows; ///< in path order, one for each part
    TC_LIST(const char *) notes;
};

/// Fills `row` from a result, with copies in `arena`. Fails if it is no result.
bool tc_read_row(tc_arena *arena, const cJSON *result, tc_row *row, tc_error *error);

/// What the report's page shows, as JSON in the form that page/types.d.ts describes. Returns UTF-8
/// for free(), or NULL with the cause in `error`.
char *tc_report_data(const tc_report *report, tc_error *error);
