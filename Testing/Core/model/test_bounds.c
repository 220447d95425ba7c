/* Bounds, ranges, evaluation and progress. */
#include "spline/domain.h"

#include "small_files.h"

/* A Bezier curve of degree 2 or 3. */
static hcmap_model *read_curve(int degree, const char *coefs, const char *field) {
  small_file file = small_file_start("model.xml");
  for (int i = 0; i < (field ? 2 : 1); i++) {
    fprintf(file.file,
            "<Geometry type='BSpline' id='%d'><Basis type='BSplineBasis'><KnotVector degree='%d'>%s"
            "</KnotVector></Basis><coefs geoDim='2'>%s</coefs></Geometry>",
            file.next_id++, degree, degree == 2 ? "0 0 0 1 1 1" : "0 0 0 0 1 1 1 1",
            i ? field : coefs);
    small_file_group(&file, i ? "f" : "geometry", NULL);
  }
  return finish_and_read(&file, NULL);
}

/* The range must hold the true one, and exceed it by a thousandth at most. */
static void check_range(const double range[2], double low, double high) {
  const double rounding = 1e-15 * fmax(fabs(low), fabs(high));
  const double slack = 1e-3 * (high - low);
  CHECK_NEAR(range[0], low - slack / 2, slack / 2 + rounding);
  CHECK_NEAR(range[1], high + slack / 2, slack / 2 + rounding);
}

static void check_field_range(const hcmap_model *model, int field, int component, double low,
                              double high) {
  double range[2];
  hcmap_error error;
  CHECK_OK(hcmap_model_field_range(model, field, component, range, &error));
  check_range(range, low, high);
}

TEST(bounds_are_those_of_the_shape_not_of_its_net) {
  hcmap_model *model = read_curve(3, "0 0  1 9  2 0  3 0", NULL);
  double bounds[6];
  hcmap_model_bounds(model, bounds);
  check_range(bounds, 0, 3);
  check_range(bounds + 2, 0, 4);
  check_range(bounds + 4, 0, 0);
  CHECK_NEAR(model->diagonal, 5, 5e-3);
  check_field_range(model, HCMAP_GEOMETRY, 1, 0, 4);
  hcmap_model_destroy(&model);
}

TEST(bounds_are_tight_far_from_the_origin) {
  hcmap_model *model =
      read_curve(3, "0 1000000000.1  1 1000000009.1  2 1000000000.1  3 1000000000.1", NULL);
  check_range(model->bounds + 2, 1000000000.1, 1000000004.1);
  hcmap_model_destroy(&model);
}

TEST(a_vector_has_a_range_for_each_component_and_for_its_length) {
  hcmap_model *model = read_curve(2, "0 0  1 0  2 0", "-4 3  4 3  12 3");
  check_field_range(model, 0, 0, -4, 12);
  check_field_range(model, 0, 1, 3, 3);
  check_field_range(model, 0, HCMAP_MAGNITUDE, 3, sqrt(153));
  double range[2];
  assert_int_equal(hcmap_model_field_range(model, 0, 2, range, NULL), HCMAP_ERROR_ARGUMENT);
  assert_int_equal(hcmap_model_field_range(model, 1, 0, range, NULL), HCMAP_ERROR_ARGUMENT);
  hcmap_model_destroy(&model);
}

TEST(values_may_lie_beyond_the_range_of_float) {
  hcmap_model *model = read_curve(2, "0 0  1 0  2 0", "1e200 1e-200  3e200 3e-200  1e200 1e-200");
  const hc_ranged *ranged = &model->fields.items[0].ranged;
  hc_sampler *sampler = hc_sampler_create(ranged->spline);
  const hc_range ranges[] = {hc_ranged_at(ranged, sampler, 0, &(hcmap_cell){0}, 0),
                             hc_ranged_at(ranged, sampler, 0, &(hcmap_cell){0}, 1)};
  hc_sampler_destroy(&sampler);
  assert_true(ranges[0].low <= 1e200 && ranges[0].high >= 2e200);
  assert_true(ranges[1].low <= 1e-200 && ranges[1].high >= 2e-200);
  check_field_range(model, 0, 0, 1e200, 2e200);
  check_field_range(model, 0, 1, 1e-200, 2e-200);
  check_field_range(model, 0, HCMAP_MAGNITUDE, 1e200, 2e200);
  hcmap_model_destroy(&model);
}

static void check_element_range(const hcmap_model *model, const hc_field *field, const hc_walk *at,
                                hc_sampler *sampler) {
  const hc_box box = hc_cell_box(model->grid, &model->breaks, &at->cell);
  for (int component = 0; component < field->components; component++) {
    const hc_range range = hc_ranged_at(&field->ranged, sampler, at->node, &at->cell, component);
    hc_bezier piece;
    assert_true(hc_sampler_restrict(sampler, &box, &piece));
    double low = INFINITY;
    double high = -INFINITY;
    for (int i = 0; i < piece.first.size; i++) {
      low = fmin(low, piece.first.coefs[component * piece.first.size + i]);
      high = fmax(high, piece.first.coefs[component * piece.first.size + i]);
    }
    assert_true(range.low <= low + 1e-14 && range.high >= high - 1e-14);
    CHECK_NEAR(range.low, low, 1e-6);
    CHECK_NEAR(range.high, high, 1e-6);
  }
}

TEST(an_elements_range_is_that_of_its_bernstein_coefficients) {
  static const char *const paths[] = {
      DATA_DIR "/reference/vector-field.xml", DATA_DIR "/reference/mixed-degrees.xml",
      DATA_DIR "/reference/torus.xml",        DATA_DIR "/reference/manual-levels3d.xml",
      DATA_DIR "/reference/jumps2d.xml",      DATA_DIR "/reference/paper3-small.xml"};
  for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
    hcmap_model *model = NULL;
    hcmap_error error;
    CHECK_OK(hcmap_model_read(&paths[i], 1, NULL, &model, &error));
    const hc_field *field = &model->fields.items[model->fields.count - 1];
    hc_sampler *sampler = hc_sampler_create(field->spline);
    hc_walk walk;
    for (hc_walk_start_at(&walk, &model->tree, 0); !walk.done; hc_walk_next_element(&walk))
      check_element_range(model, field, &walk, sampler);
    hc_sampler_destroy(&sampler);
    hcmap_model_destroy(&model);
  }
}

static void product(double x[8]) {
  x[0] *= x[1];
}

static hcmap_model *read_saddle(void) {
  write_one("saddle.xml", NULL,
            (patch){.components = 1, .breaks = {"-1 0.1 0.2 2", "1 1.5 3"}, .bend = product});
  return read_files("saddle.xml");
}

TEST(scattered_points_come_back_in_their_order) {
  enum { COUNT = 20000 };
  static double points[COUNT][2];
  static double values[COUNT];
  uint64_t seed = 1;
  for (int i = 0; i < COUNT; i++) {
    points[i][0] = -1 + 3 * random_unit(&seed);
    points[i][1] = 1 + 2 * random_unit(&seed);
  }
  hcmap_model *model = read_saddle();
  hcmap_error error;
  CHECK_OK(hcmap_model_evaluate(model, 0, 0, COUNT, points[0], values, &error));
  for (int i = 0; i < COUNT; i++)
    CHECK_NEAR(values[i], points[i][0] * points[i][1], 1e-14);
  check_field_range(model, 0, HCMAP_MAGNITUDE, -3, 6);
  hcmap_model_destroy(&model);
}

TEST(points_outside_are_refused) {
  hcmap_model *model = read_saddle();
  hcmap_error error;
  double values[2];
  CHECK_OK(hcmap_model_evaluate(model, 0, 0, 0, NULL, NULL, &error));
  CHECK_OK(hcmap_model_evaluate(model, 0, 0, 1, (double[]){2 + 1e-15, 3}, values, &error));
  CHECK_NEAR(values[0], 6, 1e-14);
  const double outside[] = {0.999, 3.001, NAN, INFINITY};
  for (int i = 0; i < 4; i++) {
    const double points[] = {0, 2, 0, outside[i]};
    assert_int_equal(hcmap_model_evaluate(model, 0, 0, 2, points, values, &error),
                     HCMAP_ERROR_ARGUMENT);
    check_has(error.message, "point 1 is outside patch 0");
  }
  const double inside[] = {0, 2};
  assert_int_equal(hcmap_model_evaluate(model, 0, 1, 1, inside, values, NULL),
                   HCMAP_ERROR_ARGUMENT);
  assert_int_equal(hcmap_model_evaluate(model, 1, 0, 1, inside, values, NULL),
                   HCMAP_ERROR_ARGUMENT);
  hcmap_model_destroy(&model);
}

typedef struct listener {
  int reports_left;
  double fraction;
} listener;

static bool listen(double fraction, void *user) {
  listener *self = user;
  assert_true(fraction >= self->fraction - 1e-15);
  self->fraction = fraction;
  return self->reports_left-- > 0;
}

TEST(progress_rises_to_1_and_any_report_can_cancel) {
  write_one("plate.xml", NULL, (patch){0});
  write_one("heat.xml", NULL, (patch){.components = 1});
  hcmap_read_options options;
  hcmap_read_options_init(&options, sizeof options);
  hcmap_model *model = NULL;
  listener heard = {0};
  options.progress = (hcmap_progress){listen, &heard};
  for (int patience = 0; !model; patience++) {
    heard = (listener){.reports_left = patience};
    const hcmap_status status = try_to_read("plate.xml,heat.xml", &options, &model, NULL);
    assert_int_equal(status, heard.reports_left < 0 ? HCMAP_ERROR_CANCELLED : HCMAP_OK);
  }
  CHECK_NEAR(heard.fraction, 1, 1e-15);
  hcmap_model_destroy(&model);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(bounds_are_those_of_the_shape_not_of_its_net),
      cmocka_unit_test(bounds_are_tight_far_from_the_origin),
      cmocka_unit_test(a_vector_has_a_range_for_each_component_and_for_its_length),
      cmocka_unit_test(values_may_lie_beyond_the_range_of_float),
      cmocka_unit_test(an_elements_range_is_that_of_its_bernstein_coefficients),
      cmocka_unit_test(scattered_points_come_back_in_their_order),
      cmocka_unit_test(points_outside_are_refused),
      cmocka_unit_test(progress_rises_to_1_and_any_report_can_cancel),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
