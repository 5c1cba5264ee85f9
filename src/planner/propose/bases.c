#include "planner/propose/bases.h"

#include "geometry/hull.h"
#include "geometry/spans.h"

enum {
    MOST_TERRAIN_BASES = 8, ///< of one section
    SLANTED_FACES = 8       ///< the largest faces, which are tried though they are no walls
};

static const tc_effort BASES = {2e6, 8, 128};

tc_ring tc_piece_outline(tc_arena *arena, const tc_view *view, const tc_piece *piece) {
    if (!piece->is_cut && piece->solid == view->solid)
        return view->silhouette;
    return tc_view_outline(arena, view, tc_piece_shadow(arena, piece, &view->part.frame));
}

// The base is taken a layer up, where a curved underside has some width.
bool tc_outline_juts(tc_arena *arena, const tc_view *view, tc_ring outline, tc_line bed,
                     tc_rules rules) {
    double slope = tan(rules.allowance);
    double leeway = rules.leeway.ledge + rules.layer_height * slope + 2 * view->solid->hair;
    bed.offset += rules.layer_height;
    tc_spans chord = tc_spans_of(arena, (tc_rings){&outline, 1, 1}, bed);
    for (int end = 0; end < 2 && chord.count > 0; end++) {
        tc_vec2 outwards = v2_sub(v2_scale(v2_along(bed.angle), end ? 1 : -1),
                                  v2_scale(v2_left_of(bed.angle), slope));
        tc_vec2 foot = line_point(bed, end ? chord.at->high : chord.at->low);
        if (tc_hull_extent_beside(outline, bed, outwards).high - v2_dot(foot, outwards) > leeway)
            return true;
    }
    return false;
}

/// The ways up so far, each once and in one of the ways that are wanted.
typedef struct {
    tc_arena *arena;
    const tc_view *view;
    const tc_piece *piece;
    unsigned ways;
    tc_points3 ups;
} bases;

/// Two ways up that are within the angle `near` are the same.
static void add(bases *b, tc_vec3 up, double near) {
    bool on_seam = b->piece->is_cut && tc_rests_on(b->piece->cut, up) &&
                   !view_crosses(b->view, b->piece->cut.normal);
    bool is_wanted = b->ways & (view_stands(b->view, up) ? TC_ON_END
                                : on_seam                ? TC_ON_CUT
                                                         : TC_ON_SIDE);
    up = on_seam ? b->piece->cut.normal : up;
    for (int i = 0; is_wanted && i < b->ups.count; i++)
        is_wanted = v3_length(v3_sub(b->ups.at[i], up)) > near;
    if (is_wanted)
        TC_PUSH(b->arena, b->ups, up);
}

static bases ends_and_cut(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                          unsigned ways) {
    bases b = {arena, view, piece, .ways = ways};
    add(&b, view->part.frame.w, 0);
    add(&b, v3_scale(view->part.frame.w, -1), 0);
    if (piece->is_cut)
        add(&b, piece->cut.normal, 1e-9);
    return b;
}

/// Adds the edge of the outline that runs at `angle`, unless the outline then juts.
static void add_edge(bases *b, tc_ring outline, double angle, double near, tc_rules rules) {
    tc_line bed = {angle, tc_hull_extent(outline, v2_left_of(angle)).low};
    if (!tc_outline_juts(b->arena, b->view, outline, bed, rules))
        add(b, view_up(b->view, angle), near);
}

/// A wall gives a truer direction than the edge of the outline that it makes, so the largest walls
/// come first, and then the longest edges that have none.
static void add_sides(bases *b, tc_ring outline, tc_rules rules) {
    const tc_view *view = b->view;
    double hair = view->solid->hair;
    int most = tc_view_effort(view, BASES);
    for (int i = 0, tried = 0; i < view->walls.count && tried < 4 * most && b->ups.count < most;
         i++) {
        tc_wall wall = view->walls.at[i];
        tc_vec2 up = v2_left_of(wall.angle),
                centre = view_point(view, view->solid->faces.at[wall.face].centre);
        if (fabs(v2_dot(centre, up) - tc_hull_extent(outline, up).low) < hair) {
            add_edge(b, outline, wall.angle, 1e-6, rules);
            tried++;
        }
    }
    tc_ranking by_length = {0};
    for (int i = 0; i < outline.count; i++)
        TC_PUSH(b->arena, by_length, (tc_ranked){-v2_length(ring_edge(outline, i)), i});
    tc_rank(by_length);
    for (int i = 0; i < tc_min(by_length.count, most) && b->ups.count < most; i++) {
        tc_vec2 edge = ring_edge(outline, by_length.at[i].item);
        add_edge(b, outline, v2_angle(edge), hair / v2_length(edge), rules);
    }
}

/// The paper's answer for an uncut part, which holds however many walls that has.
static void add_terrain_bases(bases *b, double allowance) {
    tc_terrain_problem problem;
    if (b->piece->is_cut || !tc_view_problem(b->view, 0, allowance, &problem))
        return;
    tc_reals angles = tc_terrain_bases(b->arena, problem);
    for (int i = 0; i < tc_min(angles.count, MOST_TERRAIN_BASES); i++)
        add(b, view_up(b->view, angles.at[i]), 1e-6);
}

/// A wedge or a bent lever may rest on a face that is neither along its axis nor across it.
static void add_slanted_faces(bases *b) {
    const tc_solid *solid = b->view->solid;
    for (int i = 0; i < tc_min(SLANTED_FACES, solid->faces.count); i++) {
        const tc_face *face = &solid->faces.at[i];
        tc_vec3 up = v3_scale(face->normal, -1);
        if (fabs(v3_dot(up, b->view->part.frame.w)) > face->slack &&
            fabs(v3_dot(face->centre, up) - tc_piece_extent(b->piece, up).low) < solid->hair)
            add(b, up, face->slack);
    }
}

tc_points3 tc_flat_bases(tc_arena *arena, const tc_view *view, const tc_piece *piece,
                         tc_ring outline, unsigned ways, tc_rules rules) {
    bases b = ends_and_cut(arena, view, piece, ways);
    if ((ways & TC_ON_SIDE) && outline.count >= 3) {
        add_sides(&b, outline, rules);
        add_terrain_bases(&b, rules.allowance);
    }
    if ((ways & (TC_ON_SIDE | TC_ON_END)) && view->part.shape == TC_VARYING)
        add_slanted_faces(&b);
    return b.ups;
}

/// Among equal edges the one nearest the sector's middle wins, so noise does not decide. The first
/// sector is round `anchor`.
static void add_sectors(bases *b, tc_ring outline, double anchor, int sectors) {
    struct {
        double angle, weight;
    } best[TC_MOST_SECTORS] = {0};
    for (int i = 0; i < outline.count; i++) {
        double angle = v2_angle(ring_edge(outline, i));
        double place = (angle + TC_DEGREE / 4 - anchor) * sectors / TC_TURN; // off the round angles
        double weight = v2_length(ring_edge(outline, i)) * (1 - fabs(place - round(place)) / 2);
        int sector = tc_wrap((int)round(place), sectors);
        if (weight > best[sector].weight) {
            best[sector].angle = angle;
            best[sector].weight = weight;
        }
    }
    for (int sector = 0; sector < sectors; sector++)
        if (best[sector].weight > 0)
            add(b, view_up(b->view, best[sector].angle), TC_DEGREE / 10);
}

tc_points3 tc_any_bases(tc_arena *arena, const tc_view *view, const tc_piece *piece, unsigned ways,
                        int sectors) {
    bases b = ends_and_cut(arena, view, piece, ways);
    double anchor = view->walls.count > 0 ? view->walls.at->angle : 0;
    if (piece->is_cut && !view_crosses(view, piece->cut.normal)) {
        add(&b, v3_scale(piece->cut.normal, -1), 0);
        anchor = frame_trace(&view->part.frame, piece->cut).angle;
    }
    if (ways & TC_ON_SIDE)
        add_sectors(&b, tc_piece_outline(arena, view, piece), anchor, sectors);
    return b.ups;
}
