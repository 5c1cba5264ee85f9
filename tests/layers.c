// The rule of the layers: its own examples, and plain slicing on random solids.
#include "support/raster.h"
#include "support/suite.h"

#include <string.h>

SUITE(layers);

static const tc_rules FDM = {45 * TC_DEGREE, .layer_height = 0.2, .leeway = {10, 8, 0.5}};
static const tc_vec3 Y = {0, 1, 0}, Z = {0, 0, 1};

/// The quick check and the thorough one agree.
static tc_outcome judged_piece(const tc_piece *piece, tc_vec3 up, tc_rules rules) {
    tc_pose pose = tc_piece_pose(piece, tc_build_along(up, rules.allowance));
    bool passes = tc_is_support_free(arena, &pose, rules, &(tc_outcome){0});
    tc_outcome outcome = tc_examine(arena, &pose, rules, TC_FINE_SAMPLES);
    CHECK(outcome.support_free == passes);
    if (outcome.worst.supported)
        tc_explain_overhang(arena, &pose, rules, &outcome.worst);
    return outcome;
}

static tc_outcome judged(tc_points3 soup, tc_vec3 up, tc_rules rules) {
    tc_frame motion = random_motion(rng);
    tc_mesh *mesh = mesh_of(tumbled(arena, soup, &motion, rng));
    tc_piece whole = tc_piece_whole(&mesh->solid);
    tc_outcome outcome = judged_piece(&whole, turned(&motion, up), rules);
    tc_mesh_free(mesh);
    return outcome;
}

/// It does not matter how the part is meshed or turned.
static tc_outcome verdict(tc_points3 soup, tc_vec3 up, tc_rules rules) {
    tc_outcome plain = judged(soup, up, rules), fine = judged(subdivided(arena, soup), up, rules);
    CHECK(plain.support_free == fine.support_free);
    CHECK_NEAR(plain.leeway.bridge, fine.leeway.bridge, 0.1);
    CHECK_NEAR(plain.leeway.bore, fine.leeway.bore, 0.15);
    CHECK_NEAR(plain.leeway.ledge, fine.leeway.ledge, 0.03);
    return plain;
}

static tc_ring square(double side) {
    return scaled(arena, RING({1, -1}, {1, 1}, {-1, 1}, {-1, -1}), side / 2);
}

/// `lift` moves the bore against the layers.
static tc_points3 bored(tc_ring bore, double lift) {
    tc_ring outer = square(24);
    for (int i = 0; i < outer.count; i++)
        outer.at[i].y -= lift;
    return tube(arena, outer, bore, 40);
}

Test(layers, a_square_bore_is_a_bridge_up_to_the_limit) {
    tc_outcome ten = verdict(bored(square(10), 0), Y, FDM),
               wide = verdict(bored(square(10.2), 0), Y, FDM);
    CHECK(ten.support_free && ten.support == 0 && ten.overhang < 1e-3 && ten.leeway.bore == 0);
    CHECK_NEAR(ten.leeway.bridge, 10, 0.02);
    CHECK(!wide.support_free && wide.worst.kind == TC_STEEP && leeway_is_none(wide.leeway));
    CHECK(wide.worst.limit == TC_LONG_BRIDGE);
    CHECK_NEAR(wide.worst.needed, 10.2, 0.03);
    CHECK_NEAR(wide.support / (10.2 * 10.2 * 40), 1, 0.02);
    CHECK(!verdict(bored(square(3), 0), Y, tc_strictly(FDM)).support_free);
}

/// A round bore of any mesh, at any angle and height. `corners` is 0 for a random number.
static tc_points3 round_bore(double diameter, int corners) {
    corners = corners ? corners : 16 + roll(rng, 100);
    tc_ring ring = regular_polygon(arena, corners, diameter / 2);
    double turn = roll(rng, 2) ? roll(rng, 2) * TC_HALF_TURN / corners : uniform(rng, 0, 1);
    for (int i = 0; i < ring.count; i++)
        ring.at[i] = v2_turn(ring.at[i], v2_along(turn));
    return bored(ring, uniform(rng, 0, 0.2));
}

// A polygon is a little narrower than its circle: by up to 7 % as a flank of 16 sides juts.
Test(layers, a_round_bore_is_stated_at_its_size_wherever_the_layers_fall) {
    for (int round = 0; round < 60; round++) {
        double diameter = round % 4 ? uniform(rng, 4, 8) : 8;
        bool is_fine = round % 3 == 0;
        tc_outcome outcome = judged(round_bore(diameter, is_fine ? 400 : 0), Y, FDM);
        CHECK(outcome.support_free && outcome.leeway.bridge == 0 && outcome.leeway.ledge == 0,
              "round %d", round);
        CHECK_NEAR(outcome.leeway.bore / diameter, 1, is_fine ? 0.02 : 0.07);
        tc_arena_free(arena);
    }
}

Test(layers, a_bore_over_the_limit_fails_wherever_the_layers_fall) {
    for (int round = 0; round < 60; round++) {
        bool is_fine = round % 3 == 0;
        double diameter = is_fine ? 8.3 : uniform(rng, 8.8, 14);
        tc_outcome outcome = judged(round_bore(diameter, is_fine ? 400 : 0), Y, FDM);
        CHECK(!outcome.support_free && outcome.worst.limit == TC_WIDE_BORE, "round %d", round);
        CHECK_NEAR(outcome.worst.needed / diameter, 1, 0.1);
        tc_arena_free(arena);
    }
}

// A shelf of 1.2 mm goes on as a slope of 45 degrees, and is bridged to the far wall after `rise`.
Test(layers, a_bridge_closes_no_flank_that_it_is_far_from) {
    for (int k = 1; k <= 2; k++) {
        double rise = 1.5 * k, far = 3.2 + rise;
        tc_ring bore = RING({0, -5}, {far, -5}, {far, rise}, {1.2 + rise, rise}, {1.2, 0}, {0, 0});
        CHECK(verdict(bored(bore, 0), Y, FDM).support_free == (k == 1), "at %g", rise);
    }
}

/// A wall whose right side goes through `steps` from (10, 5), and then up.
static tc_points3 wall_with(tc_ring steps) {
    tc_ring ring = scaled(arena, RING({0, 30}, {0, 0}, {10, 0}, {10, 5}), 1);
    for (int i = 0; i < steps.count; i++)
        TC_PUSH(arena, ring, v2_add(ring.at[ring.count - 1], steps.at[i]));
    TC_PUSH(arena, ring, (tc_vec2){ring.at[ring.count - 1].x, 30});
    return prism(arena, ring, 40);
}

Test(layers, ledges_and_short_slopes_print_but_do_not_add_up) {
    tc_outcome lip = verdict(wall_with(RING({0.5, 0})), Y, FDM);
    CHECK(lip.support_free && lip.leeway.ledge > 0.25 && lip.leeway.ledge <= 0.5);
    CHECK(verdict(wall_with(RING({2 * tan(50 * TC_DEGREE), 2})), Y, FDM).support_free);
    CHECK(!verdict(wall_with(RING({6 * tan(50 * TC_DEGREE), 6})), Y, FDM).support_free);
    tc_outcome shelf = verdict(wall_with(RING({1.2, 0})), Y, FDM);
    CHECK(!shelf.support_free && shelf.worst.limit == TC_WIDE_LEDGE, "a flank that nothing closes");
    CHECK_NEAR(shelf.worst.needed, 1.15, 0.07);
    CHECK(verdict(wall_with(RING({0.45, 0}, {0, 2}, {0.45, 0})), Y, FDM).support_free);
    CHECK(!verdict(wall_with(RING({0.45, 0}, {8, 8}, {0.45, 0})), Y, FDM).support_free);
}

// The flank of the round part dwindles to a ledge, which meets a corner that strands can cross.
Test(layers, a_bridge_in_a_corner_does_not_close_a_long_flank) {
    tc_ring round = tc_ring_clip(arena, regular_polygon(arena, 48, 8), (tc_line){0, -7.6}),
            block = square(24);
    for (int i = 0; i < block.count; i++)
        block.at[i].y += 12 - 7.6;
    tc_points3 soup = {0};
    add_loft(arena, &soup, (loop[]){{block, 0}, {block, 10}, {round, 10}, {round, 60}}, 4);
    CHECK(!verdict(soup, Y, FDM).support_free);
}

// Both first layers are over 1.6 mm wide and under 16 layers, and neither has a face under it.
Test(layers, a_curved_underside_is_a_base_for_a_low_piece_alone) {
    tc_rules rules = FDM;
    rules.min_base_width = 1.6;
    for (int k = 0; k < 2; k++) {
        double high = k ? 9 : 1.5;
        tc_ring keel = RING({0, 0}, {1.1, 0.08}, {1.1, high}, {-1.1, high}, {-1.1, 0.08});
        CHECK(verdict(prism(arena, keel, 30), Y, rules).support_free == !k, "%g mm high", high);
    }
}

// Each foot's sole slopes by 10 degrees, so that its first layer is 0.67 mm wide.
Test(layers, two_feet_with_no_flat_sole_are_a_base_if_they_are_apart_and_wide_enough) {
    tc_ring legs =
        RING({-4, 0}, {-3, 0.176}, {0, 4}, {3, 0.176}, {4, 0}, {8, 4}, {8, 9}, {-8, 9}, {-8, 4});
    tc_ring leg = RING({3, 0.176}, {4, 0}, {8, 4}, {8, 9}, {0, 9}, {0, 4});
    tc_rules rules = FDM;
    rules.min_base_width = 1.2;
    CHECK(verdict(prism(arena, legs, 30), Y, rules).support_free);
    rules.min_base_width = 1.6;
    CHECK(!verdict(prism(arena, legs, 30), Y, rules).support_free);
    CHECK(!verdict(prism(arena, leg, 30), Y, FDM).support_free);
}

Test(layers, a_round_rod_does_not_lie_and_a_counterbore_has_no_ceiling) {
    CHECK(!verdict(prism(arena, regular_polygon(arena, 30, 5), 40), Y, FDM).support_free);
    block_solid bored = {{{0, 30, 50, 80, 100, 130, 131},
                          {0, 30, 50, 80, 100, 130, 131},
                          {0, 20, 40, 42, 44, 46, 48}},
                         .filled = {{{0}}}};
    for (int x = 0; x < 5; x++) {
        for (int y = 0; y < 5; y++) {
            bored.filled[x][y][0] = x % 4 == 0 || y % 4 == 0;
            bored.filled[x][y][1] = true;
        }
    }
    CHECK_NEAR(verdict(block_soup(arena, &bored), Z, FDM).leeway.bridge, 7, 0.02);
    bored.filled[2][2][1] = false;
    CHECK(!verdict(block_soup(arena, &bored), Z, FDM).support_free);
    for (int x = 0; x < 5; x++)
        for (int y = 0; y < 5; y++)
            bored.filled[x][y][0] = !(bored.filled[x][y][1] = true) || x == 0 || y == 0;
    CHECK(!verdict(block_soup(arena, &bored), Z, FDM).support_free, "held on two adjoining sides");
}

/// A diamond-shaped bar between two blocks.
static tc_points3 keeled(double length) {
    tc_ring block = square(20), diamond = regular_polygon(arena, 4, 5);
    tc_points3 soup = {0};
    add_loft(arena, &soup,
             (loop[]){{block, 0},
                      {block, 10},
                      {diamond, 10},
                      {diamond, 10 + length},
                      {block, 10 + length},
                      {block, 20 + length}},
             6);
    return soup;
}

Test(layers, a_keel_prints_only_if_it_is_as_short_as_a_bridge) {
    tc_outcome longer = verdict(keeled(60), Y, FDM);
    CHECK(!longer.support_free && longer.worst.kind == TC_KEEL && longer.support == 0 &&
          longer.props > 0);
    CHECK_NEAR(overhang_length(&longer.worst), 60, 0.01);
    CHECK_NEAR(verdict(keeled(6), Y, FDM).leeway.bridge, 6, 0.02);
    CHECK(!verdict(keeled(6), Y, tc_strictly(FDM)).support_free);
}

Test(layers, a_cut_along_the_keel_leaves_one_at_the_rim) {
    tc_mesh *mesh = mesh_of(keeled(60));
    tc_piece half = tc_piece_cut(arena, &mesh->solid, (tc_plane){{1, 0, 0}, 1});
    tc_outcome outcome = judged_piece(&half, Y, FDM);
    CHECK(!outcome.support_free && outcome.worst.kind == TC_KEEL);
    CHECK(judged_piece(&half, half.cut.normal, tc_strictly(FDM)).support_free);
    tc_mesh_free(mesh);
}

Test(layers, what_is_carried_needs_no_support_beside_what_does) {
    tc_points3 soup = prism(arena,
                            RING({0, 0}, {5, 0}, {5, 6}, {9, 6}, {9, 0}, {15, 0}, {15, 6}, {35, 6},
                                 {35, 0}, {40, 0}, {40, 10}, {0, 10}),
                            50);
    tc_outcome outcome = verdict(soup, Y, FDM);
    CHECK_NEAR(outcome.support / (20 * 6 * 50), 1, 1e-3);
    CHECK_NEAR(outcome.leeway.bridge, 4, 0.02);
}

// The raster is out by a cell, and the check is meant to be the more cautious, hence two margins.
Test(layers, random_blocks_print_if_and_only_if_a_raster_of_them_does) {
    tc_rules rules = FDM;
    rules.leeway = (tc_leeway){2.5, 0, 0.5};
    int counts[3] = {0};
    for (int round = 0; round < 250; round++) {
        block_solid solid = random_blocks(rng);
        tc_points3 soup = block_soup(arena, &solid);
        tc_mesh *mesh = soup.count > 0 ? mesh_of(soup) : NULL;
        bool plain = mesh && mesh->solid.bodies == 1 && tc_extent3(soup, Z).low == 0;
        tc_mesh_free(mesh);
        if (!plain)
            continue;
        tc_outcome outcome = judged(soup, Z, rules);
        if (outcome.support_free)
            CHECK(raster_prints(&solid, 2.5, 0.6, 24), "round %d is a false promise", round);
        else
            CHECK(!raster_prints(&solid, 2, 0.3, 2), "round %d is refused", round);
        counts[!outcome.support_free ? 0 : outcome.leeway.bridge > 0 ? 1 : 2]++;
        tc_arena_free(arena);
    }
    CHECK(counts[0] > 20 && counts[1] > 10 && counts[2] > 20, "%d %d %d", counts[0], counts[1],
          counts[2]);
}

/// The number of parts that the blocks from `first` on along x make, if they join by their faces.
static int parts_from(const block_solid *solid, int first) {
    const int count = BLOCKS * BLOCKS * BLOCKS, strides[3] = {1, BLOCKS, BLOCKS * BLOCKS};
    bool filled[BLOCKS * BLOCKS * BLOCKS];
    memcpy(filled, solid->filled, sizeof filled);
    int *sets = tc_sets(arena, count), parts = 0;
    for (int i = first * strides[2]; i < count; i++)
        for (int k = 0; k < 3; k++)
            if (filled[i] && i / strides[k] % BLOCKS < BLOCKS - 1 && filled[i + strides[k]])
                tc_join(sets, i, i + strides[k]);
    for (int i = first * strides[2]; i < count; i++)
        parts += filled[i] && tc_set_of(sets, i) == i;
    return parts;
}

/// The area of the same blocks in the layer of blocks `z`, beyond `x`.
static double area_beyond(const block_solid *solid, double x, int z) {
    double area = 0;
    for (int i = 0; i < BLOCKS; i++)
        for (int k = 0; k < BLOCKS; k++)
            if (solid->filled[i][k][z])
                area +=
                    fmax(0, solid->planes[0][i + 1] - fmax(solid->planes[0][i], x * CELLS_PER_MM)) *
                    (solid->planes[1][k + 1] - solid->planes[1][k]);
    return area / (CELLS_PER_MM * CELLS_PER_MM);
}

// Half the cuts run along the blocks' own faces. Blocks that meet only along an edge are left out.
Test(layers, random_blocks_hold_together_and_are_sliced_as_their_cells_say) {
    int counts[2] = {0};
    for (int round = 0; round < 400; round++) {
        block_solid solid = random_blocks(rng);
        tc_points3 soup = block_soup(arena, &solid);
        tc_mesh *mesh = soup.count > 0 && parts_from(&solid, 0) == 1 ? mesh_of(soup) : NULL;
        bool is_plain = mesh && mesh->solid.bodies == 1;
        for (int side = 0; is_plain && side < mesh->solid.surface.corners.count; side++)
            is_plain = is_manifold(mesh->solid.around, side);
        for (int first = 1; is_plain && first < BLOCKS; first++) {
            double x = (solid.planes[0][first] + roll(rng, 2)) / (double)CELLS_PER_MM;
            tc_piece piece = tc_piece_cut(arena, &mesh->solid, (tc_plane){{1, 0, 0}, x});
            bool holds = tc_piece_holds_together(arena, &piece);
            CHECK(holds == (parts_from(&solid, first) == 1), "round %d at %g", round, x);
            double next = solid.planes[0][first + 1] / (double)CELLS_PER_MM + 0.05;
            CHECK(!holds || tc_piece_holds_planed(arena, &piece, next - x) ==
                                (parts_from(&solid, first + 1) == 1),
                  "round %d", round);
            counts[holds]++;
            tc_frame frame = tc_frame_around((tc_vec3){0, 0, 0}, Z);
            tc_slicer slicer = tc_slicer_create(arena, &mesh->solid, &frame);
            int z = roll(rng, BLOCKS);
            tc_rings layer =
                tc_slice_piece(arena, &slicer, &piece, (solid.planes[2][z] + 1.0) / CELLS_PER_MM,
                               &(long){1000000});
            CHECK_NEAR(tc_rings_area(layer), area_beyond(&solid, x, z), 0.01);
        }
        tc_mesh_free(mesh);
        tc_arena_free(arena);
    }
    CHECK(counts[0] > 50 && counts[1] > 50, "%d %d", counts[0], counts[1]);
}

/// The furthest that a corner of any layer is from the layer below, in steps.
static double longest_advance(const tc_solid *solid) {
    tc_frame frame = tc_frame_around((tc_vec3){0, 0, 0}, Z);
    tc_slicer slicer = tc_slicer_create(arena, solid, &frame);
    tc_rings below = tc_slice(arena, &slicer, 0.101).rings;
    double longest = 0;
    for (int number = 1; below.count > 0; number++) {
        tc_rings layer = tc_slice(arena, &slicer, 0.101 + 0.2 * number).rings;
        for (const tc_ring *ring = layer.at; ring < TC_END(layer); ring++)
            for (int i = 0; i < ring->count; i++)
                longest = fmax(longest, tc_rings_distance(below, ring->at[i]) / 0.2);
        below = layer;
    }
    return longest;
}

/// A post with a beak that sprouts from one side, from the height `start` on. Its two faces lean by
/// 45 degrees, and the edge between them by 54.7.
static tc_points3 beaked(double start, double rise) {
    double reach = sqrt(2) * rise;
    tc_ring post = RING({0, -9}, {0, 0}, {0, 0}, {0, 0}, {0, 9}, {-9, 9}, {-9, -9}),
            beak = RING({0, -9}, {0, -reach}, {reach, 0}, {0, reach}, {0, 9}, {-9, 9}, {-9, -9});
    tc_points3 soup = {0};
    const loop loops[] = {{post, 0}, {post, start}, {beak, start + rise}, {beak, start + rise + 2}};
    add_loft(arena, &soup, loops + (start == 0), start == 0 ? 3 : 4);
    return soup;
}

// The tip advances by 1.41 steps, and has gone over one when it is first sliced.
Test(layers, a_corner_that_sprouts_from_a_wall_leaves_the_carried_material_behind) {
    tc_outcome low = verdict(beaked(3.11, 1), Z, FDM), high = verdict(beaked(3.11, 5), Z, FDM);
    CHECK(low.support_free && low.leeway.ledge > 0.2);
    CHECK(!high.support_free && high.worst.kind == TC_FAST_CORNER);
    CHECK(!verdict(beaked(3.11, 1), Z, tc_strictly(FDM)).support_free);
    CHECK(verdict(beaked(0, 5), Z, tc_strictly(FDM)).support_free, "it starts on the bed");
}

// A wedge whose sharp corner is drawn out as it rises has two steep sides and a shallow edge.
Test(layers, random_wedges_print_if_and_only_if_their_corners_keep_up) {
    int counts[2] = {0};
    for (int round = 0; round < 200; round++) {
        double half = uniform(rng, 1, 4), length = uniform(rng, 10, 40), rise = uniform(rng, 1, 4);
        double spread = 1 + uniform(rng, 0, 0.9) * rise / half;
        tc_ring base = RING({0, -half}, {length, 0}, {0, half}), top = scaled(arena, base, spread);
        tc_points3 soup = {0};
        add_loft(arena, &soup, (loop[]){{base, 0}, {base, 1}, {top, 1 + rise}, {top, 2 + rise}}, 4);
        tc_mesh *mesh = mesh_of(soup);
        double advance = longest_advance(&mesh->solid);
        tc_mesh_free(mesh);
        bool prints = judged(soup, Z, tc_strictly(FDM)).support_free;
        CHECK(prints ? advance < TC_MITRE + 0.1 : advance > TC_MITRE - 0.3, "%g steps", advance);
        counts[prints]++;
        tc_arena_free(arena);
    }
    CHECK(counts[0] > 20 && counts[1] > 20);
}
