#include "assembly/slots.h"

#include "geometry/hull.h"
#include "geometry/sweep.h"
#include "geometry/sweep_line.h"
#include "mesh/stock.h"
#include "outline/visibility.h"

enum {
    MOST_SECTIONS = 8,
    MOST_FLOORS = 64 ///< looked up from, in one slot
};

typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    tc_vec2 up;
    double allowance, level;
    tc_spot worst;
} probe;

/// A slot has the air on its left, so a ceiling runs against the bed's direction.
static bool is_steep(const probe *p, tc_vec2 edge) {
    return v2_cross(p->up, edge) > v2_length(edge) * sin(p->allowance) + p->solid->tolerance;
}

/// Whether the first wall straight above `point` is too steep. The last edge is the mouth.
static bool is_under_overhang(const probe *p, tc_ring slot, tc_vec2 point) {
    double nearest = INFINITY;
    bool steep = false;
    for (int i = 0; i < slot.count; i++) {
        tc_vec2 a = v2_sub(slot.at[i], point), b = v2_sub(ring_corner(slot, i + 1), point);
        double from = v2_cross(p->up, a), to = v2_cross(p->up, b);
        double height = from <= 0 && to > 0 ? v2_dot(v2_mix(a, b, from / (from - to)), p->up) : -1;
        if (height > 0 && height < nearest) {
            nearest = height;
            steep = i + 1 < slot.count && is_steep(p, v2_sub(b, a));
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
            (is_steep(p, edge) || (is_floor && is_under_overhang(p, slot, middle))))
            p->worst = (tc_spot){middle, p->level, size};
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

tc_spot tc_find_trapped_support(tc_arena *arena, const tc_view *view, const tc_option *option,
                                int half, double allowance) {
    if (option->kind == TC_UPRIGHT || option->pieces[half].support_free)
        return (tc_spot){0};
    const tc_part *part = &view->part;
    tc_stock stock = tc_stock_of(arena, view->solid);
    if (option_pieces(option) > 1)
        tc_stock_cut(&stock, frame_plane(&part->frame, cut_for(option->cut, half)),
                     (tc_points3){0});
    probe p = {&stock.arena, view->solid, frame_flatten(&part->frame, option->pieces[half].up),
               .allowance = allowance};
    tc_slicer slicer = tc_slicer_create(p.arena, &stock.solid, &part->frame);
    for (int s = 0; s < tc_min(part->sections.count, MOST_SECTIONS) && !tc_exhausted(arena); s++) {
        p.level = part->sections.at[s].level;
        tc_rings rings = tc_slice(p.arena, &slicer, p.level).rings;
        for (int r = 0; r < rings.count && tc_ring_area(rings.at[r]) > 0; r++)
            probe_outline(&p, rings.at[r]);
    }
    tc_arena_free(&stock.arena);
    return p.worst;
}
