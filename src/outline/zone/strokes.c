#include "outline/zone/strokes.h"

#include <string.h>

/// Ends that are this many grains apart are one point.
#define NEAR 4

static double gap_between(const tc_spot *tail, const tc_spot *head, const tc_tool *tool) {
    return square_of(v2_sub(spot_swollen(*tail, tool), spot_swollen(*head, tool)));
}

static tc_vec2 point_of(const tc_spot *spot) {
    return v2_add(spot->foot, spot->arm);
}

/// Two parts were cut where they meet for the swollen tool. Their tangents give the corner for the
/// true one, unless they are so nearly parallel that it would slide along them.
static tc_vec2 corner_between(const tc_spot *tail, const tc_spot *head, const tc_tool *tool) {
    tc_vec2 point = point_of(head);
    double off = v2_cross(v2_sub(point_of(tail), point), tail->along);
    double sine = v2_cross(head->along, tail->along);
    return fabs(off) < 8 * tool->slack * fabs(sine) ? stepped(point, head->along, off / sine)
                                                    : point;
}

void tc_draw(tc_arena *arena, tc_sketch *sketch, tc_nib nib, const tc_trace *trace, tc_range part) {
    tc_spot head = trace_spot(trace, nib.tool, part.low);
    tc_spot tail = trace_spot(trace, nib.tool, part.high);
    tc_corner corner = {point_of(&head), trace_bulge(trace, part)};
    int last = sketch->strokes.count - 1;
    double near = NEAR * nib.grain;
    if (last >= 0 && gap_between(&sketch->strokes.at[last].tail, &head, nib.tool) <= near * near) {
        tc_stroke *stroke = &sketch->strokes.at[last];
        corner.at = corner_between(&stroke->tail, &head, nib.tool);
        stroke->tail = tail;
        stroke->count++;
    } else {
        TC_PUSH(arena, sketch->strokes, (tc_stroke){head, tail, sketch->corners.count, 1});
    }
    TC_PUSH(arena, sketch->corners, corner);
}

void tc_draw_on(tc_arena *arena, tc_sketch *sketch, const tc_tool *tool, const tc_trace *traces,
                int count) {
    if (count == 0 || tc_exhausted(arena))
        return;
    double shrink = 1 / tool->swell; // the mitres were measured on the swollen tool
    for (const tc_trace *trace = traces; trace < traces + count; trace++) {
        bool is_arc = trace->kind == TC_TRACE_ARC;
        tc_vec2 way = is_arc ? v2_scale(turned_right(trace->in->along), tool->radius)
                             : stepped(trace->arm, trace->along, trace->span.low * shrink);
        TC_PUSH(arena, sketch->corners,
                (tc_corner){v2_add(trace->out->from, way), is_arc ? trace->span.high : 0});
    }
    tc_stroke *stroke = &sketch->strokes.at[sketch->strokes.count - 1];
    stroke->tail = trace_spot(&traces[count - 1], tool, traces[count - 1].span.high);
    stroke->count += count;
}

tc_sketch tc_copy_sketch(tc_arena *arena, tc_sketch sketch) {
    int strokes = sketch.strokes.count, corners = sketch.corners.count;
    tc_sketch copy = {{TC_NEW(arena, tc_stroke, strokes), strokes, strokes},
                      {TC_NEW(arena, tc_corner, corners), corners, corners}};
    if (strokes == 0 || !copy.strokes.at || !copy.corners.at)
        return (tc_sketch){0};
    memcpy(copy.strokes.at, sketch.strokes.at, (size_t)strokes * sizeof(tc_stroke));
    memcpy(copy.corners.at, sketch.corners.at, (size_t)corners * sizeof(tc_corner));
    return copy;
}

/// A stroke among those of all sketches.
typedef struct {
    const tc_stroke *stroke;
    const tc_corner *corners;
    int next; ///< -1 until it is known
    bool reached, drawn;
} strip;

typedef TC_LIST(strip) strips;

static strips gather(tc_arena *arena, tc_sketches sketches) {
    int count = 0;
    for (int i = 0; i < sketches.count; i++)
        count += sketches.at[i].strokes.count;
    strips all = {.at = TC_NEW(arena, strip, count)};
    for (const tc_sketch *s = sketches.at; all.at && s < TC_END(sketches); s++)
        for (const tc_stroke *stroke = s->strokes.at; stroke < TC_END(s->strokes); stroke++)
            all.at[all.count++] = (strip){stroke, &s->corners.at[stroke->first], .next = -1};
    return all;
}

/// The strip with the free head nearest to `tail` and within `radius`, or -1.
static int nearest_head(strips all, tc_ranking heads, const tc_spot *tail, const tc_tool *tool,
                        double radius) {
    double key = v2_dot(spot_swollen(*tail, tool), TC_ASKEW), least = radius * radius;
    int nearest = -1;
    for (int k = tc_rank_from(heads, key - radius);
         k < heads.count && heads.at[k].key <= key + radius; k++) {
        const strip *other = &all.at[heads.at[k].item];
        double gap = other->reached ? INFINITY : gap_between(tail, &other->stroke->head, tool);
        if (gap < least) {
            least = gap;
            nearest = heads.at[k].item;
        }
    }
    return nearest;
}

/// Nearly all ends meet within the first radius. It grows for those that a shallow crossing, or a
/// run of parts too short to draw, has left further apart.
static void match_ends(tc_arena *arena, strips all, tc_nib nib) {
    tc_ranking heads = {0};
    for (int i = 0; i < all.count; i++) {
        double key = v2_dot(spot_swollen(all.at[i].stroke->head, nib.tool), TC_ASKEW);
        TC_PUSH(arena, heads, (tc_ranked){key, i});
    }
    tc_rank(heads);
    for (double radius = NEAR * nib.grain; heads.count > 0 && isfinite(radius);) {
        for (strip *s = all.at; s < TC_END(all); s++) {
            if (s->next >= 0)
                continue;
            s->next = nearest_head(all, heads, &s->stroke->tail, nib.tool, radius);
            if (s->next >= 0)
                all.at[s->next].reached = true;
        }
        int kept = 0;
        for (int k = 0; k < heads.count; k++)
            if (!all.at[heads.at[k].item].reached)
                heads.at[kept++] = heads.at[k];
        heads.count = kept;
        radius *= 8;
    }
}

/// Of two corners within `slack` of each other, one stays.
static inline void extend(tc_contour *contour, tc_corner corner, double slack) {
    tc_corner *last = contour->count > 0 ? &contour->at[contour->count - 1] : NULL;
    if (last && square_of(v2_sub(corner.at, last->at)) <= slack * slack)
        last->bulge = corner.bulge;
    else
        contour->at[contour->count++] = corner;
}

/// Follows the strips from `first` until they come round, and writes their corners to `room`.
static tc_contour follow(strips all, int first, const tc_tool *tool, tc_corner *room) {
    tc_contour contour = {.at = room};
    double slack = tool->slack;
    tc_vec2 start = all.at[first].corners[0].at;
    for (strip *s = &all.at[first]; !s->drawn && s->next >= 0; s = &all.at[s->next]) {
        s->drawn = true;
        extend(&contour, (tc_corner){start, s->corners[0].bulge}, slack);
        for (int i = 1; i < s->stroke->count; i++)
            extend(&contour, s->corners[i], slack);
        const tc_spot *tail = &s->stroke->tail, *head = &all.at[s->next].stroke->head;
        bool apart = gap_between(tail, head, tool) > slack * slack;
        if (apart)
            extend(&contour, (tc_corner){point_of(tail), 0}, slack);
        start = apart ? point_of(head) : corner_between(tail, head, tool);
    }
    room[0].at = start;
    while (contour.count > 1 &&
           square_of(v2_sub(room[contour.count - 1].at, start)) <= slack * slack)
        contour.count--;
    contour.capacity = contour.count;
    return contour;
}

/// Rounding can leave a speck or a sliver of a few corners, where touching rings cross by a hair.
static bool has_area(tc_contour contour, double slack) {
    if (contour.count < 2 || contour.count > 16)
        return contour.count > 16;
    double perimeter = 0;
    for (int i = 0; i < contour.count; i++)
        perimeter += v2_length(v2_sub(contour.at[(i + 1) % contour.count].at, contour.at[i].at));
    return fabs(tc_contour_area(contour)) > slack * perimeter / 8;
}

tc_contours tc_join_strokes(tc_arena *arena, tc_sketches sketches, tc_nib nib, tc_vec2 origin) {
    tc_arena scratch = tc_scratch(arena);
    strips all = gather(&scratch, sketches);
    match_ends(&scratch, all, nib);
    size_t most = 0;
    for (int i = 0; i < all.count; i++)
        most += (size_t)all.at[i].stroke->count + 1;
    tc_corner *room = TC_NEW(arena, tc_corner, most);

    tc_contours contours = {0};
    for (int i = 0; room && i < all.count; i++) {
        if (all.at[i].drawn)
            continue;
        tc_contour contour = follow(all, i, nib.tool, room);
        if (!has_area(contour, nib.tool->slack))
            continue;
        for (int k = 0; k < contour.count; k++)
            room[k].at = v2_add(room[k].at, origin);
        room += contour.count;
        TC_PUSH(arena, contours, contour);
    }
    tc_arena_free(&scratch);
    return contours;
}
