// A piece is a shell with infill inside. Each facet brings a slab of shell: walls for its area as
// seen from the side, and skin for its area as seen from above. Each kind of line is laid in
// strokes of a typical length, and the head speeds up and slows down for each.
#include "measure/estimate.h"

#include "geometry/plane.h"

enum {
    BEARINGS = 4,            ///< along which the width of the base is taken
    DENSE_SUPPORT_LAYERS = 4 ///< three under the piece, and one on the bed
};

/// To draw the filament back before a move, and push it out again after.
static const double RETRACTION_SECONDS = 0.1;

/// Sums over the surface of a piece, in mm2 and mm3.
typedef struct {
    tc_vec3 up;
    double spacing, top, bottom; ///< of the lines, and the thicknesses of the skins
    double steep_sine;
    double side_area, top_area; ///< as seen from the side; of level faces on top
    double level_skins, sloping_skins;
    double base_area, steep_area; ///< as seen from below; the second includes the first
    tc_vec3 bearings[BEARINGS];
    tc_range base[BEARINGS];
} shell;

/// A line has round sides, so neighbours overlap.
static double line_spacing(const tc_profile *profile) {
    return fmax(profile->line_width_mm - profile->layer_height_mm * (1 - TC_HALF_TURN / 4),
                profile->line_width_mm * TC_HALF_TURN / 4);
}

static shell empty_shell(const tc_profile *profile, tc_vec3 up) {
    shell s = {up, line_spacing(profile), profile->top_layers * profile->layer_height_mm,
               profile->bottom_layers * profile->layer_height_mm,
               .steep_sine = sin(profile->overhang_deg * TC_DEGREE)};
    tc_frame frame = tc_frame_around((tc_vec3){0}, up);
    for (int k = 0; k < BEARINGS; k++) {
        s.bearings[k] = frame_lift(&frame, v2_along(k * TC_HALF_TURN / BEARINGS));
        s.base[k] = TC_NOTHING;
    }
    return s;
}

// In a layer, the skin of a slope is a band beside the walls, which is left out where it is
// narrower than a line.
static void add_surface(shell *s, tc_vec3 normal, double area) {
    const double LEVEL = 0.9999; // the cosine of under a degree
    double cosine = v3_dot(normal, s->up), sine = sqrt(greater(0, 1 - cosine * cosine));
    double skin = cosine > 0 ? cosine * s->top : -cosine * s->bottom;
    s->side_area += area * sine;
    if (fabs(cosine) > LEVEL)
        s->level_skins += area * skin;
    else
        s->sloping_skins += area * greater(0, skin - sine * s->spacing);
    if (cosine > LEVEL)
        s->top_area += area;
    if (-cosine > s->steep_sine)
        s->steep_area -= area * cosine;
}

static void add_base_point(shell *s, tc_vec3 point) {
    for (int k = 0; k < BEARINGS; k++)
        s->base[k] = range_cover(s->base[k], v3_dot(point, s->bearings[k]));
}

/// Adds what of a patch is in the first layer, whose top is at `top`.
static void add_base(shell *s, const tc_piece *piece, const tc_patch *patch, double top) {
    for (tc_walk walk = walk_patch(piece, patch); walk_on(&walk);) {
        if (triangle_extent(walk.triangle, s->up).high <= top)
            s->base_area += greater(0, -v3_dot(triangle_area(walk.triangle), s->up));
        for (int k = 0; k < 3; k++)
            if (v3_dot(walk.triangle.at[k], s->up) <= top)
                add_base_point(s, walk.triangle.at[k]);
    }
}

static void add_bundle(shell *s, const tc_piece *piece, const tc_bundle *bundle,
                       double first_layer) {
    const double NARROW = 0.1; // of a bundle whose facets may pass for one
    const tc_solid *solid = piece->solid;
    bool is_low = cuboid_extent(&bundle->box, s->up).low <= first_layer &&
                  bundle_sines(bundle, s->up).high > 0;
    if (!is_low && bundle->bend < NARROW &&
        (!piece->is_cut ||
         cuboid_extent(&bundle->box, piece->cut.normal).low > piece->cut.offset)) {
        add_surface(s, bundle->normal, bundle->measure.area);
        return;
    }
    for (int id = bundle->patches.first; id < bundle->patches.end; id++) {
        const tc_patch *patch = &solid->patches.at[id];
        const tc_measure *share = piece_share(piece, patch);
        if (!share)
            continue;
        tc_vec3 normal = patch_face(solid, patch)->normal;
        add_surface(s, normal, share->area);
        if (is_low && v3_dot(normal, s->up) < 0 &&
            cuboid_extent(&patch->box, s->up).low <= first_layer)
            add_base(s, piece, patch, first_layer);
    }
}

static void add_cut_face(shell *s, const tc_piece *piece, double first_layer) {
    tc_vec3 normal = piece_cut_face(piece).normal;
    add_surface(s, normal, piece->cut_area);
    bool rests = piece->rim.count > 0;
    for (const tc_vec3 *point = piece->rim.at; point < TC_END(piece->rim); point++) {
        if (v3_dot(*point, s->up) <= first_layer)
            add_base_point(s, *point);
        else
            rests = false;
    }
    if (rests)
        s->base_area += piece->cut_area * greater(0, -v3_dot(normal, s->up));
}

/// Cauchy's formula: the perimeter of a convex shape is pi times its mean width.
static double base_perimeter(const shell *s) {
    double widths = 0;
    for (int k = 0; k < BEARINGS; k++)
        widths += fmax(0, range_width(s->base[k]));
    return TC_HALF_TURN * widths / BEARINGS;
}

/// For a move from rest to rest.
static double move_seconds(const tc_profile *profile, double length, double speed) {
    double a = profile->acceleration_mm_s2;
    return length * a > speed * speed ? length / speed + speed / a : 2 * sqrt(length / a);
}

/// To lay `volume` in strokes of one length.
static double seconds_for(const tc_profile *profile, double volume, double speed, double stroke) {
    double section = line_spacing(profile) * profile->layer_height_mm;
    speed = fmin(speed, profile->max_flow_mm3_s / section);
    stroke = fmax(stroke, profile->line_width_mm);
    return volume / section / stroke * move_seconds(profile, stroke, speed);
}

/// What is extruded, in mm3.
typedef struct {
    double walls, level_skins, sloping_skins, infill, support, brim;
} extrusion;

static extrusion extrusion_of(const shell *s, double volume, double support,
                              const tc_profile *profile) {
    double layer = profile->layer_height_mm, spacing = s->spacing;
    extrusion e = {.walls = fmin(volume, s->side_area * profile->walls * spacing)};
    double inside = volume - e.walls;
    // The walls take as large a share of a level face as of the volume, but stand beside a slope's
    // skin.
    e.level_skins = fmin(inside, s->level_skins * inside / volume);
    e.sloping_skins = fmin(inside - e.level_skins, s->sloping_skins);
    double core = inside - e.level_skins - e.sloping_skins;
    // From one stroke to the next, infill runs along the wall, and so lines half of it.
    double lining = profile->infill_fraction > 0 ? fmin(core, s->side_area * spacing) / 2 : 0;
    e.infill = lining + (core - lining) * profile->infill_fraction;
    double dense =
        fmin(support, fmax(0, s->steep_area - s->base_area) * DENSE_SUPPORT_LAYERS * layer);
    e.support = dense + (support - dense) * profile->support_fraction;
    e.brim = (base_perimeter(s) + TC_HALF_TURN * profile->brim_mm) * profile->brim_mm * layer;
    return e;
}

// A wall is taken to have four corners. A stroke of fill is the mean chord of the area within the
// walls, which by Cauchy is pi times that area over its perimeter.
static tc_workload workload_of(const shell *s, double volume, double height, double support,
                               const tc_profile *p) {
    extrusion e = extrusion_of(s, volume, support, p);
    double layer = p->layer_height_mm,
           perimeter = fmax(s->side_area / fmax(height, layer), p->line_width_mm);
    double side = perimeter / 4,
           chord = TC_HALF_TURN * (volume - e.walls) / fmax(height, layer) / perimeter;
    double support_chord = TC_HALF_TURN * (s->steep_area - s->base_area) / perimeter;
    double outer = e.walls / fmax(1, p->walls),
           rising = e.walls + e.sloping_skins + e.infill + e.support;
    double first = fmin(s->base_area * layer, volume),
           top = fmin(e.level_skins, s->top_area * layer);
    double level_seconds =
        seconds_for(p, e.brim, p->first_layer_mm_s, base_perimeter(s) / 4) +
        seconds_for(p, first, p->first_layer_mm_s, chord) +
        seconds_for(p, top, p->top_mm_s, chord) +
        seconds_for(p, fmax(0, e.level_skins - first - top), p->solid_mm_s, chord);
    // In each layer, the head moves to the start of each wall and of each kind of fill.
    double moves = isfinite(p->travel_mm_s) ? height / layer * (p->walls + 2) : 0;
    double travel_seconds = moves * (RETRACTION_SECONDS + move_seconds(p, side, p->travel_mm_s));
    double rising_seconds = seconds_for(p, outer, p->outer_wall_mm_s, side) +
                            seconds_for(p, e.walls - outer, p->inner_wall_mm_s, side) +
                            seconds_for(p, e.sloping_skins, p->solid_mm_s, chord) +
                            seconds_for(p, e.infill, p->infill_mm_s, chord) +
                            seconds_for(p, e.support, p->support_mm_s, support_chord);
    double slowest =
        p->min_speed_mm_s > 0 ? seconds_for(p, rising, p->min_speed_mm_s, side) : INFINITY;
    return (tc_workload){height, rising + e.level_skins + e.brim, level_seconds,
                         rising_seconds + travel_seconds, slowest + travel_seconds};
}

tc_workload tc_workload_of(const tc_piece *piece, tc_vec3 up, double support,
                           const tc_profile *profile) {
    tc_range levels = tc_piece_extent(piece, up);
    if (range_is_empty(levels) || !(piece->volume > 0))
        return (tc_workload){0};
    shell s = empty_shell(profile, up);
    double first_layer = levels.low + profile->layer_height_mm / 2;
    for (const tc_bundle *b = piece->solid->bundles.at; b < TC_END(piece->solid->bundles); b++)
        if (piece_may_reach(piece, &b->box))
            add_bundle(&s, piece, b, first_layer);
    if (piece->is_cut)
        add_cut_face(&s, piece, first_layer);
    return workload_of(&s, piece->volume, range_width(levels), support, profile);
}

tc_workload tc_workload_of_pins(int count, double width, double length, const tc_profile *profile) {
    if (count <= 0 || !(width * length > 0))
        return (tc_workload){0};
    shell s = empty_shell(profile, (tc_vec3){0, 0, 1});
    add_surface(&s, (tc_vec3){1, 0, 0}, 2 * (width + length) * width);
    add_surface(&s, (tc_vec3){0, 0, 1}, width * length);
    add_surface(&s, (tc_vec3){0, 0, -1}, width * length);
    s.base_area = width * length;
    const tc_vec3 corners[] = {{0, 0, 0}, {length, 0, 0}, {length, width, 0}, {0, width, 0}};
    for (int k = 0; k < TC_COUNT(corners); k++)
        add_base_point(&s, corners[k]);
    tc_workload one = workload_of(&s, width * width * length, width, 0, profile);
    return (tc_workload){width, count * one.extruded_mm3, count * one.level_seconds,
                         count * one.rising_seconds, count * one.slowest_seconds};
}

static bool share_layers(const int *plates, const tc_profile *profile, int a, int b) {
    return a == b || (profile->head_outline_mm.count == 0 && (!plates || plates[a] == plates[b]));
}

/// The seconds for the layers of its plate between the top of piece `top` and that of the next
/// lower. The head slows down to give each layer its least time, but not below its least speed.
static double band_seconds(const tc_workload *all, const int *plates, int count, int top,
                           const tc_profile *profile) {
    double floor = 0, quickest = 0, slowest = 0;
    for (int i = 0; i < count; i++) {
        if (!share_layers(plates, profile, i, top))
            continue;
        if (all[i].height < all[top].height || (all[i].height == all[top].height && i < top)) {
            floor = fmax(floor, all[i].height);
        } else if (all[i].height > 0) {
            quickest += all[i].rising_seconds / all[i].height;
            slowest += all[i].slowest_seconds / all[i].height;
        }
    }
    double cooling = profile->min_layer_seconds / profile->layer_height_mm;
    return (all[top].height - floor) * fmax(quickest, fmin(cooling, slowest));
}

tc_print_cost tc_print_cost_of(const tc_workload *workloads, const int *plates, int count,
                               const tc_profile *profile) {
    double volume = 0, seconds = 0;
    for (int i = 0; i < count; i++) {
        volume += workloads[i].extruded_mm3;
        seconds += workloads[i].level_seconds + band_seconds(workloads, plates, count, i, profile);
    }
    return (tc_print_cost){volume * profile->density_g_cm3 / 1000, seconds / 60};
}
