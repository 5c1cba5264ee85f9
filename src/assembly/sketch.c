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

static tc_rings slice_through(tc_arena *arena, const tc_piece *piece, const tc_frame *frame) {
    tc_arena scratch = tc_scratch(arena);
    tc_slicer slicer = tc_slicer_create(&scratch, piece->solid, frame);
    double middle =
        range_middle(tc_piece_extent(piece, frame->w)) - v3_dot(frame->origin, frame->w);
    tc_rings rings =
        tc_slice_piece(arena, &slicer, piece, middle + piece->solid->hair, &(long){SLICE_EFFORT});
    tc_arena_free(&scratch);
    return rings;
}

tc_sketch tc_sketch_piece(tc_arena *arena, const tc_view *view, const tc_pose *pose,
                          const tc_frame *bed) {
    const tc_piece *piece = pose->piece;
    tc_vec3 right = view_stands(view, bed->w) ? bed->u : bed->v;
    tc_sketch sketch = {.frame = {bed->origin, right, bed->w, v3_cross(right, bed->w)}};
    if (view_stands(view, bed->w) ||
        (view->part.shape != TC_PRISM && range_width(tc_piece_extent(piece, view->part.frame.w)) <
                                             view->part.length - view->solid->hair)) {
        sketch.slice = slice_through(arena, piece, &sketch.frame);
        sketch.shadow = tc_piece_shadow(arena, piece, &sketch.frame);
    }
    bool has_support = false;
    for (const tc_overhang *o = pose->overhangs.at; o < TC_END(pose->overhangs); o++) {
        if (o->supported || !leeway_is_none(o->relies))
            add_stains(arena, &sketch, pose, o);
        has_support |= o->supported;
    }
    if (has_support && !view_stands(view, bed->w))
        sketch.trapped = tc_find_trapped_support(arena, view, pose);
    sketch.joins_bodies = has_support && tc_support_joins_bodies(arena, pose, GAP_SAMPLES);
    return sketch;
}

tc_rings tc_sketch_side(tc_arena *arena, const tc_view *view, tc_frame *frame) {
    const tc_frame *part = &view->part.frame;
    *frame = (tc_frame){part->origin, part->u, part->w, v3_cross(part->u, part->w)};
    tc_piece whole = tc_piece_whole(view->solid);
    return slice_through(arena, &whole, frame);
}
