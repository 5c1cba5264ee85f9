#include "assembly/sketch.h"

#include "assembly/slots.h"
#include "geometry/hull.h"

enum {
    MOST_STAINS = 400, ///< of one overhang, beyond which its patches are drawn several to a stain
    SLICE_EFFORT = 10000000,
    GAP_SAMPLES = 2048
};

static void add_stains(tc_arena *arena, tc_sketch *sketch, const tc_pose *pose,
                       const tc_overhang *o) {
    tc_arena scratch = tc_scratch(arena);
    tc_mark mark = o->supported ? TC_FACET_SUPPORTED : TC_FACET_SPANNED;
    tc_points2 points = {0};
    tc_points3 own = o->kind == TC_STEEP ? pose->piece->rim
                                         : (tc_points3){(tc_vec3[]){o->ends[0], o->ends[1]}, 2, 2};
    for (int i = 0; o->patches.count == 0 && i < own.count; i++)
        TC_PUSH(&scratch, points, frame_project(&sketch->frame, own.at[i]));
    for (int i = 0, each = 1 + o->patches.count / MOST_STAINS; i <= o->patches.count; i++) {
        if (points.count > 0 && (i % each == 0 || i == o->patches.count)) {
            TC_PUSH(arena, sketch->stains, (tc_stain){tc_hull(arena, points), mark});
            points.count = 0;
        }
        if (i == o->patches.count)
            break;
        const tc_patch *patch = &pose->piece->solid->patches.at[o->patches.at[i]];
        for (tc_walk walk = walk_patch(pose->piece, patch); walk_on(&walk);)
            for (int k = 0; k < 3; k++)
                TC_PUSH(&scratch, points, frame_project(&sketch->frame, walk.triangle.at[k]));
    }
    tc_arena_free(&scratch);
}

tc_rings tc_sketch_slice(tc_arena *arena, const tc_piece *piece, const tc_frame *frame,
                         double level) {
    tc_arena scratch = tc_scratch(arena);
    tc_slicer slicer = tc_slicer_create(&scratch, piece->solid, frame);
    tc_rings rings = tc_slice_piece(arena, &slicer, piece, level, &(long){SLICE_EFFORT});
    tc_arena_free(&scratch);
    return rings;
}

static bool sections_show(const tc_part *part, const tc_piece *piece, tc_vec3 up) {
    return part && fabs(v3_dot(up, part->frame.w)) < sin(0.1 * TC_DEGREE) &&
           (part->shape == TC_PRISM || range_width(tc_piece_extent(piece, part->frame.w)) >=
                                           part->length - piece->solid->hair);
}

static tc_spot trapped_in(tc_arena *arena, const tc_part *part, const tc_pose *pose, tc_vec3 axis) {
    tc_arena scratch = tc_scratch(arena);
    tc_part own =
        part ? *part : tc_part_along(&scratch, pose->piece->solid, axis, &(tc_crew){.size = 1});
    tc_spot spot = tc_find_trapped_support(&scratch, &own, pose);
    tc_arena_free(&scratch);
    return spot;
}

tc_sketch tc_sketch_piece(tc_arena *arena, const tc_part *part, const tc_pose *pose,
                          const tc_frame *bed, bool stands) {
    const tc_piece *piece = pose->piece;
    tc_vec3 right = stands ? bed->u : bed->v;
    tc_sketch sketch = {.frame = {bed->origin, right, bed->w, v3_cross(right, bed->w)}};
    if (!sections_show(part, piece, bed->w)) {
        double middle = range_middle(tc_piece_extent(piece, sketch.frame.w)) -
                        v3_dot(bed->origin, sketch.frame.w);
        sketch.slice = tc_sketch_slice(arena, piece, &sketch.frame, middle + piece->solid->hair);
        sketch.shadow = tc_piece_shadow(arena, piece, &sketch.frame);
    }
    bool has_support = false;
    for (const tc_overhang *o = pose->overhangs.at; o < TC_END(pose->overhangs); o++) {
        if (o->supported || !leeway_is_none(o->relies))
            add_stains(arena, &sketch, pose, o);
        has_support |= o->supported;
    }
    if (has_support && !stands)
        sketch.trapped = trapped_in(arena, part, pose, bed->u);
    sketch.joins_bodies = has_support && tc_support_joins_bodies(arena, pose, GAP_SAMPLES);
    return sketch;
}
