/* Which object becomes the geometry, which become fields, and what they are called. */
#include "small_files.h"

static const patch square = {.origin = {5, 5}};
static const patch scalar = {.components = 1};

/* Checks the names of the geometry and the fields, joined by commas, and destroys the model. */
static void check_names(hcmap_model *model, const char *expected) {
  char names[256] = "";
  for (int field = HCMAP_GEOMETRY; field < hcmap_model_field_count(model); field++)
    snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", field < 0 ? "" : ",",
             hcmap_model_field_name(model, field));
  assert_string_equal(names, expected);
  hcmap_model_destroy(&model);
}

static void check_refused(const char *names, const char *geometry, const char *place,
                          const char *cause) {
  hcmap_read_options options;
  hcmap_read_options_init(&options, sizeof options);
  options.geometry = geometry;
  hcmap_model *model = NULL;
  hcmap_error error;
  assert_int_not_equal(try_to_read(names, &options, &model, &error), HCMAP_OK);
  assert_null(model);
  check_has(error.message, place);
  check_has(error.message, cause);
}

TEST(files_come_in_either_order) {
  write_one("plate.xml", NULL, square);
  write_one("heat.xml", NULL, scalar);
  check_names(read_files("plate.xml,heat.xml"), "plate,heat");
  check_names(read_files("heat.xml,plate.xml"), "plate,heat");
}

TEST(a_label_or_file_name_points_out_the_geometry) {
  write_one("shift.xml", NULL, square);
  write_one("plate.xml", NULL, square);
  write_one("plate_Geom.xml", NULL, square);
  write_one("other.xml", "geometry", square);
  write_one("bent.xml", "deformed geometry", square);
  check_names(read_files("shift.xml,plate.xml"), "shift,plate");
  check_names(read_files("shift.xml,plate_Geom.xml"), "plate_Geom,shift");
  check_names(read_files("plate_Geom.xml,bent.xml,other.xml"),
              "geometry,plate_Geom,deformed geometry");
}

TEST(the_user_may_name_the_geometry) {
  small_file file = small_file_start("both.xml");
  const char *labels[] = {"geometry", "deformed", "f"};
  for (int i = 0; i < 3; i++) {
    small_file_add(&file, i < 2 ? square : scalar);
    small_file_group(&file, labels[i], NULL);
  }
  small_file_finish(&file);
  hcmap_model *model = read_with("both.xml", "deformed", true);
  assert_int_equal(hcmap_model_geometry_choice_count(model), 2);
  assert_string_equal(hcmap_model_geometry_choice(model, 0), "geometry");
  assert_string_equal(hcmap_model_geometry_choice(model, 1), "deformed");
  assert_null(hcmap_model_geometry_choice(model, 2));
  check_names(model, "deformed,geometry,f");
  check_names(read_with("both.xml", "3", true), "deformed,geometry,f");
  check_refused("both.xml", "f", "both.xml", "the choices are \"geometry\", \"deformed\"");
}

TEST(a_multi_patch_comes_before_loose_patches) {
  small_file file = small_file_start("model.xml");
  ADD(&file, .dimension = 1, .components = 2);
  file.first_id = file.next_id;
  small_file_add(&file, square);
  hcmap_model *model = finish_and_read(&file, NULL);
  assert_int_equal(hcmap_model_dimension(model), 2);
  assert_int_equal(hcmap_model_field_count(model), 0);
  check_glued(model, 0, "left out: \"model_0\"");
}

TEST(the_steps_of_a_series_give_one_name) {
  write_one("plate.xml", NULL, square);
  const char *steps[] = {"damage_0.xml", "damage_17.XML", "damage3.xml", "damage-0.25.xml",
                         "007_damage.xml"};
  for (int i = 0; i < 5; i++) {
    char names[64];
    snprintf(names, sizeof names, "%s,plate.xml", steps[i]);
    write_one(steps[i], NULL, scalar);
    check_names(read_files(names), "plate,damage");
  }
  check_names(read_files("damage_0.xml,damage3.xml,plate.xml"), "plate,damage_0,damage3");
  write_one("u1_7.xml", NULL, scalar);
  write_one("u2.7.xml", NULL, scalar);
  check_names(read_files("u1_7.xml,u2.7.xml,plate.xml"), "plate,u1,u2");
  write_one("0004.xml", NULL, scalar);
  check_names(read_files("0004.xml,plate.xml"), "plate,field");
}

TEST(names_are_unique_and_spare_our_arrays) {
  small_file file = small_file_start("model.xml");
  const char *labels[] = {"geometry", "f", "f", "f_2", "Level", NULL, NULL};
  for (int i = 0; i < 7; i++) {
    small_file_add(&file, i ? scalar : square);
    small_file_group(&file, labels[i], NULL);
  }
  check_names(finish_and_read(&file, NULL), "geometry,f,f_3,f_2,Level_2,model_11,model_13");
}

TEST(names_are_utf8) {
  write_one("W\xc3\xa4rme.xml", NULL, scalar);
  write_one("K\xe4lte.xml", NULL, scalar);
  check_names(read_files("W\xc3\xa4rme.xml,K\xe4lte.xml"), "parameter domain,W\xc3\xa4rme,K_lte");
}

TEST(fields_are_found_by_name) {
  write_one("plate.xml", NULL, square);
  write_one("heat.xml", NULL, scalar);
  write_one("flux.xml", NULL, square);
  hcmap_model *model = read_files("plate.xml,heat.xml,flux.xml");
  hcmap_error error;
  int field = -1;
  CHECK_OK(hcmap_model_find_field(model, "flux", &field, &error));
  assert_int_equal(hcmap_model_field_components(model, field), 2);
  CHECK_OK(hcmap_model_find_field(model, "", &field, &error));
  assert_int_equal(field, 0);
  assert_int_equal(hcmap_model_find_field(model, "cold", &field, &error), HCMAP_ERROR_ARGUMENT);
  check_has(error.message, "\"heat\", \"flux\"");
  assert_int_equal(hcmap_model_field_components(model, 2), 0);
  assert_null(hcmap_model_field_name(model, 2));
  hcmap_model_destroy(&model);
}

TEST(a_field_without_geometry_lies_over_its_parameters) {
  write_one("heat.xml", NULL, (patch){.components = 1, .breaks = {"2 3 5", "-1 1"}});
  hcmap_model *model = read_files("heat.xml");
  const double expected[6] = {2, 5, -1, 1, 0, 0};
  for (int i = 0; i < 6; i++)
    CHECK_NEAR(model->bounds[i], expected[i], 1e-14);
  assert_int_equal(hcmap_model_element_count(model, -1), 2);
  check_names(model, "parameter domain,heat");
}

TEST(bare_bases_lie_side_by_side) {
  small_file file = small_file_start("model.xml");
  for (int i = 0; i < 5; i++)
    ADD(&file, .components = -1, .spans = {2, i + 1});
  hcmap_model *model = finish_and_read(&file, NULL);
  assert_int_equal(hcmap_model_element_count(model, -1), 30);
  double corners[5][2];
  hcmap_error error;
  for (int i = 0; i < 5; i++) {
    CHECK_OK(
        hcmap_model_evaluate(model, HCMAP_GEOMETRY, i, 1, (double[]){0, 0}, corners[i], &error));
    for (int j = 0; j < i; j++)
      assert_true(fabs(corners[i][0] - corners[j][0]) > 1 ||
                  fabs(corners[i][1] - corners[j][1]) > 1);
  }
  check_glued(model, 0, NULL);
}

TEST(many_components_are_a_field_unless_called_the_geometry) {
  const patch wide = {.components = 5, .origin = {1, 2, 3}};
  write_one("stress.xml", NULL, wide);
  check_names(read_files("stress.xml"), "parameter domain,stress");

  write_one("wide.xml", "geometry", wide);
  hcmap_model *model = read_files("wide.xml");
  assert_int_equal(hcmap_model_field_components(model, HCMAP_GEOMETRY), 3);
  assert_int_equal(hcmap_model_field_components(model, 0), 5);
  const double expected[6] = {1, 2, 2, 3, 3, 3};
  for (int i = 0; i < 6; i++)
    CHECK_NEAR(model->bounds[i], expected[i], 1e-14);
  check_glued(model, 0, "the first three");
}

TEST(a_field_in_another_file_must_fit) {
  write_one("plate.xml", NULL, square);
  write_one("solid.xml", NULL, (patch){.dimension = 3, .components = 1});
  check_refused("plate.xml,solid.xml", NULL, "solid.xml:3: ", "dimension is 3, not 2");
  write_one("long.xml", NULL, (patch){.components = 1, .breaks = {"0 1", "0 2"}});
  check_refused("long.xml,plate.xml", NULL, "long.xml:2: ", "is [0, 2], not [0, 1]");
  small_file file = small_file_start("two.xml");
  small_file_add(&file, scalar);
  small_file_add(&file, scalar);
  small_file_group(&file, "f", NULL);
  small_file_finish(&file);
  check_refused("plate.xml,two.xml", NULL, "two.xml:4: ", "2 patches, not 1");
}

TEST(a_field_beside_the_geometry_must_fit) {
  small_file file = small_file_start("model.xml");
  small_file_add(&file, square);
  small_file_group(&file, NULL, NULL);
  ADD(&file, .components = 1, .breaks = {"0 1", "0 2"});
  small_file_finish(&file);
  check_refused("model.xml", NULL, "model.xml:", "is [0, 2], not [0, 1]");
}

TEST(what_belongs_to_another_shape_is_skipped) {
  for (int dimension = 2; dimension <= 3; dimension++) {
    small_file file = small_file_start("model.xml");
    small_file_add(&file, square);
    small_file_group(&file, "geometry", NULL);
    ADD(&file, .components = 2, .breaks = {"0 1", "0 2"});
    small_file_group(&file, "other", NULL);
    ADD(&file, .dimension = dimension, .components = 1, .breaks = {"0 1", "0 2", "0 1"});
    small_file_group(&file, NULL, NULL);
    small_file_finish(&file);
    hcmap_model *model = read_with("model.xml", "geometry", true);
    assert_int_equal(hcmap_model_field_count(model), 0);
    check_glued(model, 0, "skipped a field");
  }
}

static void doubled(double x[8]) {
  x[0] *= 2;
}

TEST(loose_patches_beyond_the_geometrys_count_are_further_fields) {
  small_file file = small_file_start("model.xml");
  small_file_add(&file, square);
  ADD(&file, .components = 1);
  ADD(&file, .components = 1, .bend = doubled);
  small_file_finish(&file);
  hcmap_model *model = read_files("model.xml");
  assert_int_equal(hcmap_model_field_count(model), 2);
  assert_string_equal(hcmap_model_field_name(model, 1), "model_2");
  for (int field = 0; field < 2; field++) {
    double value = 0;
    hcmap_error error;
    CHECK_OK(hcmap_model_evaluate(model, field, 0, 1, (double[]){0.25, 0.5}, &value, &error));
    CHECK_NEAR(value, 0.25 * (field + 1), 1e-15);
  }
  check_glued(model, 0, NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(files_come_in_either_order),
      cmocka_unit_test(a_label_or_file_name_points_out_the_geometry),
      cmocka_unit_test(the_user_may_name_the_geometry),
      cmocka_unit_test(a_multi_patch_comes_before_loose_patches),
      cmocka_unit_test(the_steps_of_a_series_give_one_name),
      cmocka_unit_test(names_are_unique_and_spare_our_arrays),
      cmocka_unit_test(names_are_utf8),
      cmocka_unit_test(fields_are_found_by_name),
      cmocka_unit_test(a_field_without_geometry_lies_over_its_parameters),
      cmocka_unit_test(bare_bases_lie_side_by_side),
      cmocka_unit_test(many_components_are_a_field_unless_called_the_geometry),
      cmocka_unit_test(a_field_in_another_file_must_fit),
      cmocka_unit_test(a_field_beside_the_geometry_must_fit),
      cmocka_unit_test(what_belongs_to_another_shape_is_skipped),
      cmocka_unit_test(loose_patches_beyond_the_geometrys_count_are_further_fields),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
