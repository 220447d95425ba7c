#include "view.h"

static const int ones[3] = {1, 1, 1};

/* Destroys the model. `reason` is part of the one warning expected, or null for none. */
static void check_model(hcmap_model *model, double tolerance, const char *reason) {
  view mesh = view_mesh(model, HCMAP_MESH_BEZIER, 0);
  check_bezier_cells(model, &mesh, tolerance);
  assert_int_equal(hcmap_dataset_warning_count(mesh.dataset), reason ? 1 : 0);
  if (reason)
    assert_non_null(strstr(hcmap_dataset_warning(mesh.dataset, 0), reason));
  view_free(&mesh);
  hcmap_model_destroy(&model);
}

TEST(reference_files_are_exact) {
  for (const char *const *name = reference_files; *name; name++)
    check_model(read_model(DATA_DIR "/reference", *name), 1e-12, NULL);
}

TEST(random_models_are_exact) {
  for (int seed = 0; seed < 60; seed++) {
    check_model(random_boxes(1 + seed % 3, 1 + seed % 4, seed), 1e-12, NULL);
    check_model(random_uneven_box(2 + seed % 2, seed), 1e-12, NULL);
    check_model(ring_quarters(2 + seed % 2, 1 + seed % 3, seed % 5 / 4.0, 3, seed), 1e-12, NULL);
  }
}

TEST(no_cell_is_inside_out) {
  for (int seed = 0; seed < 20; seed++) {
    hcmap_model *model = random_boxes(3, 4, seed);
    view mesh = view_mesh(model, HCMAP_MESH_BEZIER, 0);
    for (int64_t i = 0; i < mesh.cell_count; i++) {
      const int64_t *cell = mesh.connectivity + mesh.offsets[i];
      const hc_vector origin = mesh.points[cell[0]];
      const hc_vector base = hc_cross(hc_subtract(mesh.points[cell[1]], origin),
                                      hc_subtract(mesh.points[cell[3]], origin));
      CHECK(hc_dot(base, hc_subtract(mesh.points[cell[4]], origin)) > 0, "seed %d", seed);
    }
    view_free(&mesh);
    hcmap_model_destroy(&model);
  }
}

/* A square with 3 x 3 control points. */
static draft square(const double *weights) {
  draft self = {.dimension = 2};
  double points[9][3] = {{0}};
  for (int i = 0; i < 9; i++) {
    points[i][0] = i % 3;
    points[i][1] = (i - i % 3) / 3.0;
  }
  draft_shape(&self, draft_patch(&self, 0, (const int[3]){2, 2, 0}, ones, NULL), 9,
              (const double(*)[3])points, weights);
  return self;
}

static const double some_weights[9] = {1, 0.8, 1, 1.1, 1.3, 0.9, 1, 1.2, 1};

static void add_rational_field(draft *self, int object, double factor, double change) {
  uint64_t seed = 1;
  double weights[9];
  double values[9][3];
  for (int i = 0; i < 9; i++) {
    weights[i] = factor * some_weights[i] + (i == 4 ? change : 0);
    values[i][0] = values[i][1] = values[i][2] = random_unit(&seed);
  }
  draft_shape(self, draft_patch(self, object, (const int[3]){2, 2, 0}, ones, NULL), 9,
              (const double(*)[3])values, weights);
}

TEST(neighbours_share_points_at_the_degree_of_the_product) {
  uint64_t seed = 0;
  draft self = square(some_weights);
  draft_patch(&self, 1, (const int[3]){3, 1, 0}, (const int[3]){4, 2, 1}, &seed);
  hcmap_model *model = draft_build(&self);
  hcmap_mesh_options options = mesh_options(HCMAP_MESH_BEZIER, 0);
  for (int chosen = 0; chosen < 2; chosen++) {
    options.fields = (const bool[]){chosen};
    view mesh = view_mesh_with(model, options);
    const hcmap_array *degrees =
        hcmap_dataset_find(mesh.dataset, HCMAP_CELL_DATA, "HigherOrderDegrees");
    const int32_t expected[3] = {2 + 3 * chosen, 2 + chosen, 0};
    assert_int_equal(degrees->role, HCMAP_ROLE_DEGREES);
    assert_memory_equal(degrees->data, expected, sizeof expected);
    assert_int_equal(hcmap_dataset_find(mesh.dataset, HCMAP_POINT_DATA, "RationalWeights")->role,
                     HCMAP_ROLE_RATIONAL_WEIGHTS);
    assert_int_equal(mesh.point_count, (4 * expected[0] + 1) * (2 * expected[1] + 1));
    view_free(&mesh);
  }
  check_model(model, 1e-12, NULL);
}

TEST(a_field_of_degree_0_keeps_its_jumps) {
  uint64_t seed = 0;
  draft self = square(NULL);
  draft_patch(&self, 1, (const int[3]){0, 0, 0}, (const int[3]){3, 3, 1}, &seed);
  check_model(draft_build(&self), 1e-12, NULL);
}

TEST(a_rational_field_is_exact_on_polynomials_and_on_its_own_weights) {
  for (int rational = 0; rational < 2; rational++) {
    draft self = square(rational ? some_weights : NULL);
    add_rational_field(&self, 1, 3, 0);
    check_model(draft_build(&self), 1e-12, NULL);
  }
}

TEST(a_field_with_other_weights_is_close_and_warned_of) {
  draft self = square(some_weights);
  add_rational_field(&self, 1, 1, 0.05);
  check_model(draft_build(&self), 2e-3, "field \"f\": it is rational with other weights");
}

TEST(knots_that_do_not_nest_are_warned_of) {
  draft self = square(NULL);
  draft_patch(&self, 1, ones, (const int[3]){7, 1, 1}, NULL);
  hc_patch_source *coarse =
      draft_patch(&self, 2, (const int[3]){3, 1, 1}, (const int[3]){2, 1, 1}, NULL);
  coarse->coefs.values[1] = coarse->coefs.values[6] = 1;
  check_model(draft_build(&self), 1e-3, "field \"g\": its knots do not nest");
}

TEST(a_product_of_too_high_a_degree_is_close_and_warned_of) {
  uint64_t seed = 0;
  draft self = square(some_weights);
  draft_patch(&self, 1, (const int[3]){23, 1, 0}, ones, &seed);
  check_model(draft_build(&self), 1e-4, "add up to more");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(reference_files_are_exact),
      cmocka_unit_test(random_models_are_exact),
      cmocka_unit_test(no_cell_is_inside_out),
      cmocka_unit_test(neighbours_share_points_at_the_degree_of_the_product),
      cmocka_unit_test(a_field_of_degree_0_keeps_its_jumps),
      cmocka_unit_test(a_rational_field_is_exact_on_polynomials_and_on_its_own_weights),
      cmocka_unit_test(a_field_with_other_weights_is_close_and_warned_of),
      cmocka_unit_test(knots_that_do_not_nest_are_warned_of),
      cmocka_unit_test(a_product_of_too_high_a_degree_is_close_and_warned_of),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
