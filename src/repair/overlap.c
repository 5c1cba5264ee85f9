// The facets are drawn onto the lattice as by a rasteriser, so one that lies between two rows costs
// three comparisons. Two facets work out their common edge alike, so no ray slips between them.
#include "repair/overlap.h"

#include <stdint.h>

enum {
    HITS_PER_FACET = 64,
    MOST_HITS = 1 << 16
};

/// The rays run along no direction that a modeller would choose.
#define RAY_DIRECTION v3_unit((tc_vec3){1, sqrt(2), sqrt(5)})

typedef struct {
    int row, column;
    double depth;
    double cosine; ///< between the ray and the facet's normal: negative where the ray goes in
} hit;

typedef struct {
    tc_arena *arena;
    const tc_surface *surface;
    tc_frame frame; ///< the rows run along u, and the rays along w
    tc_vec2 spacing;
    tc_frame scaled; ///< the same, with u and v divided by the spacing
    TC_LIST(hit) hits;
} lattice;

/// The rows run along the long edges, and are few enough that the facets do not cross many more of
/// them than there are facets and hits.
static void space_rays(lattice *l, double hair) {
    tc_frame view = tc_frame_around(l->surface->points.at[0], RAY_DIRECTION);
    int facets = facet_count(l->surface);
    double shadow = 0, xx = 0, xy = 0, yy = 0;
    for (int facet = 0; facet < facets; facet++) {
        tc_triangle t = facet_triangle(l->surface, facet);
        tc_vec2 a = frame_flatten(&view, v3_sub(t.at[1], t.at[0]));
        tc_vec2 b = frame_flatten(&view, v3_sub(t.at[2], t.at[0]));
        shadow += fabs(v2_cross(a, b)) / 2;
        xx += a.x * a.x + b.x * b.x;
        xy += a.x * a.y + b.x * b.y;
        yy += a.y * a.y + b.y * b.y;
    }
    double angle = atan2(2 * xy, xx - yy) / 2;
    double squares_across = fmax(0, (xx + yy - hypot(2 * xy, xx - yy)) / 2);
    double hits = fmin(MOST_HITS, (double)HITS_PER_FACET * facets), cell = shadow / hits;
    double heights = sqrt(facets * squares_across); // about as much as theirs add up to, at most
    l->spacing.y = fmax(hair, fmax(sqrt(cell), heights / (facets + 2 * hits)));
    l->spacing.x = fmax(hair, cell / l->spacing.y);
    l->frame = l->scaled = (tc_frame){view.origin, frame_lift(&view, v2_along(angle)),
                                      frame_lift(&view, v2_left_of(angle)), view.w};
    l->scaled.u = v3_scale(l->frame.u, 1 / l->spacing.x);
    l->scaled.v = v3_scale(l->frame.v, 1 / l->spacing.y);
}

/// The first row or column at or after a coordinate. Number n lies at n + 0.5.
static int next_line(double coordinate) {
    double shifted = coordinate - 0.5;
    int line = (int)shifted;
    return line + (line < shifted);
}

static tc_vec3 meet_row(tc_vec3 low, tc_vec3 high, int row) {
    return v3_mix(low, high, (row + 0.5 - low.y) / (high.y - low.y));
}

// Which end of a row's span comes first tells which way the facet faces, even if rounding has
// turned a sliver over.
static void draw_facet(lattice *l, int facet) {
    tc_triangle t = facet_triangle(l->surface, facet);
    tc_vec3 at[3];
    for (int k = 0; k < 3; k++)
        at[k] = frame_place(&l->scaled, t.at[k]);
    int rows[3] = {next_line(at[0].y), next_line(at[1].y), next_line(at[2].y)};
    int end = tc_max(rows[0], tc_max(rows[1], rows[2]));
    for (int row = tc_min(rows[0], tc_min(rows[1], rows[2])); row < end; row++) {
        tc_vec3 rise = {0}, fall = {0};
        for (int k = 0; k < 3; k++) {
            int next = (k + 1) % 3;
            if (rows[k] <= row && row < rows[next])
                rise = meet_row(at[k], at[next], row);
            else if (rows[next] <= row && row < rows[k])
                fall = meet_row(at[next], at[k], row);
        }
        int from = next_line(fall.x), to = next_line(rise.x);
        if (from == to)
            continue;
        double cosine = copysign(v3_dot(v3_unit(triangle_area(t)), l->frame.w), to - from);
        double slope = (rise.z - fall.z) / (rise.x - fall.x);
        for (int column = tc_min(from, to); column < tc_max(from, to); column++)
            TC_PUSH(l->arena, l->hits,
                    (hit){row, column, fall.z + slope * (column + 0.5 - fall.x), cosine});
    }
}

static void draw_facets(lattice *l) {
    const tc_surface *surface = l->surface;
    int facets = facet_count(surface), *rows = TC_NEW(l->arena, int, surface->points.count);
    TC_RESERVE(l->arena, l->hits,
               tc_min(facets, MOST_HITS / HITS_PER_FACET) * HITS_PER_FACET * 5 / 4);
    if (tc_exhausted(l->arena))
        return;
    for (int i = 0; i < surface->points.count; i++)
        rows[i] = next_line(frame_place(&l->scaled, surface->points.at[i]).y);
    for (int facet = 0; facet < facets; facet++) {
        const int *c = &surface->corners.at[3 * facet];
        if (rows[c[0]] != rows[c[1]] || rows[c[0]] != rows[c[2]])
            draw_facet(l, facet);
    }
}

/// Groups the hits by ray, each of which is known by its first hit.
static tc_groups group_by_ray(const lattice *l) {
    int bits = 1, count = l->hits.count;
    while (1 << bits < count + count / 2 + 1)
        bits++;
    int *firsts = TC_NEW(l->arena, int, 1 << bits), *rays = TC_NEW(l->arena, int, count);
    for (int i = 0; rays && i < count; i++) {
        const hit *h = &l->hits.at[i];
        uint32_t slot =
            ((uint32_t)h->row * 0x85EBCA6BU + (uint32_t)h->column) * 0x9E3779B1U >> (32 - bits);
        while (firsts[slot] > 0 && (l->hits.at[firsts[slot] - 1].row != h->row ||
                                    l->hits.at[firsts[slot] - 1].column != h->column))
            slot = (slot + 1) & ((1U << bits) - 1);
        firsts[slot] = firsts[slot] > 0 ? firsts[slot] : i + 1;
        rays[i] = firsts[slot] - 1;
    }
    return tc_group(l->arena, rays, count, count);
}

/// A stretch of a ray is as thick as it is long at right angles to the facets at its ends.
static void follow_ray(const lattice *l, tc_ranking by_depth, double hair, tc_overlap *found) {
    for (int i = 0, winding = 0; i + 1 < by_depth.count; i++) {
        const hit *near = &l->hits.at[by_depth.at[i].item],
                  *far = &l->hits.at[by_depth.at[i + 1].item];
        winding += signbit(near->cosine) ? 1 : -1;
        if (winding == 0 || winding == 1 ||
            (far->depth - near->depth) * fmin(fabs(near->cosine), fabs(far->cosine)) <= hair)
            continue;
        found->twice |= winding > 1;
        found->backwards |= winding < 0;
        found->place = frame_point(&l->frame, (tc_vec3){(near->column + 0.5) * l->spacing.x,
                                                        (near->row + 0.5) * l->spacing.y,
                                                        (near->depth + far->depth) / 2});
    }
}

/// Whether a ray has no stretch, or only goes in and then out, as most do.
static bool is_plain_ray(const lattice *l, tc_groups rays, int ray) {
    int first = rays.start[ray], count = rays.start[ray + 1] - first;
    if (count != 2)
        return count < 2;
    const hit *a = &l->hits.at[rays.items[first]], *b = &l->hits.at[rays.items[first + 1]];
    return signbit(b->depth < a->depth ? b->cosine : a->cosine);
}

tc_overlap tc_find_overlap(tc_arena *arena, const tc_surface *surface, double hair) {
    if (facet_count(surface) <= 4) // each facet of a tetrahedron borders on all others
        return (tc_overlap){0};
    tc_arena scratch = tc_scratch(arena);
    lattice l = {&scratch, .surface = surface};
    space_rays(&l, hair);
    draw_facets(&l);
    tc_groups rays = group_by_ray(&l);
    tc_overlap found = {0};
    tc_ranking by_depth = {0};
    for (int ray = 0; ray < l.hits.count && !tc_exhausted(arena); ray++) {
        if (is_plain_ray(&l, rays, ray))
            continue;
        by_depth.count = 0;
        for (int k = rays.start[ray]; k < rays.start[ray + 1]; k++)
            TC_PUSH(&scratch, by_depth, (tc_ranked){l.hits.at[rays.items[k]].depth, rays.items[k]});
        tc_rank(by_depth);
        follow_ray(&l, by_depth, hair, &found);
    }
    tc_arena_free(&scratch);
    return found;
}
