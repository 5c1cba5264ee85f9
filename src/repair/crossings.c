#include "repair/crossings.h"

#include "geometry/expansion.h"

#include <float.h>
#include <stdlib.h>

/// The effort that any surface may take, and how much more for each of its facets.
static const double FREE_TESTS = 5e8, TESTS_PER_FACET = 1000; // of an edge against a facet
static const double FREE_PASSAGES = 1e6, PASSAGES_PER_FACET = 4;

typedef struct {
    tc_arena *arena;
    tc_crossings *c;
    double grid; ///< see snapped()
    double tests_left, passages_left;
} search;

/// Adding a large number and taking it away again rounds to its last place. Between points on that
/// grid, every difference is exact.
static tc_vec3 snapped(const search *s, tc_vec3 point) {
    tc_vec3 large = {s->grid, s->grid, s->grid};
    return v3_sub(v3_add(point, large), large);
}

static void add_triple_product(tc_expansion *sum, double a, double b, double c) {
    double rounded = a * b;
    expansion_add_product(sum, fma(a, b, -rounded), c);
    expansion_add_product(sum, rounded, c);
}

/// Six times the volume of a tetrahedron, correct to the last few places. It is positive if `d` is
/// in front of the triangle a, b, c.
static double exact_volume(tc_vec3 a, tc_vec3 b, tc_vec3 c, tc_vec3 d) {
    tc_vec3 u = v3_sub(b, a), v = v3_sub(c, a), w = v3_sub(d, a);
    tc_expansion sum = {.terms = (double[6 * 4]){0}};
    add_triple_product(&sum, u.y, v.z, w.x);
    add_triple_product(&sum, -u.z, v.y, w.x);
    add_triple_product(&sum, u.z, v.x, w.y);
    add_triple_product(&sum, -u.x, v.z, w.y);
    add_triple_product(&sum, u.x, v.y, w.z);
    add_triple_product(&sum, -u.y, v.x, w.z);
    return expansion_value(sum);
}

static double taxicab_length(tc_vec3 v) {
    return fabs(v.x) + fabs(v.y) + fabs(v.z);
}

static bool is_in_front(tc_vec3 a, tc_vec3 b, tc_vec3 c, tc_vec3 d) {
    tc_vec3 u = v3_sub(b, a), v = v3_sub(c, a), w = v3_sub(d, a);
    double volume = v3_dot(v3_cross(u, v), w);
    double error = 4 * DBL_EPSILON * taxicab_length(u) * taxicab_length(v) * taxicab_length(w);
    return (fabs(volume) > error ? volume : exact_volume(a, b, c, d)) > 0;
}

/// 1 if the way from `from` to `to` goes from the front of the triangle's plane to its back, -1 for
/// the reverse, and 0 if it stays on one side.
static int passes_plane(tc_triangle t, tc_vec3 from, tc_vec3 to) {
    return is_in_front(t.at[0], t.at[1], t.at[2], from) -
           is_in_front(t.at[0], t.at[1], t.at[2], to);
}

int tc_passes_through(const tc_surface *surface, int facet, tc_vec3 from, tc_vec3 to) {
    tc_triangle t = facet_triangle(surface, facet);
    int way = passes_plane(t, from, to);
    for (int k = 0; way != 0 && k < 3; k++)
        if (is_in_front(to, t.at[k], t.at[(k + 1) % 3], from) != (way > 0))
            return 0;
    return way;
}

/// The passage of the line from point `tail` to point `head`, which are on either side of `facet`.
static tc_passage passage_of(const tc_surface *surface, int line, int tail, int head, int facet) {
    tc_triangle t = facet_triangle(surface, facet);
    double start = exact_volume(t.at[0], t.at[1], t.at[2], surface->points.at[tail]);
    double end = exact_volume(t.at[0], t.at[1], t.at[2], surface->points.at[head]);
    return (tc_passage){line, start / (start - end), surface->points.count, facet, start > 0};
}

static void add_point(search *s, int tail, int head, double share) {
    tc_points3 *points = &s->c->surface.points;
    tc_vec3 point = snapped(s, v3_mix(points->at[tail], points->at[head], share));
    TC_PUSH(s->arena, *points, point);
    s->passages_left--;
}

static bool goes_on(const search *s) {
    return s->tests_left > 0 && s->passages_left > 0 && !tc_exhausted(s->arena);
}

static int compare_passages(const void *first, const void *second) {
    const tc_passage *a = first, *b = second;
    if (a->line != b->line)
        return a->line - b->line;
    return a->share != b->share ? (a->share > b->share ? 1 : -1) : a->point - b->point;
}

static void sort_passages(tc_arena *arena, tc_passages *passages, int lines) {
    if (passages->all.count > 0)
        qsort(passages->all.at, (size_t)passages->all.count, sizeof(tc_passage), compare_passages);
    passages->start = TC_NEW(arena, int, lines + 1);
    for (int line = 0, i = 0; passages->start && line <= lines; line++) {
        while (i < passages->all.count && passages->all.at[i].line < line)
            i++;
        passages->start[line] = i;
    }
}

static bool has_corner(const tc_surface *surface, int facet, int point) {
    const int *corners = &surface->corners.at[3 * facet];
    return corners[0] == point || corners[1] == point || corners[2] == point;
}

static void find_piercings(search *s) {
    tc_crossings *c = s->c;
    tc_ints near = {0};
    for (int side = 0; side < c->surface.corners.count && goes_on(s); side++) {
        if (!leads_edge(c->around, side))
            continue;
        int tail = side_tail(&c->surface, side), head = side_head(&c->surface, side);
        tc_vec3 from = c->surface.points.at[tail], to = c->surface.points.at[head];
        tc_find_boxes(s->arena, &c->tree, box_around(from, 4 * DBL_EPSILON * s->grid),
                      v3_sub(to, from), &near);
        s->tests_left -= near.count;
        for (const int *facet = near.at; facet < TC_END(near) && goes_on(s); facet++) {
            if (has_corner(&c->surface, *facet, tail) || has_corner(&c->surface, *facet, head) ||
                tc_passes_through(&c->surface, *facet, from, to) == 0)
                continue;
            tc_passage piercing = passage_of(&c->surface, side, tail, head, *facet);
            TC_PUSH(s->arena, c->piercings.all, piercing);
            add_point(s, tail, head, piercing.share);
        }
    }
    sort_passages(s->arena, &c->piercings, c->surface.corners.count);
}

/// One end of the seam between a facet, whose side `enters` or leaves another, and that other. The
/// end that is not known yet is -1.
static tc_seam half_seam(int facet, int pierced, bool enters, int point) {
    tc_seam seam = {tc_min(facet, pierced), tc_max(facet, pierced), -1, -1};
    if (enters == (facet < pierced))
        seam.head = point;
    else
        seam.tail = point;
    return seam;
}

static int compare_seams(const void *first, const void *second) {
    const tc_seam *a = first, *b = second;
    return a->first != b->first ? a->first - b->first : a->second - b->second;
}

static int shared_corner(const tc_surface *surface, int first, int second) {
    for (int k = 0; k < 3; k++)
        if (has_corner(surface, second, facet_corner(surface, first, k)))
            return facet_corner(surface, first, k);
    return -1;
}

/// Returns whether each seam has one tail and one head.
static bool find_seams(search *s) {
    tc_crossings *c = s->c;
    TC_LIST(tc_seam) halves = {0};
    for (const tc_passage *p = c->piercings.all.at; p < TC_END(c->piercings.all); p++) {
        TC_PUSH(s->arena, halves, half_seam(p->line / 3, p->facet, p->enters, p->point));
        TC_PUSH(s->arena, halves,
                half_seam(c->around[p->line] / 3, p->facet, !p->enters, p->point));
    }
    if (halves.count > 0)
        qsort(halves.at, (size_t)halves.count, sizeof(tc_seam), compare_seams);
    for (int i = 0, end = 0; i < halves.count; i = end) {
        tc_seam seam = halves.at[i];
        for (; end < halves.count && compare_seams(&seam, &halves.at[end]) == 0; end++) {
            seam.tail = tc_max(seam.tail, halves.at[end].tail);
            seam.head = tc_max(seam.head, halves.at[end].head);
        }
        int corner = shared_corner(&c->surface, seam.first, seam.second);
        seam.tail = seam.tail < 0 ? corner : seam.tail;
        seam.head = seam.head < 0 ? corner : seam.head;
        if (end - i + (corner >= 0) != 2 || seam.tail < 0 || seam.head < 0)
            return false;
        TC_PUSH(s->arena, c->seams, seam);
    }
    return true;
}

static bool share_an_end(const tc_seam *a, const tc_seam *b) {
    return a->tail == b->tail || a->tail == b->head || a->head == b->tail || a->head == b->head;
}

/// Takes the seams between the facets f and g, f and h, and g and h. They meet if each passes
/// through the plane of the facet that it is not on.
static void try_triple(search *s, const tc_seam *fg, const tc_seam *fh, const tc_seam *gh) {
    tc_crossings *c = s->c;
    const tc_seam *seams[3] = {fg, fh, gh};
    const int thirds[3] = {fh->second, fg->second, fg->first};
    for (int k = 0; k < 3; k++)
        if (share_an_end(seams[k], seams[(k + 1) % 3]) ||
            passes_plane(facet_triangle(&c->surface, thirds[k]),
                         c->surface.points.at[seams[k]->tail],
                         c->surface.points.at[seams[k]->head]) == 0)
            return;
    tc_passage passage;
    for (int k = 0; k < 3; k++) {
        passage = passage_of(&c->surface, (int)(seams[k] - c->seams.at), seams[k]->tail,
                             seams[k]->head, thirds[k]);
        TC_PUSH(s->arena, c->triples.all, passage);
    }
    add_point(s, gh->tail, gh->head, passage.share);
}

static const tc_seam *seam_between(const tc_crossings *c, int first, int second) {
    return bsearch(&(tc_seam){.first = first, .second = second}, c->seams.at,
                   (size_t)c->seams.count, sizeof(tc_seam), compare_seams);
}

// The third facet is looked for among the seams of whichever of the other two has fewer.
static void find_triples(search *s) {
    tc_crossings *c = s->c;
    tc_run *seams_of = TC_NEW(s->arena, tc_run, facet_count(&c->surface));
    for (int i = 0; seams_of && i < c->seams.count; i++) {
        tc_run *run = &seams_of[c->seams.at[i].first];
        *run = (tc_run){run->end > 0 ? run->first : i, i + 1};
    }
    for (int i = 0; i < c->seams.count && goes_on(s); i++) {
        const tc_seam *fg = &c->seams.at[i];
        tc_run of_f = {i + 1, seams_of[fg->first].end}, of_g = seams_of[fg->second];
        tc_run fewer = of_f.end - of_f.first < of_g.end - of_g.first ? of_f : of_g;
        s->tests_left -= fewer.end - fewer.first;
        for (int k = fewer.first; k < fewer.end && goes_on(s); k++) {
            const tc_seam *fh = seam_between(c, fg->first, c->seams.at[k].second);
            const tc_seam *gh = seam_between(c, fg->second, c->seams.at[k].second);
            if (fh && gh)
                try_triple(s, fg, fh, gh);
        }
    }
    sort_passages(s->arena, &c->triples, c->seams.count);
}

bool tc_find_crossings(tc_arena *arena, tc_surface surface, tc_crossings *crossings) {
    int facets = facet_count(&surface);
    double farthest = 0;
    for (const tc_vec3 *p = surface.points.at; p < TC_END(surface.points); p++)
        farthest = fmax(farthest, taxicab_length(*p));
    search s = {arena, crossings, ldexp(3, ilogb(farthest + DBL_MIN) + 1),
                FREE_TESTS + TESTS_PER_FACET * facets, FREE_PASSAGES + PASSAGES_PER_FACET * facets};
    *crossings =
        (tc_crossings){{.corners = surface.corners}, .around = tc_link_sides(arena, &surface)};
    for (const tc_vec3 *p = surface.points.at; p < TC_END(surface.points); p++)
        TC_PUSH(arena, crossings->surface.points, snapped(&s, *p));
    tc_boxes boxes = {TC_NEW(arena, tc_bounds3, facets), facets, facets};
    if (!boxes.at)
        return false;
    for (int facet = 0; facet < facets; facet++) {
        tc_triangle t = facet_triangle(&crossings->surface, facet);
        boxes.at[facet] = tc_bounds3_of((tc_points3){t.at, 3, 3});
    }
    crossings->tree = tc_box_tree_create(arena, boxes);
    find_piercings(&s);
    if (!goes_on(&s) || !find_seams(&s))
        return false;
    find_triples(&s);
    return goes_on(&s);
}
