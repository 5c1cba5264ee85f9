// The model follows the 3MF core specification. The members under Metadata hold each object's
// settings, for one family of slicers each. There are none for the plate as a whole: a slicer takes
// those for a project, and replaces the user's printer, filament and process with its defaults.
#include "write/kit/plate.h"

#include "io/number.h"
#include "io/words.h"
#include "io/xml.h"
#include "write/kit/slicer_settings.h"
#include "write/kit/zip.h"

#define XML_DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"

static const char CONTENT_TYPES[] = XML_DECLARATION
    "<Types xmlns=\"http://schemas.openxmlformats.org/package/2006/content-types\">\n"
    " <Default Extension=\"rels\""
    " ContentType=\"application/vnd.openxmlformats-package.relationships+xml\"/>\n"
    " <Default Extension=\"model\""
    " ContentType=\"application/vnd.ms-package.3dmanufacturing-3dmodel+xml\"/>\n"
    " <Default Extension=\"config\" ContentType=\"text/plain\"/>\n"
    "</Types>\n";

static const char RELATIONSHIPS[] = XML_DECLARATION
    "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">\n"
    " <Relationship Id=\"model\" Target=\"/3D/3dmodel.model\""
    " Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/>\n"
    "</Relationships>\n";

/// A short decimal that reads back as the float `value`.
static void put_coordinate(char *at, double value) {
    double shortest = value;
    for (int places = 3; places <= 9; places++) {
        if ((float)tc_round_to(value, places) == (float)value) {
            shortest = tc_round_to(value, places);
            break;
        }
    }
    tc_put_number(at, shortest);
}

/// PrusaSlicer keeps support off a facet that is painted with this code.
static const char BLOCKER[] = " slic3rpe:custom_supports=\"8\"";

/// Whether a facet looks down and is carried. Its slope is no guide: the slicer judges slices, and
/// would fill a slanting hole whose wall keeps well within the allowance.
static bool is_blocked(const tc_print_item *item, int facet) {
    return item->needs_support && item->marks && item->marks[facet] != TC_FACET_SUPPORTED &&
           facet_area(&item->surface, facet).z < 0 && facet_centre(&item->surface, facet).z > 0;
}

static void print_mesh(tc_text *text, const tc_print_item *item) {
    const tc_surface *surface = &item->surface;
    tc_print(text, "<mesh>\n<vertices>\n");
    for (int i = 0; i < surface->points.count; i++) {
        char x[TC_NUMBER_ROOM], y[TC_NUMBER_ROOM], z[TC_NUMBER_ROOM];
        put_coordinate(x, surface->points.at[i].x);
        put_coordinate(y, surface->points.at[i].y);
        put_coordinate(z, surface->points.at[i].z);
        tc_print(text, "<vertex x=\"%s\" y=\"%s\" z=\"%s\"/>\n", x, y, z);
    }
    tc_print(text, "</vertices>\n<triangles>\n");
    for (int f = 0; f < facet_count(surface); f++)
        tc_print(text, "<triangle v1=\"%d\" v2=\"%d\" v3=\"%d\"%s/>\n", facet_corner(surface, f, 0),
                 facet_corner(surface, f, 1), facet_corner(surface, f, 2),
                 is_blocked(item, f) ? BLOCKER : "");
    tc_print(text, "</triangles>\n</mesh>\n");
}

static void print_copy(tc_text *text, int id, const tc_print_copy *copy) {
    double c = tc_round_to(cos(copy->turn), 9) + 0.0, s = tc_round_to(sin(copy->turn), 9) + 0.0;
    tc_print(text,
             "<item objectid=\"%d\" transform=\"%.9g %.9g 0 %.9g %.9g 0 0 0 1 %.9g %.9g 0\"/>\n",
             id, c, s, 0 - s, c, tc_round_to(copy->shift.x, 6) + 0.0,
             tc_round_to(copy->shift.y, 6) + 0.0);
}

static tc_bytes model(tc_arena *arena, tc_print_items items, const char *title) {
    tc_text text = {.arena = arena};
    tc_print(&text, XML_DECLARATION
             "<model unit=\"millimeter\" xml:lang=\"en-US\""
             " xmlns:slic3rpe=\"http://schemas.slic3r.org/3mf/2017/06\""
             " xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
             "<metadata name=\"Application\">terracut</metadata>\n<metadata name=\"Title\">");
    tc_print_escaped(&text, title);
    tc_print(&text, "</metadata>\n<resources>\n");
    for (int i = 0; i < items.count; i++) {
        tc_print(&text, "<object id=\"%d\" name=\"%s\" type=\"model\">\n", i + 1, items.at[i].name);
        print_mesh(&text, &items.at[i]);
        tc_print(&text, "</object>\n");
    }
    tc_print(&text, "</resources>\n<build>\n");
    for (int i = 0; i < items.count; i++)
        for (int k = 0; k < items.at[i].copies.count; k++)
            print_copy(&text, i + 1, &items.at[i].copies.at[k]);
    tc_print(&text, "</build>\n</model>\n");
    return text_bytes(&text);
}

static void print_metadata(tc_text *text, const char *type, tc_settings settings,
                           const char *name) {
    TC_PUSH(text->arena, settings, (tc_setting){"name", .value = name});
    for (int k = 0; k < settings.count; k++) {
        tc_print(text, "  <metadata %skey=\"%s\" value=\"", type, settings.at[k].key);
        tc_print_setting(text, settings.at[k]);
        tc_print(text, "\"/>\n");
    }
}

/// An object that names no volume is empty to PrusaSlicer.
static void print_for_prusa(tc_text *text, int id, const tc_print_item *item, tc_slicing slicing) {
    slicing.skips_bridges = false; // the paint says which
    tc_print(text, " <object id=\"%d\" instances_count=\"%d\">\n", id, item->copies.count);
    print_metadata(text, "type=\"object\" ", tc_prusa_object_settings(text->arena, slicing),
                   item->name);
    tc_print(text,
             "  <volume firstid=\"0\" lastid=\"%d\">\n"
             "   <metadata type=\"volume\" key=\"name\" value=\"%s\"/>\n"
             "  </volume>\n </object>\n",
             facet_count(&item->surface) - 1, item->name);
}

static void print_for_orca(tc_text *text, int id, const tc_print_item *item, tc_slicing slicing) {
    tc_print(text, " <object id=\"%d\">\n", id);
    print_metadata(text, "", tc_orca_object_settings(text->arena, slicing), item->name);
    tc_print(text, " </object>\n");
}

typedef void object_printer(tc_text *text, int id, const tc_print_item *item, tc_slicing slicing);

static tc_bytes object_settings(tc_arena *arena, const tc_profile *profile, tc_print_items items,
                                object_printer *print) {
    tc_text text = {.arena = arena};
    tc_print(&text, XML_DECLARATION "<config>\n");
    for (int i = 0; i < items.count; i++)
        print(&text, i + 1, &items.at[i],
              tc_slicing_for(profile, (tc_print_items){.at = &items.at[i], .count = 1}));
    tc_print(&text, "</config>\n");
    return text_bytes(&text);
}

tc_bytes tc_write_plate(tc_arena *arena, const tc_profile *profile, tc_print_items items, int plate,
                        const char *title, const char *comment) {
    tc_arena scratch = tc_scratch(arena);
    tc_print_items placed = {0};
    for (const tc_print_item *item = items.at; item < TC_END(items); item++) {
        tc_print_item own = *item;
        own.copies.at = NULL;
        own.copies.count = own.copies.capacity = 0;
        for (const tc_print_copy *copy = item->copies.at; copy < TC_END(item->copies); copy++)
            if (copy->plate == plate)
                TC_PUSH(&scratch, own.copies, *copy);
        if (own.copies.count > 0)
            TC_PUSH(&scratch, placed, own);
    }
    const tc_zip_member members[] = {
        {"[Content_Types].xml", bytes_of_string(CONTENT_TYPES)},
        {"_rels/.rels", bytes_of_string(RELATIONSHIPS)},
        {"3D/3dmodel.model", model(&scratch, placed, title)},
        {"Metadata/Slic3r_PE_model.config",
         object_settings(&scratch, profile, placed, print_for_prusa)},
        {"Metadata/model_settings.config",
         object_settings(&scratch, profile, placed, print_for_orca)},
    };
    tc_bytes bytes = tc_write_zip(arena, members, TC_COUNT(members), comment);
    tc_arena_free(&scratch);
    return bytes;
}
