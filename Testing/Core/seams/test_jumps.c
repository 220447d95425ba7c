/* Fields that jump, across seams and at knots. */
#include "bricks.h"
#include "mesh/view.h"

/* Of the elements whose density is 1. Each must have one value at all its corners. */
static double measure_of_dense_elements(const hcmap_model *model) {
  hcmap_mesh_options options = mesh_options(HCMAP_MESH_ELEMENTS, 1);
  options.split_jumps = true;
  view mesh = view_mesh_with(model, options);
  const double *values = view_data(&mesh, HCMAP_POINT_DATA, "f");
  const int corners = 1 << mesh.dimension;
  double measure = 0;
  for (int64_t cell = 0; cell < mesh.cell_count; cell++) {
    const int64_t *points = &mesh.connectivity[corners * cell];
    hc_extents box = hc_no_extents();
    for (int i = 0; i < corners; i++) {
      hc_enclose(&box, mesh.points[points[i]]);
      CHECK_NEAR(values[points[i]], values[points[0]], 0);
    }
    const hc_vector size = hc_subtract(box.high, box.low);
    if (values[points[0]] >= 0.5)
      measure += size.x * (corners > 2 ? size.y : 1) * (corners > 4 ? size.z : 1);
  }
  view_free(&mesh);
  return measure;
}

TEST(a_density_in_each_element_gives_just_those_elements) {
  for (int seed = 0; seed < 72; seed++) {
    recipe how =
        lay_bricks(1 + seed % 3, seed % 3 ? (bond)(seed / 3 % BOND_COUNT) : SPLIT, NO_FLAW, seed);
    how.extra_spans = 3;
    how.is_whole = true;
    hcmap_model *model = make_model(how);
    hcmap_level_set_options options = options_for(model, "f", &(double){0.5});
    options.method = seed % 2 ? HCMAP_METHOD_LINEAR : HCMAP_METHOD_EXACT;
    CHECK_NEAR(check_level(model, options, seed), 1, 1e-5);
    options.cap = HCMAP_CAP_ABOVE;
    const inspection solid = survey(model, &options);
    CHECK_NEAR(how.dimension == 3 ? solid.content : solid.measure, measure_of_dense_elements(model),
               1e-5);

    options.cap = HCMAP_CAP_NONE;
    hcmap_dataset *walls = extract(model, &options);
    assert_null(memchr(array_of(walls, HCMAP_CELL_DATA, "Jump"), 0, (size_t)inspect(walls).cells));
    hcmap_dataset_destroy(&walls);
    hcmap_model_destroy(&model);
  }
}

TEST(with_random_jumps_the_two_solids_fill_the_domain) {
  for (int seed = 0; seed < 6 * BRICK_KINDS; seed++) {
    recipe how = bricks_of(seed);
    how.field_degree = 1 + seed % 7 / 5;
    how.is_broken = seed % 5 < 2;
    how.is_whole = seed % 11 < 2;
    how.boxes /= 2;
    hcmap_model *model = make_model(how);
    hcmap_level_set_options options = options_for(model, "f", &(double){0});
    options.method = seed % 13 < 4 ? HCMAP_METHOD_EXACT : HCMAP_METHOD_LINEAR;
    options.tolerance = how.dimension == 3 && options.method == HCMAP_METHOD_EXACT ? 0.05 : 0.002;
    const double total = check_level(model, options, seed);
    CHECK(fabs(total - 1) < (flaw_of(seed) == GAPS ? 4e-3 : 1e-3), "seed %d: %g", seed, total);
    options.cap = (hcmap_cap)(seed % 17 % 3);
    options.triangulate = seed % 19 > 4;
    const inspection found = survey(model, &options);
    check_sound(&found, options.cap && how.dimension == 3, seed);
    check_level_set_pieces(model, options, 3);

    hcmap_mesh_options mesh =
        mesh_options(seed % 5 ? HCMAP_MESH_CONFORMING : HCMAP_MESH_BOUNDARY, 1 + seed % 7 % 2);
    mesh.ghost_levels = 1;
    mesh.split_jumps = true;
    check_mesh_pieces(model, mesh, 3);
    hcmap_model_destroy(&model);
  }
}

TEST(walls_close_at_poles) {
  for (int seed = 0; seed < 64; seed++) {
    hcmap_model *model =
        make_model((recipe){2 + seed % 2, 4, wedges, 2, NULL, seed / 2 % 2, .spans = 3,
                            .boxes = seed % 3, .tumbled = true, .is_broken = seed / 4 % 2,
                            .extra_spans = seed / 8 % 2, .seed = (uint64_t)seed});
    hcmap_level_set_options options = options_for(model, "f", &(double){0});
    options.method = HCMAP_METHOD_LINEAR;
    options.cap = HCMAP_CAP_ABOVE;
    const inspection solid = survey(model, &options);
    CHECK(solid.wrong == 0 && (seed % 2 == 0 || solid.open == 0), "seed %d", seed);
    hcmap_model_destroy(&model);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_density_in_each_element_gives_just_those_elements),
      cmocka_unit_test(with_random_jumps_the_two_solids_fill_the_domain),
      cmocka_unit_test(walls_close_at_poles)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
