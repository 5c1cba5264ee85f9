#include "support/shapes.h"

#include <string.h>

tc_ring scaled(tc_arena *arena, tc_ring ring, double factor) {
    tc_ring copy = {0};
    for (int i = 0; i < ring.count; i++)
        TC_PUSH(arena, copy, v2_scale(ring.at[i], factor));
    return copy;
}

static void add_facet(tc_arena *arena, tc_points3 *soup, tc_vec3 a, tc_vec3 b, tc_vec3 c) {
    TC_PUSH(arena, *soup, a);
    TC_PUSH(arena, *soup, b);
    TC_PUSH(arena, *soup, c);
}

static tc_vec3 corner_of(loop l, int i) {
    return (tc_vec3){ring_corner(l.ring, i).x, ring_corner(l.ring, i).y, l.z};
}

static void add_band(tc_arena *arena, tc_points3 *soup, loop a, loop b) {
    for (int i = 0, j = 0; i < a.ring.count || j < b.ring.count;) {
        bool step_a = (i + 1.0) / a.ring.count <= (j + 1.0) / b.ring.count;
        add_facet(arena, soup, corner_of(a, i), step_a ? corner_of(a, i + 1) : corner_of(b, j + 1),
                  corner_of(b, j));
        *(step_a ? &i : &j) += 1;
    }
}

static bool is_ear(tc_ring ring, int i) {
    tc_vec2 ear[3] = {ring_corner(ring, i - 1), ring.at[i], ring_corner(ring, i + 1)};
    bool clear = v2_cross(ring_edge(ring, i - 1), ring_edge(ring, i)) > 1e-9;
    for (int j = i + 2; clear && j < i + ring.count - 1; j++) {
        clear = false;
        for (int k = 0; k < 3; k++)
            clear |= v2_cross(v2_sub(ear[(k + 1) % 3], ear[k]),
                              v2_sub(ring_corner(ring, j), ear[k])) < -1e-9;
    }
    return clear;
}

static void add_cap(tc_arena *arena, tc_points3 *soup, loop l, bool faces_up) {
    l.ring = scaled(arena, l.ring, 1);
    while (l.ring.count >= 3) {
        int i = l.ring.count - 1;
        while (i > 0 && !is_ear(l.ring, i))
            i--;
        int sense = faces_up ? 1 : -1;
        add_facet(arena, soup, corner_of(l, i - sense), corner_of(l, i), corner_of(l, i + sense));
        for (l.ring.count--; i < l.ring.count; i++)
            l.ring.at[i] = l.ring.at[i + 1];
    }
}

void add_loft(tc_arena *arena, tc_points3 *soup, const loop *loops, int count) {
    add_cap(arena, soup, loops[0], false);
    for (int i = 1; i < count; i++)
        add_band(arena, soup, loops[i - 1], loops[i]);
    add_cap(arena, soup, loops[count - 1], true);
}

tc_points3 prism(tc_arena *arena, tc_ring ring, double length) {
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{ring, 0}, {ring, length}}, 2);
    return soup;
}

tc_points3 tube(tc_arena *arena, tc_ring outer, tc_ring inner, double length) {
    tc_points3 soup = {0};
    loop loops[] = {{outer, 0}, {outer, length}, {inner, length}, {inner, 0}};
    for (int i = 0; i < 4; i++)
        add_band(arena, &soup, loops[i], loops[(i + 1) % 4]);
    return soup;
}

void flip_facet(tc_points3 soup, int facet) {
    tc_vec3 held = soup.at[3 * facet];
    soup.at[3 * facet] = soup.at[3 * facet + 1];
    soup.at[3 * facet + 1] = held;
}

void add_box(tc_arena *arena, tc_points3 *soup, tc_vec3 low, tc_vec3 high, bool inwards) {
    tc_ring ring = RING({low.x, low.y}, {high.x, low.y}, {high.x, high.y}, {low.x, high.y});
    int first = soup->count / 3;
    add_loft(arena, soup, (loop[]){{ring, low.z}, {ring, high.z}}, 2);
    for (int facet = first; inwards && facet < soup->count / 3; facet++)
        flip_facet(*soup, facet);
}

tc_points3 subdivided(tc_arena *arena, tc_points3 soup) {
    tc_points3 finer = {0};
    for (const tc_vec3 *p = soup.at; p < soup.at + soup.count; p += 3) {
        tc_vec3 middles[3];
        for (int k = 0; k < 3; k++)
            middles[k] = v3_scale(v3_add(p[k], p[(k + 1) % 3]), 0.5);
        for (int k = 0; k < 3; k++)
            add_facet(arena, &finer, p[k], middles[k], middles[(k + 2) % 3]);
        add_facet(arena, &finer, middles[0], middles[1], middles[2]);
    }
    return finer;
}

static tc_vec3 random_vector(dice *d, double size) {
    double x = uniform(d, -size, size), y = uniform(d, -size, size);
    return (tc_vec3){x, y, uniform(d, -size, size)};
}

tc_frame random_motion(dice *d) {
    tc_vec3 w = v3_unit(random_vector(d, 1)), u = v3_unit(v3_reject(random_vector(d, 1), w));
    return (tc_frame){random_vector(d, 100), u, v3_cross(w, u), w};
}

tc_vec3 turned(const tc_frame *motion, tc_vec3 direction) {
    return v3_step(frame_lift(motion, (tc_vec2){direction.x, direction.y}), motion->w, direction.z);
}

tc_points3 tumbled(tc_arena *arena, tc_points3 soup, const tc_frame *motion, dice *d) {
    tc_ranking order = {0};
    for (int facet = 0; facet < soup.count / 3; facet++)
        TC_PUSH(arena, order, (tc_ranked){uniform(d, 0, 1), facet});
    tc_rank(order);
    tc_points3 moved = {0};
    for (int side = 0; side < 3 * order.count; side++)
        TC_PUSH(arena, moved,
                v3_add(motion->origin,
                       turned(motion, soup.at[3 * order.at[side / 3].item + side % 3])));
    return moved;
}

static void put_word(unsigned char *at, uint32_t word) {
    for (int k = 0; k < 4; k++)
        at[k] = (unsigned char)(word >> 8 * k);
}

tc_bytes binary_stl(tc_arena *arena, tc_points3 soup) {
    size_t size = 84 + 50 * (size_t)(soup.count / 3);
    unsigned char *bytes = TC_NEW(arena, unsigned char, size + 100); // with room for padding
    put_word(bytes + 80, (uint32_t)(soup.count / 3));
    for (int side = 0; side < soup.count; side++) {
        float values[3] = {(float)soup.at[side].x, (float)soup.at[side].y, (float)soup.at[side].z};
        for (int k = 0; k < 3; k++) {
            uint32_t word;
            memcpy(&word, &values[k], sizeof word);
            put_word(bytes + 84 + side / 3 * 50 + 12 + side % 3 * 12 + 4 * k, word);
        }
    }
    return (tc_bytes){bytes, size};
}

tc_bytes text_stl(tc_arena *arena, tc_points3 soup, const char *number) {
    tc_text format = {.arena = arena}, text = {.arena = arena};
    tc_print(&format, "%%s  vertex %s %s %s\n%%s", number, number, number);
    tc_print(&text, "solid part\n");
    for (int side = 0; side < soup.count; side++)
        tc_print(&text, format.chars, side % 3 == 0 ? "facet normal 0 0 0\n outer loop\n" : "",
                 soup.at[side].x, soup.at[side].y, soup.at[side].z,
                 side % 3 == 2 ? " endloop\nendfacet\n" : "");
    tc_print(&text, "endsolid part\n");
    return (tc_bytes){(const unsigned char *)text.chars, text.length};
}

tc_mesh *mesh_of(tc_points3 soup) {
    tc_arena arena = {0};
    tc_bytes bytes = binary_stl(&arena, soup);
    tc_mesh *mesh = tc_mesh_parse(bytes.at, bytes.count, "part.stl", NULL, NULL);
    tc_arena_free(&arena);
    return mesh;
}

tc_plan *plan_of(const tc_mesh *mesh, const char *profile, double degrees, unsigned kinds) {
    tc_profile *process = tc_profile_load(profile, NULL);
    tc_profile_set(process, "overhang_deg", degrees, NULL);
    tc_plan *plan = tc_plan_create(mesh, process, &(tc_plan_options){.kinds = kinds}, NULL);
    tc_profile_free(process);
    return plan;
}

const char *codes_of(tc_arena *arena, tc_warnings warnings) {
    tc_text text = {.arena = arena};
    for (int i = 0; i < warnings.count; i++)
        tc_print(&text, "%s ", warnings.at[i].code);
    return warnings.count > 0 ? text.chars : "";
}

tc_points3 turned_shaft(tc_arena *arena, tc_ring outline) {
    loop loops[16];
    for (int i = 0; i < outline.count; i++)
        loops[i] = (loop){regular_polygon(arena, 24, outline.at[i].y), outline.at[i].x};
    tc_points3 soup = {0};
    add_loft(arena, &soup, loops, outline.count);
    return soup;
}
