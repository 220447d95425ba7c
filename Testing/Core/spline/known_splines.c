/* Splines whose values, or whose treatment, are known without a twin. */
#include "objects.h"
#include "spline/kernels.h"

#include <float.h>

static int64_t power(int64_t base, int exponent) {
  return exponent ? base * power(base, exponent - 1) : 1;
}

/* The i-th knot of a clamped uniform vector on [0, 1]. */
static double uniform_knot(int degree, int64_t spans, int64_t i) {
  return fmin(1, fmax(0, (double)(i - degree) / (double)spans));
}

/* Gives a uniform THB patch with boxes the two components `level` and the product over the axes of
 * (u - root)^degree. By Marsden's identity, its coefficients are products of knots less the root.
 */
static void set_polynomial(hc_object *object, int64_t spans, double root, double level) {
  hc_patch_source *patch = object->patches.items;
  const int degree = patch->vectors[0].degree;
  double *coefs = set_coefs(patch, 2, 40000);
  built blank = build(object);
  for (int depth = 0; depth < blank.hierarchy->grid->level_limit; depth++) {
    const hc_control_net net = hc_spline_control_net(blank.spline, 0, depth);
    for (int64_t i = 0; i < net.count; i++, coefs += 2) {
      int64_t index = hc_net_index(&net, i);
      for (int axis = 0; axis < object->dimension; index /= net.size[axis++])
        for (int k = 1; k <= degree; k++)
          coefs[0] *= uniform_knot(degree, spans << depth, index % net.size[axis] + k) - root;
      coefs[1] = level;
    }
  }
  free_built(&blank);
}

/* Refines 8^d cells round the point `centre` of the diagonal, at every level. */
static void check_deep_polynomial(int dimension, int degree, int depth, double centre) {
  hc_object object = new_object(dimension);
  hc_patch_source *patch = add_uniform_patch(&object, HC_TRUNCATED, degree, 3);
  for (int level = 1; level <= depth; level++) {
    const int64_t at = (int64_t)ldexp(3 * centre, level);
    add_box(patch,
            (hc_refinement_box){0, level, {at - 4, at - 4, at - 4}, {at + 4, at + 4, at + 4}});
  }
  set_polynomial(&object, 3, 0.2, 0.1);
  built made = build(&object);
  assert_true(hc_spline_control_net(made.spline, 0, depth).count > 0);

  uint64_t seed = 1;
  for (int query = 0; query < 2000; query++) {
    hc_box box = {0};
    double expected = 1;
    for (int axis = 0; axis < dimension; axis++) {
      const double u = centre + ldexp(random_unit(&seed) - 0.5, -(query % (depth + 3)));
      box.low[axis] = fmin(1, fmax(0, u));
      box.high[axis] = fmin(1, box.low[axis] + ldexp(1, -depth - 20));
      expected *= pow(box.low[axis] - 0.2, degree);
    }
    const double *value = hc_sampler_value(made.sampler, 0, box.low);
    CHECK_NEAR(value[0], expected, 8 * DBL_EPSILON);
    assert_true(value[1] == 0.1);
    hc_bezier piece;
    if (hc_sampler_restrict(made.sampler, &box, &piece))
      CHECK_NEAR(piece.first.coefs[0], expected, 8 * DBL_EPSILON);
    for (int i = 0; i < piece.first.size; i++)
      assert_true(piece.first.coefs[piece.first.size + i] == 0.1);
  }
  free_built(&made);
  free_object(&object);
}

TEST(polynomials_and_plateaus_survive_many_levels) {
  check_deep_polynomial(1, 6, 45, 0.37);
  check_deep_polynomial(2, 3, 25, 0);
  check_deep_polynomial(2, 4, 24, 1);
  check_deep_polynomial(3, 2, 15, 0);
  check_deep_polynomial(3, 3, 16, 0.61);
}

TEST(the_highest_degree_is_accurate) {
  hc_object object = new_object(2);
  add_box(add_uniform_patch(&object, HC_TRUNCATED, HC_MAX_DEGREE, 2),
          (hc_refinement_box){0, 3, {0, 0}, {6, 10}});
  set_polynomial(&object, 2, -0.01, 0);
  built made = build(&object);
  for (int step = 0; step <= 20; step++) {
    const hc_box box = {0, {step / 20.0, 1, 0}, {step / 20.0, 1, 0}};
    const double expected = pow((box.low[0] + 0.01) * 1.01, HC_MAX_DEGREE);
    CHECK_NEAR(hc_sampler_value(made.sampler, 0, box.low)[0], expected, 1e-14);
    CHECK_NEAR(hc_sampler_bounds(made.sampler, &box)[1], expected, 1e-14);
  }
  free_built(&made);
  free_object(&object);
}

/* 1, 2 and 3 on the thirds of [0, 1]. */
static built build_staircase(void) {
  hc_object object = new_object(1);
  memcpy(set_coefs(add_uniform_patch(&object, HC_TENSOR, 0, 3), 1, 3), (double[]){1, 2, 3},
         3 * sizeof(double));
  const built made = build(&object);
  free_object(&object);
  return made;
}

TEST(a_knot_belongs_to_the_right_and_parameters_are_clamped) {
  built made = build_staircase();
  assert_true(hc_spline_may_jump(made.spline));
  const double cases[][2] = {
      {0, 1}, {nextafter(1.0 / 3, 0), 1}, {1.0 / 3, 2}, {1, 3}, {-5, 1}, {INFINITY, 3}, {NAN, 1}};
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
    assert_true(hc_sampler_value(made.sampler, 0, (double[3]){cases[i][0]})[0] == cases[i][1]);
  free_built(&made);
}

TEST(a_box_may_leave_its_element_by_rounding_only) {
  built made = build_staircase();
  hc_bezier piece;
  hc_box box = {0, {nextafter(1.0 / 3, 0)}, {0.6666666666666667}};
  assert_true(hc_sampler_restrict(made.sampler, &box, &piece));
  assert_memory_equal(hc_sampler_bounds(made.sampler, &box), ((double[]){2, 2}), 16);
  box.low[0] = 0.333333333;
  box.high[0] = 2.0 / 3;
  assert_false(hc_sampler_restrict(made.sampler, &box, &piece));
  assert_true(piece.first.coefs[0] == 2);
  assert_memory_equal(hc_sampler_bounds(made.sampler, &box), ((double[]){1, 2}), 16);
  free_built(&made);
}

TEST(a_piece_is_continued_beyond_its_element) {
  hc_object object = new_object(1);
  add_uniform_patch(&object, HC_TENSOR, 2, 4);
  set_polynomial(&object, 4, 0, 0);
  built made = build(&object);
  assert_false(hc_spline_may_jump(made.spline));
  hc_bezier piece;
  assert_false(hc_sampler_restrict(made.sampler, &(hc_box){0, {0.1}, {0.8}}, &piece));
  for (int i = 0; i < 3; i++)
    CHECK_NEAR(piece.first.coefs[i], 0.01 * (double)power(8, i), 1e-15);
  free_built(&made);
  free_object(&object);
}

TEST(a_periodic_curve_closes) {
  hc_object object = new_object(1);
  hc_patch_source *patch = add_patch(&object, HC_TENSOR, 1);
  SET_KNOTS(patch->vectors, 2, -2, -1, 0, 1, 2, 3, 4, 5);
  patch->vectors->periodic = true;
  memcpy(set_coefs(patch, 1, 3), (double[]){1, 5, 11}, 3 * sizeof(double));
  built made = build(&object);
  assert_true(hc_spline_control_net(made.spline, 0, 0).periodic[0]);
  const double expected[] = {3, 8, 6, 3};
  for (int knot = 0; knot <= 3; knot++)
    CHECK_NEAR(hc_sampler_value(made.sampler, 0, (double[3]){knot})[0], expected[knot], 1e-14);
  free_built(&made);
  free_object(&object);
}

TEST(many_patches_keep_their_own_values) {
  enum { PATCHES = 15000 };
  hc_object object = new_object(3);
  for (int patch = 0; patch < PATCHES; patch++)
    set_coefs(add_uniform_patch(&object, HC_TENSOR, 1, 1), 1, 8)[7] = patch;
  built made = build(&object);
  for (int patch = 0; patch < PATCHES; patch++)
    assert_true(hc_sampler_value(made.sampler, patch, (double[]){1, 1, 1})[0] == patch);
  free_built(&made);
  free_object(&object);
}

/* All that a set of kernels says of one element with random knots and coefficients. */
enum { KERNEL_OUTPUT = 160 };
static void run_kernels(const hc_kernels *kernels, const int degree[3], uint64_t seed,
                        double *out) {
  double coefs[6 * 6 * 6];
  for (int i = 0; i < 6 * 6 * 6; i++)
    coefs[i] = random_unit(&seed);
  double spans[3][64];
  double low[3];
  double high[3];
  hc_element element = {{coefs, {6, 36, 0}}, {degree[0], degree[1], degree[2]}, 1, {NULL}};
  for (int axis = 0; axis < 3; axis++) {
    for (int i = 0; i < 2 * degree[axis]; i++)
      spans[axis][i] = i - degree[axis] + random_unit(&seed) / 2 + (i < degree[axis] ? 0.5 : 1);
    hc_span_prepare(spans[axis], degree[axis]);
    element.spans[axis] = spans[axis];
    low[axis] = random_unit(&seed) / 2;
    high[axis] = low[axis] + 0.4 * random_below(&seed, 2);
  }
  double work[2 * 8 * 6 * 6];
  kernels->value(&element, low, out);
  kernels->derivatives(&element, high, out + 1);
  kernels->widen(coefs, 1 + random_below(&seed, 30), out + 5);
  kernels->restrict_to(&element, low, high, work, out + 9);
  kernels->bound(&element, (double *[3]){NULL}, work, out + 7);
}

TEST(portable_kernels_agree_with_those_for_this_processor) {
  for (int trial = 0; trial < 1000; trial++) {
    const int degree[3] = {trial % 5, trial / 5 % 5, trial / 25 % 5};
    double portable[KERNEL_OUTPUT] = {[5] = 2};
    double chosen[KERNEL_OUTPUT] = {[5] = 2};
    run_kernels(hc_kernels_choose_portable(degree), degree, (uint64_t)trial, portable);
    run_kernels(hc_kernels_choose(degree), degree, (uint64_t)trial, chosen);
    for (int i = 0; i < KERNEL_OUTPUT; i++)
      CHECK_NEAR(portable[i], chosen[i], 1e-14);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(polynomials_and_plateaus_survive_many_levels),
      cmocka_unit_test(the_highest_degree_is_accurate),
      cmocka_unit_test(a_knot_belongs_to_the_right_and_parameters_are_clamped),
      cmocka_unit_test(a_box_may_leave_its_element_by_rounding_only),
      cmocka_unit_test(a_piece_is_continued_beyond_its_element),
      cmocka_unit_test(a_periodic_curve_closes),
      cmocka_unit_test(many_patches_keep_their_own_values),
      cmocka_unit_test(portable_kernels_agree_with_those_for_this_processor),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
