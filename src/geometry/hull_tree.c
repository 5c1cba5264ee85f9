// A hierarchy of hulls, with fractional cascading.
//
// The hull edges of a subtree divide the directions into sectors, and within a sector no extreme
// corner in the subtree changes. A query finds its sector once, by binary search at the root, and
// each sector points to those that contain it in the two children. A node's sectors come from
// merging its children's: in each, the further of their two corners wins.
#include "geometry/hull_tree.h"

#include <string.h>

enum {
    LEAF_CORNERS = 8
};

typedef struct {
    int extreme; ///< the corner
    int in_child[2];
} sector;

typedef struct tc_hull_node {
    tc_chain chain;
    struct tc_hull_node *children[2];
    sector *sectors; ///< NULL in a leaf
    unsigned chosen; ///< in a leaf, a bit for each indexed corner
} node;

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

/// A sector while the tree is built. It starts where the one before it ends.
typedef struct {
    sector holds;
    double end;
    tc_vec2 up; ///< to the left of `end`
} wedge;

/// A subtree leaves its wedges, from minus half a turn to half a turn, on top of a stack.
typedef struct {
    tc_arena *arena, *scratch;
    tc_ring ring;
    const bool *chosen;
    TC_LIST(wedge) stack;
    node *nodes;     ///< that are still free
    sector *sectors; ///< the same: they are allocated many at a time
    int free_sectors;
} builder;

/// No wedge is as wide as half a turn, so two corners change places in it once at most.
static void push_corner(builder *b, int corner) {
    for (int k = -1; k <= 1; k++) {
        static const tc_vec2 UPS[] = {
            {0.86602540378443865, 0.5}, {-0.86602540378443865, 0.5}, {0, -1}};
        TC_PUSH(b->scratch, b->stack,
                (wedge){{corner, {0, 0}},
                        k < 1 ? (2 * k + 1) * TC_TURN / 6 : TC_HALF_TURN,
                        UPS[k + 1]});
    }
}

/// Pushes the wedges into which two overlap, from the end of `before` to that of `next`.
static void push_overlap(builder *b, const wedge *before, wedge next, const int corners[2]) {
    tc_vec2 apart = v2_sub(b->ring.at[corners[1]], b->ring.at[corners[0]]);
    double first = v2_dot(apart, before->up), last = v2_dot(apart, next.up);
    if (first * last < 0) {
        tc_vec2 along = v2_scale(apart, copysign(1, first) / v2_length(apart));
        wedge part = {next.holds, v2_angle(along), {-along.y, along.x}};
        part.holds.extreme = corners[first > 0];
        if (before->end < part.end && part.end < next.end) {
            TC_PUSH(b->scratch, b->stack, part);
            first = 0;
        }
    }
    next.holds.extreme = corners[first + last > 0];
    TC_PUSH(b->scratch, b->stack, next);
}

/// Replaces the wedges of two subtrees, which start at `starts`, with those of their union.
static void merge(builder *b, const int starts[2]) {
    int top = b->stack.count, at[2] = {starts[0], starts[1]};
    wedge before = {.end = -TC_HALF_TURN, .up = {0, -1}};
    while (at[0] < starts[1] && at[1] < top) {
        const wedge *left = &b->stack.at[at[0]], *right = &b->stack.at[at[1]];
        wedge next = left->end < right->end ? *left : *right;
        int corners[2] = {left->holds.extreme, right->holds.extreme};
        for (int side = 0; side < 2; side++) {
            next.holds.in_child[side] = at[side] - starts[side];
            at[side] += b->stack.at[at[side]].end == next.end;
        }
        push_overlap(b, &before, next, corners);
        before = next;
    }
    int count = b->stack.count - top;
    memmove(&b->stack.at[starts[0]], &b->stack.at[top], (size_t)count * sizeof(wedge));
    b->stack.count = starts[0] + count;
}

/// Joins the wedges from `start` on that have the same corner, as far as the thirds of a turn
/// allow.
static void join_alike(builder *b, int start) {
    int kept = start;
    for (int i = start; i < b->stack.count; i++) {
        const wedge *w = &b->stack.at[i];
        if (i + 1 == b->stack.count || w[0].holds.extreme != w[1].holds.extreme ||
            fabs(w->end) == TC_TURN / 6)
            b->stack.at[kept++] = *w;
    }
    b->stack.count = kept;
}

/// Copies the wedges from `start` on into the tree.
static sector *keep_sectors(builder *b, int start) {
    int count = b->stack.count - start;
    if (count > b->free_sectors) {
        b->free_sectors = 2 * tc_max(count, b->ring.count);
        b->sectors = TC_NEW(b->arena, sector, b->free_sectors);
    }
    if (!b->sectors)
        return NULL;
    b->free_sectors -= count;
    for (int k = 0; k < count; k++)
        b->sectors[b->free_sectors + k] = b->stack.at[start + k].holds;
    return &b->sectors[b->free_sectors];
}

/// A leaf is searched corner by corner, so it keeps no sectors. Returns a bit for each indexed
/// corner.
static unsigned push_leaf(builder *b, tc_chain chain) {
    unsigned chosen = 0;
    for (int i = chain.first, start = b->stack.count; i <= chain.last; i++) {
        if (b->chosen && !b->chosen[i])
            continue;
        int starts[2] = {start, b->stack.count};
        push_corner(b, i);
        if (chosen && !tc_exhausted(b->arena))
            merge(b, starts);
        join_alike(b, start);
        chosen |= 1U << (i - chain.first);
    }
    return chosen;
}

static node *build(builder *b, tc_chain chain) {
    node made = {.chain = chain};
    int starts[2] = {b->stack.count, 0}, middle = (chain.first + chain.last) / 2;
    bool leaf = chain.last - chain.first < LEAF_CORNERS;
    if (leaf) {
        made.chosen = push_leaf(b, chain);
    } else {
        made.children[0] = build(b, (tc_chain){chain.first, middle});
        starts[1] = b->stack.count;
        made.children[1] = build(b, (tc_chain){middle + 1, chain.last});
        if (!made.children[0] || !made.children[1])
            return made.children[!made.children[0]];
        merge(b, starts);
    }
    if (b->stack.count == starts[0] || tc_exhausted(b->arena))
        return NULL;
    made.sectors = leaf ? NULL : keep_sectors(b, starts[0]);
    *b->nodes = made;
    return b->nodes++;
}

tc_hull_tree tc_hull_tree_create(tc_arena *arena, tc_ring ring, const bool *chosen) {
    tc_arena scratch = tc_scratch(arena);
    builder b = {arena, &scratch, ring, .chosen = chosen,
                 .nodes = TC_NEW(arena, node, 4 * (ring.count / LEAF_CORNERS + 1))};
    tc_hull_tree tree = {ring, .root = build(&b, (tc_chain){0, ring.count - 1})};
    tree.angles.at = TC_NEW(arena, double, b.stack.count);
    for (; tree.angles.at && tree.angles.count + 1 < b.stack.count; tree.angles.count++)
        tree.angles.at[tree.angles.count] = b.stack.at[tree.angles.count].end;
    tc_arena_free(&scratch);
    return tc_exhausted(arena) ? (tc_hull_tree){.ring = ring} : tree;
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
        note_if_higher(q, q->ring.at[here->extreme]);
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
    return v2_dot(q->ring.at[here->extreme], q->up) > q->height &&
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
