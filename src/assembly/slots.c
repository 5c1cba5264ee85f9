#include "assembly/slots.h"

#include "geometry/hull.h"
#include "geometry/sweep.h"
#include "geometry/sweep_line.h"
#include "outline/visibility.h"

enum {
    MOST_SECTIONS = 8,
    SLICE_EFFORT = 10000000,
    MOST_FLOORS = 64 ///< looked up from, in one slot
};

typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    tc_vec2 up;
    const tc_pose *pose;
    const tc_frame *frame;
    double level;
    tc_spot worst;
} probe;

/// A slot has the air on its left.
static bool needs_support(const probe *p, tc_vec2 from, tc_vec2 to) {
    return tc_edge_needs_support(p->pose, p->frame, p->level, to, from);
}

/// Whether the first wall straight above `point` needs support. The last edge is the mouth.
static bool is_under_overhang(const probe *p, tc_ring slot, tc_vec2 point) {
    double nearest = INFINITY;
    bool steep = false;
    for (int i = 0; i < slot.count; i++) {
        tc_vec2 a = v2_sub(slot.at[i], point), b = v2_sub(ring_corner(slot, i + 1), point);
        double from = v2_cross(p->up, a), to = v2_cross(p->up, b);
        double height = from <= 0 && to > 0 ? v2_dot(v2_mix(a, b, from / (from - to)), p->up) : -1;
        if (height > 0 && height < nearest) {
            nearest = height;
            steep = i + 1 < slot.count && needs_support(p, slot.at[i], ring_corner(slot, i + 1));
        }
    }
    return steep;
}

static void probe_slot(probe *p, tc_ring slot) {
    if (slot.count < 4 || tc_ring_area(slot) <= 0 ||
        tc_find_crossing(p->arena, (tc_rings){&slot, 1, 1}, false, NULL, NULL))
        return;
    tc_stretches hidden = tc_hidden_stretches(p->arena, slot, slot.count - 1);
    for (int i = 0; i < hidden.count; i++) {
        const tc_stretch *stretch = &hidden.at[i];
        tc_vec2 edge = ring_edge(slot, stretch->edge),
                middle = v2_mix(stretch->from, stretch->to, 0.5);
        double size = v2_length(v2_sub(stretch->to, stretch->from));
        bool is_floor = v2_cross(edge, p->up) > p->solid->tolerance &&
                        i % (1 + hidden.count / MOST_FLOORS) == 0;
        if (size > fmax(p->worst.size, p->solid->hair) &&
            (needs_support(p, stretch->from, stretch->to) ||
             (is_floor && is_under_overhang(p, slot, middle))))
            p->worst =
                (tc_spot){frame_point(p->frame, (tc_vec3){middle.x, middle.y, p->level}), size};
    }
}

/// Walks the outline clockwise. A slot runs from one corner that touches the hull to the next.
static void probe_outline(probe *p, tc_ring outline) {
    tc_ring hull = tc_hull(p->arena, outline), slot = {0};
    if (hull.count < 3)
        return;
    int start = 0, lid = 0;
    while (!v2_same(outline.at[start], hull.at[0]))
        start++;
    for (int i = 0; i <= outline.count; i++) {
        tc_vec2 corner = ring_corner(outline, start - i), along = ring_edge(hull, lid);
        TC_PUSH(p->arena, slot, corner);
        if (v2_cross(along, v2_sub(corner, ring_corner(hull, lid))) >
            p->solid->tolerance * v2_length(along))
            continue;
        probe_slot(p, slot);
        slot.count = 0;
        TC_PUSH(p->arena, slot, corner);
        lid -= v2_same(corner, ring_corner(hull, lid));
    }
}

tc_spot tc_find_trapped_support(tc_arena *arena, const tc_part *part, const tc_pose *pose) {
    tc_arena scratch = tc_scratch(arena);
    probe p = {&scratch, pose->piece->solid, frame_flatten(&part->frame, pose->build.up), pose,
               .frame = &part->frame};
    tc_slicer slicer = tc_slicer_create(&scratch, pose->piece->solid, &part->frame);
    for (int s = 0; s < tc_min(part->sections.count, MOST_SECTIONS) && !tc_exhausted(arena); s++) {
        p.level = part->sections.at[s].level;
        tc_rings rings =
            tc_slice_piece(&scratch, &slicer, pose->piece, p.level, &(long){SLICE_EFFORT});
        for (int r = 0; r < rings.count; r++)
            if (tc_ring_area(rings.at[r]) > 0)
                probe_outline(&p, rings.at[r]);
    }
    tc_arena_free(&scratch);
    return p.worst;
}
