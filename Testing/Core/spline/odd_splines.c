/* What is refused, and what is accepted with a warning. */
#include "objects.h"
#include "source/limits.h"

static void check_refused(const hc_object *object, hcmap_status status, const char *start) {
  hc_spline *spline = NULL;
  hc_warnings warnings = {0};
  hcmap_error error = {0};
  const hcmap_status result = hc_spline_build(object, (hc_stage){0}, &spline, &warnings, &error);
  hc_warnings_free(&warnings);
  CHECK(result == status && strncmp(error.message, start, strlen(start)) == 0, "%s", error.message);
  assert_null(spline);
}

/* `warning` is the start of the only one, or null if there is none. */
static void check_mesh(const hc_object *object, int64_t elements, const char *warning) {
  hc_hierarchy mesh;
  hc_warnings warnings = {0};
  hcmap_error error;
  CHECK_OK(hc_hierarchy_build(object, &mesh, &warnings, &error));
  assert_int_equal(mesh.tree.element_count, elements);
  assert_int_equal(warnings.count, warning ? 1 : 0);
  if (warning)
    CHECK(strncmp(warnings.items[0], warning, strlen(warning)) == 0, "%s", warnings.items[0]);
  hc_warnings_free(&warnings);
  hc_hierarchy_free(&mesh);
}

/* A THB patch with one coefficient. */
static hc_patch_source *start(hc_object *object, int dimension, int degree, int64_t spans) {
  *object = new_object(dimension);
  hc_patch_source *patch = add_uniform_patch(object, HC_TRUNCATED, degree, spans);
  set_coefs(patch, 1, 1);
  return patch;
}

/* A linear curve whose levels are uniform, with these numbers of spans. */
static hc_patch_source *add_manual_curve(hc_object *object, int level_count, const int *spans) {
  hc_patch_source *patch = add_patch(object, HC_TRUNCATED, level_count);
  for (int level = 0; level < level_count; level++)
    set_uniform_knots(&patch->vectors[level], 1, spans ? spans[level] : 1);
  set_coefs(patch, 1, 100);
  return patch;
}

TEST(wrong_counts_are_named) {
  hc_object object = new_object(2);
  for (int i = 0; i < 3; i++)
    set_coefs(add_uniform_patch(&object, HC_TENSOR, 2, 7), 3, i < 2 ? 81 : 80);
  hc_patch_source *patch = &object.patches.items[2];
  check_refused(&object, HCMAP_ERROR_FORMAT,
                "duct.xml:41: patch 2 has 80 coefficients, its basis has 81");
  set_coefs(patch, 3, 82);
  patch->coefs.count_is_exact = true;
  check_refused(&object, HCMAP_ERROR_FORMAT, "duct.xml:41: patch 2 has 82 coefficients");
  patch->coefs.count = 242;
  check_refused(&object, HCMAP_ERROR_FORMAT, "duct.xml:41: patch 2 has 242 numbers");
  patch->coefs.count = 243;
  set_weights(patch, 80);
  check_refused(&object, HCMAP_ERROR_FORMAT,
                "duct.xml:30: patch 2 has 80 weights, its basis has 81");
  set_weights(patch, 81)[80] = 0;
  check_refused(&object, HCMAP_ERROR_FORMAT, "duct.xml:30: weight 81 is not positive");
  patch->components = 0;
  check_refused(&object, HCMAP_ERROR_FORMAT, "duct.xml:10: patch 2 has no coefficients");
  patch->components = HC_MAX_COMPONENTS + 1;
  check_refused(&object, HCMAP_ERROR_LIMIT, "duct.xml:41: 1025 components are beyond");
  free_object(&object);
}

TEST(huge_meshes_are_refused_before_they_are_made) {
  hc_object object;
  hc_patch_source *patch = start(&object, 3, 3, 1);
  add_box(patch, (hc_refinement_box){0, 9, {0, 0, 0}, {512, 512, 512}});
  check_refused(&object, HCMAP_ERROR_FORMAT,
                "duct.xml:41: patch 0 has 1 coefficients, its basis has 136590875");
  add_box(patch, (hc_refinement_box){0, 14, {0, 0, 0}, {INT64_MAX, 10000, 10000}});
  check_refused(&object, HCMAP_ERROR_LIMIT, "duct.xml:10: the mesh has more than the limit");
  add_box(patch, (hc_refinement_box){0, INT64_MAX, {0, 0, 0}, {1, 1, 1}});
  check_refused(&object, HCMAP_ERROR_LIMIT, "duct.xml:102: a box has level 9223372036854775807");
  free_object(&object);

  start(&object, 3, 1, 10000);
  check_refused(&object, HCMAP_ERROR_LIMIT, "duct.xml:10: the mesh has more than the limit");
  free_object(&object);
}

TEST(many_large_boxes_are_united_without_visiting_their_cells) {
  hc_object object;
  hc_patch_source *patch = start(&object, 3, 1, 1);
  uint64_t seed = 1;
  for (int i = 0; i < 20000; i++) {
    hc_refinement_box box = {.level = 9};
    for (int axis = 0; axis < 3; axis++) {
      box.low[axis] = random_below(&seed, 100);
      box.high[axis] = 512 - random_below(&seed, 100);
    }
    add_box(patch, box);
  }
  check_refused(&object, HCMAP_ERROR_FORMAT, "duct.xml:41: patch 0 has 1 coefficients");
  free_object(&object);
}

TEST(a_thin_sheet_with_few_functions_and_many_blocks_is_refused) {
  hc_object object;
  hc_patch_source *patch = start(&object, 3, 8, 1);
  add_box(patch, (hc_refinement_box){0, 12, {0, 0, 2048}, {4096, 4096, 2050}});
  set_coefs(patch, 1, 5000);
  check_refused(&object, HCMAP_ERROR_LIMIT, "duct.xml:10: the spline needs more than the limit");
  free_object(&object);
}

TEST(knots_that_cannot_be_used_are_refused) {
  hc_object object;
  hc_patch_source *patch = start(&object, 1, HC_MAX_DEGREE + 1, 1);
  set_coefs(patch, 1, 1000);
  check_refused(&object, HCMAP_ERROR_LIMIT, "duct.xml:20: degree 25 is beyond");
  SET_KNOTS(patch->vectors, 0, -1e308, 1e308);
  check_refused(&object, HCMAP_ERROR_FORMAT, "duct.xml:20: the range of the knots is not finite");
  SET_KNOTS(patch->vectors, 0, 0, 1e-305);
  check_refused(&object, HCMAP_ERROR_LIMIT, "duct.xml:20: the knots 0 and 1e-305 are too close");
  SET_KNOTS(patch->vectors, 0, 0x1p40, 0x1p40 + 1);
  add_box(patch, (hc_refinement_box){0, 20, {0}, {1}});
  check_refused(&object, HCMAP_ERROR_LIMIT,
                "duct.xml:10: the elements of level 13 in patch 0 are too small");
  SET_KNOTS(patch->vectors, 0, 0, 1, 1, 2);
  check_refused(&object, HCMAP_ERROR_FORMAT, "duct.xml:10: patch 0 is refined and has a knot");
  free_object(&object);
}

TEST(periodic_knots_that_do_not_repeat_get_a_warning) {
  hc_object object;
  hc_patch_source *patch = start(&object, 1, 2, 1);
  SET_KNOTS(patch->vectors, 2, -2, -1, 0, 1, 2, 3, 4.5, 5);
  patch->vectors->periodic = true;
  check_mesh(&object, 3, "duct.xml:20: knots marked as periodic do not repeat");
  check_refused(&object, HCMAP_ERROR_FORMAT,
                "duct.xml:41: patch 0 has 1 coefficients, its basis has 5");
  free_object(&object);
}

TEST(boxes_are_rounded_clipped_or_ignored) {
  hc_object object;
  hc_patch_source *patch = start(&object, 2, 2, 2);
  add_box(patch, (hc_refinement_box){0, 0, {0, 0}, {2, 2}});
  add_box(patch, (hc_refinement_box){0, 90, {3, 0}, {3, 9}});
  check_mesh(&object, 4, NULL);
  add_box(patch, (hc_refinement_box){0, 1, {1, 1}, {2, 2}});
  add_box(patch, (hc_refinement_box){0, 1, {3, -4}, {40, 1}});
  check_mesh(&object, 10, NULL);
  add_box(patch, (hc_refinement_box){0, 2, {8, 0}, {9, 8}});
  add_box(patch, (hc_refinement_box){0, 1, {0, 7}, {4, 9}});
  check_mesh(&object, 10, "duct.xml:104: boxes that lie outside");
  add_box(patch, (hc_refinement_box){0, -1, {0, 0}, {1, 1}});
  check_refused(&object, HCMAP_ERROR_FORMAT, "duct.xml:106: a box has the negative level -1");
  free_object(&object);
}

TEST(manual_levels_must_nest_and_be_listed) {
  hc_object object = new_object(1);
  hc_patch_source *patch = add_manual_curve(&object, 2, (int[]){2, 3});
  const char *const no_nest = "duct.xml:20: the levels of patch 0 do not nest";
  check_refused(&object, HCMAP_ERROR_FORMAT, no_nest);
  set_uniform_knots(&patch->vectors[1], 2, 4);
  check_refused(&object, HCMAP_ERROR_FORMAT, no_nest);
  SET_KNOTS(&patch->vectors[1], 1, 0, 0, 0.5, 1, 2, 2);
  check_refused(&object, HCMAP_ERROR_FORMAT, no_nest);
  set_uniform_knots(&patch->vectors[1], 1, 4);
  add_box(patch, (hc_refinement_box){0, 2, {0}, {2}});
  check_refused(&object, HCMAP_ERROR_FORMAT,
                "duct.xml:100: a box has level 2, but the last level listed is 1");
  SET_KNOTS(&patch->vectors[0], 1, 0, 0, 0.5, 0.5, 1, 1);
  check_refused(&object, HCMAP_ERROR_FORMAT, no_nest);
  free_object(&object);
}

TEST(a_span_may_be_split_in_three_if_no_box_counts_its_parts) {
  hc_object object = new_object(1);
  hc_patch_source *patch = add_manual_curve(&object, 2, (int[]){2, 6});
  add_box(patch, (hc_refinement_box){0, 1, {0}, {6}});
  check_mesh(&object, 6, NULL);
  patch->boxes.items[0].high[0] = 4;
  check_refused(&object, HCMAP_ERROR_FORMAT,
                "duct.xml:100: the indices of a box of level 1 have no meaning");
  free_object(&object);
}

TEST(part_of_a_wide_element_stands_for_all_of_it) {
  hc_object object = new_object(1);
  hc_patch_source *patch = add_manual_curve(&object, 3, (int[]){2, 2, 8});
  add_box(patch, (hc_refinement_box){0, 2, {0}, {2}});
  check_mesh(&object, 5, "duct.xml:10: boxes cover only part of an element");
  add_box(patch, (hc_refinement_box){0, 2, {2}, {4}});
  check_mesh(&object, 5, NULL);
  free_object(&object);
}

TEST(long_lists_of_manual_levels_are_refused) {
  hc_object object = new_object(1);
  add_manual_curve(&object, 40, NULL);
  add_manual_curve(&object, 1, NULL);
  check_refused(&object, HCMAP_ERROR_LIMIT,
                "duct.xml:10: halving patch 1 to match the 40 manual levels");
  add_manual_curve(&object, 70, NULL);
  check_refused(&object, HCMAP_ERROR_LIMIT, "duct.xml:10: patch 2 lists 70 levels");
  free_object(&object);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(wrong_counts_are_named),
      cmocka_unit_test(huge_meshes_are_refused_before_they_are_made),
      cmocka_unit_test(many_large_boxes_are_united_without_visiting_their_cells),
      cmocka_unit_test(a_thin_sheet_with_few_functions_and_many_blocks_is_refused),
      cmocka_unit_test(knots_that_cannot_be_used_are_refused),
      cmocka_unit_test(periodic_knots_that_do_not_repeat_get_a_warning),
      cmocka_unit_test(boxes_are_rounded_clipped_or_ignored),
      cmocka_unit_test(manual_levels_must_nest_and_be_listed),
      cmocka_unit_test(a_span_may_be_split_in_three_if_no_box_counts_its_parts),
      cmocka_unit_test(part_of_a_wide_element_stands_for_all_of_it),
      cmocka_unit_test(long_lists_of_manual_levels_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
