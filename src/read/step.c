// STEP, which the platform turns into a binary STL with Open CASCADE. That meshes every surface in
// a file, so the sheets beside a solid are taken out of the text first.
#include "io/words.h"
#include "platform/platform.h"
#include "read/formats.h"

enum {
    MOST_STEP_BYTES = 256 << 20
};

/// Takes the rest of a string or a comment off `text`, up to the `end` that closes it.
static void skip_to(tc_bytes *text, const char *end) {
    while (text->count > 0 && !bytes_begin(*text, end))
        *text = bytes_after(*text, 1);
    *text = bytes_after(*text, text->count > 0 ? strlen(end) : 0);
}

static bool is_in_keyword(unsigned char c) {
    return (c >= 'A' && c <= 'Z') || c == '_';
}

/// Takes the next keyword off `text`, such as the type of an entity. It is empty at the end.
static tc_bytes take_keyword(tc_bytes *text) {
    while (text->count > 0 && !is_in_keyword(*text->at)) {
        const char *end = *text->at == '\'' ? "'" : bytes_begin(*text, "/*") ? "*/" : NULL;
        *text = bytes_after(*text, end ? strlen(end) : 1);
        if (end)
            skip_to(text, end);
    }
    tc_bytes keyword = {text->at, 0};
    while (keyword.count < text->count && is_in_keyword(text->at[keyword.count]))
        keyword.count++;
    *text = bytes_after(*text, keyword.count);
    return keyword;
}

typedef struct {
    bool has_solid, has_triangles;
    TC_LIST(tc_bytes) sheets; ///< the keyword of each open shell, and of each set of bare geometry
    int shells;               ///< among those
} contents;

/// Every solid has a closed shell.
static contents survey(tc_arena *arena, tc_bytes text) {
    contents c = {0};
    for (tc_bytes keyword; (keyword = take_keyword(&text)).count > 0;) {
        c.has_solid |= bytes_are(keyword, "CLOSED_SHELL");
        c.has_triangles |=
            bytes_begin(keyword, "TRIANGULATED_") || bytes_begin(keyword, "COMPLEX_TRIANGULATED_");
        if (bytes_are(keyword, "OPEN_SHELL") || bytes_are(keyword, "GEOMETRIC_SET"))
            TC_PUSH(arena, c.sheets, keyword);
        c.shells += bytes_are(keyword, "OPEN_SHELL");
    }
    return c;
}

/// A copy in which the sheets are of a type that the converter does not know, and so passes over.
static tc_bytes without_sheets(tc_arena *arena, tc_bytes text, const contents *c) {
    unsigned char *copy = TC_NEW(arena, unsigned char, text.count);
    if (!copy)
        return text;
    memcpy(copy, text.at, text.count);
    for (const tc_bytes *keyword = c->sheets.at; keyword < TC_END(c->sheets); keyword++)
        memset(copy + (keyword->at - text.at), 'X', keyword->count);
    return (tc_bytes){copy, text.count};
}

bool tc_read_step(tc_stream *stream, tc_intake *intake) {
    tc_reading *r = intake->reading;
    tc_bytes text, stl;
    if (!tc_stream_whole(r->scratch, stream, MOST_STEP_BYTES, &text, r->error))
        return false;
    text = tc_trim(tc_decode_text(r->scratch, text));
    contents c = survey(r->scratch, text);
    if (c.has_triangles && !c.has_solid && c.shells == 0)
        return tc_fail(r->error, TC_ERROR_FORMAT,
                       "this STEP file has only tessellated geometry, which terracut does not "
                       "read: export the part as STL or 3MF, or as STEP with exact solids");
    if (c.has_solid && c.sheets.count > 0)
        text = without_sheets(r->scratch, text, &c);
    if (c.has_solid && c.shells > 0)
        tc_warn(r->keep, r->warnings, "sheets_left_out",
                "Left out %d open surface%s beside the solid, such as a construction plane.",
                c.shells, tc_plural(c.shells));
    tc_fix_units(r, "A STEP file states its own units.");
    tc_stream mesh;
    intake->must_be_closed = true;
    return !tc_exhausted(r->scratch) && tc_convert_step(r->scratch, text, &stl, r->error) &&
           tc_stream_of(r->scratch, stl, &mesh) && tc_read_stl(&mesh, intake);
}
