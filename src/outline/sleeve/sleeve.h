// A closed strip of triangles, and the shortest and the plainest ring that go round in it.
#pragma once

#include "geometry/meeting.h"
#include "outline/tiling.h"

/// A corner on one wall of the strip. With the latest post of each wall, it makes the next
/// triangle.
typedef struct {
    tc_vec2 at;
    int hand;   ///< 1 on the left wall, -1 on the right
    int pocket; ///< the side by which to pass the wall just before this post, or -1 if it is solid
} tc_post;

/// The strip may lie over itself. Its triangles have an area, but for where it is pinched: there
/// one point is a post of the right wall, and then of the left.
typedef struct {
    TC_LIST(tc_post) posts;
    tc_tiling pockets; ///< the room beyond the walls
    double rounding;   ///< a few units in the last place of the largest coordinate
} tc_sleeve;

/// `index` may be any number of laps on.
static inline const tc_post *sleeve_post(const tc_sleeve *sleeve, int index) {
    return &sleeve->posts.at[tc_wrap(index, sleeve->posts.count)];
}

/// The posts at which the shortest ring bends, ascending. It turns towards each. Exact, O(n).
tc_ints tc_pull_taut(tc_arena *arena, const tc_sleeve *sleeve);

/// An edge of a ring in the sleeve.
typedef struct {
    tc_vec2 start;
    int first, last; ///< it lies between these posts, which are not wrapped
} tc_link;

typedef TC_LIST(tc_link) tc_links;

/// The ring with the fewest edges, or with one more if the `taut` ring is convex. No edge is
/// empty. O(n).
tc_links tc_fewest_links(tc_arena *arena, const tc_sleeve *sleeve, tc_ints taut);

tc_ring tc_ring_of_links(tc_arena *arena, tc_links links);

/// What counts as rounding among the coordinates of `ring`.
double tc_ring_rounding(tc_ring ring);
