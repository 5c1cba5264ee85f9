#include "io/package.h"
#include "read/stl.h"

enum {
    /// The header of a binary STL may hold any text, but these bytes take in its count of facets.
    TEXT_BYTES = 84,
    MARKUP_BYTES = 4096 ///< within which the root of a document is looked for
};

static bool has_root(tc_bytes text, const char *tag) {
    text.count = text.count < MARKUP_BYTES ? text.count : MARKUP_BYTES;
    return bytes_begin(text, "<") && tc_contains(text, tag);
}

static bool is_svg(tc_bytes text) {
    return has_root(text, "<svg");
}

static bool is_amf(tc_bytes text) {
    return has_root(text, "<amf");
}

static bool is_collada(tc_bytes text) {
    return has_root(text, "<COLLADA");
}

static bool is_ply(tc_bytes text) {
    return bytes_are(tc_take_word(&text), "ply") && bytes_are(tc_take_word(&text), "format");
}

static bool is_off(tc_bytes text) {
    return tc_is_among(tc_take_word(&text), "OFF COFF NOFF");
}

/// Each line has the letter of its section and its number in the last 8 of 80 columns.
static bool is_iges(tc_bytes text) {
    text.count = text.count < 80 ? text.count : 80;
    return tc_contains(text, "S0000001") || tc_contains(text, "S      1");
}

static const char EXPORT_MESH[] = "export the part as STL, 3MF, OBJ or STEP";
static const char EXPORT_DXF[] = "save it as an ASCII DXF";

static const tc_format_info STL = {"an STL", .read_mesh = tc_read_stl}, UNKNOWN = {0};

/// The first that fits is taken.
static const tc_format_info FORMATS[] = {
    {"a 3MF", .test = is_zip, .is_binary = true, .read_mesh = tc_read_3mf},
    {"a STEP file", "ISO-10303-21", .read_mesh = tc_read_step},
    {"a DXF", .test = tc_is_dxf, .read_section = tc_read_dxf},
    {"JSON", "{", .read_section = tc_read_json_rings},
    {"a PLY file", .test = is_ply, .remedy = EXPORT_MESH},
    {"an OFF file", .test = is_off, .remedy = EXPORT_MESH},
    {"an AMF file", .test = is_amf, .remedy = EXPORT_MESH},
    {"a COLLADA file", .test = is_collada, .remedy = EXPORT_MESH},
    {"an IGES file", .test = is_iges, .remedy = EXPORT_MESH},
    {"a VRML file", "#VRML", .remedy = EXPORT_MESH},
    {"a glTF file", "glTF\2", .is_binary = true, .remedy = EXPORT_MESH},
    {"an FBX file", "Kaydara FBX Binary", .is_binary = true, .remedy = EXPORT_MESH},
    {"a Blender file", "BLENDER-v", .is_binary = true, .remedy = EXPORT_MESH},
    {"an SVG", .test = is_svg, .remedy = EXPORT_DXF},
    {"a DWG", "AC10", .is_binary = true, .remedy = EXPORT_DXF},
    {"a binary DXF", "AutoCAD Binary DXF", .is_binary = true, .remedy = EXPORT_DXF},
    {"a PDF", "%PDF-", .is_binary = true, .remedy = EXPORT_DXF},
    {"binary G-code", "GCDE\1", .is_binary = true, .remedy = EXPORT_MESH},
    {"a gzip file", "\x1F\x8B\x08", .is_binary = true, .remedy = "unpack it first"},
    {"a pointer of Git LFS", "version https://git-lfs",
     .remedy = "fetch the file with git lfs pull"},
    {"a text STL", .test = tc_is_text_stl, .is_binary = true, .read_mesh = tc_read_stl},
    {"an OBJ", .test = tc_is_obj, .read_mesh = tc_read_obj},
};

static bool is_text(tc_bytes head) {
    for (size_t i = 0; head.count >= TEXT_BYTES && i < TEXT_BYTES; i++)
        if (head.at[i] < '\t')
            return false;
    return true;
}

static const tc_format_info *format_of(tc_arena *scratch, tc_bytes head, size_t size) {
    if (tc_has_exact_size(head, size) && tc_has_binary_count(head))
        return &STL;
    tc_bytes decoded = tc_decode_text(scratch, head), text = tc_trim(decoded);
    for (const tc_format_info *f = FORMATS; f < FORMATS + TC_COUNT(FORMATS); f++) {
        tc_bytes opening = f->is_binary ? decoded : text;
        if ((f->is_binary || is_text(decoded)) &&
            (f->mark ? bytes_begin(opening, f->mark) : f->test(opening)))
            return f;
    }
    return tc_has_exact_size(head, size) || (tc_has_binary_count(head) && !is_text(decoded))
               ? &STL
               : &UNKNOWN;
}

const tc_format_info *tc_find_format(tc_reading *r, tc_stream *stream) {
    // Only its size can tell a binary STL for certain, and that of a pipe is known at its end.
    tc_bytes whole;
    if (stream->size == 0 && tc_has_binary_count(stream->window) &&
        !(tc_stream_whole(r->scratch, stream, TC_MOST_BYTES, &whole, r->error) &&
          tc_stream_close(stream, r->error) && tc_stream_of(r->scratch, whole, stream)))
        return NULL;
    const tc_format_info *format = format_of(r->scratch, stream->window, stream->size);
    if (stream->window.count == 0)
        tc_fail(r->error, TC_ERROR_FORMAT, "the file is empty");
    else if (format->remedy)
        tc_fail(r->error, TC_ERROR_FORMAT, "this is %s, which terracut does not read: %s",
                format->name, format->remedy);
    return stream->window.count == 0 || format->remedy || tc_exhausted(r->scratch) ? NULL : format;
}
