// Goes through the sections of a DXF, and decides which entities belong to the outline.
#include "read/dxf/record.h"

#include <stdlib.h>

/// What says something about a part, and is no edge of it.
static const char NOTES[] = "DIMENSION ARC_DIMENSION LARGE_RADIAL_DIMENSION TEXT MTEXT RTEXT "
                            "ARCALIGNEDTEXT ATTDEF ATTRIB LEADER MLEADER MULTILEADER "
                            "TOLERANCE ACAD_TABLE HATCH SOLID TRACE POINT XLINE RAY VIEWPORT IMAGE "
                            "WIPEOUT OLE2FRAME OLEFRAME VERTEX SEQEND";

/// An entry in the table of layers, or in that of line types, for which only `is_dashed` counts.
typedef struct {
    tc_bytes name;
    tc_layer layer;
    tc_bytes line_type; ///< of a layer
} entry;

typedef struct {
    TC_LIST(entry) entries;
    int sorted; ///< how many of them are by name, which they are once their section has ended
} table;

typedef struct {
    tc_record record;
    tc_drawing *drawing;
    tc_bytes section; ///< empty between two
    table layers, line_types;
    bool has_entities;
    int unread; ///< entities of kinds that are not read
    tc_bytes unread_type;
} parser;

/// Both entries and blocks start with their names.
static int compare_names(const void *a, const void *b) {
    return tc_compare_caseless(*(const tc_bytes *)a, *(const tc_bytes *)b);
}

static void sort_table(table *t) {
    if (t->sorted == 0 && t->entries.count > 0)
        qsort(t->entries.at, (size_t)(t->sorted = t->entries.count), sizeof(entry), compare_names);
}

static const entry *look_up(const table *t, tc_bytes name) {
    return t->sorted > 0
               ? bsearch(&name, t->entries.at, (size_t)t->sorted, sizeof(entry), compare_names)
               : NULL;
}

/// A line type that the file does not define is known by its name.
static bool is_dashed(const parser *p, tc_bytes type) {
    static const char *const STEMS[] = {"CENTER",  "CENTRE", "DASH",   "HIDDEN",
                                        "PHANTOM", "DOT",    "DIVIDE", "ACAD_ISO"};
    const entry *defined = look_up(&p->line_types, type);
    if (defined)
        return defined->layer.is_dashed;
    bool dashed = false;
    for (int i = 0; i < TC_COUNT(STEMS); i++) {
        tc_bytes stem = bytes_of_string(STEMS[i]);
        dashed |= type.count >= stem.count &&
                  tc_compare_caseless((tc_bytes){type.at, stem.count}, stem) == 0;
    }
    return dashed;
}

/// Each group 49 is the length of a dash, or if it is negative, of a gap.
static void read_line_type(parser *p) {
    tc_record *e = &p->record;
    entry type = {.name = tc_record_text(e, 2)};
    for (const tc_dxf_group *g = e->groups.at; g < TC_END(e->groups); g++)
        type.layer.is_dashed |= g->code == 49 && tc_group_number(e, g) < 0;
    TC_PUSH(e->reading->scratch, p->line_types.entries, type);
}

/// A layer that is switched off has a negative colour, and a frozen one the lowest flag.
static void read_layer(parser *p) {
    tc_record *e = &p->record;
    tc_layer layer = {.is_off = tc_record_integer(e, 62, 0) < 0,
                      .is_frozen = tc_record_integer(e, 70, 0) & 1};
    TC_PUSH(e->reading->scratch, p->layers.entries,
            (entry){tc_record_text(e, 2), layer, tc_record_text(e, 6)});
}

static tc_style style_of(const parser *p) {
    tc_bytes name = tc_record_text(&p->record, 8), type = tc_record_text(&p->record, 6);
    tc_style style = {.is_on_layer_0 = name.count == 0 || bytes_are(name, "0")};
    const entry *on = look_up(&p->layers, style.is_on_layer_0 ? bytes_of_string("0") : name);
    if (on) {
        style.layer = on->layer;
        style.layer.is_dashed = is_dashed(p, on->line_type);
    }
    if (tc_is_among(type, "ByBlock"))
        style.line_type = TC_BY_BLOCK;
    else if (type.count > 0 && !tc_is_among(type, "ByLayer"))
        style.line_type = is_dashed(p, type) ? TC_DASHED : TC_CONTINUOUS;
    return style;
}

/// Group 67 puts an entity on a sheet, and group 60 hides it. What is unseen wherever it is put is
/// not even read, since it may be anything.
static void read_entity(parser *p, bool is_in_block) {
    tc_record *e = &p->record;
    if (tc_is_among(e->type, NOTES) || tc_record_integer(e, 67, 0) == 1 ||
        tc_is_among(tc_record_text(e, 8), "Defpoints"))
        return;
    tc_style style = style_of(p), at_best = style;
    if (is_in_block && style.is_on_layer_0)
        at_best.layer = (tc_layer){0};
    if (is_unseen(at_best, tc_is_among(e->type, "INSERT")) || tc_record_integer(e, 60, 0) == 1) {
        p->drawing->unseen++;
    } else if (!tc_read_entity(e, style, p->drawing)) {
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
            read_entity(p, true);
        block->curves.end = d->curves.count;
    }
}

/// The variables of the header are groups of the record that opens it.
static void begin_section(parser *p) {
    tc_record *e = &p->record;
    p->section = tc_record_text(e, 2);
    for (int i = 0; i + 1 < e->groups.count; i++) {
        if (e->groups.at[i].code != 9)
            continue;
        tc_bytes variable = e->groups.at[i].value, value = e->groups.at[i + 1].value;
        if (tc_is_among(variable, "$INSUNITS") && !tc_parse_integer(value, &p->drawing->units))
            tc_record_fail(e, "has no number for $INSUNITS");
        p->drawing->is_imperial |= tc_is_among(variable, "$MEASUREMENT") && bytes_are(value, "0");
    }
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
        sort_table(&p->layers);
        sort_table(&p->line_types);
        p->section = (tc_bytes){0};
    } else if (tc_is_among(p->section, "ENTITIES")) {
        read_entity(p, false);
        p->drawing->entities.end = p->drawing->curves.count;
    } else if (tc_is_among(p->section, "BLOCKS")) {
        read_in_blocks(p);
    } else if (tc_is_among(e->type, "LAYER")) {
        read_layer(p);
    } else if (tc_is_among(e->type, "LTYPE")) {
        read_line_type(p);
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
    return true;
}

const tc_dxf_block *tc_find_block(const tc_drawing *drawing, tc_bytes name) {
    return drawing->blocks.count > 0
               ? bsearch(&name, drawing->blocks.at, (size_t)drawing->blocks.count,
                         sizeof(tc_dxf_block), compare_names)
               : NULL;
}
