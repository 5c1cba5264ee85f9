#include "mesh/stock.h"

#include "mesh/cap.h"
#include "mesh/patches.h"

/// The piece's surface with the pockets, and the shell of each point. A pocket's is 0.
static tc_surface gather(tc_arena *arena, const tc_solid *solid, const tc_piece_mesh *open,
                         const tc_surface *pockets, int *shell_of) {
    tc_surface all = open->surface;
    for (int side = 0; side < all.corners.count; side++)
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

/// Keeps the faces that the piece has, so that slopes are judged as they were on the whole.
static void assign_faces(tc_arena *arena, tc_arena *scratch, tc_solid *solid, const tc_piece *piece,
                         const tc_piece_mesh *open, int first_of_cap, const int *shell_of) {
    const tc_surface *surface = &solid->surface;
    int *face_of = TC_NEW(scratch, int, facet_count(surface));
    solid->faces = (tc_faces){0};
    solid->face_of = face_of;
    for (int face = 0; face < piece->solid->faces.count; face++)
        TC_PUSH(arena, solid->faces, piece->solid->faces.at[face]);
    for (int facet = 0; facet < facet_count(surface) && !tc_exhausted(arena); facet++) {
        if (facet < facet_count(&open->surface)) {
            face_of[facet] = open->face_of[facet];
            continue;
        }
        tc_vec3 area = facet_area(surface, facet);
        face_of[facet] = solid->faces.count;
        TC_PUSH(arena, solid->faces,
                (tc_face){.normal = facet < first_of_cap ? v3_unit(area)
                                                         : v3_scale(piece->cut.normal, -1),
                          .centre = facet_centre(surface, facet),
                          .area = v3_length(area),
                          .slack = atan2(solid->tolerance * solid->size, piece->cut_area),
                          .shell = shell_of[facet_corner(surface, facet, 0)]});
    }
}

void tc_stock_cut(tc_stock *stock, tc_plane plane, tc_points3 pockets) {
    tc_arena kept = tc_scratch(&stock->arena), scratch = tc_scratch(&stock->arena);
    tc_piece piece = tc_piece_cut(&scratch, &stock->solid, plane);
    tc_piece_mesh open = tc_mesh_of_piece(&scratch, &piece);
    tc_surface hollows = tc_weld(&scratch, pockets);
    int *shell_of = TC_NEW(&scratch, int, open.surface.points.count + hollows.points.count);
    tc_solid solid = stock->solid;
    if (!tc_exhausted(&scratch)) {
        solid.surface = gather(&scratch, &stock->solid, &open, &hollows, shell_of);
        int first_of_cap = facet_count(&solid.surface);
        tc_edges rim = tc_rim(&scratch, &solid.surface);
        if (solid.cavities == 0 && pockets.count == 0)
            cap_each_shell(&scratch, &solid.surface, rim, shell_of, &piece);
        else
            tc_cap(&scratch, &solid.surface, rim, v3_scale(plane.normal, -1));
        solid.around = tc_link_sides(&scratch, &solid.surface);
        assign_faces(&kept, &scratch, &solid, &piece, &open, first_of_cap, shell_of);
        tc_divide_into_patches(&kept, &solid);
    }
    if (tc_exhausted(&scratch))
        solid = (tc_solid){0};
    tc_arena_free(&scratch);
    tc_arena_free(&stock->arena);
    *stock = (tc_stock){kept, solid};
}
