#include "bench/large_parts.h"

#include "base/text.h"
#include "mesh/cap.h"
#include "repair/mending.h"
#include "support/random.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <zip.h>

// Each corner of a ring has a facet that reaches the ring before, and one that reaches the next.
// The last two points are the centres of the ends.
tc_surface shaft_of(tc_arena *arena, profile *radius, int corners, int rings) {
    tc_surface s = {0};
    int count = corners * rings;
    for (int point = 0; point < count; point++) {
        int ring = point / corners;
        double z = 200.0 * ring / (rings - 1), angle = point % corners * TC_TURN / corners;
        tc_vec2 at = v2_scale(v2_along(angle), radius(z, angle));
        TC_PUSH(arena, s.points, (tc_vec3){at.x, at.y, z});
    }
    TC_PUSH(arena, s.points, (tc_vec3){0, 0, 0});
    TC_PUSH(arena, s.points, (tc_vec3){0, 0, 200});
    for (int facet = 0; facet < 2 * count; facet++) {
        int first = facet / (2 * corners) * corners, i = facet % corners, up = facet / corners % 2;
        int head = first + (i + up) % corners, far = head + (up ? corners : -corners);
        tc_add_facet(arena, &s.corners, first + (i + !up) % corners, head,
                     far < 0       ? count
                     : far < count ? far
                                   : count + 1);
    }
    return s;
}

static void add_wall(tc_arena *arena, tc_surface *s, tc_ring ring, tc_edges rims[2]) {
    for (int i = 0, first = s->points.count; i < ring.count; i++) {
        int here = first + 2 * i, next = first + 2 * ((i + 1) % ring.count);
        TC_PUSH(arena, s->points, (tc_vec3){ring.at[i].x, ring.at[i].y, 0});
        TC_PUSH(arena, s->points, (tc_vec3){ring.at[i].x, ring.at[i].y, 4});
        tc_add_facet(arena, &s->corners, here, next, next + 1);
        tc_add_facet(arena, &s->corners, here, next + 1, here + 1);
        TC_PUSH(arena, rims[0], (tc_edge){next, here});
        TC_PUSH(arena, rims[1], (tc_edge){here + 1, next + 1});
    }
}

tc_surface perforated_plate(tc_arena *arena, int corners) {
    tc_surface s = {0};
    tc_edges rims[2] = {0};
    add_wall(arena, &s, RING({0, 0}, {200, 0}, {200, 80}, {0, 80}), rims);
    for (int hole = 0; hole < 1000; hole++) {
        int column = hole % 50, row = hole / 50;
        tc_ring ring = regular_polygon(arena, corners, 1.2);
        for (tc_vec2 *p = ring.at; p < TC_END(ring); p++)
            *p = (tc_vec2){2 + 4 * column + p->x, 2 + 4 * row - p->y};
        add_wall(arena, &s, ring, rims);
    }
    tc_cap(arena, &s, rims[0], (tc_vec3){0, 0, -1});
    tc_cap(arena, &s, rims[1], (tc_vec3){0, 0, 1});
    return s;
}

tc_surface separate_tetrahedra(tc_arena *arena, int count) {
    static const int FACETS[4][3] = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}};
    tc_surface s = {0};
    for (int i = 0; i < count; i++) {
        int column = i % 100, row = i / 100;
        for (int k = 0; k < 4; k++) {
            TC_PUSH(arena, s.points,
                    (tc_vec3){1.5 * column + (k == 1), 1.5 * row + (k == 2), k == 3});
            tc_add_facet(arena, &s.corners, 4 * i + FACETS[k][0], 4 * i + FACETS[k][1],
                         4 * i + FACETS[k][2]);
        }
    }
    return s;
}

void shuffle_facets(tc_surface *surface) {
    dice d = {1};
    for (int i = 0, count = facet_count(surface), *corners = surface->corners.at; i < count; i++) {
        int drawn = i + roll(&d, count - i);
        for (int k = 0; k < 3; k++) {
            int held = corners[3 * i + k];
            corners[3 * i + k] = corners[3 * drawn + k];
            corners[3 * drawn + k] = held;
        }
    }
}

static double size_of(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 ? (double)status.st_size : NAN;
}

/// The binary form is written for a little-endian machine.
static void write_facet(FILE *file, tc_triangle t, bool is_text) {
    tc_vec3 rows[4] = {v3_unit(triangle_area(t)), t.at[0], t.at[1], t.at[2]};
    for (int k = 0; k < 4; k++) {
        if (is_text)
            fprintf(file,
                    k ? "      vertex %e %e %e\n" : "  facet normal %e %e %e\n    outer loop\n",
                    rows[k].x, rows[k].y, rows[k].z);
        else
            fwrite((float[]){(float)rows[k].x, (float)rows[k].y, (float)rows[k].z}, 4, 3, file);
    }
    if (is_text)
        fputs("    endloop\n  endfacet\n", file);
    else
        fwrite(&(uint16_t){0}, 2, 1, file);
}

double write_stl(const char *path, const tc_surface *surface, bool is_text) {
    FILE *file = fopen(path, "wb");
    if (!file)
        return NAN;
    if (is_text)
        fputs("solid part\n", file);
    else
        fwrite((uint32_t[21]){[20] = (uint32_t)facet_count(surface)}, 4, 21, file);
    for (int facet = 0; facet < facet_count(surface); facet++)
        write_facet(file, facet_triangle(surface, facet), is_text);
    fputs(is_text ? "endsolid part\n" : "", file);
    return fclose(file) == 0 ? size_of(path) : NAN;
}

static const char *model_of(tc_arena *arena, const tc_surface *s) {
    tc_text text = {.arena = arena};
    tc_print(&text, "<model unit=\"millimeter\" "
                    "xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\">\n"
                    "<resources><object id=\"1\" type=\"model\"><mesh><vertices>\n");
    for (const tc_vec3 *p = s->points.at; p < TC_END(s->points); p++)
        tc_print(&text, "<vertex x=\"%.9g\" y=\"%.9g\" z=\"%.9g\"/>\n", (float)p->x, (float)p->y,
                 (float)p->z);
    tc_print(&text, "</vertices><triangles>\n");
    for (const int *c = s->corners.at; c < TC_END(s->corners); c += 3)
        tc_print(&text, "<triangle v1=\"%d\" v2=\"%d\" v3=\"%d\"/>\n", c[0], c[1], c[2]);
    tc_print(&text, "</triangles></mesh></object></resources>\n"
                    "<build><item objectid=\"1\"/></build></model>\n");
    return text.chars;
}

static bool add_member(zip_t *zip, const char *name, const char *text) {
    const int USUAL_LEVEL = 6; // libzip's own is 9, which takes much longer
    zip_int64_t index = zip_file_add(zip, name, zip_source_buffer(zip, text, strlen(text), 0), 0);
    return index >= 0 &&
           zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, USUAL_LEVEL) == 0;
}

double write_3mf(const char *path, const tc_surface *surface) {
    static const char RELATIONS[] =
        "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
        "<Relationship Id=\"model\" Target=\"/" MODEL_PART "\" "
        "Type=\"http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel\"/></Relationships>";
    tc_arena arena = {0};
    zip_t *zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    bool written = zip && add_member(zip, "_rels/.rels", RELATIONS) &&
                   add_member(zip, MODEL_PART, model_of(&arena, surface)) && zip_close(zip) == 0;
    if (zip && !written)
        zip_discard(zip);
    tc_arena_free(&arena);
    return written ? size_of(path) : NAN;
}
