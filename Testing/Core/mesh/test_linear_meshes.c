#include "view.h"

static const double pi = 3.14159265358979323846;

TEST(random_boxes_are_filled_without_gaps) {
  static const double rims[4][5] = {{0}, {0, 2, 2, 2, 2}, {0, 4, 6, 8, 8}, {0, 6, 10, 14, 16}};
  for (int seed = 0; seed < 180; seed++) {
    const int dimension = 1 + seed % 3;
    const int count = 1 + seed % 4;
    hcmap_model *model = random_boxes(dimension, count, seed);
    const census counts = check_conforming(model, 1 + seed % 5 % 3, 1);
    CHECK_NEAR(counts.measure, count, 1e-10);
    CHECK_NEAR(counts.open_measure, rims[dimension][count], 1e-10);
    hcmap_model_destroy(&model);
  }
}

TEST(points_of_uneven_levels_stay_in_order_and_carry_the_field) {
  for (int seed = 0; seed < 24; seed++) {
    hcmap_model *model = random_uneven_box(2 + seed % 2, seed);
    CHECK_NEAR(check_conforming(model, 1 + seed % 3, 1).measure, 1, 1e-10);
    view mesh = view_mesh(model, HCMAP_MESH_CONFORMING, 1 + seed % 3);
    const double *values = view_data(&mesh, HCMAP_POINT_DATA, "f");
    for (int64_t i = 0; i < mesh.point_count; i++) {
      const hc_vector x = mesh.points[i];
      const double u[3] = {fmin(x.x, 1), fmin(x.y, 1), fmin(x.z, 1)};
      double value = 0;
      hcmap_error error;
      CHECK_OK(hcmap_model_evaluate(model, 0, 0, 1, u, &value, &error));
      CHECK_NEAR(values[i], value, 1e-10);
    }
    view_free(&mesh);
    hcmap_model_destroy(&model);
  }
}

TEST(reference_files_conform) {
  for (const char *const *name = reference_files; *name; name++) {
    hcmap_model *model = read_model(DATA_DIR "/reference", *name);
    check_conforming(model, 1, 1);
    if (hcmap_model_element_count(model, -1) < 700)
      check_conforming(model, 3, 1);
    hcmap_model_destroy(&model);
  }
}

TEST(a_plain_mesh_gets_n_pieces_an_edge) {
  hcmap_model *model = ring_quarters(3, 4, 1, 0, 0);
  view mesh = view_mesh(model, HCMAP_MESH_CONFORMING, 5);
  assert_int_equal(mesh.cell_count, 20 * 5 * 5);
  assert_int_equal(mesh.point_count, 20 * 6 * 6);
  for (int64_t i = 0; i < mesh.cell_count; i++) {
    assert_int_equal(mesh.types[i], HC_VTK_HEXAHEDRON);
    assert_int_equal(mesh.elements[i], i / 125);
  }
  check_conforming(model, 5, 0);
  view_free(&mesh);
  hcmap_model_destroy(&model);
}

TEST(poles_and_axes_are_closed_at_any_refinement_round_them) {
  for (int seed = 0; seed < 48; seed++) {
    const int count = 1 + seed / 2 % 4;
    hcmap_model *model = ring_quarters(2 + seed % 2, count, 0, seed < 8 ? 0 : 2, seed);
    CHECK_NEAR(check_conforming(model, 2 + seed % 3, 1).measure, count * pi, 0.11 * count * pi);
    hcmap_model_destroy(&model);
  }
}

TEST(short_rings_get_enough_pieces_or_a_warning) {
  for (int i = 0; i < 4; i++) {
    const int elements = 1 + i / 2;
    hcmap_model *model = short_ring(2 + i % 2, elements);
    for (int subdivisions = 1; subdivisions <= 3; subdivisions++) {
      view mesh = view_mesh(model, HCMAP_MESH_CONFORMING, subdivisions);
      assert_int_equal(hcmap_dataset_warning_count(mesh.dataset), subdivisions * elements < 3);
      if (subdivisions * elements >= 3)
        check_conforming(model, subdivisions, 0);
      view_free(&mesh);
    }
    hcmap_model_destroy(&model);
  }
}

TEST(one_nurbs_element_looks_round_by_default) {
  for (int dimension = 2; dimension <= 3; dimension++) {
    hcmap_model *model = ring_quarters(dimension, 1, 1, 0, 0);
    view mesh = view_mesh(model, HCMAP_MESH_CONFORMING, 0);
    CHECK_NEAR(take_census(&mesh).measure, 0.75 * pi, 2e-3);
    view_free(&mesh);
    hcmap_model_destroy(&model);
  }
}

static hcmap_model *square_with_field(int degree) {
  const int ones[3] = {1, 1, 1};
  draft square = {.dimension = 2};
  draft_shape(&square, draft_patch(&square, 0, ones, ones, NULL), 4,
              (const double[4][3]){{0, 0}, {1, 0}, {0, 1}, {1, 1}}, NULL);
  hc_patch_source *field = draft_patch(&square, 1, (const int[3]){degree, 1, 1}, ones, NULL);
  field->coefs.values[degree] = field->coefs.values[2 * degree + 1] = 1; /* x to that power */
  return draft_build(&square);
}

TEST(a_curved_field_on_a_flat_shape_is_subdivided_whether_chosen_or_not) {
  for (int degree = 1; degree <= 2; degree++) {
    hcmap_model *model = square_with_field(degree);
    hcmap_mesh_options options = mesh_options(HCMAP_MESH_CONFORMING, 0);
    options.fields = (const bool[]){false};
    view mesh = view_mesh_with(model, options);
    /* Chords of x^2 are off by 1 / (4 n^2), which is below 0.002 from n = 12. */
    assert_int_equal(mesh.cell_count, degree == 1 ? 1 : 12 * 12);
    assert_null(hcmap_dataset_find(mesh.dataset, HCMAP_POINT_DATA, "f"));
    view_free(&mesh);
    hcmap_model_destroy(&model);
  }
}

TEST(a_large_model_is_not_subdivided) {
  hcmap_model *model = read_model(DATA_DIR "/reference", "paper3.xml.gz");
  view chosen = view_mesh(model, HCMAP_MESH_CONFORMING, 0);
  view plain = view_mesh(model, HCMAP_MESH_CONFORMING, 1);
  view elements = view_mesh(model, HCMAP_MESH_ELEMENTS, 0);
  assert_int_equal(chosen.cell_count, plain.cell_count);
  assert_int_equal(elements.cell_count, 219808);
  assert_int_equal(elements.point_count, 255380);
  view_free(&chosen);
  view_free(&plain);
  view_free(&elements);
  hcmap_model_destroy(&model);
}

TEST(the_elements_mesh_has_each_element_in_order_and_each_corner_once) {
  for (int seed = 0; seed < 24; seed++) {
    hcmap_model *model = random_boxes(1 + seed % 3, 4, seed);
    view mesh = view_mesh(model, HCMAP_MESH_ELEMENTS, 7);
    const int32_t *patches = view_data(&mesh, HCMAP_CELL_DATA, "Patch");
    const int32_t *levels = view_data(&mesh, HCMAP_CELL_DATA, "Level");
    assert_int_equal(mesh.cell_count, hcmap_model_element_count(model, -1));
    hc_walk walk;
    hc_walk_start_at(&walk, &model->tree, 0);
    for (int64_t i = 0; i < mesh.cell_count; i++, hc_walk_next_element(&walk)) {
      assert_int_equal(mesh.elements[i], i);
      assert_int_equal(patches[i], walk.cell.patch);
      assert_int_equal(levels[i], walk.cell.level);
    }
    for (int64_t i = 0; i < mesh.point_count; i++)
      for (int64_t j = 0; j < i; j++)
        CHECK(hc_distance(mesh.points[i], mesh.points[j]) > 1e-3, "seed %d", seed);
    const census counts = take_census(&mesh);
    CHECK(counts.least_measure > 0, "seed %d", seed);
    CHECK_NEAR(counts.measure, 4, 1e-10);
    view_free(&mesh);
    hcmap_model_destroy(&model);
  }
}

TEST(the_boundary_mesh_of_a_surface_is_the_surface) {
  hcmap_model *model = random_boxes(2, 3, 1);
  view mesh = view_mesh(model, HCMAP_MESH_BOUNDARY, 2);
  assert_int_equal(mesh.dimension, 2);
  CHECK_NEAR(take_census(&mesh).measure, 3, 1e-10);
  view_free(&mesh);
  hcmap_model_destroy(&model);
}

TEST(the_first_chosen_field_is_the_scalars) {
  hcmap_model *model = read_model(DATA_DIR "/reference", "vector-field.xml");
  hcmap_mesh_options options = mesh_options(HCMAP_MESH_ELEMENTS, 0);
  for (int with_f = 0; with_f < 2; with_f++) {
    options.fields = (const bool[]){with_f, true};
    view mesh = view_mesh_with(model, options);
    const hcmap_array *f = hcmap_dataset_find(mesh.dataset, HCMAP_POINT_DATA, "f");
    const hcmap_array *u = hcmap_dataset_find(mesh.dataset, HCMAP_POINT_DATA, "u");
    CHECK(with_f ? f && f->role == HCMAP_ROLE_SCALARS : !f, "with f: %d", with_f);
    assert_int_equal(u->components, 3);
    assert_int_equal(u->role, with_f ? HCMAP_ROLE_NONE : HCMAP_ROLE_SCALARS);
    view_free(&mesh);
  }
  hcmap_model_destroy(&model);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_boxes_are_filled_without_gaps),
      cmocka_unit_test(points_of_uneven_levels_stay_in_order_and_carry_the_field),
      cmocka_unit_test(reference_files_conform),
      cmocka_unit_test(a_plain_mesh_gets_n_pieces_an_edge),
      cmocka_unit_test(poles_and_axes_are_closed_at_any_refinement_round_them),
      cmocka_unit_test(short_rings_get_enough_pieces_or_a_warning),
      cmocka_unit_test(one_nurbs_element_looks_round_by_default),
      cmocka_unit_test(a_curved_field_on_a_flat_shape_is_subdivided_whether_chosen_or_not),
      cmocka_unit_test(a_large_model_is_not_subdivided),
      cmocka_unit_test(the_elements_mesh_has_each_element_in_order_and_each_corner_once),
      cmocka_unit_test(the_boundary_mesh_of_a_surface_is_the_surface),
      cmocka_unit_test(the_first_chosen_field_is_the_scalars),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
