/* How the hierarchies of geometry and fields make one mesh. */
#include "small_files.h"

static const char lower_corner[] = "<box level='1'>0 0 2 2</box>";

static void check_elements(const hcmap_model *model, int level_count, const int *expected) {
  assert_int_equal(hcmap_model_level_count(model), level_count);
  for (int level = 0; level < level_count; level++)
    assert_int_equal(hcmap_model_element_count(model, level), expected[level]);
  assert_int_equal(hcmap_model_element_count(model, level_count), 0);
}

/* Unit squares in a row, with one field. */
static hcmap_model *read_row(int count, int geometry_spans, const patch *fields) {
  small_file file = small_file_start("model.xml");
  for (int i = 0; i < count; i++)
    ADD(&file, .origin = {i}, .spans = {geometry_spans, geometry_spans});
  small_file_group(&file, "geometry", NULL);
  for (int i = 0; i < count; i++) {
    patch field = fields[i];
    field.components = 1;
    field.boxes = field.boxes ? field.boxes : "";
    small_file_add(&file, field);
  }
  return finish_and_read(&file, NULL);
}

TEST(hierarchies_that_share_level_0_are_united) {
  write_one("plate.xml", NULL, (patch){0});
  write_one("f.xml", NULL, (patch){.components = 1, .spans = {2, 2}, .boxes = lower_corner});
  write_one("g.xml", NULL,
            (patch){.components = 1, .spans = {2, 2}, .boxes = "<box level='2'>6 6 8 8</box>"});
  hcmap_model *model = read_files("plate.xml,f.xml,g.xml");
  check_elements(model, 3, (int[]){2, 7, 4});
  hcmap_model_destroy(&model);
}

TEST(otherwise_the_finest_is_the_mesh) {
  write_one("plate.xml", NULL, (patch){.spans = {3, 3}});
  write_one("f.xml", NULL, (patch){.components = 1, .spans = {2, 2}, .boxes = lower_corner});
  hcmap_model *model = read_files("plate.xml,f.xml");
  check_elements(model, 1, (int[]){9});
  hcmap_model_destroy(&model);
}

TEST(a_basis_in_a_file_of_its_own_is_shown_on_the_geometry) {
  write_one("plate.xml", NULL, (patch){0});
  write_one("basis.xml", NULL, (patch){.components = -1, .spans = {2, 2}, .boxes = lower_corner});
  hcmap_model *model = read_files("basis.xml,plate.xml");
  assert_string_equal(hcmap_model_field_name(model, HCMAP_GEOMETRY), "plate");
  check_elements(model, 2, (int[]){3, 4});
  hcmap_model_destroy(&model);
}

TEST(each_patch_takes_its_own_finest) {
  hcmap_model *model = read_row(2, 2, (patch[]){{.spans = {5, 2}}, {.spans = {1, 2}}});
  check_elements(model, 1, (int[]){14});
  check_glued(model, 1, NULL);
}

TEST(unless_that_would_open_an_interface) {
  const patch fields[] = {{.boxes = "<box level='2'>0 0 4 4</box>"}, {0}};
  hcmap_model *model = read_row(2, 2, fields);
  check_elements(model, 3, (int[]){1, 0, 16});
  check_glued(model, 1, NULL);
}

static const patch off_centre = {.finer = {{"0 0.5 1", "0 0.25 1"}}, .boxes = lower_corner};
static const patch halved = {.boxes = lower_corner};

TEST(an_unrefined_patch_adopts_its_neighbours_levels) {
  hcmap_model *model = read_row(3, 1, (patch[]){{0}, {0}, off_centre});
  check_elements(model, 2, (int[]){2, 4});
  for (int32_t index = 0; index < 3; index++)
    CHECK_NEAR(hc_breaks_at(&model->breaks, 1, index, 1, 1), 0.25, 1e-15);
  check_glued(model, 2, NULL);
}

TEST(levels_are_adopted_end_for_end) {
  small_file file = small_file_start("model.xml");
  ADD(&file, .origin = {0, 0});
  ADD(&file, .origin = {2, 1}, .edges = {{0, -0.5}, {-1, 0}}, .breaks = {"0 2"});
  small_file_group(&file, "geometry", NULL);
  patch field = off_centre;
  field.components = 1;
  small_file_add(&file, field);
  ADD(&file, .components = 1, .boxes = "", .breaks = {"0 2"});
  hcmap_model *model = finish_and_read(&file, NULL);
  CHECK_NEAR(hc_breaks_at(&model->breaks, 1, 1, 0, 1), 1.5, 1e-15);
  check_glued(model, 1, NULL);
}

TEST(levels_in_use_must_conform_for_the_map) {
  check_glued(read_row(2, 1, (patch[]){off_centre, halved}), 0, NULL);
  check_glued(read_row(3, 1, (patch[]){off_centre, {0}, halved}), 1, NULL);
  check_glued(read_row(2, 1, (patch[]){off_centre, off_centre}), 1, NULL);
}

TEST(a_level_may_rest_along_an_interface) {
  const patch resting = {.finer = {{"0 0.5 1", "0 1"}}, .boxes = lower_corner};
  hcmap_model *model = read_row(2, 1, (patch[]){resting, {0}});
  check_elements(model, 2, (int[]){1, 2});
  assert_int_equal(hc_grid_spans(model->grid, 1, 1, 1), 1);
  check_glued(model, 1, NULL);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(hierarchies_that_share_level_0_are_united),
      cmocka_unit_test(otherwise_the_finest_is_the_mesh),
      cmocka_unit_test(a_basis_in_a_file_of_its_own_is_shown_on_the_geometry),
      cmocka_unit_test(each_patch_takes_its_own_finest),
      cmocka_unit_test(unless_that_would_open_an_interface),
      cmocka_unit_test(an_unrefined_patch_adopts_its_neighbours_levels),
      cmocka_unit_test(levels_are_adopted_end_for_end),
      cmocka_unit_test(levels_in_use_must_conform_for_the_map),
      cmocka_unit_test(a_level_may_rest_along_an_interface),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
