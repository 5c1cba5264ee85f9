// Shapes and what is seen in them as JSON, with every number exact. A ring may have millions of
// corners, so the text is written straight into room that is known to be enough.
#include "io/number.h"
#include "outline/shape.h"

#include <string.h>

enum {
    CORNER_ROOM = 3 * TC_NUMBER_ROOM + 16,
    EDGE_ROOM = 16,
    FRAME_ROOM = 256
};

static size_t room_for(tc_paths paths) {
    size_t room = FRAME_ROOM;
    for (int r = 0; r < paths.count; r++)
        room += ((size_t)paths.at[r].count + 1) * CORNER_ROOM;
    return room;
}

static char *put_corner(char *at, tc_shape_corner corner) {
    at = tc_put_number(stpcpy(at, "["), corner.x);
    at = tc_put_number(stpcpy(at, ", "), corner.y);
    if (corner.bulge != 0)
        at = tc_put_number(stpcpy(at, ", "), corner.bulge);
    return stpcpy(at, "]");
}

static char *put_path(char *at, tc_path path) {
    at = stpcpy(at, "[");
    for (int i = 0; i < path.count; i++)
        at = put_corner(i > 0 ? stpcpy(at, ", ") : at, path.at[i]);
    return stpcpy(at, "]");
}

static char *put_rings(char *at, tc_paths paths) {
    at = stpcpy(at, "\t\"rings\": [");
    for (int r = 0; r < paths.count; r++)
        at = put_path(stpcpy(at, r > 0 ? ",\n\t\t" : "\n\t\t"), paths.at[r]);
    return stpcpy(at, paths.count > 0 ? "\n\t]" : "]");
}

static char *put_edges(char *at, const int *edges, int count) {
    at = stpcpy(at, "[");
    for (int i = 0; i < count; i++)
        at = tc_put_number(i > 0 ? stpcpy(at, ", ") : at, edges[i]);
    return stpcpy(at, "]");
}

static char *put_visibility(char *at, const tc_visibility *v) {
    at = put_edges(stpcpy(at, "\t\"visible_edges\": "), v->edges.at, v->edges.count);
    at = put_path(stpcpy(at, ",\n\t\"kernel\": "), v->kernel);
    at = stpcpy(at, ",\n\t\"witness\": ");
    at = tc_visibility_witness(v) ? put_edges(at, v->witness, 3) : stpcpy(at, "null");
    if (!v->has_eye)
        return at;
    at = put_corner(stpcpy(at, ",\n\t\"from\": "), (tc_shape_corner){v->eye.x, v->eye.y, 0});
    return put_rings(stpcpy(at, ",\n"), v->seen->paths);
}

/// Writes `visibility`, or `shape` if that is NULL.
static char *write_object(const tc_shape *shape, const tc_visibility *visibility, size_t room,
                          tc_error *error) {
    tc_arena arena = {0};
    tc_text text = {&arena, TC_NEW(&arena, char, room), .capacity = room};
    if (text.chars) {
        char *at = stpcpy(text.chars, "{\n");
        at = visibility ? put_visibility(at, visibility) : put_rings(at, shape->paths);
        text.length = (size_t)(stpcpy(at, "\n}\n") - text.chars);
    }
    return tc_hand_over(&text, shape->name, error);
}

char *tc_shape_json(const tc_shape *shape, tc_error *error) {
    return write_object(shape, NULL, room_for(shape->paths), error);
}

char *tc_visibility_json(const tc_visibility *visibility, tc_error *error) {
    size_t room = room_for(visibility->seen->paths) + (size_t)visibility->edges.count * EDGE_ROOM +
                  (size_t)visibility->kernel.count * CORNER_ROOM;
    return write_object(visibility->seen, visibility, room, error);
}
