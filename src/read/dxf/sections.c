// Goes through the sections of a DXF, and decides which entities belong to the outline.
#include "read/dxf/record.h"

#include <stdlib.h>

/// What says something about a part, and is no edge of it.
static const char NOTES[] = "DIMENSION ARC_DIMENSION LARGE_RADIAL_DIMENSION TEXT MTEXT RTEXT "
                            "ARCALIGNEDTEXT ATTDEF ATTRIB LEADER MLEADER MULTILEADER "
                            "TOLERANCE ACAD_TABLE HATCH SOLID TRACE POINT XLINE RAY VIEWPORT IMAGE "
                            "WIPEOUT OLE2FRAME OLEFRAME VERTEX SEQEND";

typedef struct {
    tc_bytes name;
    bool is_hidden, is_dashed;
} layer;

typedef struct {
    tc_record record;
    tc_drawing *drawing;
    tc_bytes section;      ///< empty between two
    TC_LIST(layer) layers; ///< by name, once their section has ended
    int sorted_layers;
    bool has_entities;
    int unseen, unread; ///< entities that were left out
    tc_bytes unread_type;
} parser;

/// Both layers and blocks start with their names.
static int compare_names(const void *a, const void *b) {
    return tc_compare_caseless(*(const tc_bytes *)a, *(const tc_bytes *)b);
}

/// Centre lines and hidden edges are known by the names of their line types.
static bool is_dashed(tc_bytes type) {
    static const char *const STEMS[] = {"CENTER",  "CENTRE", "DASH",   "HIDDEN",
                                        "PHANTOM", "DOT",    "DIVIDE", "ACAD_ISO"};
    bool dashed = false;
    for (int i = 0; i < TC_COUNT(STEMS); i++) {
        tc_bytes stem = bytes_of_string(STEMS[i]);
        dashed |= type.count >= stem.count &&
                  tc_compare_caseless((tc_bytes){type.at, stem.count}, stem) == 0;
    }
    return dashed;
}

/// A layer that is switched off has a negative colour, and a frozen one the lowest flag.
static void read_layer(parser *p) {
    tc_record *e = &p->record;
    bool hidden = tc_record_integer(e, 62, 0) < 0 || tc_record_integer(e, 70, 0) & 1;
    TC_PUSH(e->reading->scratch, p->layers,
            (layer){tc_record_text(e, 2), hidden, is_dashed(tc_record_text(e, 6))});
}

/// Group 67 puts an entity on a sheet, and group 60 hides it.
static void read_entity(parser *p) {
    tc_record *e = &p->record;
    tc_bytes name = tc_record_text(e, 8), type = tc_record_text(e, 6);
    if (tc_is_among(e->type, NOTES) || tc_record_integer(e, 67, 0) == 1 ||
        tc_is_among(name, "Defpoints"))
        return;
    const layer *found =
        p->sorted_layers > 0
            ? bsearch(&name, p->layers.at, (size_t)p->sorted_layers, sizeof(layer), compare_names)
            : NULL;
    layer on = found ? *found : (layer){0};
    bool dashed = type.count == 0 || tc_is_among(type, "ByLayer") ? on.is_dashed : is_dashed(type);
    if (dashed || on.is_hidden || tc_record_integer(e, 60, 0) == 1) {
        p->unseen++;
    } else if (!tc_read_entity(e, p->drawing)) {
        p->unread++;
        p->unread_type = e->type;
    }
}

/// The blocks that draw dimensions and sheets have names that start with *D and *P.
static void read_in_blocks(parser *p) {
    tc_record *e = &p->record;
    tc_drawing *d = p->drawing;
    const long EXTERNAL = 4;
    if (tc_is_among(e->type, "BLOCK")) {
        TC_PUSH(e->reading->scratch, d->blocks,
                (tc_dxf_block){tc_record_text(e, 2),
                               tc_record_point(e, 10),
                               {d->curves.count, d->curves.count},
                               tc_record_integer(e, 70, 0) & EXTERNAL});
    } else if (d->blocks.count > 0 && !tc_is_among(e->type, "ENDBLK")) {
        tc_dxf_block *block = &d->blocks.at[d->blocks.count - 1];
        if (!bytes_begin(block->name, "*D") && !bytes_begin(block->name, "*P"))
            read_entity(p);
        block->curves.end = d->curves.count;
    }
}

/// The variables of the header are groups of the record that opens it.
static void begin_section(parser *p) {
    tc_record *e = &p->record;
    p->section = tc_record_text(e, 2);
    for (int i = 0; i + 1 < e->groups.count; i++)
        if (e->groups.at[i].code == 9 && tc_is_among(e->groups.at[i].value, "$INSUNITS") &&
            !tc_parse_integer(e->groups.at[i + 1].value, &p->drawing->units))
            tc_record_fail(e, "has no number for $INSUNITS");
    if (!tc_is_among(p->section, "ENTITIES"))
        return;
    if (p->has_entities)
        tc_record_fail(e, "of entities is the second one");
    p->has_entities = true;
    p->drawing->entities = (tc_run){p->drawing->curves.count, p->drawing->curves.count};
}

static void read_record(parser *p) {
    tc_record *e = &p->record;
    if (tc_is_among(e->type, "SECTION")) {
        begin_section(p);
    } else if (tc_is_among(e->type, "ENDSEC")) {
        if (p->sorted_layers == 0 && p->layers.count > 0)
            qsort(p->layers.at, (size_t)(p->sorted_layers = p->layers.count), sizeof(layer),
                  compare_names);
        p->section = (tc_bytes){0};
    } else if (tc_is_among(p->section, "ENTITIES")) {
        read_entity(p);
        p->drawing->entities.end = p->drawing->curves.count;
    } else if (tc_is_among(p->section, "BLOCKS")) {
        read_in_blocks(p);
    } else if (tc_is_among(e->type, "LAYER")) {
        read_layer(p);
    }
}

bool tc_parse_drawing(tc_reading *r, tc_bytes text, tc_drawing *drawing) {
    parser p = {{r, .lines.rest = text}, .drawing = drawing};
    // Blank lines before the first group are counted, but are no group.
    for (tc_lines ahead = p.record.lines; tc_next_line(&ahead, &text) && text.count == 0;)
        p.record.lines = ahead;
    while (tc_next_record(&p.record))
        read_record(&p);
    if (p.record.failed || tc_exhausted(r->scratch))
        return false;
    if (p.section.count > 0 && !tc_is_among(p.record.type, "EOF"))
        return tc_fail(r->error, TC_ERROR_FORMAT,
                       "the file is cut short: it ends inside a section, on line %ld",
                       p.record.lines.number);
    if (drawing->blocks.count > 0)
        qsort(drawing->blocks.at, (size_t)drawing->blocks.count, sizeof(tc_dxf_block),
              compare_names);
    if (p.unread > 0 && drawing->entities.first == drawing->entities.end)
        return tc_fail(r->error, TC_ERROR_FORMAT,
                       "it draws with %s, which is not read: export the section as lines, arcs, "
                       "polylines or splines",
                       tc_excerpt_of(p.unread_type).chars);
    if (p.unread > 0)
        tc_warn(r->keep, r->warnings, "entities_left_out",
                "Left out %d entit%s of kinds that are not read, such as %s.", p.unread,
                p.unread == 1 ? "y" : "ies", tc_excerpt_of(p.unread_type).chars);
    if (p.unseen > 0)
        tc_warn(r->keep, r->warnings, "entities_left_out",
                "Left out %d entit%s drawn dashed, as centre lines are, or switched off.", p.unseen,
                p.unseen == 1 ? "y" : "ies");
    return true;
}

const tc_dxf_block *tc_find_block(const tc_drawing *drawing, tc_bytes name) {
    return drawing->blocks.count > 0
               ? bsearch(&name, drawing->blocks.at, (size_t)drawing->blocks.count,
                         sizeof(tc_dxf_block), compare_names)
               : NULL;
}
