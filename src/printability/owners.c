#include "printability/owners.h"

enum {
    MOST_PROBES = 256 ///< of one overhang in one layer
};

typedef struct {
    tc_arena *arena;
    const tc_frame *bed;
    tc_range slab;
    int overhang;
    tc_probes probes;
} prober;

/// Adds the mean of the corners of what a convex polygon has in the slab, and the highest of them.
static void probe_polygon(prober *p, const tc_vec3 *corners, int count) {
    tc_vec3 sum = {0, 0, 0}, top = {0, 0, -INFINITY};
    int found = 0;
    for (int k = 0; k < count; k++) {
        tc_vec3 a = frame_place(p->bed, corners[k]),
                b = frame_place(p->bed, corners[(k + 1) % count]);
        if (!ranges_overlap(range_cover(range_around(a.z, 0), b.z), p->slab))
            continue;
        for (int end = 0; end < 2; end++, found++) {
            double level = range_clamp(p->slab, end ? b.z : a.z);
            tc_vec3 point = v3_mix(a, b, a.z == b.z ? end : (level - a.z) / (b.z - a.z));
            sum = v3_add(sum, point);
            top = point.z > top.z ? point : top;
        }
    }
    if (found > 0) {
        TC_PUSH(p->arena, p->probes, (tc_probe){{sum.x / found, sum.y / found}, p->overhang});
        TC_PUSH(p->arena, p->probes, (tc_probe){{top.x, top.y}, p->overhang});
    }
}

static void probe_surface(prober *p, const tc_pose *pose, tc_ints patches) {
    const tc_solid *solid = pose->piece->solid;
    tc_range levels = range_shift(p->slab, pose->levels.low);
    for (int i = 0; i < patches.count; i++) {
        const tc_patch *patch = &solid->patches.at[patches.at[i]];
        if (ranges_overlap(cuboid_extent(&patch->box, p->bed->w), levels))
            for (tc_walk walk = walk_patch(pose->piece, patch); walk_on(&walk);)
                probe_polygon(p, walk.triangle.at, 3);
    }
}

static void probe_rim(prober *p, const tc_piece *piece) {
    for (int i = 0; i < piece->crossed.count; i++) {
        const tc_patch *patch = &piece->solid->patches.at[piece->crossed.at[i]];
        if (!ranges_overlap(cuboid_extent_in(&patch->box, p->bed, p->bed->w), p->slab))
            continue;
        for (int facet = patch->facets.first; facet < patch->facets.end; facet++) {
            tc_shard shard;
            tc_clip_facet(piece, facet, &shard);
            int count = 0;
            tc_vec3 ends[4];
            for (int k = 0; k < shard.count; k++)
                if (shard_is_on_cut(piece, &shard, k))
                    ends[count++] = shard.at[k];
            probe_polygon(p, ends, count);
        }
    }
}

tc_probes tc_probe_overhangs(tc_arena *arena, const tc_pose *pose, const tc_frame *bed, tc_ints ids,
                             tc_range slab) {
    prober p = {arena, bed, .slab = {slab.low - range_width(slab) / 2, slab.high}};
    for (int i = 0; i < ids.count; i++) {
        const tc_overhang *o = &pose->overhangs.at[p.overhang = ids.at[i]];
        int first = p.probes.count;
        if (o->kind != TC_STEEP)
            probe_polygon(&p, o->ends, 2);
        else if (o->patches.count > 0)
            probe_surface(&p, pose, o->patches);
        else
            probe_rim(&p, pose->piece);
        int found = p.probes.count - first;
        for (int k = 0; found > MOST_PROBES && k < MOST_PROBES; k++)
            p.probes.at[first + k] = p.probes.at[first + (long)k * found / MOST_PROBES];
        p.probes.count = first + tc_min(found, MOST_PROBES);
    }
    return p.probes;
}

tc_ints tc_owners_of(tc_arena *arena, tc_probes probes, tc_rings island, double reach) {
    tc_range xs = tc_rings_extent(island, (tc_vec2){1, 0}),
             ys = tc_rings_extent(island, (tc_vec2){0, 1});
    tc_ints owners = {0};
    for (const tc_probe *p = probes.at; p < TC_END(probes); p++)
        if ((owners.count == 0 || owners.at[owners.count - 1] != p->overhang) &&
            ranges_overlap(xs, range_around(p->at.x, reach)) &&
            ranges_overlap(ys, range_around(p->at.y, reach)) &&
            tc_rings_distance(island, p->at) <= reach)
            TC_PUSH(arena, owners, p->overhang);
    return owners;
}
