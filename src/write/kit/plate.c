// The model follows the 3MF core specification. The two members under Metadata are PrusaSlicer's
// own, and other readers pass over them.
#include "write/kit/plate.h"

#include "io/number.h"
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

static void print_mesh(tc_text *text, const tc_surface *surface) {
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
        tc_print(text, "<triangle v1=\"%d\" v2=\"%d\" v3=\"%d\"/>\n", facet_corner(surface, f, 0),
                 facet_corner(surface, f, 1), facet_corner(surface, f, 2));
    tc_print(text, "</triangles>\n</mesh>\n");
}

static tc_bytes model(tc_arena *arena, tc_print_items items, const char *title) {
    tc_text text = {.arena = arena};
    tc_print(&text, XML_DECLARATION
             "<model unit=\"millimeter\" xml:lang=\"en-US\""
             " xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
             "<metadata name=\"Application\">terracut</metadata>\n<metadata name=\"Title\">");
    tc_print_escaped(&text, title);
    tc_print(&text, "</metadata>\n<resources>\n");
    for (int i = 0; i < items.count; i++) {
        tc_print(&text, "<object id=\"%d\" name=\"%s\" type=\"model\">\n", i + 1, items.at[i].name);
        print_mesh(&text, &items.at[i].surface);
        tc_print(&text, "</object>\n");
    }
    tc_print(&text, "</resources>\n<build>\n");
    for (int i = 0; i < items.count; i++)
        tc_print(&text, "<item objectid=\"%d\" transform=\"1 0 0 0 1 0 0 0 1 0 0 0\"/>\n", i + 1);
    tc_print(&text, "</build>\n</model>\n");
    return text_bytes(&text);
}

/// An object that names no volume is empty to the slicer.
static tc_bytes object_settings(tc_arena *arena, const tc_profile *profile, tc_print_items items) {
    tc_text text = {.arena = arena};
    tc_print(&text, XML_DECLARATION "<config>\n");
    for (int i = 0; i < items.count; i++) {
        const tc_print_item *item = &items.at[i];
        tc_settings settings = tc_prusa_object_settings(
            arena, tc_slicing_for(profile, (tc_print_items){.at = &items.at[i], .count = 1}));
        TC_PUSH(arena, settings, (tc_setting){"name", .value = item->name});
        tc_print(&text, " <object id=\"%d\" instances_count=\"1\">\n", i + 1);
        for (int k = 0; k < settings.count; k++) {
            tc_print(&text, "  <metadata type=\"object\" key=\"%s\" value=\"", settings.at[k].key);
            tc_print_setting(&text, settings.at[k]);
            tc_print(&text, "\"/>\n");
        }
        tc_print(&text,
                 "  <volume firstid=\"0\" lastid=\"%d\">\n"
                 "   <metadata type=\"volume\" key=\"name\" value=\"%s\"/>\n"
                 "  </volume>\n </object>\n",
                 facet_count(&item->surface) - 1, item->name);
    }
    tc_print(&text, "</config>\n");
    return text_bytes(&text);
}

/// From 0 to `limit`. Where there is no limit, a range that holds the items with `margin` to spare.
static tc_range room_along(tc_print_items items, tc_vec3 direction, double limit, double margin) {
    tc_range room = {0, isfinite(limit) ? limit : 0};
    for (int i = 0; !isfinite(limit) && i < items.count; i++) {
        tc_range extent = tc_extent3(items.at[i].surface.points, direction);
        room =
            range_cover(range_cover(room, floor(extent.low - margin)), ceil(extent.high + margin));
    }
    return room;
}

static const char *bed_shape(tc_arena *arena, const tc_profile *profile, tc_print_items items) {
    double margin = profile->brim_mm + profile->clearance_mm;
    tc_range xs = room_along(items, (tc_vec3){1, 0, 0}, profile->bed_width_mm, margin),
             ys = room_along(items, (tc_vec3){0, 1, 0}, profile->bed_depth_mm, margin);
    tc_profile_outline box = {
        {{xs.low, ys.low}, {xs.high, ys.low}, {xs.high, ys.high}, {xs.low, ys.high}}, 4};
    const tc_profile_outline *bed = profile->bed_outline_mm.count ? &profile->bed_outline_mm : &box;
    tc_text text = {.arena = arena};
    for (int i = 0; i < bed->count; i++)
        tc_print(&text, "%s%.9gx%.9g", i > 0 ? "," : "", bed->at[i].x, bed->at[i].y);
    return text.chars;
}

/// With the bed that the plate was laid out for, or the slicer would show it on its default one.
/// The slicer skips the first line, and any that does not begin with "; ".
static tc_bytes plate_settings(tc_arena *arena, const tc_profile *profile, tc_print_items items) {
    tc_settings settings = tc_prusa_settings(arena, tc_slicing_for(profile, items));
    double height = room_along(items, (tc_vec3){0, 0, 1}, profile->max_height_mm, 1).high;
    TC_PUSH(arena, settings, (tc_setting){"bed_shape", .value = bed_shape(arena, profile, items)});
    TC_PUSH(arena, settings, (tc_setting){"max_print_height", .number = height});
    TC_PUSH(arena, settings, (tc_setting){"nozzle_diameter", .number = profile->nozzle_mm});
    tc_text text = {.arena = arena};
    tc_print(&text, "; generated by terracut\n\n");
    tc_print_ini(&text, settings, "; ");
    return text_bytes(&text);
}

tc_bytes tc_write_plate(tc_arena *arena, const tc_profile *profile, tc_print_items items, int plate,
                        const char *title, const char *comment) {
    tc_arena scratch = tc_scratch(arena);
    tc_print_items placed = {0};
    for (int i = 0; i < items.count; i++)
        if (items.at[i].plate == plate)
            TC_PUSH(&scratch, placed, items.at[i]);
    const tc_zip_member members[] = {
        {"[Content_Types].xml", string_bytes(CONTENT_TYPES)},
        {"_rels/.rels", string_bytes(RELATIONSHIPS)},
        {"3D/3dmodel.model", model(&scratch, placed, title)},
        {"Metadata/Slic3r_PE.config", plate_settings(&scratch, profile, placed)},
        {"Metadata/Slic3r_PE_model.config", object_settings(&scratch, profile, placed)},
    };
    tc_bytes bytes = tc_write_zip(arena, members, TC_COUNT(members), comment);
    tc_arena_free(&scratch);
    return bytes;
}
