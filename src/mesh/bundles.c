// Patches are sorted by the cell that their normal points to on a cube, and then by place.
#include "mesh/bundles.h"

#include "mesh/locality.h"

/// The cube has `cells` by `cells` on each side. Their number is odd, so that the normals along and
/// across the axes, which are the commonest, stay together in spite of noise.
static int direction_cell(tc_vec3 normal, int cells) {
    double n[3] = {normal.x, normal.y, normal.z};
    int major = fabs(n[0]) > fabs(n[1]) ? 0 : 1;
    major = fabs(n[major]) > fabs(n[2]) ? major : 2;
    int cell = 2 * major + (n[major] < 0);
    for (int k = 1; k < 3; k++) {
        double share = n[major] != 0 ? (1 + n[(major + k) % 3] / n[major]) / 2 : 0;
        cell = cell * cells + tc_min((int)(share * cells), cells - 1);
    }
    return cell;
}

int *tc_plan_bundles(tc_arena *arena, tc_arena *scratch, tc_solid *solid, tc_ints firsts,
                     const int *faces) {
    int count = firsts.count;
    int cells = (int)(cbrt(count) / 2) | 1, size = tc_max(8, (int)sqrt(count) / 4);
    tc_bounds3 box = tc_bounds3_of(solid->surface.points);
    tc_ranking order = {.at = TC_NEW(scratch, tc_ranked, count), .count = count};
    int *indices = TC_NEW(scratch, int, count);
    solid->bundles = (tc_bundles){0};
    if (!indices)
        return NULL;
    for (int i = 0; i < count; i++)
        order.at[i] = (tc_ranked){
            direction_cell(solid->faces.at[faces[i]].normal, cells) +
                (double)tc_cell_of(&box, facet_point(&solid->surface, firsts.at[i], 0)) / TC_CELLS,
            i};
    tc_rank(order);
    for (int i = 0, first = 0; i < count; i++) {
        indices[order.at[i].item] = i;
        if (i + 1 == count || i + 1 - first == size ||
            (int)order.at[i + 1].key != (int)order.at[i].key) {
            TC_PUSH(arena, solid->bundles, (tc_bundle){.patches = {first, i + 1}});
            first = i + 1;
        }
    }
    tc_release(scratch, order.at);
    return indices;
}

static void measure_normals(const tc_solid *solid, tc_bundle *bundle) {
    const tc_patch *first = &solid->patches.at[bundle->patches.first],
                   *end = &solid->patches.at[bundle->patches.end];
    tc_vec3 sum = {0, 0, 0};
    for (const tc_patch *patch = first; patch < end; patch++) {
        sum = v3_add(sum, patch->normal);
        measure_add(&bundle->measure, patch->measure);
        bundle->facing = v3_step(bundle->facing, patch->normal, patch->measure.area);
    }
    bundle->normal = v3_unit(sum);
    for (const tc_patch *patch = first; patch < end; patch++) {
        double apart = v3_length(v3_sub(patch->normal, bundle->normal));
        bundle->bend = fmax(bundle->bend, apart + patch->bend);
        bundle->slack = fmax(bundle->slack, patch_face(solid, patch)->slack);
        bundle->splay = fmax(bundle->splay, apart + patch->splay);
        bundle->crease = fmax(bundle->crease, patch->crease);
    }
}

/// The box lies across the normal, and as nearly along `grain` as that allows.
static tc_cuboid enclose(const tc_solid *solid, const tc_bundle *bundle, tc_vec3 grain) {
    tc_frame frame =
        tc_frame_along((tc_vec3){0, 0, 0}, v3_reject(grain, bundle->normal), bundle->normal);
    tc_vec3 axes[3] = {frame.u, frame.v, frame.w};
    tc_range spans[3] = {TC_NOTHING, TC_NOTHING, TC_NOTHING};
    for (int id = bundle->patches.first; id < bundle->patches.end; id++)
        for (int k = 0; k < 3; k++)
            spans[k] = range_join(spans[k], cuboid_extent(&solid->patches.at[id].box, axes[k]));
    return tc_cuboid_round(&frame, spans);
}

typedef struct {
    const tc_solid *solid;
    tc_vec3 principal[3];
} measurer;

enum {
    BUNDLES_PER_TASK = 64
};

static void measure_some(tc_arena *unused, void *context, int task) {
    (void)unused;
    const measurer *m = context;
    int end = tc_min((task + 1) * BUNDLES_PER_TASK, m->solid->bundles.count);
    for (int id = task * BUNDLES_PER_TASK; id < end; id++) {
        tc_bundle *b = &m->solid->bundles.at[id];
        measure_normals(m->solid, b);
        b->box = enclose(m->solid, b,
                         m->principal[fabs(v3_dot(m->principal[2], b->normal)) < 0.99 ? 2 : 1]);
    }
}

void tc_measure_bundles(tc_arena *scratch, tc_solid *solid, tc_crew *crew) {
    measurer m = {.solid = solid};
    tc_eigenvectors(solid->spread, m.principal);
    tc_run_tasks(scratch, measure_some, &m, solid->bundles.count / BUNDLES_PER_TASK + 1, crew);
}
