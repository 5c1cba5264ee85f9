#include "mesh/piece.h"

tc_piece tc_piece_whole(const tc_solid *solid) {
    return (tc_piece){.solid = solid,
                      .surface = solid->surface,
                      .face_of = solid->face_of,
                      .volume = solid->volume};
}

typedef struct {
    tc_arena *arena;
    const tc_solid *solid;
    double *heights;   ///< of the solid's points
    int *point_copies; ///< for each of them, one more than its index in the piece, or 0
    int *side_points;  ///< the same for the point where each side crosses the plane
    tc_surface surface;
    tc_ints face_of;
    tc_reals depths;
} clipper;

/// Returns one more than the new point's index.
static int add_point(clipper *c, tc_vec3 point, double depth) {
    TC_PUSH(c->arena, c->surface.points, point);
    TC_PUSH(c->arena, c->depths, depth);
    return c->depths.count;
}

static int kept_point(clipper *c, int point) {
    if (!c->point_copies[point])
        c->point_copies[point] =
            add_point(c, c->solid->surface.points.at[point], c->heights[point]);
    return c->point_copies[point] - 1;
}

static int crossing_point(clipper *c, int side) {
    const tc_surface *surface = &c->solid->surface;
    if (!c->side_points[side]) {
        int a = side_tail(surface, side), b = side_head(surface, side);
        double share = c->heights[a] / (c->heights[a] - c->heights[b]);
        int made = add_point(c, v3_mix(surface->points.at[a], surface->points.at[b], share), 0);
        for (int other = side; !c->side_points[other] && made; other = c->solid->around[other])
            c->side_points[other] = made;
    }
    return c->side_points[side] - 1;
}

static bool is_kept(const clipper *c, int facet, tc_vec3 inward) {
    const tc_surface *surface = &c->solid->surface;
    tc_range heights = TC_NOTHING;
    for (int k = 0; k < 3; k++)
        heights = range_cover(heights, c->heights[facet_corner(surface, facet, k)]);
    return heights.high > 0 || (heights.low == 0 && v3_dot(facet_area(surface, facet), inward) < 0);
}

static void clip_facet(clipper *c, int facet) {
    const tc_surface *surface = &c->solid->surface;
    int outline[4], count = 0;
    for (int side = 3 * facet; side < 3 * facet + 3; side++) {
        double tail = c->heights[side_tail(surface, side)],
               head = c->heights[side_head(surface, side)];
        if (tail >= 0)
            outline[count++] = kept_point(c, side_tail(surface, side));
        if (tail * head < 0)
            outline[count++] = crossing_point(c, side);
    }
    for (int k = 2; k < count; k++) {
        TC_PUSH(c->arena, c->surface.corners, outline[0]);
        TC_PUSH(c->arena, c->surface.corners, outline[k - 1]);
        TC_PUSH(c->arena, c->surface.corners, outline[k]);
        TC_PUSH(c->arena, c->face_of, c->solid->face_of[facet]);
    }
}

/// A point of the cut near the part. Cones from it to the open surface add up to the piece.
static tc_vec3 apex_of(const tc_piece *piece) {
    tc_vec3 centroid = piece->solid->centroid;
    return v3_step(centroid, piece->cut.normal, -plane_height(piece->cut, centroid));
}

tc_piece tc_piece_cut(tc_arena *arena, const tc_solid *solid, tc_plane plane) {
    tc_arena scratch = tc_scratch(arena);
    const tc_surface *surface = &solid->surface;
    clipper c = {.arena = arena,
                 .solid = solid,
                 .heights = TC_NEW(&scratch, double, surface->points.count),
                 .point_copies = TC_NEW(&scratch, int, surface->points.count),
                 .side_points = TC_NEW(&scratch, int, surface->corners.count)};
    for (int i = 0; i < surface->points.count && !tc_exhausted(arena); i++) {
        double height = plane_height(plane, surface->points.at[i]);
        c.heights[i] = fabs(height) > solid->tolerance ? height : 0;
    }
    for (int facet = 0; facet < facet_count(surface) && !tc_exhausted(arena); facet++)
        if (is_kept(&c, facet, plane.normal))
            clip_facet(&c, facet);
    tc_arena_free(&scratch);

    tc_piece piece = {.solid = solid, .face_of = c.face_of.at, .depths = c.depths.at, .cut = plane};
    if (!tc_exhausted(arena))
        piece.surface = c.surface;
    tc_vec3 apex = apex_of(&piece);
    for (int facet = 0; facet < facet_count(&piece.surface); facet++) {
        piece.volume += facet_volume(&piece.surface, facet, apex);
        piece.cut_area += v3_dot(facet_area(&piece.surface, facet), plane.normal);
    }
    return piece;
}

/// A corner of `facet` that is off the cut, or -1.
static int clear_corner(const tc_piece *piece, int facet) {
    for (int k = 0; k < 3; k++)
        if (piece->depths[facet_corner(&piece->surface, facet, k)] > 0)
            return facet_corner(&piece->surface, facet, k);
    return -1;
}

// A sheet of surface with a negative volume lines a cavity or a pocket, and is no part of its own.
bool tc_piece_holds_together(tc_arena *arena, const tc_piece *piece) {
    tc_arena scratch = tc_scratch(arena);
    const tc_surface *surface = &piece->surface;
    int *sheets = tc_sets(&scratch, surface->points.count);
    int *shell_of = TC_NEW(&scratch, int, surface->points.count);
    double *volumes = TC_NEW(&scratch, double, surface->points.count);
    int *parts = TC_NEW(&scratch, int, piece->solid->bodies + piece->solid->cavities), most = 0;
    for (int side = 0; parts && side < surface->corners.count; side++)
        if (piece->depths[side_tail(surface, side)] > 0 &&
            piece->depths[side_head(surface, side)] > 0)
            tc_join(sheets, side_tail(surface, side), side_head(surface, side));
    tc_vec3 apex = apex_of(piece);
    for (int facet = 0; parts && facet < facet_count(surface); facet++) {
        int corner = clear_corner(piece, facet);
        if (corner >= 0) {
            volumes[tc_set_of(sheets, corner)] += facet_volume(surface, facet, apex);
            shell_of[tc_set_of(sheets, corner)] = piece_face(piece, facet)->shell;
        }
    }
    int total = 0;
    for (int sheet = 0; parts && sheet < surface->points.count; sheet++) {
        if (volumes[sheet] > 0) {
            most = tc_max(most, ++parts[shell_of[sheet]]);
            total++;
        }
    }
    tc_arena_free(&scratch);
    return most == 1 && total <= piece->solid->bodies;
}

/// The share of a triangle that is lower than `level`, given the heights of its corners.
static double share_below(double a, double b, double c, double level) {
    double low = fmin(a, fmin(b, c)), high = fmax(a, fmax(b, c));
    double middle = fmax(fmin(a, b), fmin(fmax(a, b), c));
    if (level <= low || level >= high)
        return level > low;
    if (level < middle)
        return (level - low) * (level - low) / ((middle - low) * (high - low));
    return 1 - (high - level) * (high - level) / ((high - middle) * (high - low));
}

double tc_piece_skin_area(const tc_piece *piece, double thickness) {
    const tc_surface *surface = &piece->surface;
    const double *depths = piece->depths;
    double area = 0, least_cosine = cos(29.9 * TC_DEGREE);
    for (int facet = 0; facet < facet_count(surface); facet++)
        if (v3_dot(piece_face(piece, facet)->normal, piece->cut.normal) > least_cosine)
            area += v3_length(facet_area(surface, facet)) *
                    share_below(depths[facet_corner(surface, facet, 0)],
                                depths[facet_corner(surface, facet, 1)],
                                depths[facet_corner(surface, facet, 2)], thickness);
    return area;
}
