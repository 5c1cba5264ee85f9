// Where two faces meet in a convex edge, each layer has a corner. If neither face is too steep, the
// corner keeps within its mitre, but the mitre of a sharp corner is long. The edge is a keel if the
// corner outruns the limit on the mitre, as it does at once under a diamond-shaped bar.
//
// A slower corner that still gains on the step is a fast corner. It keeps up only if the layer
// below has the same corner. Where it sprouts from a blunter one, the carried material stays blunt,
// and falls further behind with each layer.
#include "printability/overhang.h"

/// A fast corner gains at least this share of a step in each layer, and this many hairs in all.
static const double LEAST_GAIN = 0.02, LEAST_LEAD = 4;

/// The cosine of the least turn at which a corner can gain that much.
static const double BLUNT = 0.925;

/// A stretch of a keel, between the faces of `pair`.
typedef struct {
    double pair;
    double speed; ///< of the corner, in steps; infinite for a keel
    tc_vec3 ends[2];
} stretch;

typedef struct {
    tc_arena *arena;
    const tc_pose *pose;
    TC_LIST(stretch) stretches;
} finder;

/// How fast a face moves outwards from layer to layer, at least.
static double advance_of(const tc_face *face, tc_build build) {
    return tan(fmax(fmin(face_lean(face, build.up) - face->slack, build.allowance), -1.57));
}

/// How many steps a layer the corner between two faces advances. It is infinite for a keel, and 0
/// for anything slower than a fast corner.
static double corner_speed(const tc_face *a, const tc_face *b, tc_build build) {
    double rise_a = v3_dot(a->normal, build.up), rise_b = v3_dot(b->normal, build.up);
    double level = v3_dot(a->normal, b->normal) - rise_a * rise_b,
           squares = (1 - rise_a * rise_a) * (1 - rise_b * rise_b);
    if (rise_a + rise_b >= 0 || (level >= 0 && level * level >= BLUNT * BLUNT * squares))
        return 0;
    tc_vec3 edge = v3_cross(a->normal, b->normal);
    double rise = v3_dot(edge, build.up);
    bool keeps_up = rise * rise > v3_dot(edge, edge) * (1 - build.sine * build.sine);
    if (keeps_up || face_is_steep(a, build, 1) || face_is_steep(b, build, 1))
        return 0;
    // The cosine is that between the two level normals. Their sum runs along the bisector.
    double cosine = squares > 0 ? fmax(-1, level / sqrt(squares)) : 0, step = tan(build.allowance);
    double p = advance_of(a, build) / step, q = advance_of(b, build) / step;
    if (p + q > TC_MITRE * sqrt(2 + 2 * cosine))
        return INFINITY;
    if (p <= q * cosine || q <= p * cosine)
        return 0; // it only slides along one of the faces
    double speed = sqrt((p * p + q * q - 2 * p * q * cosine) / (1 - cosine * cosine));
    return speed > 1 + LEAST_GAIN ? fmin(speed, TC_MITRE) : 0;
}

/// The side from `from` to `to` belongs to a facet of the face `own`, and `other` lies across it.
static void consider(finder *f, const tc_face *own, const tc_face *other, double pair, tc_vec3 from,
                     tc_vec3 to) {
    const tc_pose *pose = f->pose;
    double top = fmax(v3_dot(from, pose->build.up), v3_dot(to, pose->build.up));
    if (top < pose->levels.low + pose->piece->solid->hair ||
        v3_dot(v3_sub(to, from), v3_cross(own->normal, other->normal)) <= 0)
        return;
    double speed = corner_speed(own, other, pose->build);
    if (speed > 0)
        TC_PUSH(f->arena, f->stretches, (stretch){pair, speed, {from, to}});
}

/// A keel has a face that faces down. It is found from that, or from the first if both do.
static bool finds_keel(const tc_solid *solid, int own, int other, tc_vec3 up) {
    return other > own || (other != own && v3_dot(solid->faces.at[other].normal, up) >= 0);
}

/// Looks at the sides on the rim if `cut` is given, and otherwise at the rest. The cut face counts
/// as the one after the last.
static void walk_sides(finder *f, const tc_patch *patch, const tc_face *cut) {
    const tc_piece *piece = f->pose->piece;
    const tc_solid *solid = piece->solid;
    for (int facet = patch->facets.first; facet < patch->facets.end; facet++) {
        tc_shard shard;
        tc_clip_facet(piece, facet, &shard);
        for (int k = 0; k < shard.count; k++) {
            int next = (k + 1) % shard.count;
            bool on_rim = shard_is_on_cut(piece, &shard, k) && shard_is_on_cut(piece, &shard, next);
            int other =
                on_rim ? solid->faces.count : solid->face_of[solid->around[shard.sides[k]] / 3];
            if (cut ? on_rim : !on_rim && finds_keel(solid, patch->face, other, f->pose->build.up))
                consider(f, patch_face(solid, patch), on_rim ? cut : &solid->faces.at[other],
                         patch->face * (solid->faces.count + 1.0) + other, shard.at[k],
                         shard.at[next]);
        }
    }
}

/// Whether faces whose normals are at most `crease` apart make only blunt corners. Neither leans by
/// more than the allowance and `slack`, so their level parts are not short.
static bool is_smooth(double crease, double slack, tc_build build) {
    double level = sqrt(1 - build.sine * build.sine) - slack;
    return level > 0 && crease * crease < (2 - 2 * BLUNT) * level * level;
}

/// `slack` is at least that of the patch's face.
static bool may_border_keel(const tc_pose *pose, const tc_patch *patch, double slack) {
    const tc_solid *solid = pose->piece->solid;
    const tc_face *face = patch_face(solid, patch);
    if (v3_dot(patch->normal, pose->build.up) >= 0 ||
        is_smooth(patch->crease, slack, pose->build) || face_is_steep(face, pose->build, 1))
        return false;
    for (int i = patch->neighbours.first; i < patch->neighbours.end; i++) {
        int other = solid->patches.at[solid->patch_neighbours[i]].face;
        if (finds_keel(solid, patch->face, other, pose->build.up) &&
            corner_speed(face, &solid->faces.at[other], pose->build) > 0)
            return true;
    }
    return false;
}

/// Stretches between the same two faces are in one line.
static void extend(tc_overhang *keel, const stretch *s, tc_vec3 up) {
    for (int k = 0; k < 2; k++) {
        tc_vec3 along = v3_sub(keel->ends[1], keel->ends[0]);
        if (v3_dot(v3_sub(s->ends[k], keel->ends[0]), along) < 0)
            keel->ends[0] = s->ends[k];
        else if (v3_dot(v3_sub(s->ends[k], keel->ends[1]), along) > 0)
            keel->ends[1] = s->ends[k];
        keel->levels = range_cover(keel->levels, v3_dot(s->ends[k], up));
    }
}

/// A fast corner that starts on the bed has its corner from the first layer on.
static bool may_fall_behind(const tc_pose *pose, const tc_overhang *corner, double speed) {
    double hair = pose->piece->solid->hair;
    return corner->levels.low >= pose->levels.low + hair &&
           (speed - 1) * tan(pose->build.allowance) * range_width(corner->levels) >
               LEAST_LEAD * hair;
}

void tc_find_keels(tc_arena *arena, const tc_pose *pose, tc_overhangs *found) {
    const tc_solid *solid = pose->piece->solid;
    if (pose->build.allowance <= 0 || !solid->patches.at)
        return;
    tc_arena scratch = tc_scratch(arena);
    const tc_piece *piece = pose->piece;
    tc_build build = pose->build;
    finder f = {.arena = &scratch, .pose = pose};
    tc_face cut = piece_cut_face(pose->piece);
    bool rim_hangs =
        tc_extent3(pose->piece->rim, pose->build.up).high >= pose->levels.low + solid->hair;
    for (const tc_bundle *b = solid->bundles.at; b < TC_END(solid->bundles); b++) {
        if (bundle_sines(b, build.up).high <= 0 || is_smooth(b->crease, b->slack, build))
            continue;
        for (int id = b->patches.first; id < b->patches.end; id++)
            if (piece_share(piece, &solid->patches.at[id]) &&
                may_border_keel(pose, &solid->patches.at[id], b->slack))
                walk_sides(&f, &solid->patches.at[id], NULL);
    }
    for (int i = 0; rim_hangs && i < piece->crossed.count; i++) {
        const tc_patch *patch = &solid->patches.at[piece->crossed.at[i]];
        if (corner_speed(patch_face(solid, patch), &cut, build) > 0)
            walk_sides(&f, patch, &cut);
    }
    tc_ranking by_pair = {0};
    for (int i = 0; i < f.stretches.count; i++)
        TC_PUSH(&scratch, by_pair, (tc_ranked){f.stretches.at[i].pair, i});
    tc_rank(by_pair);
    for (int i = 0; i < by_pair.count;) {
        const stretch *first = &f.stretches.at[by_pair.at[i].item];
        tc_overhang edge = {isinf(first->speed) ? TC_KEEL : TC_FAST_CORNER, TC_NOTHING,
                            .ends = {first->ends[0], first->ends[1]}, .supported = true};
        for (; i < by_pair.count && by_pair.at[i].key == first->pair; i++)
            extend(&edge, &f.stretches.at[by_pair.at[i].item], pose->build.up);
        if (edge.kind == TC_KEEL || may_fall_behind(pose, &edge, first->speed))
            TC_PUSH(arena, *found, edge);
    }
    tc_arena_free(&scratch);
}
