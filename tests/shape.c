// Shapes: what is read, how it is wound and numbered, and what is refused.
#include "outline/shape.h"
#include "geometry/predicates.h"
#include "outline/kernel.h"
#include "outline/visibility.h"
#include "support/failing.h"
#include "support/suite.h"

#include <string.h>

SUITE(shape);

static tc_shape *parse(const char *text, const char *name, tc_error *error) {
    return tc_shape_parse(text, strlen(text), name, NULL, error);
}

static tc_shape *sound(const char *text, const char *name) {
    tc_error error;
    tc_shape *shape = parse(text, name, &error);
    CHECK(shape, "%s", error.message);
    return shape;
}

static tc_shape *shape_of(tc_path path) {
    tc_error error;
    tc_shape *shape = tc_shape_create(path.at, &path.count, 1, NULL, &error);
    CHECK(shape, "%s", error.message);
    return shape;
}

static double area_of(const tc_shape *shape) {
    tc_polygons polygons;
    tc_error error;
    CHECK(tc_polygons_of(arena, shape, TC_ANY_RINGS, &polygons, &error), "%s", error.message);
    double area = 0;
    for (int r = 0; r < polygons.rings.count; r++)
        area += tc_ring_area(polygons.rings.at[r]);
    return area;
}

static void check_refusal(const void *made, const tc_error *error, const char *words) {
    CHECK(!made, "no error, but wanted %s", words);
    CHECK(strstr(error->message, words), "%s, but wanted %s", error->message, words);
}

static const char SQUARE[] = "{\"rings\": [[[0, 0], [10, 0], [10, 10], [0, 10]]]}";
static const char NOTCHED[] = "{\"rings\": [[[1, 1], [9, 1], [9, 9, 0.2], [5, 4], [1, 9]]]}";

/// Squares in squares, in any order and winding, beside a second such nest.
Test(shape, holes_come_from_nesting) {
    for (int trial = 0; trial < 200; trial++) {
        enum {
            RINGS = 9
        };
        tc_shape_corner corners[RINGS][4];
        int sizes[RINGS], first = roll(rng, RINGS), step = 1 + 3 * roll(rng, 3);
        for (int k = 0; k < RINGS; k++) {
            int r = (first + k * step) % RINGS, way = roll(rng, 2) ? 1 : -1;
            double half = 5 - k % 5, x = k < 5 ? 0 : 20;
            for (int i = 0; i < 4; i++)
                corners[r][i] =
                    (tc_shape_corner){x + (i % 3 ? half : -half), way * (i < 2 ? half : -half), 0};
            sizes[r] = 4;
        }
        tc_shape *shape = tc_shape_create(corners[0], sizes, RINGS, NULL, NULL);
        CHECK(shape && shape->polygons.holes == 4);
        CHECK_NEAR(area_of(shape), 2 * (100 - 64 + 36 - 16) + 4, 0);
        tc_shape_free(shape);
    }
}

Test(shape, rings_may_touch_at_points) {
    static const char *const CASES[] = {
        "{\"rings\": [[[0,0],[4,0],[4,4],[0,4]], [[0,0],[2,1],[1,2]]]}",
        "{\"rings\": [[[0,0],[2,1],[1,2],[0,0],[4,0],[4,4],[0,4],[0,0]]]}",
        "{\"rings\": [[[0,0],[1,2],[2,1],[0,0],[4,0],[4,4],[0,4]]]}",
        "{\"rings\": [[[0,4],[4,4],[4,0],[0,0],[2,1],[1,2],[0,0]]]}"};
    for (int i = 0; i < TC_COUNT(CASES); i++) {
        tc_error error;
        tc_shape *shape = parse(CASES[i], "a.json", &error);
        if (i == 1) { // winds twice round the triangle
            check_refusal(shape, &error, "crosses itself");
            continue;
        }
        CHECK(shape, "%s", error.message);
        CHECK_NEAR(area_of(shape), 14.5, 0);
        check_refusal(tc_shape_simplify(shape, 0.1, &error), &error, "touches");
        tc_shape_free(shape);
    }
}

/// `ring` from any corner, either way round, with repeats. `edges[i]` becomes edge i's new number.
static tc_path disguised(tc_ring ring, int *edges) {
    CHECK(ring.count > 0);
    int start = roll(rng, ring.count), way = roll(rng, 2) ? 1 : -1;
    tc_path path = {0};
    for (int k = 0; k <= ring.count; k++) {
        tc_vec2 corner = ring_corner(ring, start + way * k);
        for (int copies = roll(rng, 3) + (k < ring.count); copies > 0; copies--)
            TC_PUSH(arena, path, (tc_shape_corner){corner.x, corner.y, 0});
        if (k < ring.count)
            edges[tc_wrap(start + way * k - (way < 0), ring.count)] = path.count - 1;
    }
    return path;
}

static bool is_among(int edge, const int *edges, int count) {
    while (count > 0 && edges[count - 1] != edge)
        count--;
    return count > 0;
}

/// If the half-planes shared a point, the inner sides of the same edges would cut one from a box.
static void check_witness(tc_ring ring, const int *numbers, const int *witness) {
    tc_ring common = RING({-1e4, -1e4}, {1e4, -1e4}, {1e4, 1e4}, {-1e4, 1e4});
    int found = 0;
    for (int i = 0; i < ring.count; i++) {
        double angle = v2_angle(ring_edge(ring, i));
        if (is_among(numbers[i], witness, 3)) {
            found++;
            common = tc_ring_clip(arena, common,
                                  (tc_line){angle, v2_dot(ring.at[i], v2_left_of(angle)) - 1e-9});
        }
    }
    CHECK(found == 3 && common.count == 0, "%s", show_ring(arena, ring));
}

Test(shape, edges_keep_the_numbers_of_the_input) {
    for (int trial = 0; trial < 400; trial++) {
        tc_ring ring = random_polygon(arena, rng, 9);
        int *numbers = TC_NEW(arena, int, ring.count), count;
        tc_shape *shape = shape_of(disguised(ring, numbers));
        tc_visibility *visibility = tc_visibility_create(shape, NULL, NULL);
        const int *edges = tc_visibility_edges(visibility, &count);
        tc_ints plain = tc_visible_edges(arena, ring);
        CHECK(count == plain.count, "%s", show_ring(arena, ring));
        for (int i = 0; i < count; i++)
            CHECK(is_among(numbers[plain.at[i]], edges, count) &&
                  (i == 0 || edges[i - 1] < edges[i]));
        tc_visibility_kernel(visibility, &count);
        CHECK((count == 0) == (tc_ring_kernel(arena, ring).corners.count == 0));
        if (count == 0)
            check_witness(ring, numbers, tc_visibility_witness(visibility));
        tc_visibility_free(visibility);
        tc_shape_free(shape);
    }
}

Test(shape, a_tool_is_convex_when_no_corner_turns_right) {
    for (int trial = 0; trial < 500; trial++) {
        tc_ring ring = random_polygon(arena, rng, 5), convex;
        bool expected = true;
        for (int i = 0; i < ring.count; i++)
            expected &= v2_cross(ring_edge(ring, i), ring_edge(ring, i + 1)) > 0;
        tc_shape *shape = shape_of(disguised(ring, TC_NEW(arena, int, ring.count)));
        CHECK(tc_convex_ring_of(arena, shape, &convex, NULL) == expected, "%s",
              show_ring(arena, ring));
        tc_shape_free(shape);
    }
    tc_shape *rounded = sound("{\"rings\": [[[0, 0], [0.3, 0.9], [1, 3], [0, 5]]]}", "");
    tc_ring ring = rounded->polygons.rings.at[0], convex;
    CHECK(tc_orientation(ring.at[0], ring.at[1], ring.at[2]) < 0);
    CHECK(tc_convex_ring_of(arena, rounded, &convex, NULL));
    tc_shape_free(rounded);
}

Test(shape, arcs_become_chords_within_the_tolerance) {
    tc_shape_corner circle[] = {{-20, 0, -1}, {20, 0, -1}};
    for (int power = 0; power < 6; power++) {
        tc_shape_options options = {.arc_tolerance_mm = pow(10, -power)};
        tc_shape *shape = tc_shape_create(circle, (int[]){2}, 1, &options, NULL);
        tc_ring ring = shape->polygons.rings.at[0];
        for (int i = 0; i < ring.count; i++) {
            tc_vec2 middle = v2_mix(ring.at[i], ring_corner(ring, i + 1), 0.5);
            CHECK_NEAR(v2_length(ring.at[i]), 20, 1e-12);
            CHECK_NEAR(v2_length(middle), 20, options.arc_tolerance_mm);
            CHECK(shape->polygons.edges[0].at[i] == (middle.y < 0));
        }
        CHECK(tc_ring_area(ring) > 0);
        tc_shape_free(shape);
    }
}

Test(shape, json_reads_back_to_the_last_bit) {
    tc_ring ring = regular_polygon(arena, 500, 3);
    tc_path path = {0};
    for (int i = 0; i < ring.count; i++)
        TC_PUSH(arena, path,
                (tc_shape_corner){ring.at[i].x + 1e9, ring.at[i].y, uniform(rng, -1e-3, 1e-3)});
    tc_shape *shape = shape_of(path);
    char *json = tc_shape_json(shape, NULL);
    tc_shape *again = sound(json, "again.json");
    int count;
    const tc_shape_corner *corners = tc_shape_ring(again, 0, &count);
    CHECK(count == path.count);
    for (int i = 0; i < count; i++)
        CHECK(corners[i].x == path.at[i].x && corners[i].y == path.at[i].y &&
              corners[i].bulge == path.at[i].bulge);
    CHECK(!tc_shape_ring(again, 1, &count) && count == 0);
    free(json);
    tc_shape_free(again);
    tc_shape_free(shape);
}

Test(shape, an_stl_is_told_from_json_whatever_its_header) {
    tc_points3 soup =
        tube(arena, RING({0, 0}, {4, 0}, {4, 3}, {0, 3}), RING({1, 1}, {2, 1}, {2, 2}, {1, 2}), 30);
    tc_bytes binary = binary_stl(arena, soup);
    unsigned char *disguise = TC_NEW(arena, unsigned char, binary.count);
    memcpy(disguise, binary.at, binary.count);
    memset(disguise, ' ', 80);
    memcpy(disguise, SQUARE, sizeof SQUARE - 1);
    tc_bytes files[] = {binary, {disguise, binary.count}, text_stl(arena, soup, "%g")};
    tc_shape_options options = tc_shape_defaults();
    options.units = "cm";
    for (int i = 0; i < TC_COUNT(files); i++) {
        tc_shape *shape = tc_shape_parse(files[i].at, files[i].count, "tube", &options, NULL);
        CHECK(shape && !tc_shape_warning(shape, 0));
        CHECK_NEAR(area_of(shape), 1100, 1e-6);
        tc_shape_free(shape);
    }
}

Test(shape, what_is_no_shape_is_refused_with_the_place) {
    static const char *const CASES[][2] = {
        {"", "a.json: the file is empty"},
        {"x,y\n1,2", "line 1: expected a mesh, a DXF, or JSON"},
        {"{\"ring\": []}", "no key \"rings\""},
        {"{\"rings\": [],\n\"rings\": []}", "line 2: the key \"rings\" is given twice"},
        {"{\"rings\": [[0, 0], [1, 0], [0, 1]]}", "expected a corner such as [x, y]"},
        {"{\"rings\": [[[0, 0],\n\n[1]]]}", "line 3: a corner is"},
        {"{\"rings\": [[[0,5, 1,5]]]}", "this one goes on"},
        {"{\"rings\": [[[\"0\", 0]]]}", "expected a number"},
        {"{\"rings\": [[]]}", "ring 0 is empty"},
        {"{\"rings\": [[[0,0], [1,1], [1,1], [0,0]]]}", "ring 0 encloses nothing"},
        {"{\"rings\": [[[0,0], [1,1], [2,2]]]}", "ring 0 crosses itself"},
        {"{\"rings\": [[[0,0], [1,0], [0,2e12]]]}", "corner 2 of ring 0 is not within 1e+12 mm"},
        {"{\"rings\": [[[0,0], [1,0,1e7], [0,1]]]}", "the bulge at corner 1 of ring 0"},
        {"{\"rings\": [[[0,0], [0,0], [4,2], [4,2], [4,0], [0,2]]]}",
         "a.json: ring 0 crosses itself: edges 1 and 4 meet at (2, 1)"},
        {"{\"rings\": [[[0,0], [2,2], [4,4], [4,0], [2,2], [0,4]]]}", "meet at (2, 2)"},
        {"{\"rings\": [[[0,0], [4,0], [0,4]], [[1,1], [1,5], [0.5,3.5]]]}",
         "ring 0 crosses ring 1"},
    };
    for (int i = 0; i < TC_COUNT(CASES); i++) {
        tc_error error;
        check_refusal(parse(CASES[i][0], "a.json", &error), &error, CASES[i][1]);
        CHECK(error.status == TC_ERROR_FORMAT && !parse(CASES[i][0], NULL, NULL));
    }
}

Test(shape, an_operation_blames_the_right_operand) {
    tc_shape *square = sound(SQUARE, "square"), *notched = sound(NOTCHED, "notched"),
             *empty = sound("{\"rings\": []}", "empty");
    tc_error error;
    check_refusal(tc_shape_minkowski(square, notched, &error), &error,
                  "notched: it is not convex: edges 2 and 3 meet in a dent 5");
    check_refusal(tc_shape_minkowski(square, empty, &error), &error, "empty: one ring is needed");
    check_refusal(tc_shape_nest(square, notched, &error), &error,
                  "square: it is not inside notched");
    check_refusal(tc_shape_nest(square, empty, &error), &error, "empty: one ring is needed");
    check_refusal(tc_shape_nest(empty, square, &error), &error, "empty: one ring is needed");
    check_refusal(tc_visibility_create(notched, (double[]){5, 8}, &error), &error,
                  "notched: the point (5, 8) is outside");
    check_refusal(tc_shape_offset(square, NAN, 0, &error), &error, "the offset must be");
    check_refusal(tc_shape_simplify(square, 0, &error), &error, "the tolerance must be");
    tc_shape_free(square);
    tc_shape_free(notched);
    tc_shape_free(empty);
}

Test(shape, a_result_is_an_operand_like_any_other) {
    tc_shape *square = sound(SQUARE, "square"), *grown = tc_shape_offset(square, 2, 1, NULL);
    CHECK_NEAR(area_of(grown), 180 + 4 * TC_HALF_TURN, 0.02);
    tc_shape *back = tc_shape_offset(grown, -3, 1, NULL),
             *gone = tc_shape_offset(back, -5, 1, NULL);
    CHECK_NEAR(area_of(back), 64, 1e-9);
    tc_shape *nothing = tc_shape_minkowski(gone, square, NULL);
    CHECK(nothing->paths.count == 0);
    tc_shape *all[] = {square, grown, back, gone, nothing, NULL};
    for (int i = 0; all[i]; i++)
        tc_shape_free(all[i]);
}

static bool is_written(char *text) {
    bool written = text != NULL;
    free(text);
    return written;
}

static bool write_and_free(tc_shape *shape, tc_error *error) {
    bool written =
        shape && is_written(tc_shape_json(shape, error)) && is_written(tc_shape_svg(shape, error));
    tc_shape_free(shape);
    return written;
}

static bool read_stl(const void *input, tc_error *error) {
    const tc_bytes *bytes = input;
    return write_and_free(tc_shape_parse(bytes->at, bytes->count, "bar.stl", NULL, error), error);
}

static bool run_operation(const void *input, tc_error *error) {
    tc_shape_options coarse = {.arc_tolerance_mm = 0.2};
    tc_shape *shape = tc_shape_parse(NOTCHED, strlen(NOTCHED), "notched", &coarse, error);
    tc_shape *square = shape ? parse(SQUARE, "square", error) : NULL;
    int which = square ? *(const int *)input : -1;
    bool made = write_and_free(which == 0   ? tc_shape_offset(shape, -1, 1, error)
                               : which == 1 ? tc_shape_safety_zone(shape, 3, 1, error)
                               : which == 2 ? tc_shape_minkowski(shape, square, error)
                               : which == 3 ? tc_shape_nest(shape, square, error)
                               : which == 4 ? tc_shape_simplify(shape, 0.5, error)
                                            : NULL,
                               error);
    tc_visibility *seen = which == 5 ? tc_visibility_create(shape, (double[]){2, 6}, error) : NULL;
    made |= seen && is_written(tc_visibility_json(seen, error)) &&
            is_written(tc_visibility_svg(seen, error));
    tc_visibility_free(seen);
    tc_shape_free(square);
    tc_shape_free(shape);
    return made;
}

Test(shape, running_out_of_memory_is_a_clean_error) {
    tc_bytes bar = binary_stl(arena, prism(arena, RING({0, 0}, {9, 0}, {0, 9}), 50));
    const char *fault = fail_in_turn(read_stl, &bar, rng, 200);
    for (int which = 0; !fault && which < 6; which++)
        fault = fail_in_turn(run_operation, &which, rng, 200);
    CHECK(!fault, "%s", fault);
}
