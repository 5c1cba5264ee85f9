// Each node parts its boxes at the middle of the longest side of the box round their centres.
#include "geometry/box_tree.h"

enum {
    LEAF = 4,    ///< boxes, which are tested one by one
    DEEPEST = 48 ///< from here on a node is halved by count, which bounds the depth
};

/// Its first child follows it, and `after` follows all that descend from it.
typedef struct tc_box_node {
    tc_bounds3 box;
    int first, end, after;
} node;

static tc_vec3 centre_of(const tc_bounds3 *box) {
    return (tc_vec3){range_middle(box->x), range_middle(box->y), range_middle(box->z)};
}

/// Moves the items in the lower half of `centres` to the front, and returns where they end.
static int part_items(tc_box_tree *tree, int first, int end, tc_bounds3 centres) {
    double x = range_width(centres.x), y = range_width(centres.y), z = range_width(centres.z);
    tc_vec3 axis = x >= y && x >= z ? (tc_vec3){1, 0, 0} : (tc_vec3){0, y >= z, y < z};
    double middle = v3_dot(centre_of(&centres), axis);
    for (int i = first; i < end; i++) {
        int item = tree->items[i];
        if (v3_dot(centre_of(&tree->boxes.at[item]), axis) < middle) {
            tree->items[i] = tree->items[first];
            tree->items[first++] = item;
        }
    }
    return first;
}

static void add_node(tc_arena *arena, tc_box_tree *tree, int first, int end, int depth) {
    tc_bounds3 box = {TC_NOTHING, TC_NOTHING, TC_NOTHING}, centres = box;
    for (int i = first; i < end; i++) {
        box = box_join(box, tree->boxes.at[tree->items[i]]);
        centres = box_join(centres, box_around(centre_of(&tree->boxes.at[tree->items[i]]), 0));
    }
    int id = tree->nodes.count;
    TC_PUSH(arena, tree->nodes, (node){box, first, end, 0});
    if (tree->nodes.count == id)
        return;
    if (end - first > LEAF) {
        int middle = depth < DEEPEST ? part_items(tree, first, end, centres) : first;
        middle = middle == first || middle == end ? first + (end - first) / 2 : middle;
        add_node(arena, tree, first, middle, depth + 1);
        add_node(arena, tree, middle, end, depth + 1);
    }
    tree->nodes.at[id].after = tree->nodes.count;
}

tc_box_tree tc_box_tree_create(tc_arena *arena, tc_boxes boxes) {
    tc_box_tree tree = {.boxes = boxes, .items = TC_NEW(arena, int, boxes.count)};
    for (int i = 0; tree.items && i < boxes.count; i++)
        tree.items[i] = i;
    if (tree.items && boxes.count > 0)
        add_node(arena, &tree, 0, boxes.count, 0);
    return tc_exhausted(arena) ? (tc_box_tree){0} : tree;
}

/// The shares of `way` at which `moving` overlaps `fixed`.
static tc_range times_of(tc_range moving, double way, tc_range fixed) {
    if (way == 0)
        return ranges_overlap(moving, fixed) ? TC_EVERYTHING : TC_NOTHING;
    double one = (fixed.low - moving.high) / way, other = (fixed.high - moving.low) / way;
    return way > 0 ? (tc_range){one, other} : (tc_range){other, one};
}

static bool meets(const tc_bounds3 *box, tc_vec3 way, const tc_bounds3 *fixed) {
    tc_range times = range_meet((tc_range){0, 1}, times_of(box->x, way.x, fixed->x));
    times = range_meet(times, times_of(box->y, way.y, fixed->y));
    return !range_is_empty(range_meet(times, times_of(box->z, way.z, fixed->z)));
}

void tc_find_boxes(tc_arena *arena, const tc_box_tree *tree, tc_bounds3 box, tc_vec3 way,
                   tc_ints *found) {
    found->count = 0;
    for (int id = 0; id < tree->nodes.count;) {
        const node *n = &tree->nodes.at[id];
        bool met = meets(&box, way, &n->box);
        for (int i = n->first; met && n->after == id + 1 && i < n->end; i++)
            if (meets(&box, way, &tree->boxes.at[tree->items[i]]))
                TC_PUSH(arena, *found, tree->items[i]);
        id = met ? id + 1 : n->after;
    }
}
