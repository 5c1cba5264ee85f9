// Finds, among many boxes, those that are near a point or a segment.
#pragma once

#include "geometry/space.h"

typedef TC_LIST(tc_bounds3) tc_boxes;

typedef struct {
    tc_boxes boxes;
    int *items;
    TC_LIST(struct tc_box_node) nodes;
} tc_box_tree;

/// `boxes` is borrowed. O(n log n).
tc_box_tree tc_box_tree_create(tc_arena *arena, tc_boxes boxes);

/// Replaces `found`, which grows in `arena`, with the boxes that `box` meets as it moves by `way`.
void tc_find_boxes(tc_arena *arena, const tc_box_tree *tree, tc_bounds3 box, tc_vec3 way,
                   tc_ints *found);

static inline tc_bounds3 box_around(tc_vec3 point, double radius) {
    return (tc_bounds3){range_around(point.x, radius), range_around(point.y, radius),
                        range_around(point.z, radius)};
}

static inline tc_bounds3 box_join(tc_bounds3 a, tc_bounds3 b) {
    return (tc_bounds3){range_join(a.x, b.x), range_join(a.y, b.y), range_join(a.z, b.z)};
}

static inline tc_bounds3 box_widened(tc_bounds3 box, double by) {
    return (tc_bounds3){{box.x.low - by, box.x.high + by},
                        {box.y.low - by, box.y.high + by},
                        {box.z.low - by, box.z.high + by}};
}

static inline bool box_includes(tc_bounds3 outer, tc_bounds3 inner) {
    return range_includes(outer.x, inner.x) && range_includes(outer.y, inner.y) &&
           range_includes(outer.z, inner.z);
}
