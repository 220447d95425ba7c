/* Any signs on any mesh give a closed, oriented manifold that survives single precision. */
#include "model_builder.h"

static recipe random_signs(int dimension, int seed) {
  static const recipe shapes[] = {{.patches = 1, .shape = blocks, .shape_degree = 1},
                                  {.patches = 4, .shape = blocks, .shape_degree = 1},
                                  {.patches = 3, .shape = star_of_3, .shape_degree = 1},
                                  {.patches = 5, .shape = star_of_5, .shape_degree = 1},
                                  {.patches = 7, .shape = blocks, .shape_degree = 1},
                                  {.patches = 2, .shape = ring_of_2, .shape_degree = 3},
                                  {.patches = 1, .shape = ring_of_1, .shape_degree = 4},
                                  {.patches = 2, .shape = doublet, .shape_degree = 2}};
  recipe how = shapes[seed % 8];
  how.dimension = dimension;
  how.patches = dimension == 2 && how.patches == 7 ? 3 : how.patches;
  how.field_degree = seed / 8 % 3;
  how.spans = 1 + seed / 16 % 2;
  how.boxes = seed / 32 % 4;
  how.is_whole = seed % 3 == 0;
  how.tumbled = true;
  how.seed = (uint64_t)seed;
  return how;
}

TEST(random_signs_give_closed_manifolds) {
  for (int seed = 0; seed < 512; seed++) {
    const recipe how = random_signs(2 + seed / 256, seed);
    hcmap_model *model = make_model(how);
    hcmap_level_set_options options = options_for(model, "f", &(double){0});
    options.method = HCMAP_METHOD_LINEAR;
    const double total = check_level(model, options, seed);
    const double total_without_jumps = check_random_signs(model, seed);
    if (how.shape == blocks) {
      CHECK_NEAR(total, how.patches, 1e-4); /* walls that touch are a gap apart */
      CHECK_NEAR(total_without_jumps, how.patches, 1e-9);
    }
    options.triangulate = false;
    options.cap = HCMAP_CAP_ABOVE;
    const inspection polygons = survey(model, &options);
    check_sound(&polygons, how.dimension == 3, seed);
    hcmap_model_destroy(&model);
  }
}

TEST(random_fields_give_closed_manifolds_when_exact) {
  for (int trial = 0; trial < 2 * 43; trial++) {
    const int seed = 3 * (trial / 2);
    recipe how = random_signs(2 + trial % 2, seed);
    how.is_whole = seed % 5 == 0;
    hcmap_model *model = make_model(how);
    hcmap_level_set_options options = options_for(model, "f", &(double){0});
    options.tolerance = how.dimension == 3 ? 0.05 : 0.005;
    const double total = check_level(model, options, seed);
    if (how.shape == blocks)
      CHECK_NEAR(total, how.patches, 1e-3);
    hcmap_model_destroy(&model);
  }
}

TEST(the_two_solids_of_a_random_field_fill_the_domain) {
  static const struct {
    const char *name;
    double size;
  } files[] = {{"sphere-thb.xml", 8},      {"sphere-hb.xml", 8},
               {"jumps3d.xml", 8},         {"mixed-degrees.xml", 8},
               {"manual-levels3d.xml", 8}, {"annulus-nurbs.xml", 2.356194490192345},
               {"circle-thb.xml", 4},      {"jumps2d.xml", 4},
               {"manual-levels2d.xml", 4}};
  for (int i = 0; i < (int)(sizeof files / sizeof *files); i++) {
    hcmap_model *model = read_reference(files[i].name);
    hcmap_level_set_options options = options_for(model, "g", &(double){0.1});
    options.tolerance = hcmap_model_dimension(model) == 3 ? 1e-2 : 1e-4;
    CHECK_NEAR(check_level(model, options, i), files[i].size, 2e-3 * files[i].size);
    hcmap_model_destroy(&model);
  }
}

static void ball_on_axis(hc_vector x, double *value) {
  const hc_vector offset = hc_subtract(x, (hc_vector){0.05, 0.02, 0.47});
  *value = hc_dot(offset, offset);
}

TEST(a_pole_leaves_no_hole) {
  for (int seed = 0; seed < 24; seed++) {
    const int patches = seed % 2 ? 4 : 2;
    hcmap_model *model =
        make_model((recipe){3, patches, wedges, 2, ball_on_axis, 4, .spans = 2 + 2 * (seed % 3),
                            .boxes = seed % 5, .tumbled = true, .seed = (uint64_t)seed});
    hcmap_level_set_options options = options_for(model, "f", &(double){0.16});
    options.method = seed % 4 < 2 ? HCMAP_METHOD_LINEAR : HCMAP_METHOD_EXACT;
    options.tolerance = 3e-3;
    check_level(model, options, seed);
    const inspection ball = survey(model, &options);
    CHECK(ball.components == 1 && ball.euler == patches / 2,
          "seed %d: %d components, Euler number %d", seed, (int)ball.components, (int)ball.euler);
    CHECK(patches == 2 || ball.open == 0, "seed %d", seed);
    hcmap_model_destroy(&model);
  }
}

TEST(a_disc_with_a_pole_fills_without_a_hole) {
  hcmap_model *model =
      make_model((recipe){2, 4, wedges, 2, ball_on_axis, 4, .boxes = 3, .tumbled = true});
  hcmap_level_set_options options = options_for(model, "f", &(double){0.47 * 0.47 + 0.25});
  options.cap = HCMAP_CAP_BELOW;
  options.tolerance = 1e-4;
  const inspection disc = survey(model, &options);
  check_sound(&disc, false, 0);
  assert_int_equal(disc.euler, 1);
  CHECK_NEAR(disc.measure, 0.25 * 3.14159265, 1e-3);
  hcmap_model_destroy(&model);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_signs_give_closed_manifolds),
      cmocka_unit_test(random_fields_give_closed_manifolds_when_exact),
      cmocka_unit_test(the_two_solids_of_a_random_field_fill_the_domain),
      cmocka_unit_test(a_pole_leaves_no_hole),
      cmocka_unit_test(a_disc_with_a_pole_fills_without_a_hole)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
