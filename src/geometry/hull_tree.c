// A hierarchy of hulls, with fractional cascading.
//
// The hull edges of a subtree divide the directions into sectors, and within a sector no extreme
// corner in the subtree changes. A query finds its sector once, by binary search at the root, and
// each sector points to those that contain it in the two children.
#include "geometry/hull_tree.h"

#include "geometry/hull.h"

enum {
    LEAF_CORNERS = 8
};

typedef struct {
    tc_vec2 extreme;
    int in_child[2];
} sector;

typedef struct tc_hull_node {
    tc_chain chain;
    struct tc_hull_node *children[2]; ///< a subtree with no indexed corner is NULL
    sector *sectors;                  ///< NULL in a leaf
    unsigned chosen;                  ///< in a leaf, a bit for each indexed corner
} node;

/// A node with what its parent is built from.
typedef struct {
    node *node;
    tc_ring hull;
    tc_reals angles; ///< sector k ends at angles.at[k], and the last one at half a turn
} subtree;

/// How many of the ascending `angles` are less than `angle`.
static int sector_of(tc_reals angles, double angle) {
    int low = 0, high = angles.count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (angles.at[middle] < angle)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/// The distinct angles of the edges of `hull`, run backwards, and of the two children.
static tc_reals merge_angles(tc_arena *arena, tc_ring hull, const subtree halves[2]) {
    tc_arena scratch = tc_scratch(arena);
    tc_ranking all = {0};
    for (int i = 0; i < hull.count; i++)
        TC_PUSH(&scratch, all, (tc_ranked){v2_angle(v2_scale(ring_edge(hull, i), -1)), 0});
    for (int side = 0; side < 2; side++)
        for (int i = 0; i < halves[side].angles.count; i++)
            TC_PUSH(&scratch, all, (tc_ranked){halves[side].angles.at[i], 0});
    tc_rank(all);
    tc_reals angles = {0};
    for (int i = 0; i < all.count; i++)
        if (i == 0 || all.at[i].key != all.at[i - 1].key)
            TC_PUSH(arena, angles, all.at[i].key);
    tc_arena_free(&scratch);
    return angles;
}

static sector *divide_directions(tc_arena *arena, const subtree *whole, const subtree halves[2]) {
    tc_reals angles = whole->angles;
    sector *sectors = TC_NEW(arena, sector, angles.count + 1);
    for (int k = 0; sectors && k <= angles.count; k++) {
        tc_range span = {k > 0 ? angles.at[k - 1] : -TC_HALF_TURN,
                         k < angles.count ? angles.at[k] : TC_HALF_TURN};
        sectors[k].extreme = tc_hull_extreme(whole->hull, v2_left_of(range_middle(span)));
        for (int side = 0; side < 2; side++)
            sectors[k].in_child[side] = sector_of(halves[side].angles, span.high);
    }
    return sectors;
}

/// The nodes go into `arena`, and the hull and angles into `summary`.
static subtree build(tc_arena *arena, tc_arena *summary, tc_ring ring, const bool *chosen,
                     tc_chain chain) {
    tc_arena scratch = tc_scratch(arena);
    bool leaf = chain.last - chain.first < LEAF_CORNERS;
    node made = {.chain = chain};
    subtree halves[2] = {0}, whole = {0};
    tc_points2 points = {0};
    for (int i = chain.first; leaf && i <= chain.last; i++) {
        if (!chosen || chosen[i]) {
            made.chosen |= 1U << (i - chain.first);
            TC_PUSH(&scratch, points, ring.at[i]);
        }
    }
    for (int side = 0, middle = (chain.first + chain.last) / 2; !leaf && side < 2; side++) {
        tc_chain half = side ? (tc_chain){middle + 1, chain.last} : (tc_chain){chain.first, middle};
        halves[side] = build(arena, &scratch, ring, chosen, half);
        made.children[side] = halves[side].node;
        for (int i = 0; i < halves[side].hull.count; i++)
            TC_PUSH(&scratch, points, halves[side].hull.at[i]);
    }
    whole.hull = tc_hull(summary, points);
    if (whole.hull.count > 0 && !leaf) {
        whole.angles = merge_angles(summary, whole.hull, halves);
        made.sectors = divide_directions(arena, &whole, halves);
    }
    whole.node = whole.hull.count > 0 ? TC_NEW(arena, node, 1) : NULL;
    if (whole.node)
        *whole.node = made;
    tc_arena_free(&scratch);
    return whole;
}

tc_hull_tree tc_hull_tree_create(tc_arena *arena, tc_ring ring, const bool *chosen) {
    subtree whole = build(arena, arena, ring, chosen, (tc_chain){0, ring.count - 1});
    return (tc_hull_tree){ring, whole.node, whole.angles};
}

/// A search for corners that are higher than `height`, along `up`.
typedef struct {
    tc_ring ring;
    tc_chain chain; ///< relative to the lap being searched
    tc_vec2 up;
    double height;
    bool backwards;
    int hit;
    tc_vec2 highest;
} query;

static bool overlap(tc_chain a, tc_chain b) {
    return a.first <= b.last && b.first <= a.last;
}

static bool is_candidate(const query *q, const node *leaf, int corner) {
    return (leaf->chosen >> (corner - leaf->chain.first) & 1) && chain_holds(q->chain, corner);
}

static void note_if_higher(query *q, tc_vec2 point) {
    if (v2_dot(point, q->up) > q->height) {
        q->height = v2_dot(point, q->up);
        q->highest = point;
    }
}

/// Finds the highest corner of the chain under `at`.
static void climb(query *q, const node *at, int in_sector) {
    if (!at || !overlap(at->chain, q->chain))
        return;
    if (!at->sectors) {
        for (int i = at->chain.first; i <= at->chain.last; i++)
            if (is_candidate(q, at, i))
                note_if_higher(q, q->ring.at[i]);
        return;
    }
    const sector *here = &at->sectors[in_sector];
    if (q->chain.first <= at->chain.first && at->chain.last <= q->chain.last) {
        note_if_higher(q, here->extreme);
        return;
    }
    for (int side = 0; side < 2; side++)
        climb(q, at->children[side], here->in_child[side]);
}

/// Finds the first corner of the chain under `at` that is higher than `q->height`.
static bool descend(query *q, const node *at, int in_sector) {
    if (!at || !overlap(at->chain, q->chain))
        return false;
    if (!at->sectors) {
        for (int k = 0; k <= at->chain.last - at->chain.first; k++) {
            q->hit = q->backwards ? at->chain.last - k : at->chain.first + k;
            if (is_candidate(q, at, q->hit) && v2_dot(q->ring.at[q->hit], q->up) > q->height)
                return true;
        }
        return false;
    }
    const sector *here = &at->sectors[in_sector];
    int near = q->backwards, far = !q->backwards;
    return v2_dot(here->extreme, q->up) > q->height &&
           (descend(q, at->children[near], here->in_child[near]) ||
            descend(q, at->children[far], here->in_child[far]));
}

static tc_chain within_lap(tc_chain chain, int lap, int count) {
    return (tc_chain){chain.first - lap * count, chain.last - lap * count};
}

tc_vec2 tc_hull_tree_extreme(const tc_hull_tree *tree, tc_chain chain, double angle) {
    query q = {.ring = tree->ring, .up = v2_left_of(angle), .height = -INFINITY};
    int count = tree->ring.count, in_sector = sector_of(tree->angles, tc_unwrap(angle, 0));
    for (int lap = tc_laps(chain.first, count); lap <= tc_laps(chain.last, count); lap++) {
        q.chain = within_lap(chain, lap, count);
        climb(&q, tree->root, in_sector);
    }
    return q.highest;
}

static int shoot(const tc_hull_tree *tree, tc_chain chain, tc_line line, bool backwards) {
    query q = {.ring = tree->ring,
               .up = v2_left_of(line.angle),
               .height = line.offset,
               .backwards = backwards};
    int count = tree->ring.count, in_sector = sector_of(tree->angles, tc_unwrap(line.angle, 0));
    int first_lap = tc_laps(chain.first, count), last_lap = tc_laps(chain.last, count);
    for (int k = 0; k <= last_lap - first_lap; k++) {
        int lap = backwards ? last_lap - k : first_lap + k;
        q.chain = within_lap(chain, lap, count);
        if (descend(&q, tree->root, in_sector))
            return q.hit + lap * count;
    }
    return backwards ? chain.first - 1 : chain.last + 1;
}

int tc_hull_tree_first_hit(const tc_hull_tree *tree, tc_chain chain, tc_line line) {
    return shoot(tree, chain, line, false);
}

int tc_hull_tree_last_hit(const tc_hull_tree *tree, tc_chain chain, tc_line line) {
    return shoot(tree, chain, line, true);
}
