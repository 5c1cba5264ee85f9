// Lengthwise cuts that only bridges, bores and ledges make support-free.
//
// The bands of the strict search are closed by every small hole, so the lines here come from the
// part's shape: through the middle of its outline and of its bores, where one of the two pieces
// would need nothing, and flush with its walls. The outline alone rules out most of them, and the
// layers decide on the rest.
#include "geometry/hull.h"
#include "geometry/spans.h"
#include "planner/bands.h"
#include "planner/search.h"

enum {
    SECTIONS = 6,   ///< whose edges give directions
    LONG_EDGES = 2, ///< of each
    MOST_CENTRES = 6,
    FLUSH_WALLS = 8
};

static const tc_effort WALLS = {1e6, 2, 6}, EVEN_ANGLES = {1e6, 4, 12};
static const tc_effort CHECKS[TC_KINDS] = {
    [TC_COMMON_BASE] = {6e5, 8, 64}, [TC_GENERAL] = {2e5, 4, 24}};

/// Most plans are found on a common base, so that search may slice this much more than others.
static const long COMMON_BASE_CREDIT = 6000000;

/// The height of a piece over the mean width of its base.
static const double PRECARIOUS = 10;

typedef TC_LIST(tc_line) line_list;

typedef struct {
    tc_arena *arena;
    const tc_view *view;
    tc_kind kind;
    tc_rules rules;
    line_list lines;
    tc_ranking order;
    const tc_tree *best;
    int tried;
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
        for (int k = 0; k < 2 * tc_min(LONG_EDGES, by_length.count) && !tc_exhausted(arena); k++)
            tc_add_rough_angle(arena, &angles,
                               all.at[by_length.at[k / 2].item] + k % 2 * TC_QUARTER_TURN);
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

/// Whether the part of `hull` on the left of `bed` juts beyond what slopes and a ledge could carry
/// from there. No bridge or bore helps with that.
static bool outline_juts(tc_arena *arena, tc_ring hull, tc_line bed, tc_rules rules) {
    double slope = tan(rules.allowance),
           leeway = rules.leeway.ledge + 2 * rules.layer_height * slope;
    tc_spans chord = tc_spans_of(arena, (tc_rings){&hull, 1, 1}, bed);
    for (int end = 0; end < 2 && chord.count > 0; end++) {
        tc_vec2 outwards = v2_sub(v2_scale(v2_along(bed.angle), end ? 1 : -1),
                                  v2_scale(v2_left_of(bed.angle), slope));
        tc_vec2 foot = line_point(bed, end ? chord.at->high : chord.at->low);
        if (tc_hull_extent_beside(hull, bed, outwards).high - v2_dot(foot, outwards) > leeway)
            return true;
    }
    return false;
}

/// Whether two cuts stay within a few hairs of each other across the part.
static bool are_alike(tc_line a, tc_line b, const tc_view *view) {
    double near = 2 * view->solid->hair;
    return fabs(a.offset - b.offset) < near &&
           fabs(tc_unwrap(a.angle, b.angle) - b.angle) * view->width < near;
}

/// `penalty` is in the silhouette's least widths, and is added to the height of the taller piece.
static void propose(proposals *p, tc_line cut, double penalty) {
    const tc_view *view = p->view;
    tc_range span = tc_hull_extent(view->silhouette, v2_left_of(cut.angle));
    double taller = fmax(span.high - cut.offset, cut.offset - span.low);
    if (!(taller < range_width(span) - fmax(p->rules.min_wall, view->solid->hair)))
        return;
    for (int i = 0; i < p->lines.count; i++)
        if (are_alike(p->lines.at[i], cut, view) ||
            are_alike(p->lines.at[i], line_reverse(cut), view))
            return;
    for (int side = 0; side < 2 && p->kind == TC_COMMON_BASE; side++)
        if (outline_juts(p->arena, view->silhouette, cut_for(cut, side), p->rules))
            return;
    TC_PUSH(p->arena, p->order,
            (tc_ranked){round(100 * (taller / view->width + penalty)), p->lines.count});
    TC_PUSH(p->arena, p->lines, cut);
}

static void propose_at(proposals *p, double angle, tc_points2 centres, double penalty) {
    const tc_view *view = p->view;
    tc_vec2 up = v2_left_of(angle);
    for (int i = 0; i < centres.count; i++)
        propose(p, (tc_line){angle, v2_dot(centres.at[i], up)}, penalty + (i > 0 ? 0.05 : 0));
    tc_range span = tc_hull_extent(view->silhouette, up);
    propose(p, (tc_line){angle, range_middle(span)}, penalty + 0.05);
    for (int end = 0; end < 2; end++) {
        tc_vec2 widest = tc_hull_extreme(view->silhouette, v2_along(angle + end * TC_HALF_TURN));
        propose(p, (tc_line){angle, v2_dot(widest, up)}, penalty + 0.3);
    }
    for (int i = 0, found = 0;
         i < tc_min(view->walls.count, 8 * FLUSH_WALLS) && found < FLUSH_WALLS; i++) {
        const tc_face *face = &view->solid->faces.at[view->walls.at[i].face];
        if (fabs(remainder(view->walls.at[i].angle - angle, TC_HALF_TURN)) <= face->slack) {
            propose(p, (tc_line){angle, v2_dot(view_point(view, face->centre), up)}, penalty + 0.2);
            found++;
        }
    }
    tc_range band = tc_strait_offsets(tc_needs_at(view, angle, p->rules.allowance).strait, angle);
    propose(p, (tc_line){angle, band.low}, penalty + 0.3);
    propose(p, (tc_line){angle, band.high}, penalty + 0.3);
}

/// A piece that is much higher than its base is wide, for the sake of a cut that also relies on
/// bridges, is worse than what the later steps of the preference offer.
static bool is_precarious(const tc_view *view, const tc_tree *tree, tc_rules rules) {
    for (int side = 0; side < 2 && rules.min_base_width > 0; side++) {
        const tc_outcome *own = &tree->sides[side]->outcome;
        if (own->height * view->part.length > PRECARIOUS * own->contact_area)
            return true;
    }
    return false;
}

static bool take_cut(void *context, const tc_tree *tree) {
    proposals *p = context;
    if (tree && tc_tree_kind(p->view, tree) == p->kind && tc_tree_compare(tree, p->best) < 0 &&
        (p->kind == TC_COMMON_BASE || !is_precarious(p->view, tree, p->rules)))
        p->best = tree;
    p->tried++;
    return !p->best || (!p->best->fits && p->tried <= TC_MOST_SLICED);
}

const tc_tree *tc_find_bridged_split(tc_arena *arena, const tc_view *view, tc_kind kind,
                                     tc_rules rules) {
    if (leeway_is_none(rules.leeway))
        return NULL;
    tc_arena scratch = tc_scratch(arena);
    proposals p = {&scratch, view, kind, .rules = rules};
    int featured;
    tc_reals angles = angles_for(&scratch, view, &featured);
    tc_points2 centres = centres_of(&scratch, view);
    for (int i = 0; i < angles.count && !tc_exhausted(arena); i++)
        propose_at(&p, angles.at[i], centres, i < featured ? 0 : 0.15);
    tc_rank(p.order);
    tc_planes cuts = {0};
    for (int i = 0;
         i < tc_min(p.order.count, tc_view_effort(view, CHECKS[kind])) && !tc_exhausted(arena); i++)
        TC_PUSH(&scratch, cuts, frame_plane(&view->part.frame, p.lines.at[p.order.at[i].item]));
    long spent = kind == TC_COMMON_BASE ? -COMMON_BASE_CREDIT : 0;
    rules.spent = rules.spent ? rules.spent : &spent;
    unsigned ways = kind == TC_COMMON_BASE ? TC_ON_CUT : TC_ON_CUT | TC_ON_WALL;
    tc_try_cuts(arena, view, cuts, ways, rules, take_cut, &p);
    tc_arena_free(&scratch);
    return p.best;
}
