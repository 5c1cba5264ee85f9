// A shape as JSON.
#include "io/json_reader.h"
#include "read/formats.h"

#include <string.h>

static tc_shape_corner read_corner(tc_json_reader *reader) {
    double values[3] = {0};
    int count = 0;
    tc_json_enter(reader, '[', "a corner such as [x, y]");
    while (tc_json_next_item(reader)) {
        if (count == 3)
            tc_json_fail(reader, "a corner is [x, y] or [x, y, bulge], but this one goes on");
        else
            values[count++] = tc_json_read_number(reader);
    }
    if (count < 2)
        tc_json_fail(reader, "a corner is [x, y] or [x, y, bulge], but this one has %d number%s",
                     count, tc_plural(count));
    return (tc_shape_corner){values[0], values[1], values[2]};
}

/// The corners of all rings go in one list, so that a ring of three costs no more than its share.
static void read_rings(tc_json_reader *reader, tc_path *corners, tc_ints *sizes) {
    tc_json_enter(reader, '[', "a list of rings");
    while (tc_json_next_item(reader)) {
        int start = corners->count;
        tc_json_enter(reader, '[', "a ring such as [[x, y], ...]");
        while (tc_json_next_item(reader)) {
            if (corners->count == TC_MOST_CORNERS)
                tc_json_fail(reader, "it has too many corners: the limit is %d", TC_MOST_CORNERS);
            tc_shape_corner corner = read_corner(reader);
            TC_PUSH(reader->arena, *corners, corner);
            reader->failed |= tc_exhausted(reader->arena);
        }
        if (corners->count == start)
            tc_json_fail(reader, "ring %d is empty", sizes->count);
        TC_PUSH(reader->arena, *sizes, corners->count - start);
    }
}

bool tc_read_json_rings(tc_reading *r, tc_bytes text, tc_shape *shape) {
    tc_error *error = r->error;
    tc_fix_units(r, "Rings in JSON are in millimetres.");
    tc_json_reader reader = tc_json_open(r->scratch, text, error);
    tc_path corners = {0};
    tc_ints sizes = {0};
    bool found = false;
    tc_json_enter(&reader, '{', "a mesh, a DXF, or JSON such as {\"rings\": [[[x, y], ...]]}");
    for (const char *key; (key = tc_json_next_key(&reader)) != NULL;) {
        if (strcmp(key, "rings") != 0)
            tc_json_skip(&reader);
        else if (found)
            tc_json_fail(&reader, "the key \"rings\" is given twice");
        else
            read_rings(&reader, &corners, &sizes);
        found |= strcmp(key, "rings") == 0;
    }
    if (!tc_json_close(&reader))
        return false;
    if (!found)
        return tc_fail(error, TC_ERROR_FORMAT, "this is no shape: it has no key \"rings\"");
    return tc_shape_add_rings(shape, corners.at, sizes.at, sizes.count, error);
}
