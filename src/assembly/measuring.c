#include "assembly/measuring.h"

#include "geometry/calipers.h"
#include "geometry/hull.h"
#include "geometry/spans.h"

#include <assert.h>

enum {
    OFFSETS = 9 ///< tried for the plane of a cutaway
};

typedef struct {
    tc_arena *arena;
    tc_placed_option *placed;
    tc_measuring how;
} workshop;

/// Its u is along the axis if the piece lies. One of several objects stands along its own length.
static tc_frame bed_of(tc_arena *arena, const workshop *w, const tc_listed_piece *own,
                       const tc_piece *piece) {
    const tc_frame *part = &w->how.view->part.frame;
    tc_vec3 up = own->outcome.up, along = own->stands ? part->u : own->axis;
    bool is_object = w->placed->parts.has_objects;
    tc_plane floor = {up, tc_piece_extent(piece, up).low};
    tc_frame bed =
        tc_frame_around(plane_foot(floor, is_object ? piece->solid->centroid : part->origin), up);
    if (own->stands && is_object)
        along = frame_lift(
            &bed, v2_along(tc_narrowest_box(arena, tc_piece_shadow(arena, piece, &bed)).angle));
    bed.u = v3_unit(v3_reject(along, up));
    bed.v = v3_cross(up, bed.u);
    assert(fabs(v3_dot(bed.u, bed.w)) < 1e-6 && fabs(v3_length(bed.v) - 1) < 1e-6);
    return bed;
}

static bool rests_on_joint(const tc_parts_list *parts, int number, double hair) {
    const tc_frame *bed = &parts->pieces.at[number].bed;
    for (int cut = 0; cut < parts->cuts.count; cut++)
        if (parts->cuts.at[cut].joint != TC_NO_JOINT && tc_side_of_cut(parts, number, cut) != 0 &&
            tc_rests_on(tc_plane_into(parts, number, cut), bed->w) &&
            fabs(plane_height(parts->cuts.at[cut].plane, bed->origin)) < hair)
            return true;
    return false;
}

static void sketch(const workshop *w, tc_listed_piece *own, const tc_pose *pose) {
    const tc_placed_option *placed = w->placed;
    const tc_piece *piece = pose->piece;
    own->sketch = tc_sketch_piece(w->arena, placed->parts.has_objects ? NULL : &w->how.view->part,
                                  pose, &own->bed, own->stands);
    if (!w->how.with_sketches)
        return;
    own->sketch.first_layer = tc_sketch_slice(
        w->arena, piece, &own->bed, fmin(w->how.rules.layer_height, own->load.height) / 2);
    for (int k = 0; k < TC_CUTAWAYS; k++)
        if (placed->cutaways[k].is_drawn)
            own->sketch.cutaways[k] =
                tc_sketch_slice(w->arena, piece, &placed->cutaways[k].frame, piece->solid->hair);
}

// The search only learns whether a piece relies on anything, and not on how much.
static void measure(void *context, int number, const tc_tree *leaf, const tc_piece *piece) {
    const workshop *w = context;
    tc_arena scratch = tc_scratch(w->arena);
    tc_listed_piece *own = &w->placed->parts.pieces.at[number];
    tc_vec3 up = leaf->outcome.up;
    own->bed = bed_of(&scratch, w, own, piece);
    own->load = (tc_footprint){tc_hull(w->arena, tc_piece_shadow(&scratch, piece, &own->bed)),
                               .height = range_width(tc_piece_extent(piece, up))};
    own->rests_on_joint = rests_on_joint(&w->placed->parts, number, piece->solid->hair);
    tc_pose pose = {.piece = piece, .build = tc_build_along(up, w->how.rules.allowance)};
    bool is_new = !own->outcome.is_measured || w->how.with_fittings;
    if (is_new || (w->how.with_sketches && (own->outcome.relies || !own->outcome.support_free))) {
        pose = tc_piece_pose(piece, pose.build);
        tc_outcome outcome =
            tc_examine(&scratch, &pose, w->how.rules, is_new ? TC_FINE_SAMPLES : 0);
        outcome.flaws |= leaf->outcome.flaws;
        own->outcome = is_new ? outcome : own->outcome;
    }
    // An alternative gets only an outline, and only where the part's sections cannot stand in.
    bool lies_level =
        fabs(v3_dot(up, own->axis)) <= sin(TC_DEGREE) && !w->placed->parts.has_objects;
    if ((w->how.with_sketches || !lies_level) && !tc_exhausted(w->arena))
        sketch(w, own, w->how.with_sketches ? &pose : &(tc_pose){.piece = piece});
    tc_arena_free(&scratch);
}

static tc_fittings fittings_of(void *context, tc_arena *arena, int cut, int side) {
    return tc_fittings_of(arena, ((const workshop *)context)->placed, cut, side);
}

void tc_measure_pieces(tc_arena *arena, tc_placed_option *placed, tc_measuring how) {
    workshop w = {arena, placed, how};
    tc_cut_up(arena, &(tc_cutter){measure, how.with_fittings ? fittings_of : NULL, .context = &w},
              how.view->solid, placed->tree);
}

/// The plane of the axis, which is its u, and of a joint's normal, where the face is longest.
static tc_cutaway_plane along_joint(tc_arena *arena, const tc_listed_cut *cut,
                                    const tc_joint *joint) {
    tc_range across = tc_rings_extent(joint->face, (tc_vec2){0, 1}), longest = {0, 0};
    double offset = range_middle(across);
    for (int step = 0; step < OFFSETS; step++) {
        int from_middle = step % 2 ? (step + 1) / 2 : -step / 2;
        double v = range_middle(across) + from_middle * range_width(across) / OFFSETS;
        tc_spans spans = tc_spans_of(arena, joint->face, (tc_line){0, v});
        tc_range all =
            spans.count > 0 ? range_join(spans.at[0], spans.at[spans.count - 1]) : longest;
        if (range_width(all) > range_width(longest) * (1 + 1.0 / OFFSETS)) {
            longest = all;
            offset = v;
        }
    }
    const tc_frame *f = &joint->frame;
    tc_vec3 middle = frame_point(f, (tc_vec3){range_middle(longest), offset, 0}),
            w = v3_cross(f->w, cut->axis);
    w = v3_unit(v3_length(w) > sin(TC_DEGREE) ? w : v3_reject(f->v, cut->axis));
    double size = range_width(longest);
    if (cut->lap) {
        middle = v3_step(middle, cut->lap->frame.w, cut->lap->reach / 2);
        size = fmax(size, cut->lap->reach);
    }
    return (tc_cutaway_plane){
        true, joint->cut, {middle, cut->axis, v3_cross(w, cut->axis), w}, size};
}

/// The pin runs along u. The plane is upright if a piece has the pin level, so as to show the
/// gable.
static tc_cutaway_plane through_pin(const tc_parts_list *parts, const tc_pin *pin) {
    const tc_frame *f = &pin->frame;
    tc_vec3 v = f->v;
    double size = 0;
    for (int side = 0; side < 2; side++) {
        tc_vec3 up = v3_reject(parts->pieces.at[pin->pieces[side]].outcome.up, f->w),
                reach = tc_pocket_reach(&pin->pockets[side], 0);
        v = v3_length(up) > sin(TC_DEGREE) ? v3_unit(up) : v;
        size = fmax(size, 2 * fmax(reach.y, reach.z));
    }
    return (tc_cutaway_plane){true, pin->cut, {f->origin, f->w, v, v3_cross(f->w, v)}, size};
}

void tc_choose_cutaways(tc_arena *arena, tc_placed_option *placed, tc_joints joints) {
    tc_arena scratch = tc_scratch(arena);
    tc_cutaway_plane *along = &placed->cutaways[TC_ALONG_AXIS];
    *along = (tc_cutaway_plane){0};
    tc_joint_kind shown = TC_SEAM;
    for (const tc_joint *joint = joints.at; joint < TC_END(joints); joint++) {
        const tc_listed_cut *cut = &placed->parts.cuts.at[joint->cut];
        if (cut->joint > shown) {
            shown = cut->joint;
            *along = along_joint(&scratch, cut, joint);
        }
    }
    placed->cutaways[TC_THROUGH_PIN] = placed->pins.list.count > 0
                                           ? through_pin(&placed->parts, placed->pins.list.at)
                                           : (tc_cutaway_plane){0};
    tc_arena_free(&scratch);
}

/// Whether the other cuts leave `point` to a piece.
static bool has_point(const tc_parts_list *parts, int piece, int cut, tc_vec3 point) {
    for (int other = 0; other < parts->cuts.count; other++)
        if (other != cut &&
            tc_side_of_cut(parts, piece, other) * plane_height(parts->cuts.at[other].plane, point) <
                0)
            return false;
    return true;
}

void tc_measure_walls(tc_arena *arena, tc_parts_list *parts, const tc_view *view, double wall) {
    for (int cut = 0; cut < parts->cuts.count && !parts->has_objects; cut++) {
        const tc_listed_cut *c = &parts->cuts.at[cut];
        tc_spot spots[2] = {0};
        if (!c->across)
            tc_find_thin_walls(arena, view, c->plane, wall, spots);
        for (int side = 0; side < 2; side++)
            for (int piece = c->sides[side].first; piece < c->sides[side].end; piece++)
                if (spots[side].size > parts->pieces.at[piece].thin.size &&
                    has_point(parts, piece, cut, spots[side].at))
                    parts->pieces.at[piece].thin = spots[side];
    }
}
