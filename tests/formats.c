// The readers beside STL, against the polygons that their files were made from.
#include "io/words.h"
#include "outline/shape.h"
#include "support/archive.h"
#include "support/failing.h"
#include "support/suite.h"

SUITE(formats);

static tc_bytes bytes_of_text(tc_text text) {
    return (tc_bytes){(const unsigned char *)text.chars, text.length};
}

static tc_mesh *parse(tc_bytes bytes, double length, tc_error *error) {
    return tc_mesh_parse_with(bytes.at, bytes.count, "part", &(tc_options){.length = length},
                              error);
}

/// Also the surface is compared, which facets that fold over each other would add to.
static void check_prism(tc_mesh *mesh, const tc_error *error, tc_ring ring, double length) {
    CHECK(mesh && tc_mesh_bodies(mesh) == 1, "%s: %s", show_ring(arena, ring),
          mesh ? mesh->defect.message : error->message);
    double area = 0;
    for (int facet = 0; facet < facet_count(&mesh->solid.surface); facet++)
        area += v3_length(facet_area(&mesh->solid.surface, facet));
    CHECK_NEAR(mesh->solid.volume, tc_ring_area(ring) * length, 1e-6);
    CHECK_NEAR(area, 2 * tc_ring_area(ring) + tc_ring_perimeter(ring) * length, 1e-6);
    tc_mesh_free(mesh);
}

static tc_bytes obj_of(tc_ring ring, const tc_frame *motion) {
    tc_text text = {.arena = arena};
    int n = ring.count;
    for (int i = 0; i < 2 * n; i++) {
        tc_vec3 p = turned(motion, (tc_vec3){ring.at[i % n].x, ring.at[i % n].y, i < n ? 0 : 70});
        tc_print(&text, "v %.17g %.17g %.17g\n", p.x, p.y, p.z);
    }
    for (int i = 0; i < n; i++)
        tc_print(&text, "f %d %d %d %d\n", i + 1, (i + 1) % n + 1, (i + 1) % n + n + 1, i + n + 1);
    for (int i = 0, start = roll(rng, n); i < 2 * n; i++)
        tc_print(&text, "%s %d/1", i % n == 0 ? "\nf" : " \\\n",
                 i < n ? n - (start + i) % n : (start + i) % n - n);
    return bytes_of_text(text);
}

Test(formats, concave_faces_are_filled_exactly) {
    for (int trial = 0; trial < 150; trial++) {
        tc_ring ring = random_polygon(arena, rng, 14);
        tc_frame motion =
            trial % 2 ? random_motion(rng) : tc_frame_around((tc_vec3){0}, (tc_vec3){0, -1, 0});
        tc_error error;
        check_prism(parse(obj_of(ring, &motion), 0, &error), &error, ring, 70);
    }
}

/// The edges as lines in any order and direction. Some are there twice, and their ends stray by
/// `noise`.
static tc_bytes dxf_of(tc_ring ring, double noise) {
    tc_ranking order = {0};
    for (int i = 0; i < ring.count; i++)
        for (int copies = noise == 0 && roll(rng, 5) == 0 ? 2 : 1; copies > 0; copies--)
            TC_PUSH(arena, order, (tc_ranked){uniform(rng, 0, 1), i});
    tc_rank(order);
    tc_text text = {.arena = arena};
    tc_print(&text, "0\nSECTION\n2\nENTITIES\n");
    for (int i = 0; i < order.count; i++) {
        tc_print(&text, "0\nLINE\n");
        for (int k = 0, turn = roll(rng, 2); k < 2; k++) {
            tc_vec2 p = ring_corner(ring, order.at[i].item + (k ^ turn));
            tc_print(&text, "1%d\n%.17g\n2%d\n%.17g\n", k, p.x + uniform(rng, -noise, noise), k,
                     p.y + uniform(rng, -noise, noise));
        }
    }
    tc_print(&text, "0\nENDSEC\n");
    return bytes_of_text(text);
}

Test(formats, loose_lines_are_joined_into_their_polygon) {
    for (int trial = 0; trial < 150; trial++) {
        tc_ring ring = random_polygon(arena, rng, 14);
        tc_error error;
        check_prism(parse(dxf_of(ring, 0), 70, &error), &error, ring, 70);
        tc_bytes rough = dxf_of(ring, 1e-4);
        tc_shape *shape = tc_shape_parse(rough.at, rough.count, NULL, NULL, &error);
        CHECK(shape && shape->paths.count == 1 && shape->paths.at[0].count == ring.count, "%s",
              show_ring(arena, ring));
        CHECK_NEAR(tc_ring_area(shape->polygons.rings.at[0]), tc_ring_area(ring),
                   2e-4 * tc_ring_perimeter(ring));
        tc_shape_free(shape);
    }
}

Test(formats, lines_shorter_than_the_widest_gap_keep_their_places) {
    tc_ring ring = regular_polygon(arena, 20000, 10);
    tc_bytes bytes = dxf_of(ring, 1e-5);
    tc_shape *shape = tc_shape_parse(bytes.at, bytes.count, NULL, NULL, NULL);
    CHECK(shape && shape->paths.count == 1 && shape->paths.at[0].count == ring.count);
    tc_shape_free(shape);
}

static double distance_to(tc_rings rings, tc_vec2 point) {
    double least = INFINITY;
    for (const tc_ring *ring = rings.at; ring < TC_END(rings); ring++) {
        for (int i = 0; i < ring->count; i++) {
            tc_vec2 edge = ring_edge(*ring, i), arm = v2_sub(point, ring->at[i]);
            double share = range_clamp((tc_range){0, 1}, v2_dot(arm, edge) / v2_dot(edge, edge));
            least = fmin(least, v2_length(v2_sub(arm, v2_scale(edge, share))));
        }
    }
    return least;
}

/// A plate with round ends and two round holes, which an inset may join or open to the outside.
Test(formats, an_offset_keeps_arcs_and_their_distance) {
    for (int trial = 0; trial < 40; trial++) {
        double r = uniform(rng, 1, 4), x = uniform(rng, 9, 20), delta = uniform(rng, -3.5, 3),
               bulge = uniform(rng, 0.5, 2);
        tc_shape_corner corners[] = {{0, -8, 0}, {20, -8, bulge}, {20, 8, 0},  {0, 8, 1},
                                     {-r, 1, 1}, {r, 1, 1},       {x, -r, -1}, {x, r, -1}};
        tc_shape *shape = tc_shape_create(corners, (int[]){4, 2, 2}, 3, NULL, NULL),
                 *result = tc_shape_offset(shape, delta, 1, NULL);
        tc_polygons fine;
        CHECK(tc_polygons_of(arena, result, TC_ANY_RINGS, &fine, NULL));
        int count = 0;
        for (int k = 0; k < fine.rings.count; k++) {
            count += result->paths.at[k].count;
            for (int i = 0; i < fine.rings.at[k].count; i += 3)
                CHECK_NEAR(distance_to(shape->polygons.rings, fine.rings.at[k].at[i]), fabs(delta),
                           0.003);
        }
        CHECK(count > 0 && count <= 24, "%d corners at %g", count, delta);
        tc_shape_free(shape);
        tc_shape_free(result);
    }
}

static const double POINTS[] = {0, 0, 0, 0, 9, 0, 40, 0, 0, 0, 0, 8};
static const uint32_t TRIANGLES[] = {0, 1, 2, 0, 2, 3, 0, 3, 1, 2, 1, 3};

Test(formats, a_mesh_is_made_from_arrays) {
    tc_error error;
    tc_options *options = tc_options_create(&error);
    CHECK(!tc_options_set_units(options, "ft", &error) && error.status == TC_ERROR_ARGUMENT);
    CHECK(tc_options_set_units(options, "cm", &error));
    tc_mesh *mesh = tc_mesh_create(POINTS, 4, TRIANGLES, 4, "wedge", options, &error);
    CHECK(mesh && mesh->warnings.count == 0 && mesh->source.triangles == 4);
    CHECK_NEAR(mesh->solid.volume, 480e3, 1e-6);
    tc_mesh_free(mesh);
    CHECK(!tc_mesh_create(POINTS, 3, TRIANGLES, 4, "wedge", options, &error));
    cr_assert_str_eq(error.message, "wedge: triangle 1 has point 3, but there are only 3");
    CHECK(!tc_mesh_create(NULL, 0, NULL, 0, NULL, NULL, &error) &&
          strstr(error.message, "no triangles"));
    tc_options_free(options);
}

static const char PRESET[] = "{\"printable_area\": [\"0x0\", \"99x0\", \"99x88\", \"0x88\"], "
                             "\"bed_exclude_area\": [\"0x0\", \"9x0\", \"0x9\"]}";

static tc_bytes wedge_package(void) {
    tc_text text = {.arena = arena};
    tc_print(&text, "<model><resources><object id='1'><mesh><vertices>");
    for (int i = 0; i < 12; i += 3)
        tc_print(&text, "<vertex x='%g' y='%g' z='%g'/>", POINTS[i], POINTS[i + 1], POINTS[i + 2]);
    tc_print(&text, "</vertices><triangles>");
    for (int i = 0; i < 12; i += 3)
        tc_print(&text, "<triangle v1='%u' v2='%u' v3='%u'/>", TRIANGLES[i], TRIANGLES[i + 1],
                 TRIANGLES[i + 2]);
    tc_print(&text, "</triangles></mesh></object></resources><build>"
                    "<item objectid='1' transform='1 0 0 0 1 0 0 0 1 0 0 -1'/></build></model>");
    packed_file files[] = {{"3D/3dmodel.model", bytes_of_text(text)},
                           {"Metadata/Slic3r_PE_model.config",
                            bytes_of_string("<config><object id='1'><volume firstid='0' "
                                            "lastid='3'><metadata/></volume></object></config>")},
                           {"Metadata/project_settings.config", bytes_of_string(PRESET)}};
    return archive_of(arena, files, TC_COUNT(files));
}

Test(formats, a_profile_from_memory_gives_its_values_and_reads_back) {
    tc_profile *profile = tc_profile_parse(PRESET, strlen(PRESET), NULL, NULL);
    CHECK(tc_profile_get(profile, "bed_depth_mm") == 88 &&
          tc_profile_get(profile, "allow_upright") == 1);
    CHECK(isinf(tc_profile_get(profile, "gantry_height_mm")) &&
          isnan(tc_profile_get(profile, "name")));
    CHECK(!tc_profile_set_json(profile, "bed_outline_mm", "[[0, 0]]", NULL) &&
          profile->bed_outline_mm.count > 4);
    char *json = tc_profile_json(profile, NULL);
    tc_profile *again = tc_profile_parse(json, strlen(json), NULL, NULL);
    char *second = tc_profile_json(again, NULL);
    cr_assert_str_eq(json, second);
    free(json);
    free(second);
    tc_profile_free(profile);
    tc_profile_free(again);
}

static bool read_part(const void *input, tc_error *error) {
    tc_mesh *mesh = parse(*(const tc_bytes *)input, 70, error);
    tc_mesh_free(mesh);
    return mesh != NULL;
}

static bool read_profile(const void *input, tc_error *error) {
    const tc_bytes *bytes = input;
    tc_profile *profile = tc_profile_parse(bytes->at, bytes->count, NULL, error);
    char *json = profile && tc_profile_set_json(profile, "allow_across", "false", error)
                     ? tc_profile_json(profile, error)
                     : NULL;
    tc_profile_free(profile);
    free(json);
    return json != NULL;
}

/// An A4 sheet round a square, one side of which is drawn twice.
static tc_bytes untidy_drawing(void) {
    static char text[] =
        "0 SECTION 2 ENTITIES 0 LWPOLYLINE 70 1 10 0 20 0 10 297 20 0 10 297 20 210 "
        "10 0 20 210 0 LWPOLYLINE 10 50 20 50 10 70 20 50 10 70 20 70 10 50 20 70 "
        "10 50 20 55 0 LINE 10 50 20 60 11 50 21 50 0 ENDSEC 0 EOF";
    for (char *blank; (blank = strchr(text, ' '));)
        *blank = '\n';
    return bytes_of_string(text);
}

Test(formats, running_out_of_memory_is_an_error) {
    tc_ring ell = RING({0, 0}, {9, 0}, {9, 2}, {2, 2}, {2, 9}, {0, 9});
    tc_frame motion = random_motion(rng);
    tc_bytes files[] = {wedge_package(), obj_of(ell, &motion), dxf_of(ell, 0), {0}, {0},
                        untidy_drawing()};
    CHECK(tc_read_file(arena, MODELS "../tests/fuzz/corpus/dxf/every-entity.dxf", 1 << 20,
                       &files[3], NULL));
    CHECK(tc_read_file(arena, MODELS "../tests/fuzz/corpus/dxf/blocks.dxf", 1 << 20, &files[4],
                       NULL));
    for (int i = 0; i < TC_COUNT(files); i++) {
        const char *fault = fail_in_turn(read_part, &files[i], rng, 20);
        CHECK(!fault, "file %d: %s", i, fault);
    }
    const char *fault = fail_in_turn(read_profile, &files[0], rng, 20);
    CHECK(!fault, "%s", fault);
}
