/* The exact method against formulas. */
#include "model_builder.h"

#include <string.h>

static const double pi = 3.14159265358979323846;

/* The points within `radius` of a circle, which is a point for a ball or a disc. */
typedef struct tube {
  hc_vector centre;
  double radius;
  double circle;
  hc_vector axis;
} tube;

static hc_vector offset_from_core(const tube *shape, hc_vector point) {
  const hc_vector offset = hc_subtract(point, shape->centre);
  const hc_vector flat = hc_subtract(offset, hc_scale(hc_dot(offset, shape->axis), shape->axis));
  return hc_subtract(offset, hc_scale(shape->circle / hc_length(flat), flat));
}

static double distance_to(const tube *shape, hc_vector point) {
  return fabs(hc_length(offset_from_core(shape, point)) - shape->radius);
}

static double diagonal_of(const hcmap_model *model) {
  double box[6];
  hcmap_model_bounds(model, box);
  return hc_length((hc_vector){box[1] - box[0], box[3] - box[2], box[5] - box[4]});
}

/* Points, normals and facets of a level set that should be the surface of `shape`. */
static inspection check_tube(const hcmap_model *model, const hcmap_level_set_options *options,
                             const tube *shape) {
  hcmap_dataset *level_set = extract(model, options);
  assert_int_equal(hcmap_dataset_warning_count(level_set), 0);
  const inspection found = inspect(level_set);
  CHECK(found.wrong == 0 && found.fused == 0 && found.flat == 0, "not sound");
  const hc_vector *points = points_of(level_set);
  const hc_vector *normals = array_of(level_set, HCMAP_POINT_DATA, "Normals");
  int64_t moved = 0;
  for (int64_t i = 0; i < found.points; i++) {
    const hc_vector outward = offset_from_core(shape, points[i]);
    CHECK_NEAR(distance_to(shape, points[i]), 0, 1e-5 * diagonal_of(model));
    CHECK_NEAR(hc_dot(normals[i], outward) / hc_length(outward), 1, 1e-9);
    moved += distance_to(shape, points[i]) > 1e-9;
  }
  CHECK(moved * 50 <= found.points, "%d points are off the surface", (int)moved);

  const int size = hcmap_dataset_dimension(level_set) + 1;
  const int64_t *corners = array_of(level_set, HCMAP_STRUCTURE, "Connectivity");
  for (int64_t cell = 0; cell < found.cells; cell++, corners += size) {
    hc_vector middle = {0, 0, 0};
    for (int i = 0; i < size; i++) {
      const hc_vector mean =
          hc_scale(0.5, hc_add(points[corners[i]], points[corners[(i + 1) % size]]));
      CHECK_NEAR(distance_to(shape, mean), 0, options->tolerance * diagonal_of(model));
      middle = hc_add(middle, hc_scale(1.0 / size, mean));
    }
    CHECK_NEAR(distance_to(shape, middle), 0, options->tolerance * diagonal_of(model));
  }
  hcmap_dataset_destroy(&level_set);
  return found;
}

static const struct {
  const char *name;
  tube shape;
} references[] = {{"circle-thb.xml", {.centre = {0.04, -0.03, 0}, 0.67}},
                  {"jumps2d.xml", {.centre = {0.02, 0.03, 0}, 0.58}},
                  {"manual-levels2d.xml", {.centre = {0.03, -0.04, 0}, 0.64}},
                  {"multipatch2d.xml", {.centre = {0.07, 0.02, 0}, 0.72}},
                  {"unaligned2d.xml", {.centre = {0.02, -0.03, 0}, 0.59}},
                  {"jumps3d.xml", {.centre = {0.02, 0.03, -0.04}, 0.69}},
                  {"manual-levels3d.xml", {.centre = {0.03, -0.04, 0.02}, 0.72}},
                  {"mixed-degrees.xml", {.centre = {0.04, 0.02, -0.03}, 0.68}},
                  {"multipatch3d.xml", {.centre = {0.08, 0.03, 0.02}, 0.74}},
                  {"sphere-hb.xml", {.centre = {0.03, -0.02, 0.05}, 0.71}},
                  {"sphere-thb.xml", {.centre = {0.03, -0.02, 0.05}, 0.71}},
                  {"sphere-through-vertices.xml", {.radius = 0.75}},
                  {"unaligned3d.xml", {.centre = {0.02, -0.03, 0.04}, 0.66}},
                  {"torus.xml",
                   {{0.02, -0.03, 0.04},
                    0.23,
                    0.58,
                    {0.14762034939153687, 0.0984135662610246, 0.9841356626102459}}},
                  {"annulus-nurbs.xml", {{0, 0, 0.47}, 0.31, 1.52, {0, 0, 1}}}};

TEST(the_reference_shapes_are_true) {
  for (size_t i = 0; i < sizeof references / sizeof *references; i++) {
    const tube *shape = &references[i].shape;
    hcmap_model *model = read_reference(references[i].name);
    const bool is_volume = hcmap_model_dimension(model) == 3;
    const bool is_quarter = strcmp(references[i].name, "annulus-nurbs.xml") == 0;
    hcmap_level_set_options options = options_for(model, "f", &(double){0});
    options.tolerance = 3e-4;
    const inspection found = check_tube(model, &options, shape);

    const double girth = 2 * pi * shape->radius;
    const double sweep = shape->circle ? (is_quarter ? 0.5 : 2) * pi * shape->circle
                         : is_volume   ? 2 * shape->radius
                                       : 1;
    CHECK(found.components == 1 && found.euler == (is_volume && !shape->circle ? 2 : 0) &&
              (found.open > 0) == is_quarter,
          "%s", references[i].name);
    CHECK_NEAR(found.measure / (girth * sweep), 1, 2e-3);
    /* Higher values are outside: in front of polygons, and to the left of lines. */
    CHECK(is_quarter || (found.content > 0) == is_volume, "%s", references[i].name);
    hcmap_model_destroy(&model);
  }
}

static const hc_vector spot = {0.4321, 0.6173, 0.3719};

static void square_from_spot(hc_vector x, double *value) {
  *value = hc_dot(hc_subtract(x, spot), hc_subtract(x, spot));
}

TEST(spheres_of_any_size_are_spheres) {
  uint64_t seed = 1;
  for (int i = 0; i < 40; i++) {
    hcmap_model *model =
        make_model((recipe){3, 1, blocks, 1, square_from_spot, 2, .spans = 1 + i % 3,
                            .boxes = i % 4, .tumbled = true, .seed = (uint64_t)i});
    const double radius = i == 0 ? 0.01 : 0.005 + 0.36 * random_unit(&seed);
    const hcmap_level_set_options options = options_for(model, "f", &(double){radius * radius});
    const inspection found = check_tube(model, &options, &(tube){.centre = spot, radius});
    CHECK(found.components == 1 && found.euler == 2 && found.open == 0, "radius %g", radius);
    hcmap_model_destroy(&model);
  }
}

static void offset_from_spot(hc_vector x, double *values) {
  const hc_vector offset = hc_subtract(x, spot);
  memcpy(values, &offset, sizeof offset);
}

static void some_weight(hc_vector x, double *value) {
  *value = 1 + x.x + 2 * x.y * x.z;
}

static void weighted_offset(hc_vector x, double *values) {
  double weight = 0;
  some_weight(x, &weight);
  offset_from_spot(x, values);
  for (int c = 0; c < 3; c++)
    values[c] *= weight;
}

TEST(magnitudes_and_components_of_plain_and_rational_vectors) {
  for (int rational = 0; rational < 2; rational++) {
    hcmap_model *model =
        make_model((recipe){3, 1, blocks, 1, rational ? weighted_offset : offset_from_spot, 2, 3,
                            rational ? some_weight : NULL, .boxes = 2});
    hcmap_level_set_options options = options_for(model, "f", &(double){0.3});
    assert_int_equal(check_tube(model, &options, &(tube){.centre = spot, 0.3}).euler, 2);

    options.component = 1;
    hcmap_dataset *plane = extract(model, &options);
    const inspection found = inspect(plane);
    const hc_vector *values = array_of(plane, HCMAP_POINT_DATA, "f");
    CHECK_NEAR(found.measure, 1, 1e-9);
    for (int64_t i = 0; i < found.points; i++) {
      CHECK_NEAR(points_of(plane)[i].y, spot.y + 0.3, 1e-13);
      CHECK_NEAR(hc_distance(hc_add(values[i], spot), points_of(plane)[i]), 0, 1e-13);
    }
    hcmap_dataset_destroy(&plane);
    hcmap_model_destroy(&model);
  }
}

static void slanted(hc_vector x, double *value) {
  *value = x.x + 0.5 * x.y - 0.25 * x.z;
}

static void height(hc_vector x, double *value) {
  *value = x.z;
}

TEST(a_plane_takes_no_extra_triangles) {
  for (int i = 0; i < 8; i++) {
    hcmap_model *model = make_model(
        (recipe){3, 2, blocks, 1, i % 2 ? slanted : height, 3, .spans = 4, .boxes = i & 2});
    /* At 0.5 it runs through vertices, or along faces. */
    hcmap_level_set_options options = options_for(model, "f", &(double){i & 4 ? 0.5 : 0.61});
    options.tolerance = 1e-6;
    const inspection exact = survey(model, &options);
    options.method = HCMAP_METHOD_LINEAR;
    CHECK(exact.cells > 0 && exact.cells <= survey(model, &options).cells, "case %d", i);
    CHECK(exact.euler == 1 && exact.fused == 0 && exact.flat == 0, "case %d", i);
    hcmap_model_destroy(&model);
  }
}

static void valley(hc_vector x, double *value) {
  *value = (x.z + 0.1 * x.x - 0.37) * (x.z + 0.1 * x.x - 0.37);
}

TEST(a_thin_sheet_between_vertices_is_found) {
  hcmap_model *model = make_model((recipe){3, 1, blocks, 1, valley, .field_degree = 2});
  hcmap_level_set_options options = options_for(model, "f", &(double){0.005 * 0.005});
  options.cap = HCMAP_CAP_BELOW;
  const inspection sheet = survey(model, &options);
  CHECK(sheet.components == 1 && sheet.euler == 2 && sheet.open == 0, "no sheet");
  CHECK_NEAR(sheet.content, 0.01, 1e-6);
  hcmap_model_destroy(&model);
}

static void cone(hc_vector x, double *value) {
  const hc_vector offset = hc_subtract(x, spot);
  *value = offset.x * offset.x + offset.y * offset.y - offset.z * offset.z;
}

static void crossed_planes(hc_vector x, double *value) {
  *value = (x.x - 0.5) * (x.y - 0.3);
}

static void nothing(hc_vector x, double *value) {
  (void)x;
  *value = 0;
}

TEST(singular_levels_give_valid_solids) {
  void (*const fields[])(hc_vector, double *) = {cone, crossed_planes, valley, square_from_spot,
                                                 nothing};
  const double volumes_below[] = {-1, 0.5, 0, 0, 0};
  for (int i = 0; i < 5; i++) {
    hcmap_model *model = make_model((recipe){3, 1, blocks, 1, fields[i], 2, .boxes = 1});
    hcmap_level_set_options options = options_for(model, "f", &(double){0});
    options.tolerance = 4e-3;
    options.cap = HCMAP_CAP_ABOVE;
    const inspection found = survey(model, &options);
    CHECK(found.open + found.wrong + found.fused + found.flat == 0, "field %d", i);
    if (volumes_below[i] >= 0)
      CHECK_NEAR(found.content, 1 - volumes_below[i], 1e-3);
    hcmap_model_destroy(&model);
  }
}

/* Random coefficients of -1, 0 and 1 make plateaus of all shapes at the level 1. */
TEST(a_plateau_at_the_level_is_bounded_by_the_faces_of_its_elements) {
  int64_t plateaus = 0;
  for (int seed = 0; seed < 6; seed++) {
    hcmap_model *model = make_model(
        (recipe){2, 1, blocks, 1, NULL, 1, .spans = 24, .is_whole = true, .seed = (uint64_t)seed});
    int64_t elements = 0;
    for (int i = 0; i < 24 * 24; i++) {
      const int row = i / 24;
      double value = 0;
      hcmap_error error;
      CHECK_OK(hcmap_model_evaluate(
          model, 0, 0, 1, (double[]){(i % 24 + 0.5) / 24, (row + 0.5) / 24}, &value, &error));
      elements += value > 0.99;
    }
    hcmap_level_set_options options = options_for(model, "f", &(double){1});
    options.cap = HCMAP_CAP_ABOVE;
    options.tolerance = 1e-4;
    const inspection found = survey(model, &options);
    CHECK_NEAR(found.measure * 24 * 24, elements, 0.1);
    CHECK(found.wrong == 0 && found.cells < 20000, "%d cells", (int)found.cells);
    plateaus += elements;
    hcmap_model_destroy(&model);
  }
  assert_true(plateaus > 10);
}

/* The mesh is the finer one of another field, with knots at other places. */
TEST(a_field_whose_knots_run_through_the_elements_is_followed_too) {
  for (int dimension = 2; dimension <= 3; dimension++) {
    recipe how = {dimension, 1, blocks, 1, NULL, 2, .spans = 3, .field_spans = 3, .seed = 5};
    hcmap_model *nested = make_model(how);
    how.spans = 4;
    hcmap_model *askew = make_model(how);
    assert_int_equal(hcmap_model_element_count(askew, -1), 1 << 2 * dimension);
    hcmap_level_set_options options = options_for(nested, "f", &(double){0});
    options.tolerance = dimension == 2 ? 1e-4 : 5e-3;
    options.cap = HCMAP_CAP_ABOVE;
    const inspection expected = survey(nested, &options);
    const inspection found = survey(askew, &options);
    CHECK(found.euler == expected.euler && found.wrong + found.fused == 0, "in %dD", dimension);
    CHECK_NEAR(found.measure, expected.measure, 4 * options.tolerance * expected.measure);
    hcmap_model_destroy(&nested);
    hcmap_model_destroy(&askew);
  }
}

TEST(a_tolerance_that_cannot_be_met_is_reported) {
  hcmap_model *model = make_model((recipe){2, 1, blocks, 1, square_from_spot, .field_degree = 2});
  hcmap_level_set_options options = options_for(model, "f", &(double){spot.z * spot.z + 1e-4});
  options.tolerance = 1e-14;
  hcmap_dataset *circle = extract(model, &options);
  assert_int_equal(hcmap_dataset_warning_count(circle), 1);
  assert_non_null(strstr(hcmap_dataset_warning(circle, 0), "depth limit"));
  const inspection found = inspect(circle);
  CHECK(found.components == 1 && found.open + found.wrong + found.fused == 0, "no circle");
  hcmap_dataset_destroy(&circle);
  hcmap_model_destroy(&model);
}

static void gutter(hc_vector x, double *value) {
  *value = (x.x - 0.4) * (x.x - 0.4);
}

TEST(a_tangency_uses_up_the_size_limit_and_says_so) {
  hcmap_model *model = make_model((recipe){3, 1, blocks, 1, gutter, .field_degree = 2});
  hcmap_level_set_options options = options_for(model, "f", &(double){1e-9});
  options.tolerance = 1e-6;
  options.cap = HCMAP_CAP_ABOVE;
  hcmap_dataset *solid = extract(model, &options);
  assert_int_equal(hcmap_dataset_warning_count(solid), 1);
  assert_non_null(strstr(hcmap_dataset_warning(solid, 0), "size limit"));
  const inspection found = inspect(solid);
  CHECK(found.open + found.wrong + found.fused == 0, "no solid");
  CHECK_NEAR(found.content, 1, 1e-4);
  hcmap_dataset_destroy(&solid);
  hcmap_model_destroy(&model);
}

TEST(a_value_out_of_range_gives_all_or_nothing) {
  hcmap_model *model = read_reference("annulus-nurbs.xml");
  hcmap_level_set_options options = options_for(model, "f", &(double){1e6});
  options.tolerance = 1e-4;
  assert_int_equal(survey(model, &options).cells, 0);
  options.cap = HCMAP_CAP_ABOVE;
  assert_int_equal(survey(model, &options).cells, 0);

  options.cap = HCMAP_CAP_BELOW;
  hcmap_dataset *solid = extract(model, &options);
  const inspection found = inspect(solid);
  CHECK(found.euler == 2 && found.open + found.wrong == 0, "not a ball");
  CHECK_NEAR(found.content, 0.75 * pi, 1e-3);
  CHECK_NEAR(found.measure, 3 * pi + 2, 2e-3);
  assert_null(memchr(array_of(solid, HCMAP_CELL_DATA, "Cap"), 0, (size_t)found.cells));
  hcmap_dataset_destroy(&solid);
  hcmap_model_destroy(&model);
}

TEST(a_curve_gives_points_or_the_parts_between_them) {
  hcmap_model *model =
      make_model((recipe){1, 2, blocks, 1, square_from_spot, 2, .tumbled = true, .seed = 1});
  const double level = spot.y * spot.y + spot.z * spot.z + 0.01;
  hcmap_level_set_options options = options_for(model, "f", &level);
  hcmap_dataset *roots = extract(model, &options);
  assert_int_equal(inspect(roots).cells, 2);
  for (int i = 0; i < 2; i++)
    CHECK_NEAR(fabs(points_of(roots)[i].x - spot.x), 0.1, 1e-13);
  options.cap = HCMAP_CAP_ABOVE;
  const inspection outer = survey(model, &options);
  CHECK(outer.components == 2 && outer.wrong == 0, "not two lines");
  CHECK_NEAR(outer.measure, 1.8, 1e-13);
  hcmap_dataset_destroy(&roots);
  hcmap_model_destroy(&model);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_reference_shapes_are_true),
      cmocka_unit_test(spheres_of_any_size_are_spheres),
      cmocka_unit_test(magnitudes_and_components_of_plain_and_rational_vectors),
      cmocka_unit_test(a_plane_takes_no_extra_triangles),
      cmocka_unit_test(a_thin_sheet_between_vertices_is_found),
      cmocka_unit_test(singular_levels_give_valid_solids),
      cmocka_unit_test(a_plateau_at_the_level_is_bounded_by_the_faces_of_its_elements),
      cmocka_unit_test(a_field_whose_knots_run_through_the_elements_is_followed_too),
      cmocka_unit_test(a_tolerance_that_cannot_be_met_is_reported),
      cmocka_unit_test(a_tangency_uses_up_the_size_limit_and_says_so),
      cmocka_unit_test(a_value_out_of_range_gives_all_or_nothing),
      cmocka_unit_test(a_curve_gives_points_or_the_parts_between_them)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
