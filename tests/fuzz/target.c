#include "target.h"

#include "io/json_reader.h"
#include "read/formats.h"
#include "support/closed.h"
#include "terracut/kit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void require(bool holds, const char *promise, const char *details) {
    if (holds)
        return;
    fprintf(stderr, "Broken promise: %s: %.2000s\n", promise, details);
    abort();
}

bool succeeded(const void *made, const tc_error *error) {
    require(made || (error->status != TC_OK && error->status != TC_ERROR_MEMORY &&
                     error->message[0] && !strpbrk(error->message, "\r\n")),
            "a failure has a cause, on one line", made ? "" : error->message);
    return made != NULL;
}

static void require_parsed(const void *bytes, size_t size) {
    tc_arena arena = {0};
    tc_error error = {0};
    require(tc_json_parse(&arena, (tc_bytes){bytes, size}, 1, &error), "JSON is well formed",
            error.message);
    tc_arena_free(&arena);
}

void require_json(char *text, const tc_error *error) {
    require(text, "a result can be written", text ? "" : error->message);
    require_parsed(text, strlen(text));
    free(text);
}

void require_markup(char *text, const tc_error *error) {
    require(text, "a result can be drawn", text ? "" : error->message);
    tc_arena arena = {0};
    require(strcmp(text, tc_valid_utf8(&arena, text)) == 0, "text is UTF-8", text);
    tc_arena_free(&arena);
    free(text);
}

const char *file_of(const uint8_t *data, size_t size) {
    static FILE *file;
    static char path[32];
    if (file)
        fclose(file);
    file = tmpfile();
    require(file && fwrite(data, 1, size, file) == size && fseek(file, 0, SEEK_SET) == 0,
            "a temporary file can be written", "");
    snprintf(path, sizeof path, "/dev/fd/%d", fileno(file));
    return path;
}

static void require_sound_plan(const tc_plan *plan) {
    tc_error error = {0};
    for (int i = 0; tc_plan_piece(plan, i); i++) {
        const tc_piece_info *piece = tc_plan_piece(plan, i);
        double sum =
            piece->height_mm + piece->volume_mm3 + piece->overhang_deg + piece->support_volume_mm3;
        for (int k = 0; k < 16; k++)
            sum += piece->transform[k / 4][k % 4];
        require(isfinite(sum), "a piece's numbers are finite", "");
    }
    require_json(tc_plan_json(plan, &error), &error);
    require_markup(tc_plan_svg(plan, &error), &error);
    require_markup(tc_plan_summary(plan, &error), &error);
}

tc_surface read_facets(tc_arena *arena, tc_bytes bytes, const char *format_name) {
    tc_warnings warnings = {0};
    tc_error error = {0};
    tc_reading r = {arena, arena, &warnings, &(tc_options){0}, .error = &error};
    tc_intake intake = {.reading = &r};
    tc_stream stream;
    tc_soup soup;
    const tc_format_info *format =
        tc_stream_of(arena, bytes, &stream) ? tc_find_format(&r, &stream) : NULL;
    if (!succeeded(format, &error) || !format->read_mesh || !strstr(format->name, format_name))
        return (tc_surface){0};
    if (!succeeded(format->read_mesh(&stream, &intake) && tc_finish_intake(&intake, &soup) ? &soup
                                                                                           : NULL,
                   &error))
        return (tc_surface){0};
    require(soup.facets > 0 && facet_count(&soup.surface) <= soup.facets, "facets are counted", "");
    require(soup.rounding >= 0 && isfinite(soup.rounding), "the rounding is a length", "");
    for (int side = 0; side < soup.surface.corners.count; side++)
        require(isfinite(v3_length(soup.surface.points.at[side_tail(&soup.surface, side)])),
                "corners are finite", "");
    return soup.surface;
}

static void require_closed(const tc_kit_file *file) {
    tc_arena arena = {0};
    tc_surface surface = read_facets(&arena, (tc_bytes){file->bytes, file->size}, "STL");
    require(surface.corners.count > 0 && is_closed_in_floats(&arena, &surface), "a piece is closed",
            file->name);
    tc_arena_free(&arena);
}

// A kit's plan is made in the same way as any other, so the second is tried only if the first
// fails.
void plan_and_split(const tc_mesh *mesh, const tc_profile *profile, int pins) {
    tc_error error = {0};
    tc_kit *kit = tc_kit_create(mesh, profile, NULL, pins, &error);
    if (succeeded(kit, &error)) {
        require_sound_plan(tc_kit_plan(kit));
        require_parsed(tc_kit_file_at(kit, 0)->bytes, tc_kit_file_at(kit, 0)->size);
        for (int i = 0; tc_kit_file_at(kit, i); i++)
            if (strstr(tc_kit_file_at(kit, i)->name, ".stl"))
                require_closed(tc_kit_file_at(kit, i));
        tc_kit_free(kit);
        return;
    }
    tc_plan *plan = tc_plan_create(mesh, profile, NULL, &error);
    if (succeeded(plan, &error))
        require_sound_plan(plan);
    tc_plan_free(plan);
}
