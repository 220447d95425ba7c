/* What holds across the map's interfaces holds across every seam. */
#include "bricks.h"
#include "mesh/view.h"

#include "model/model.h"

static const double pi = 3.14159265358979323846;

static void square_from_centre(hc_vector x, double *value) {
  const hc_vector offset = hc_subtract(x, (hc_vector){0.49, 0.52, 0.5});
  *value = hc_dot(offset, offset);
}

/* The field has degree 4 where the speeds are uneven. */
static hcmap_model *with_sphere(recipe how, int seed) {
  how.field = square_from_centre;
  how.field_degree = 2 * how.shape_degree;
  hcmap_model *model = make_model(how);
  for (int64_t i = 0; i < hcmap_model_seam_count(model); i++)
    CHECK(hcmap_model_seam(model, i)->glued, "seed %d: %s", seed,
          hcmap_model_seam(model, i)->reason);
  return model;
}

/* Of a radius of 0.4, also in the plane z = 0. */
static double isovalue_in(int dimension) {
  return 0.16 + (dimension == 2 ? 0.25 : 0);
}

TEST(a_sphere_is_closed_and_has_its_volume) {
  for (int seed = 0; seed < 4 * BRICK_KINDS; seed++) {
    hcmap_model *model = with_sphere(bricks_of(seed), seed);
    const bool is_volume = hcmap_model_dimension(model) == 3;
    const double isovalue = isovalue_in(2 + is_volume);
    hcmap_level_set_options options = options_for(model, "f", &isovalue);
    options.tolerance = is_volume ? 3e-3 : 1e-4;
    options.search = seed % 5 ? HCMAP_SEARCH_ALL : HCMAP_SEARCH_SEED;
    hcmap_dataset *sphere = extract(model, &options);
    const inspection found = inspect(sphere);
    check_sound(&found, true, seed);
    CHECK(found.components == 1 && found.euler == 2 * is_volume, "seed %d: no sphere", seed);
    const double content = is_volume ? 4 * pi / 3 * 0.064 : pi * 0.16;
    CHECK(fabs(fabs(found.content) / content - 1) < 6 * options.tolerance, "seed %d: %g", seed,
          found.content);
    const hcmap_array *jumps = hcmap_dataset_find(sphere, HCMAP_CELL_DATA, "Jump");
    CHECK(!jumps || !memchr(jumps->data, 1, (size_t)jumps->tuples), "seed %d has a wall", seed);
    hcmap_dataset_destroy(&sphere);

    /* A wall on a seam would add to the area. */
    options.cap = HCMAP_CAP_BELOW;
    const inspection solid = survey(model, &options);
    CHECK(!is_volume || fabs(solid.measure / found.measure - 1) < 1e-3, "seed %d", seed);
    options.search = HCMAP_SEARCH_ALL;
    options.method = seed % 7 < 3 ? HCMAP_METHOD_EXACT : HCMAP_METHOD_LINEAR;
    CHECK_NEAR(check_level(model, options, seed), 1, flaw_of(seed) == GAPS ? 2e-3 : 1e-5);
    check_level_set_pieces(model, options, 2 + seed % 5);
    hcmap_model_destroy(&model);
  }
}

TEST(with_random_signs_the_two_solids_fill_the_domain) {
  for (int seed = 0; seed < 12 * BRICK_KINDS; seed++) {
    hcmap_model *model = with_sphere(bricks_of(seed), seed);
    const double total = check_random_signs(model, seed);
    CHECK(fabs(total - 1) < (flaw_of(seed) == GAPS ? 2e-3 : 1e-9), "seed %d: %g", seed, total);
    hcmap_model_destroy(&model);
  }
}

static double length_of(const hcmap_model *model, hcmap_lines kind) {
  view lines = view_lines(model, kind, 0, 1);
  double length = 0;
  for (int64_t cell = 0; cell < lines.cell_count; cell++)
    for (int64_t i = lines.offsets[cell] + 1; i < lines.offsets[cell + 1]; i++)
      length +=
          hc_distance(lines.points[lines.connectivity[i - 1]], lines.points[lines.connectivity[i]]);
  view_free(&lines);
  return length;
}

TEST(meshes_have_no_inner_face_and_no_t_junction) {
  for (int seed = 0; seed < 6 * BRICK_KINDS; seed++) {
    hcmap_model *model = with_sphere(bricks_of(seed), seed);
    const int dimension = hcmap_model_dimension(model);
    hcmap_mesh_options options = mesh_options(HCMAP_MESH_CONFORMING, 1 + seed % 5 % 3);
    view mesh = view_mesh_with(model, options);
    const census counts = take_census(&mesh);
    view_free(&mesh);
    const double tolerance = flaw_of(seed) == GAPS ? 1e-2 : 1e-9;
    CHECK(fabs(counts.measure - 1) < tolerance &&
              fabs(counts.open_measure - 2 * dimension) < tolerance,
          "seed %d: %g within %g", seed, counts.measure, counts.open_measure);
    if (flaw_of(seed) != GAPS)
      check_conforming(model, options.subdivisions, 1);
    options.ghost_levels = seed % 7 % 2;
    check_mesh_pieces(model, options, 2 + seed % 5);
    hcmap_model_destroy(&model);
  }
}

/* In the plane, each patch's rim is either boundary or half of the seams. */
TEST(wireframes_draw_a_seam_once) {
  for (int seed = 0; seed < 4 * BOND_COUNT; seed++) {
    recipe how = lay_bricks(2, (bond)(seed % BOND_COUNT), (flaw)(seed % 2), seed);
    how.boxes = how.extra_spans = 0;
    hcmap_model *model = with_sphere(how, seed);
    const double lines = 4 + length_of(model, HCMAP_LINES_SEAMS);
    CHECK_NEAR(length_of(model, HCMAP_LINES_PATCHES), lines, 1e-9);
    CHECK_NEAR(length_of(model, HCMAP_LINES_ELEMENTS), lines, 1e-9); /* one element a patch */
    hcmap_model_destroy(&model);
  }
  recipe how = {3, 8, blocks, 1, .spans = 3, .boxes = 2, .tumbled = true, .extra_spans = 2};
  hcmap_model *model = with_sphere(how, 0);
  CHECK_NEAR(length_of(model, HCMAP_LINES_PATCHES), 27 * 2, 1e-9);
  hcmap_model_destroy(&model);
}

TEST(rings_poles_and_doublets_close_too) {
  static const recipe shapes[] = {{.patches = 3, .shape = star_of_3, .shape_degree = 1},
                                  {.patches = 5, .shape = star_of_5, .shape_degree = 1},
                                  {.patches = 4, .shape = wedges, .shape_degree = 2},
                                  {.patches = 2, .shape = ring_of_2, .shape_degree = 3},
                                  {.patches = 2, .shape = doublet, .shape_degree = 2},
                                  {.patches = 1, .shape = ring_of_1, .shape_degree = 4}};
  for (int seed = 0; seed < 96; seed++) {
    recipe how = shapes[seed % 6];
    how.dimension = 2 + seed / 6 % 2;
    how.spans = 2 + seed / 12 % 2;
    how.boxes = seed % 5 % 3;
    how.tumbled = true;
    how.extra_spans = 2;
    how.seed = (uint64_t)seed;
    hcmap_model *model = with_sphere(how, seed);
    /* Without joints, a pole may take several signs, and its points then fall together. */
    if (how.shape != wedges || model->joints.items.count > 0)
      check_random_signs(model, seed);
    view mesh = view_mesh(model, HCMAP_MESH_CONFORMING, 3);
    view boundary = view_mesh(model, HCMAP_MESH_BOUNDARY, 3);
    const census outer = take_census(&boundary);
    const int holes = how.shape == ring_of_2 || how.shape == ring_of_1;
    assert_int_equal(euler_number(&boundary, outer), (how.dimension - 1) * (1 - holes));
    CHECK(how.dimension == 2 ||
              (outer.open_facets == 0 && take_census(&mesh).open_facets == boundary.cell_count),
          "seed %d", seed);
    view_free(&mesh);
    view_free(&boundary);
    hcmap_model_destroy(&model);
  }
}

TEST(the_reference_with_other_knots_gives_one_closed_curve) {
  hcmap_model *model = read_reference("nonmatching2d.xml");
  const hcmap_level_set_options options = options_for(model, "f", &(double){0});
  const inspection circle = survey(model, &options);
  check_sound(&circle, true, 0);
  assert_int_equal(circle.components, 1);
  assert_int_equal(hcmap_model_warning_count(model), 0);
  hcmap_model_destroy(&model);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_sphere_is_closed_and_has_its_volume),
      cmocka_unit_test(with_random_signs_the_two_solids_fill_the_domain),
      cmocka_unit_test(meshes_have_no_inner_face_and_no_t_junction),
      cmocka_unit_test(wireframes_draw_a_seam_once),
      cmocka_unit_test(rings_poles_and_doublets_close_too),
      cmocka_unit_test(the_reference_with_other_knots_gives_one_closed_curve)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
