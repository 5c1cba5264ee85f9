#include "outline/zone/clumps.h"

#include <float.h>
#include <string.h>

typedef struct {
    tc_vec2 middle;
    float length; ///< roughly
    int strand;
} seed;

static double square_from_segment(tc_vec2 a, tc_vec2 b, tc_vec2 point) {
    return square_of(v2_sub(point, nearest_on_segment(a, b, point)));
}

static tc_clump clump_of_strand(const tc_border *border, int index) {
    tc_strand strand = border->strands.at[index];
    const tc_border_edge *first = &border->edges[strand.first], *end = &border->edges[strand.end];
    tc_bounds box = bounds_cover(bounds_cover(TC_NO_BOUNDS, first->from), end->from);
    double square = 0;
    for (const tc_border_edge *edge = first + 1; edge < end; edge++) {
        box = bounds_cover(box, edge->from);
        square = greater(greater(square, DBL_MIN),
                         square_from_segment(first->from, end->from, edge->from));
    }
    return (tc_clump){.box = box,
                      .corners = {first->from, first->from, end->from, end->from},
                      .most_stray = sqrt(square),
                      .turned = {first->turned, end[-1].turned},
                      .strand = index};
}

static tc_vec2 furthest_from(const tc_vec2 points[8], tc_vec2 from) {
    int furthest = 0;
    double most = 0;
    for (int i = 0; i < 8; i++) {
        double square = square_of(v2_sub(points[i], from));
        furthest = square > most ? i : furthest;
        most = greater(most, square);
    }
    return points[furthest];
}

/// Picks four of the points, counter-clockwise: two that are far apart, and the furthest on either
/// side of them. Returns how far the others stick out, which is 0 only if none does at all.
static double enclose(const tc_vec2 points[8], tc_vec2 corners[4]) {
    corners[0] = corners[1] = furthest_from(points, points[0]);
    corners[2] = corners[3] = furthest_from(points, corners[0]);
    double sides[8], least = 0, most = 0, square = 0;
    for (int i = 0; i < 8; i++) {
        sides[i] = side_of(corners[0], corners[2], points[i]);
        corners[1] = sides[i] < least ? points[i] : corners[1];
        corners[3] = sides[i] > most ? points[i] : corners[3];
        least = lesser(least, sides[i]);
        most = greater(most, sides[i]);
    }
    for (int i = 0; i < 8; i++) {
        int k = sides[i] < 0 ? 0 : 2;
        tc_vec2 a = corners[k], b = corners[k + 1], c = corners[2 - k], point = points[i];
        if (sides[i] == 0 ? v2_dot(v2_sub(a, point), v2_sub(c, point)) > 0
                          : side_of(a, b, point) < 0 || side_of(b, c, point) < 0)
            square = greater(greater(square, DBL_MIN), lesser(square_from_segment(a, b, point),
                                                              square_from_segment(b, c, point)));
    }
    return sqrt(square);
}

static void merge(tc_clump *whole, const tc_clump *a, const tc_clump *b) {
    tc_vec2 points[8];
    for (int k = 0; k < 4; k++) {
        points[k] = a->corners[k];
        points[4 + k] = b->corners[k];
    }
    whole->box = bounds_join(a->box, b->box);
    whole->most_stray = greater(a->most_stray, b->most_stray) + enclose(points, whole->corners);
    whole->turned = range_cover(range_cover(a->turned, b->turned.low), b->turned.high);
    whole->second = (int)(b - whole);
}

/// Moves the seeds on one side of the middle of their box to the front, and returns their number.
/// Both sides keep their order. Strands that are longer than the box lie in a bundle, which that
/// order parts better, so then none is moved.
static int partition(seed *seeds, int count, seed *spare) {
    tc_bounds box = TC_NO_BOUNDS;
    double length = 0;
    for (int i = 0; i < count; i++) {
        box = bounds_cover(box, seeds[i].middle);
        length += seeds[i].length;
    }
    bool wide = range_width(box.x) > range_width(box.y);
    tc_range range = wide ? box.x : box.y;
    if (length > count * range_width(range))
        return 0;
    int front = 0, back = 0;
    for (int i = 0; i < count; i++) {
        if ((wide ? seeds[i].middle.x : seeds[i].middle.y) < range_middle(range))
            seeds[front++] = seeds[i];
        else
            spare[back++] = seeds[i];
    }
    memcpy(&seeds[front], spare, (size_t)back * sizeof *spare);
    return front;
}

typedef struct {
    const tc_border *border;
    tc_forest forest;
    seed *spare;
} nursery;

/// Fills in 2 * `count` - 1 clumps. The last 32 levels halve the count, which bounds the depth.
static void build(const nursery *n, int index, seed *seeds, int count, int depth) {
    tc_clump *root = &n->forest.clumps[index];
    if (count == 1) {
        *root = clump_of_strand(n->border, seeds->strand);
        n->forest.leaves[seeds->strand] = index;
        return;
    }
    int front = count > 2 && depth < TC_CLUMP_DEPTH - 32 ? partition(seeds, count, n->spare) : 0;
    if (front == 0 || front == count)
        front = count / 2;
    build(n, index + 1, seeds, front, depth + 1);
    build(n, index + 2 * front, seeds + front, count - front, depth + 1);
    merge(root, root + 1, root + 2 * front);
}

tc_forest tc_forest_of(tc_arena *arena, const tc_border *border) {
    int count = border->strands.count;
    tc_arena scratch = tc_scratch(arena);
    tc_forest forest = {TC_NEW(arena, tc_clump, 2 * count), TC_NEW(arena, int, count)};
    nursery n = {border, forest, TC_NEW(&scratch, seed, count)};
    seed *seeds = TC_NEW(&scratch, seed, count);
    for (int k = 0; seeds && k < border->notches.count; k++) {
        tc_notch notch = border->notches.at[k];
        if (notch.on_hull)
            continue;
        for (int s = notch.first; s < notch.end; s++) {
            tc_strand strand = border->strands.at[s];
            tc_vec2 from = border->edges[strand.first].from, to = border->edges[strand.end].from;
            seeds[s - notch.first] = (seed){v2_mix(from, to, 0.5),
                                            (float)(fabs(to.x - from.x) + fabs(to.y - from.y)), s};
        }
        build(&n, 2 * notch.first, seeds, notch.end - notch.first, 0);
    }
    tc_arena_free(&scratch);
    return forest;
}
