// The volume and the moments of what lies under a level are fluxes through its surface, by the
// divergence theorem. The fields all run along one level direction that lies in the cut, so neither
// the open cut nor the top of the unfinished print has any flux, and the facets alone give the
// sums.
#include "printability/balance.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "geometry/overlay.h"
#include "geometry/plane.h"
#include "printability/layers.h"

enum {
    MOST_SUPPORTS = 4096, ///< patches that are asked whether their supports widen the base
    MOST_HEIGHTS = 256 ///< at which the centre of mass is found; a low piece has one for each layer
};

/// One body of a piece on the bed.
typedef struct {
    const tc_pose *pose;
    tc_frame bed; ///< its u lies in the cut
    tc_ints patches;
    double height;
} body;

typedef struct {
    double volume;
    tc_vec2 moment;
} mass;

static const tc_patch *patch_at(const body *b, int i) {
    return &b->pose->piece->solid->patches.at[b->patches.at[i]];
}

static tc_vec3 at_level(tc_vec3 a, tc_vec3 b, double level) {
    return v3_mix(a, b, (level - a.z) / (b.z - a.z));
}

/// Adds the points at which the sides of a patch pass through `level`.
static void add_crossings(tc_arena *arena, const body *b, const tc_patch *patch, double level,
                          tc_points2 *points) {
    for (tc_walk walk = walk_patch(b->pose->piece, patch); walk_on(&walk);) {
        tc_triangle t = triangle_in(&b->bed, walk.triangle);
        for (int k = 0; k < 3; k++) {
            tc_vec3 from = t.at[k], to = t.at[(k + 1) % 3];
            if ((from.z < level) != (to.z < level))
                TC_PUSH(arena, *points, v3_plan(at_level(from, to, level)));
        }
    }
}

static void add_corners(tc_arena *arena, const body *b, const tc_patch *patch, tc_points2 *points) {
    for (tc_walk walk = walk_patch(b->pose->piece, patch); walk_on(&walk);)
        for (int k = 0; k < 3; k++)
            TC_PUSH(arena, *points, frame_project(&b->bed, walk.triangle.at[k]));
}

static tc_ring base_of(tc_arena *arena, const body *b, double level, bool on_supports) {
    const tc_pose *pose = b->pose;
    tc_points2 points = {0};
    int stride = 1 + b->patches.count / MOST_SUPPORTS;
    for (int i = 0; i < b->patches.count; i++) {
        const tc_patch *patch = patch_at(b, i);
        if (range_holds(cuboid_extent(&patch->box, b->bed.w), pose->levels.low + level))
            add_crossings(arena, b, patch, level, &points);
        if (on_supports && i % stride == 0 && tc_patch_need(pose, patch) != TC_NO_FACET)
            add_corners(arena, b, patch, &points);
    }
    for (int i = 0; on_supports && pose->cut_is_steep && i < pose->piece->rim.count; i++)
        TC_PUSH(arena, points, frame_project(&b->bed, pose->piece->rim.at[i]));
    return tc_hull(arena, points);
}

/// A convex area, with a circle in it that answers for most points.
typedef struct {
    tc_ring hull;
    tc_vec2 centre;
    double square; ///< of the radius
} support_area;

static support_area area_of(tc_ring hull) {
    support_area area = {hull, tc_ring_centroid(hull), INFINITY};
    for (int i = 0; i < hull.count; i++) {
        tc_vec2 foot = nearest_on_segment(hull.at[i], ring_corner(hull, i + 1), area.centre);
        area.square = lesser(area.square, square_of(v2_sub(foot, area.centre)));
    }
    return area;
}

static bool area_holds(const support_area *area, tc_vec2 point) {
    return square_of(v2_sub(point, area->centre)) < area->square ||
           tc_hull_holds(area->hull, point);
}

static bool circle_holds(const support_area *area, const tc_frame *bed, const tc_cuboid *box) {
    tc_range xs = range_shift(cuboid_extent_in(box, bed, bed->u), -area->centre.x),
             ys = range_shift(cuboid_extent_in(box, bed, bed->v), -area->centre.y);
    return square_of((tc_vec2){greater(-xs.low, xs.high), greater(-ys.low, ys.high)}) <
           area->square;
}

/// Whether all of a body is over `hull`. Only surface that faces down can take it beyond its base.
static bool is_over(const body *b, tc_ring hull) {
    const tc_piece *piece = b->pose->piece;
    support_area area = area_of(hull);
    for (int i = 0; i < piece->rim.count; i++)
        if (!area_holds(&area, frame_project(&b->bed, piece->rim.at[i])))
            return false;
    for (int i = 0; i < b->patches.count; i++) {
        const tc_patch *patch = patch_at(b, i);
        if (v3_dot(patch->normal, b->bed.w) >= patch->bend ||
            circle_holds(&area, &b->bed, &patch->box))
            continue;
        for (int k = patch->points.first; k < patch->points.end; k++) {
            tc_vec3 point = patch_point(piece->solid, k);
            if (piece_depth(piece, point) > 0 && !area_holds(&area, frame_project(&b->bed, point)))
                return false;
        }
    }
    return true;
}

/// The fluxes of the fields x, x^2 / 2 and x y, each along x. The middles of the sides integrate a
/// quadratic exactly.
static mass flux_through(tc_vec3 a, tc_vec3 b, tc_vec3 c) {
    tc_vec3 middles[3] = {v3_mix(a, b, 0.5), v3_mix(b, c, 0.5), v3_mix(c, a, 0.5)};
    double weight = triangle_area((tc_triangle){{a, b, c}}).x / 3;
    mass sum = {0};
    for (const tc_vec3 *m = middles; m < middles + 3; m++) {
        sum.volume += weight * m->x;
        sum.moment = v2_add(sum.moment, v2_scale((tc_vec2){m->x / 2, m->y}, weight * m->x));
    }
    return sum;
}

static mass mass_step(mass a, mass b, double factor) {
    return (mass){a.volume + factor * b.volume, v2_add(a.moment, v2_scale(b.moment, factor))};
}

/// The flux through the part of a triangle under `level`: the corner that the level cuts off, or
/// the rest.
static mass flux_under(tc_triangle t, mass whole, double level) {
    bool under[3] = {t.at[0].z < level, t.at[1].z < level, t.at[2].z < level};
    if (under[0] == under[1] && under[1] == under[2])
        return under[0] ? whole : (mass){0};
    int lone = under[0] == under[1] ? 2 : under[0] == under[2] ? 1 : 0;
    tc_vec3 tip = t.at[lone];
    mass corner = flux_through(tip, at_level(tip, t.at[(lone + 1) % 3], level),
                               at_level(tip, t.at[(lone + 2) % 3], level));
    return under[lone] ? corner : mass_step(whole, corner, -1);
}

/// Shares the flux through a triangle out among `count` slabs of the height `pitch`.
static void weigh_triangle(tc_triangle t, double pitch, mass *slabs, int count) {
    tc_range levels = triangle_extent(t, (tc_vec3){0, 0, 1}), all = {0, count - 1};
    mass whole = flux_through(t.at[0], t.at[1], t.at[2]), before = {0};
    int last = (int)range_clamp(all, levels.high / pitch);
    for (int i = (int)range_clamp(all, levels.low / pitch); i <= last; i++) {
        mass under = i < last ? flux_under(t, whole, (i + 1) * pitch) : whole;
        slabs[i] = mass_step(slabs[i], mass_step(under, before, -1), 1);
        before = under;
    }
}

/// A patch that lies in one slab, and is no wider than that is high, counts as all at its centre.
static void weigh_patch(const body *b, const tc_patch *patch, mass *slabs, int count) {
    const tc_piece *piece = b->pose->piece;
    const tc_frame *bed = &b->bed;
    double pitch = b->height / count;
    tc_range levels = cuboid_extent_in(&patch->box, bed, bed->w);
    int slab = (int)range_clamp((tc_range){0, count - 1}, levels.low / pitch);
    if (levels.high > (slab + 1) * pitch ||
        range_width(cuboid_extent(&patch->box, bed->u)) > pitch) {
        for (tc_walk walk = walk_patch(piece, patch); walk_on(&walk);)
            weigh_triangle(triangle_in(bed, walk.triangle), pitch, slabs, count);
        return;
    }
    const tc_measure *share = piece_share(piece, patch);
    tc_vec2 at = frame_project(bed, v3_add(solid_anchor(piece->solid), measure_centre(share)));
    slabs[slab] =
        mass_step(slabs[slab], (mass){1, {at.x / 2, at.y}}, v3_dot(share->vector, bed->u) * at.x);
}

/// The furthest that the centre of mass gets from `base` as the body grows.
static double furthest_centre(const body *b, tc_ring base, double layer_height) {
    mass slabs[MOST_HEIGHTS] = {0}, sum = {0};
    int count = (int)range_clamp((tc_range){1, MOST_HEIGHTS}, ceil(b->height / layer_height));
    for (int i = 0; i < b->patches.count; i++)
        weigh_patch(b, patch_at(b, i), slabs, count);
    double furthest = 0;
    for (int i = 0; i < count; i++) {
        sum = mass_step(sum, slabs[i], 1);
        if (sum.volume > 0)
            furthest = fmax(furthest, tc_rings_distance((tc_rings){&base, 1, 1},
                                                        v2_scale(sum.moment, 1 / sum.volume)));
    }
    return furthest;
}

/// The centre of mass of the finished body, as the sum of cones from the cut to its patches.
static tc_vec2 final_centre(const body *b) {
    const tc_piece *piece = b->pose->piece;
    tc_vec3 apex = piece_apex(piece), moment = {0, 0, 0};
    double volume = 0;
    for (int i = 0; i < b->patches.count; i++) {
        const tc_measure *share = piece_share(piece, patch_at(b, i));
        double cone = measure_volume(share, apex);
        moment = v3_step(moment, v3_mix(apex, measure_centre(share), 0.75), cone);
        volume += cone;
    }
    return frame_project(&b->bed,
                         v3_step(solid_anchor(piece->solid), moment, volume != 0 ? 1 / volume : 0));
}

/// A body that has nothing in the first layer hangs in the air, which the layers find.
static tc_balance balance_of_body(tc_arena *arena, const body *b, tc_rules rules,
                                  bool on_supports) {
    const tc_solid *solid = b->pose->piece->solid;
    double level = fmin(tc_layer_level(solid, rules, 0), b->height / 2);
    tc_ring base = base_of(arena, b, level, on_supports);
    if (base.count < 3)
        return (tc_balance){0};
    double width = tc_narrowest_box(arena, base).width, reach = rules.brim + solid->hair;
    tc_balance balance = {.slenderness = b->height / (width + solid->hair)};
    if (b->pose->overhang_sine == 0 && !b->pose->too_steep)
        return balance;
    tc_rings area = {&base, 1, 1}, brim = tc_dilate(arena, area, reach, 1);
    if (on_supports)
        balance.overbalance = fmax(0, tc_rings_distance(area, final_centre(b)) - reach);
    else if (brim.count > 0 && !is_over(b, tc_hull(arena, brim.at[0])))
        balance.overbalance = fmax(0, furthest_centre(b, base, rules.layer_height) - reach);
    return balance;
}

static tc_frame bed_along_cut(const tc_pose *pose) {
    tc_frame bed = tc_bed_of(pose);
    tc_vec3 along = v3_cross(bed.w, pose->piece->cut.normal);
    if (v3_length(along) > 1e-9) {
        bed.u = v3_unit(v3_reject(along, bed.w));
        bed.v = v3_cross(bed.w, bed.u);
    }
    return bed;
}

static double height_of(const body *b) {
    tc_range levels = TC_NOTHING;
    for (int i = 0; i < b->patches.count; i++)
        for (tc_walk walk = walk_patch(b->pose->piece, patch_at(b, i)); walk_on(&walk);)
            levels = range_join(levels, triangle_extent(walk.triangle, b->bed.w));
    return levels.high - b->pose->levels.low;
}

// Each of several bodies must stay up by itself. They are then weighed without their cavities,
// which are shells of their own.
tc_balance tc_balance_of(tc_arena *arena, const tc_pose *pose, tc_rules rules, bool on_supports) {
    tc_balance worst = {0};
    if (rules.max_slenderness == 0 || isinf(rules.max_slenderness))
        return worst;
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *solid = pose->piece->solid;
    int count = solid->bodies > 1 ? solid->bodies + solid->cavities : 1;
    tc_ints *patches = TC_NEW(&scratch, tc_ints, count);
    for (int id = 0; patches && id < solid->patches.count; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        if (piece_share(pose->piece, patch))
            TC_PUSH(&scratch, patches[count > 1 ? patch_face(solid, patch)->shell : 0], id);
    }
    body b = {pose, bed_along_cut(pose), .height = range_width(pose->levels)};
    for (int i = 0; patches && i < count; i++) {
        b.patches = patches[i];
        if (count > 1)
            b.height = height_of(&b);
        tc_balance own = balance_of_body(&scratch, &b, rules, on_supports);
        worst = (tc_balance){fmax(worst.slenderness, own.slenderness),
                             fmax(worst.overbalance, own.overbalance)};
    }
    tc_arena_free(&scratch);
    return worst;
}
