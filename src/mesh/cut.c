#include "mesh/cut.h"

#include "mesh/cap.h"

/// The piece's surface with the pockets, and the shell of each point. A pocket's is 0.
static tc_surface gather(tc_arena *arena, const tc_solid *solid, const tc_piece_mesh *open,
                         const tc_surface *pockets, int *shell_of) {
    tc_surface all = open->surface;
    for (int side = 0; open->face_of && side < all.corners.count; side++)
        shell_of[side_tail(&all, side)] = solid->faces.at[open->face_of[side / 3]].shell;
    for (int side = 0; side < pockets->corners.count; side++)
        TC_PUSH(arena, all.corners, all.points.count + side_tail(pockets, side));
    for (int i = 0; i < pockets->points.count; i++)
        TC_PUSH(arena, all.points, pockets->points.at[i]);
    return all;
}

/// Bodies may overlap, and then only separate caps make sense.
static void cap_each_shell(tc_arena *arena, tc_surface *surface, tc_edges rim, const int *shell_of,
                           const tc_piece *piece) {
    tc_arena scratch = tc_scratch(arena);
    int shells = piece->solid->bodies, *labels = TC_NEW(&scratch, int, rim.count);
    for (int e = 0; labels && e < rim.count; e++)
        labels[e] = shell_of[rim.at[e].tail];
    tc_groups groups = tc_group(&scratch, labels, rim.count, shells);
    tc_edges own = {0};
    for (int shell = 0; shell < shells && !tc_exhausted(arena); shell++) {
        own.count = 0;
        for (int i = groups.start[shell]; i < groups.start[shell + 1]; i++)
            TC_PUSH(&scratch, own, rim.at[groups.items[i]]);
        tc_cap(arena, surface, own, v3_scale(piece->cut.normal, -1));
    }
    tc_arena_free(&scratch);
}

/// Counts the bodies and cavities, and returns the shell of each facet.
static const int *number_shells(tc_arena *arena, tc_solid *solid) {
    const tc_surface *surface = &solid->surface;
    int *sets = tc_sets(arena, surface->points.count);
    int *numbers = TC_NEW(arena, int, surface->points.count); // of each set, counted from 1
    int *shell_of = TC_NEW(arena, int, facet_count(surface));
    if (!shell_of)
        return NULL;
    for (int side = 0; side < surface->corners.count; side++)
        tc_join(sets, side_tail(surface, side), side_head(surface, side));
    tc_reals volumes = {0};
    for (int facet = 0; facet < facet_count(surface) && !tc_exhausted(arena); facet++) {
        int first = tc_set_of(sets, facet_corner(surface, facet, 0));
        if (!numbers[first]) {
            TC_PUSH(arena, volumes, 0);
            numbers[first] = volumes.count;
        }
        shell_of[facet] = numbers[first] - 1;
        if (volumes.at && !tc_exhausted(arena))
            volumes.at[shell_of[facet]] += facet_volume(surface, facet, surface->points.at[first]);
    }
    solid->cavities = 0;
    for (int i = 0; i < volumes.count; i++)
        solid->cavities += volumes.at[i] < 0;
    solid->bodies = volumes.count - solid->cavities;
    return shell_of;
}

tc_solid tc_close_mesh(tc_arena *arena, const tc_piece *piece, tc_piece_mesh open,
                       tc_points3 pockets) {
    tc_arena scratch = tc_scratch(arena);
    const tc_solid *whole = piece->solid;
    tc_solid solid = {
        .rounding = whole->rounding, .tolerance = whole->tolerance, .hair = whole->hair};
    tc_surface hollows = tc_weld(&scratch, pockets);
    int *shell_of = TC_NEW(&scratch, int, open.surface.points.count + hollows.points.count);
    if (shell_of && facet_count(&open.surface) > 0) {
        solid.surface = gather(&scratch, whole, &open, &hollows, shell_of);
        tc_edges rim = tc_rim(&scratch, &solid.surface);
        if (whole->cavities == 0 && pockets.count == 0 && open.face_of)
            cap_each_shell(&scratch, &solid.surface, rim, shell_of, piece);
        else
            tc_cap(&scratch, &solid.surface, rim, v3_scale(piece->cut.normal, -1));
        solid.around = tc_link_sides(&scratch, &solid.surface);
        solid.size = tc_diagonal(solid.surface.points);
        const int *shells = tc_exhausted(arena) ? NULL : number_shells(&scratch, &solid);
        if (!tc_exhausted(arena))
            tc_find_faces(arena, &solid, shells, 1);
    }
    tc_arena_free(&scratch);
    return tc_exhausted(arena) ? (tc_solid){0} : solid;
}

tc_solid tc_close_piece(tc_arena *arena, const tc_piece *piece, tc_points3 pockets) {
    tc_arena scratch = tc_scratch(arena);
    tc_solid solid = tc_close_mesh(arena, piece, tc_mesh_of_piece(&scratch, piece), pockets);
    tc_arena_free(&scratch);
    return solid;
}
