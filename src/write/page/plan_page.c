// The plan as one HTML file: plan.html, with the plan's JSON, its pictures and the meshes set in.
#include "write/page/plan_page.h"

#include "io/json_reader.h"
#include "io/words.h"
#include "io/xml.h"
#include "write/page/html.h"
#include "write/page/json_fields.h"
#include "write/page/pieces.h"
#include "write/page/thumbnail.h"
#include "write/summary.h"

#include <stdlib.h>

/// Coordinates are whole multiples of this share of a mesh's diagonal, which no screen can resolve.
static const double GRAIN = 1.0 / (1 << 18);

typedef TC_LIST(unsigned char) byte_list;

static void print_base64(tc_text *text, tc_bytes bytes) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    tc_arena scratch = tc_scratch(text->arena);
    char *digits = TC_NEW(&scratch, char, bytes.count / 3 * 4 + 5), *at = digits;
    for (size_t i = 0; digits && i < bytes.count; i += 3) {
        unsigned group = 0;
        for (size_t k = i; k < i + 3; k++)
            group = group << 8 | (k < bytes.count ? bytes.at[k] : 0);
        for (size_t k = 0; k < 4; k++)
            *at++ = (char)(i + k <= bytes.count ? DIGITS[group >> (18 - 6 * k) & 63] : '=');
    }
    tc_print(text, "%s", digits ? digits : "");
    tc_arena_free(&scratch);
}

/// Packs the step from `*last` to `value`, which is mostly small: its sign goes into the lowest
/// bit, and then seven bits go into each byte, whose eighth says that more follow.
static void pack(tc_arena *arena, byte_list *bytes, long *last, long value) {
    long step = value - *last, rest = step < 0 ? -2 * step - 1 : 2 * step;
    for (; rest >= 128; rest /= 128)
        TC_PUSH(arena, *bytes, (unsigned char)(128 + rest % 128));
    TC_PUSH(arena, *bytes, (unsigned char)rest);
    *last = value;
}

/// The points, and then the triangles of each mark in turn. shapes.js unpacks them.
static void print_mesh(tc_text *page, const tc_piece_arrays *mesh, double grain) {
    tc_arena scratch = tc_scratch(page->arena);
    byte_list bytes = {0};
    const double *origin = mesh->points;
    long last[3] = {0}, corner = 0;
    for (size_t i = 0; i < 3 * mesh->point_count; i++)
        pack(&scratch, &bytes, &last[i % 3], lround((mesh->points[i] - origin[i % 3]) / grain));
    size_t counts[TC_TRIANGLE_SUPPORTED + 1] = {0};
    for (int mark = 0; mark < TC_COUNT(counts); mark++) {
        for (size_t t = 0; t < mesh->triangle_count; t++) {
            for (size_t k = 0; mesh->marks[t] == mark && k < 3; k++)
                pack(&scratch, &bytes, &corner, mesh->triangles[3 * t + k]);
            counts[mark] += mesh->marks[t] == mark;
        }
    }
    tc_print(page,
             "{\"name\":\"%s\",\"plate\":%d,\"origin\":[%.9g,%.9g,%.9g],"
             "\"grain\":%.9g,\"points\":%zu,\"triangles\":[%zu,%zu,%zu],\"packed\":\"",
             mesh->name, mesh->plate, origin[0], origin[1], origin[2], grain, mesh->point_count,
             counts[0], counts[1], counts[2]);
    print_base64(page, (tc_bytes){bytes.at, (size_t)bytes.count});
    tc_print(page, "\"}");
    tc_arena_free(&scratch);
}

static void print_meshes(tc_text *page, const tc_pieces *pieces) {
    const char *separator = "";
    for (int i = 0; i < pieces->meshes.count; i++) {
        double diagonal = tc_diagonal(pieces->items.at[i].surface.points);
        if (!(diagonal > 0))
            continue;
        tc_print(page, "%s\n", separator);
        print_mesh(page, &pieces->meshes.at[i], GRAIN * diagonal);
        separator = ",";
    }
}

static void print_thumbnail(tc_text *page, const cJSON *result, const cJSON *option) {
    const char *picture = tc_draw_thumbnail(page->arena, result, option);
    tc_print(page, "%s", *picture ? picture : "null");
}

static void print_data(tc_text *page, const tc_pieces *pieces, const char *json) {
    tc_arena scratch = tc_scratch(page->arena);
    const cJSON *result = tc_json_parse(&scratch, bytes_of_string(json), 1, NULL);
    tc_text headline = {.arena = &scratch};
    tc_print_headline(&headline, pieces->plan);
    tc_print(page, "{\"headline\":");
    tc_embed_item(page, cJSON_CreateString(headline.chars ? headline.chars : ""));
    tc_print(page, ",\"result\":");
    tc_embed_json(page, json);
    tc_print(page, ",\"thumbnails\":[");
    print_thumbnail(page, result, json_member(result, "plan"));
    for (const cJSON *option = json_first(json_member(result, "alternatives")); option;
         option = option->next) {
        tc_print(page, ",");
        print_thumbnail(page, result, option);
    }
    tc_arena_free(&scratch);
    tc_print(page, "],\"meshes\":[");
    print_meshes(page, pieces);
    tc_print(page, "]}");
}

static char *fill_in(const tc_pieces *pieces, const char *json, const char *svg, tc_error *error) {
    tc_arena arena = {0};
    tc_text page = {.arena = &arena}, headline = {.arena = &arena};
    tc_print_headline(&headline, pieces->plan);
    const char *rest = tc_print_until(&page, (const char *)TC_PLAN_PAGE, "@HEADLINE@");
    tc_print_escaped(&page, headline.chars ? headline.chars : "");
    rest = tc_print_until(&page, rest, "@SVG@");
    print_base64(&page, bytes_of_string(svg));
    rest = tc_print_until(&page, rest, "@DATA@");
    print_data(&page, pieces, json);
    tc_print(&page, "%s", rest);
    return tc_hand_over(&page, pieces->plan->inspection.source.file, error);
}

char *tc_pieces_data(const tc_pieces *pieces, tc_error *error) {
    char *json = tc_plan_json(pieces->plan, error);
    if (!json)
        return NULL;
    tc_arena arena = {0};
    tc_text data = {.arena = &arena};
    print_data(&data, pieces, json);
    free(json);
    return tc_hand_over(&data, pieces->plan->inspection.source.file, error);
}

char *tc_pieces_html(const tc_pieces *pieces, tc_error *error) {
    char *json = tc_plan_json(pieces->plan, error);
    char *svg = json ? tc_plan_svg(pieces->plan, error) : NULL;
    char *page = svg ? fill_in(pieces, json, svg, error) : NULL;
    free(svg);
    free(json);
    return page;
}
