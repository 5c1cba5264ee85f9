// Lengthwise cuts that only bridges, bores and ledges make support-free.
//
// The bands of the strict search are closed by every small hole, so the lines here come from the
// part's shape: through the middle of its outline and of its bores, where one of the two pieces
// would need nothing, and flush with its walls. The outline alone rules out most of them, and the
// layers decide on the rest.
#include "geometry/hull.h"
#include "planner/propose/bands.h"
#include "planner/propose/bases.h"
#include "planner/propose/proposers.h"

enum {
    SECTIONS = 6,   ///< whose edges give directions
    LONG_EDGES = 2, ///< of each
    MOST_CENTRES = 6,
    FLUSH_WALLS = 8
};

static const tc_effort WALLS = {1e6, 2, 6}, EVEN_ANGLES = {1e6, 4, 12};
static const tc_effort COMMON_CHECKS = {6e5, 8, 64}, GENERAL_CHECKS = {2e5, 4, 24};

/// Where a line comes from, the likeliest first. One at an angle that the part gives no reason for
/// comes a place later.
typedef enum {
    THROUGH_A_CENTRE,
    FLUSH_WITH_A_WALL,
    AT_AN_EXTREME
} origin;

typedef struct {
    tc_arena *arena;
    const tc_round *round;
    TC_LIST(tc_line) lines;
    tc_ranking order;
} proposals;

/// A cross hole shows in a section as two long edges, along which it is best cut or printed.
static tc_reals angles_for(tc_arena *arena, const tc_view *view, int *featured) {
    tc_reals angles =
        tc_view_cut_angles(arena, view, tc_min(view->main_walls, tc_view_effort(view, WALLS)), 0);
    for (int s = 0; s < tc_min(SECTIONS, view->part.sections.count); s++) {
        tc_rings rings = view->part.sections.at[s].rings;
        tc_ranking by_length = {0};
        tc_reals all = {0};
        for (int r = 0; r < rings.count; r++) {
            for (int i = 0; i < rings.at[r].count; i++) {
                if (v2_length(ring_edge(rings.at[r], i)) < view->width / 8)
                    continue;
                TC_PUSH(arena, by_length,
                        (tc_ranked){-v2_length(ring_edge(rings.at[r], i)), all.count});
                TC_PUSH(arena, all, v2_angle(ring_edge(rings.at[r], i)));
            }
        }
        tc_rank(by_length);
        for (int k = 0; k < tc_min(LONG_EDGES, by_length.count) && !tc_exhausted(arena); k++) {
            tc_add_rough_angle(arena, &angles, all.at[by_length.at[k].item]);
            tc_add_rough_angle(arena, &angles, all.at[by_length.at[k].item] + TC_QUARTER_TURN);
        }
    }
    *featured = angles.count;
    double anchor = angles.count > 0        ? angles.at[0]
                    : view->walls.count > 0 ? view->walls.at[0].angle
                                            : 0;
    for (int i = 0, steps = tc_view_effort(view, EVEN_ANGLES); i < steps; i++)
        tc_add_rough_angle(arena, &angles, anchor + i * TC_HALF_TURN / steps);
    return angles;
}

/// Of the bores, and then of the outlines round them.
static tc_points2 centres_of(tc_arena *arena, const tc_view *view) {
    tc_points2 centres = {0};
    for (int holes = 1; holes >= 0; holes--) {
        for (int s = 0; s < view->part.sections.count; s++) {
            tc_rings rings = view->part.sections.at[s].rings;
            tc_ring ring = rings.count > 0 ? rings.at[holes ? rings.count - 1 : 0] : (tc_ring){0};
            bool is_new = ring.count > 0 && (tc_ring_area(ring) < 0) == holes;
            tc_vec2 centre = is_new ? tc_ring_centroid(ring) : (tc_vec2){0, 0};
            for (int i = 0; i < centres.count; i++)
                is_new &= v2_length(v2_sub(centres.at[i], centre)) > view->width / 50;
            if (is_new && centres.count < MOST_CENTRES - holes * MOST_CENTRES / 2)
                TC_PUSH(arena, centres, centre);
        }
    }
    return centres;
}

/// Whether two cuts stay within a few hairs of each other across the part.
static bool are_alike(tc_line a, tc_line b, const tc_view *view) {
    double near = 2 * view->solid->hair;
    return fabs(a.offset - b.offset) < near &&
           fabs(tc_unwrap(a.angle, b.angle) - b.angle) * view->width < near;
}

/// Within one `place` in the order, the lower pieces come first, in hundredths of the diameter.
static void propose(proposals *p, tc_line cut, int place) {
    const tc_view *view = p->round->test.view;
    tc_rules rules = p->round->test.rules;
    tc_range span = tc_hull_extent(view->silhouette, v2_left_of(cut.angle));
    double taller = fmax(span.high - cut.offset, cut.offset - span.low);
    if (!(taller < range_width(span) - fmax(rules.min_wall, view->solid->hair)))
        return;
    for (int i = 0; i < p->lines.count; i++)
        if (are_alike(p->lines.at[i], cut, view) ||
            are_alike(p->lines.at[i], line_reverse(cut), view))
            return;
    for (int side = 0; side < 2 && p->round->ways == TC_ON_CUT; side++)
        if (tc_outline_juts(p->arena, view, view->silhouette, cut_for(cut, side), rules))
            return;
    double diameter = tc_ring_perimeter(view->silhouette) / 2; // or more
    TC_PUSH(p->arena, p->order,
            (tc_ranked){place + round(100 * taller / diameter) / 100, p->lines.count});
    TC_PUSH(p->arena, p->lines, cut);
}

static void propose_at(proposals *p, double angle, tc_points2 centres, int delay) {
    const tc_view *view = p->round->test.view;
    tc_vec2 up = v2_left_of(angle);
    for (int i = 0; i < centres.count; i++)
        propose(p, (tc_line){angle, v2_dot(centres.at[i], up)}, THROUGH_A_CENTRE + delay);
    propose(p, (tc_line){angle, range_middle(tc_hull_extent(view->silhouette, up))},
            THROUGH_A_CENTRE + delay);
    for (int i = 0, found = 0;
         i < tc_min(view->walls.count, 8 * FLUSH_WALLS) && found < FLUSH_WALLS; i++) {
        const tc_face *face = &view->solid->faces.at[view->walls.at[i].face];
        if (fabs(remainder(view->walls.at[i].angle - angle, TC_HALF_TURN)) <= face->slack) {
            propose(p, (tc_line){angle, v2_dot(view_point(view, face->centre), up)},
                    FLUSH_WITH_A_WALL + delay);
            found++;
        }
    }
    tc_strait needs = tc_needs_at(view, angle, p->round->test.rules.allowance).strait;
    const tc_vec2 extremes[] = {tc_hull_extreme(view->silhouette, v2_along(angle)),
                                tc_hull_extreme(view->silhouette, v2_along(angle + TC_HALF_TURN)),
                                needs.right, needs.left};
    for (int i = 0; i < TC_COUNT(extremes); i++)
        propose(p, (tc_line){angle, v2_dot(extremes[i], up)}, AT_AN_EXTREME + delay);
}

void tc_propose_bores(tc_arena *arena, tc_round *round) {
    const tc_view *view = round->test.view;
    if (leeway_is_none(round->test.rules.leeway))
        return;
    proposals p = {arena, .round = round};
    int featured;
    tc_reals angles = angles_for(arena, view, &featured);
    tc_points2 centres = centres_of(arena, view);
    for (int i = 0; i < angles.count && !tc_exhausted(arena); i++)
        propose_at(&p, angles.at[i], centres, i >= featured);
    tc_rank(p.order);
    int checks = tc_view_effort(view, round->ways == TC_ON_CUT ? COMMON_CHECKS : GENERAL_CHECKS);
    tc_trees recipes = {0};
    for (int i = 0; i < tc_min(p.order.count, checks) && !tc_exhausted(arena); i++)
        TC_PUSH(arena, recipes,
                tc_one_cut(arena, round,
                           frame_plane(&view->part.frame, p.lines.at[p.order.at[i].item])));
    tc_try(arena, round, recipes);
}
