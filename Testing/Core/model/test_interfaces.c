/* Which sides are glued, and how. */
#include "small_files.h"

static const double turn = 6.283185307179586;

/* x[0] is the radius, and x[1] the angle in turns. */
static void polar(double x[8]) {
  const double radius = x[0];
  x[0] = radius * cos(turn * x[1]);
  x[1] = radius * sin(turn * x[1]);
}

static void torus(double x[8]) {
  x[2] = sin(turn * x[0]);
  x[0] = 3 + cos(turn * x[0]);
  polar(x);
}

static void sphere(double x[8]) {
  x[2] = cos(turn * x[0] / 2);
  x[0] = sin(turn * x[0] / 2);
  polar(x);
}

static void moebius(double x[8]) {
  const double across = x[0] - 0.5;
  x[2] = across * sin(turn * x[1] / 2);
  x[0] = 3 + across * cos(turn * x[1] / 2);
  polar(x);
}

static hcmap_model *read_one(patch shape, const char *topology) {
  small_file file = small_file_start("model.xml");
  small_file_add(&file, shape);
  return finish_and_read(&file, topology);
}

static hcmap_model *read_pair(patch first, patch second, const char *topology) {
  small_file file = small_file_start("model.xml");
  small_file_add(&file, first);
  small_file_add(&file, second);
  return finish_and_read(&file, topology);
}

static hcmap_model *read_squares(const char *topology) {
  return read_pair((patch){0}, (patch){.origin = {1}}, topology);
}

/* The unit cube beyond x = 1, with axis k along `axes[k]` of space, and down it if `flips` has bit
 * k. Along axis j of space it has j + 2 spans. */
static patch turned_cube(int dimension, const int axes[3], int flips) {
  patch cube = {.dimension = dimension, .origin = {1}};
  for (int k = 0; k < dimension; k++) {
    cube.edges[k][axes[k]] = flips >> k & 1 ? -1 : 1;
    cube.origin[axes[k]] += flips >> k & 1;
    cube.spans[k] = axes[k] + 2;
  }
  return cube;
}

TEST(every_orientation_is_found) {
  /* The first 1, 2 and 6 are the permutations of as many axes; odd and even ones alternate. */
  const int permutations[6][3] = {{0, 1, 2}, {1, 0, 2}, {1, 2, 0}, {2, 1, 0}, {2, 0, 1}, {0, 2, 1}};
  for (int dimension = 1; dimension <= 3; dimension++)
    for (int way = 0; way < (dimension == 3 ? 6 : dimension) << dimension; way++) {
      const int *axes = permutations[way >> dimension];
      const int flips = way % (1 << dimension);
      hcmap_model *model = read_pair((patch){.dimension = dimension, .spans = {2, 3, 4}},
                                     turned_cube(dimension, axes, flips), NULL);
      const hc_link *link = hc_grid_link(model->grid, 0, 1);
      assert_int_equal(link->patch, 1);
      for (int k = 0; k < dimension; k++) {
        assert_int_equal(link->axis[axes[k]], k);
        assert_int_equal(link->reversed[axes[k]], flips >> k & 1);
      }
      assert_false(model->patches[0].flipped);
      assert_int_equal(model->patches[1].flipped,
                       ((way >> dimension) + __builtin_popcount((unsigned)flips)) % 2);
      check_glued(model, 1, NULL);
    }
}

TEST(a_left_handed_first_patch_is_flipped) {
  for (int components = 2; components <= 3; components++) {
    hcmap_model *model =
        read_pair((patch){.components = components, .origin = {1}, .edges = {{-1}}},
                  (patch){.components = components, .origin = {1}}, NULL);
    assert_true(model->patches[0].flipped);
    assert_false(model->patches[1].flipped);
    check_glued(model, 1, NULL);
  }
}

TEST(a_surface_in_space_is_flipped_where_mirrored) {
  hcmap_model *model = read_pair((patch){.components = 3, .edges = {{-1}}},
                                 (patch){.components = 3, .edges = {{1, 0, 1}}}, NULL);
  assert_false(model->patches[0].flipped);
  assert_true(model->patches[1].flipped);
  check_glued(model, 1, NULL);
}

TEST(listed_interfaces_are_checked) {
  check_glued(read_squares("<interfaces>0 2 1 1 0 1 1 1</interfaces>"), 1, NULL);
  check_glued(read_squares("<interfaces>0 2 1 1 0 1 1 1  1 1 0 2 0 1 1 1</interfaces>"), 1, NULL);
  check_glued(read_squares("<interfaces>0 2 1 1 0</interfaces>"), 1, NULL);
  hcmap_model *model = read_squares("<interfaces>0 2 1 1 0 1 1 0</interfaces>");
  assert_false(hc_grid_link(model->grid, 0, 1)->reversed[1]);
  check_glued(model, 1, "right orientation between patches 0 and 1");
  model = read_squares("<interfaces>0 1 1 2 0 1 1 1</interfaces>");
  assert_int_equal(hc_grid_link(model->grid, 0, 1)->patch, 1);
  check_glued(model, 1, "model.xml:4: listed interfaces do not fit the geometry; dropped");
  check_glued(read_squares("<interfaces>0 2 0 2 0 1 1 1</interfaces>"), 1, "patch 0 and itself");
}

TEST(a_listed_interface_may_have_a_small_gap) {
  const patch near = {.origin = {1.001}};
  check_glued(read_pair((patch){0}, near, NULL), 0, "set SeamTolerance (seam_tolerance) to 0.0005");
  check_glued(read_pair((patch){0}, near, "<interfaces>0 2 1 1 0 1 1 1</interfaces>"), 1,
              "a gap of up to 0.001 (0.00045 of the diagonal) is bridged");
}

TEST(a_crack_stays_open) {
  check_glued(read_squares("<boundary>0 2 1 1</boundary>"), 0,
              "a crack is kept between patches 0 and 1");
  check_glued(read_squares("<boundary>0 2</boundary>"), 1, NULL);
  const patch ring = {.origin = {1}, .spans = {1, 8}, .bend = polar};
  check_glued(read_one(ring, "<boundary>0 1 0 2 0 3 0 4</boundary>"), 1, NULL);
  check_glued(read_squares("<interfaces type='contact'>0 2 1 1 0 1 1 1</interfaces>"), 0, NULL);

  small_file row = small_file_start("model.xml");
  for (int i = 0; i < 3; i++)
    ADD(&row, .origin = {i});
  check_glued(finish_and_read(&row, "<interfaces>0 2 1 1 0 1 1 1</interfaces>"
                                    "<boundary>0 1 0 3 0 4 1 2 1 3 1 4 2 1 2 2 2 3 2 4</boundary>"),
              1, NULL);
}

TEST(the_search_can_be_turned_off) {
  check_glued(read_squares(NULL), 1, NULL);
  check_glued(read_with("model.xml", NULL, false), 0, NULL);
  check_glued(read_squares("<interfaces>0 2 1 1 0 1 1 1</interfaces>"), 1, NULL);
  check_glued(read_with("model.xml", NULL, false), 1, NULL);
}

TEST(closed_patches_have_seams) {
  check_glued(read_one((patch){.origin = {1}, .spans = {1, 8}, .bend = polar}, NULL), 1, NULL);
  check_glued(read_one((patch){.components = 3, .spans = {5, 8}, .bend = torus}, NULL), 2, NULL);
  const patch circle = {.dimension = 1,
                        .components = 2,
                        .origin = {1},
                        .edges = {{0, 1}},
                        .spans = {7},
                        .bend = polar};
  check_glued(read_one(circle, NULL), 1, NULL);
}

TEST(periodic_knots_are_glued_without_the_search) {
  small_file_text("loop.xml", "<Geometry type='BSpline'><Basis type='BSplineBasis'>"
                              "<KnotVector degree='2' periodic='1'>-2 -1 0 1 2 3 4 5 6</KnotVector>"
                              "</Basis><coefs geoDim='2'>0 0  1 0  1 1  0 1</coefs></Geometry>");
  check_glued(read_with("loop.xml", NULL, false), 1, NULL);
  check_glued(read_with("loop.xml", NULL, true), 1, NULL);
}

TEST(loops_are_glued_the_way_they_run) {
  for (int reversed = 0; reversed < 2; reversed++) {
    hcmap_model *model = read_pair(
        (patch){.origin = {1}, .spans = {1, 8}, .bend = polar},
        (patch){
            .origin = {2}, .edges = {{1}, {0, 1 - 2 * reversed}}, .spans = {1, 8}, .bend = polar},
        NULL);
    assert_int_equal(hc_grid_link(model->grid, 0, 1)->reversed[1], reversed);
    check_glued(model, 3, NULL);
  }
}

TEST(poles_and_axes_are_collapsed) {
  hcmap_model *model = read_one((patch){.components = 3, .spans = {4, 8}, .bend = sphere}, NULL);
  assert_memory_equal(model->patches[0].collapsed, ((uint8_t[6]){2, 2}), 6);
  check_glued(model, 1, NULL);

  small_file file = small_file_start("model.xml");
  for (int i = 0; i < 3; i++)
    ADD(&file, .dimension = 3, .origin = {0, i / 3.0}, .edges = {{1}, {0, 1 / 3.0}}, .bend = polar);
  model = finish_and_read(&file, NULL);
  assert_memory_equal(model->patches[2].collapsed, ((uint8_t[6]){2}), 6);
  check_glued(model, 3, NULL);
}

static void crowd_upwards(double x[8]) {
  x[1] *= x[1];
}

static void dent(double x[8]) {
  x[0] += x[0] == 1 && x[1] == 0.5 ? 0.1 : 0;
}

/* Checks that so many seams are glued and of one kind, and that the map has all the others. */
static void check_joined(hcmap_model *model, int joined, hcmap_seam_kind kind) {
  int64_t count = 0;
  for (int64_t i = 0; i < hcmap_model_seam_count(model); i++) {
    assert_true(hcmap_model_seam(model, i)->glued);
    count += hcmap_model_seam(model, i)->kind == kind;
  }
  assert_int_equal(count, joined);
  check_glued(model, (int)hcmap_model_seam_count(model) - joined, NULL);
}

TEST(sides_whose_knots_or_speeds_differ_are_glued_outside_the_map) {
  const patch halves = {.spans = {1, 2}};
  check_joined(read_pair(halves, (patch){.origin = {1}, .spans = {1, 3}}, NULL), 1,
               HCMAP_SEAM_OTHER_KNOTS);
  check_joined(read_pair(halves, (patch){.origin = {1}, .breaks = {0, "0 0.4 1"}}, NULL), 1,
               HCMAP_SEAM_OTHER_KNOTS);
  const patch crowded = {.origin = {1}, .spans = {1, 2}, .bend = crowd_upwards};
  const char *const lists[] = {NULL, "<interfaces>0 2 1 1 0 1 1 1</interfaces>",
                               "<boundary>0 2 1 1</boundary>"};
  for (int i = 0; i < 3; i++)
    check_joined(read_pair(halves, crowded, lists[i]), 1, HCMAP_SEAM_REPARAMETRISED);
}

TEST(knots_are_compared_on_the_unit_interval) {
  const patch scaled = {.origin = {1, -1}, .edges = {{1}, {0, 1 / 3.0}}, .breaks = {0, "3 4 6"}};
  check_glued(read_pair((patch){.breaks = {0, "0 0.333333 1"}}, scaled, NULL), 1, NULL);
}

TEST(a_hole_between_two_patches_stays) {
  check_glued(read_pair((patch){.spans = {1, 2}},
                        (patch){.origin = {1}, .spans = {1, 2}, .bend = dent}, NULL),
              0, NULL);
  check_glued(read_pair((patch){.spans = {1, 16}},
                        (patch){.origin = {1}, .spans = {1, 16}, .bend = dent}, NULL),
              0, "not along their axes from end to end");
}

static hcmap_model *read_t_junction(int dimension, const char *topology) {
  small_file file = small_file_start("model.xml");
  ADD(&file, .dimension = dimension, .edges = {{1}, {0, 2}}, .spans = {1, 2});
  for (int i = 0; i < 2; i++)
    ADD(&file, .dimension = dimension, .origin = {1, i});
  return finish_and_read(&file, topology);
}

TEST(a_side_that_meets_part_of_another_is_glued) {
  for (int dimension = 2; dimension <= 3; dimension++) {
    check_joined(read_t_junction(dimension, NULL), 2, HCMAP_SEAM_PARTIAL);
    check_joined(read_t_junction(dimension, "<boundary>0 2 1 1 2 1</boundary>"), 2,
                 HCMAP_SEAM_PARTIAL);

    const patch unit = {.dimension = dimension};
    const double shifts[][3] = {{1, 0.5}, {1, -0.5}, {1, 0.01}, {1, 0.999}, {1.1, 0.5}, {1, 1}};
    for (int i = 0; i < 6; i++) {
      const patch shifted = {.dimension = dimension, .origin = {shifts[i][0], shifts[i][1]}};
      check_joined(read_pair(unit, shifted, NULL), i < 4, HCMAP_SEAM_PARTIAL);
    }
  }
  const patch corner = {.dimension = 3, .origin = {1, 0.99, -0.99}};
  check_joined(read_pair((patch){.dimension = 3}, corner, NULL), 1, HCMAP_SEAM_PARTIAL);

  /* The second arc lies across the ring's own seam, and so meets its side twice. */
  const patch ring = {.origin = {1}, .spans = {1, 16}, .bend = polar};
  for (int i = 0; i < 2; i++) {
    const patch arc = {
        .origin = {2, -0.125 * i}, .edges = {{1}, {0, 0.25}}, .spans = {1, 4}, .bend = polar};
    check_joined(read_pair(ring, arc, NULL), 1 + i, HCMAP_SEAM_PARTIAL);
  }
}

TEST(sides_that_lie_askew_or_in_threes_stay_apart) {
  const patch turned = {
      .dimension = 3, .origin = {1, 0.5, -0.1}, .edges = {{1}, {0, 0.5, 0.5}, {0, -0.5, 0.5}}};
  check_glued(read_pair((patch){.dimension = 3}, turned, NULL), 0, "not along their axes");
  small_file file = small_file_start("model.xml");
  for (int i = 0; i < 3; i++)
    ADD(&file, .components = 3, .edges = {{i - 1, 0, i % 2}, {0, 1 + i}});
  check_glued(finish_and_read(&file, NULL), 0, "more than two");
}

static hcmap_model *read_three_sheets(const char *topology) {
  small_file file = small_file_start("model.xml");
  for (int i = 0; i < 3; i++)
    ADD(&file, .components = 3, .edges = {{i - 1, 0, i % 2}});
  return finish_and_read(&file, topology);
}

TEST(three_sheets_stay_apart) {
  check_glued(read_three_sheets(NULL), 0, "patches 0 and 2, patches 1 and 2 (more than two");
  check_glued(read_three_sheets("<interfaces>0 1 1 1 0 1 1 1  0 1 2 1 0 1 1 1</interfaces>"), 0,
              "more than two");
  check_glued(read_three_sheets("<interfaces>0 1 1 1 0 1 1 1</interfaces>"), 1, "more than two");
  check_glued(read_three_sheets("<boundary>1 1</boundary>"), 1, NULL);
}

TEST(a_moebius_strip_stays_open_at_one_seam) {
  for (int count = 1; count <= 4; count++) {
    small_file file = small_file_start("model.xml");
    for (int i = 0; i < count; i++)
      ADD(&file, .components = 3, .origin = {0, (double)i / count},
          .edges = {{1}, {0, 1.0 / count}}, .spans = {1, 8}, .bend = moebius);
    check_glued(finish_and_read(&file, NULL), count - 1, "Moebius");
  }
}

TEST(overlapping_patches_are_glued_only_if_listed) {
  const patch folded = {.origin = {1}, .edges = {{-0.5, 0.25}}};
  check_glued(read_pair((patch){0}, folded, NULL), 0, "overlap");
  check_glued(read_pair((patch){0}, folded, "<interfaces>0 2 1 1 0 1 1 1</interfaces>"), 1, NULL);
  check_glued(read_pair((patch){.dimension = 3}, (patch){.dimension = 3}, NULL), 0, "overlap");

  /* Folded straight back, its other sides lie on parts of the first patch's. */
  const patch straight = {.origin = {1}, .edges = {{-0.5}}};
  check_glued(read_pair((patch){0}, straight, NULL), 0, "overlap");
  check_glued(read_pair((patch){0}, straight, "<interfaces>0 2 1 1 0 1 1 1</interfaces>"), 1,
              "overlap");
}

TEST(thin_layers_are_told_apart) {
  small_file file = small_file_start("model.xml");
  for (int i = 0; i < 8; i++)
    ADD(&file, .origin = {i & 1, 1e-7 * (i >> 1)}, .edges = {{1}, {0, 1e-7}});
  check_glued(finish_and_read(&file, NULL), 10, NULL);
}

TEST(neither_scale_nor_place_matters) {
  const double sizes[] = {1e-9, 1, 1e9};
  for (int i = 0; i < 6; i++) {
    const double size = sizes[i % 3];
    const double start = i < 3 ? 0 : 1e6 * size;
    small_file file = small_file_start("model.xml");
    for (int k = 0; k < 3; k++)
      ADD(&file, .origin = {start + size * (k < 2 ? k : 2.1)}, .edges = {{size}, {0, size}});
    check_glued(finish_and_read(&file, NULL), 1, NULL);
  }
}

static void askew(double x[8]) {
  const double along = x[0];
  x[0] = 0.7071067 + 0.0123456789 * along - 0.003456789 * x[1];
  x[1] = 1.4142135 + 0.003456789 * along + 0.0123456789 * x[1];
}

/* Every other patch is rounded. */
TEST(six_digits_are_enough_for_15000_patches) {
  enum { ROWS = 120, COLUMNS = 125 };
  small_file file = small_file_start("model.xml");
  for (int i = 0; i < ROWS * COLUMNS; i++) {
    const int row = i / COLUMNS;
    file.digits = i % 2 ? 6 : 17;
    ADD(&file, .origin = {i % COLUMNS, row}, .bend = askew);
  }
  check_glued(finish_and_read(&file, NULL), 2 * ROWS * COLUMNS - ROWS - COLUMNS, NULL);
}

TEST(a_warning_about_many_patches_stays_short) {
  small_file file = small_file_start("model.xml");
  for (int i = 0; i < 500; i++)
    ADD(&file, .origin = {1.01 * i});
  check_glued(finish_and_read(&file, NULL), 0, " more; to glue them");
}

static void peak_on_the_left(double x[8]) {
  x[0] = x[0] == 0 && x[1] == 1 / 32.0;
}

static void zero(double x[8]) {
  x[0] = 0;
}

static hcmap_model *read_field_on_squares(patch left, patch right) {
  small_file file = small_file_start("model.xml");
  ADD(&file, .origin = {0});
  ADD(&file, .origin = {1});
  small_file_group(&file, "geometry", NULL);
  left.components = right.components = 1;
  small_file_add(&file, left);
  small_file_add(&file, right);
  small_file_group(&file, "f", NULL);
  return finish_and_read(&file, NULL);
}

TEST(a_field_that_jumps_is_noticed) {
  hcmap_model *model = read_field_on_squares((patch){0}, (patch){.origin = {1}});
  assert_int_equal(model->fields.items[0].continuity, HC_CONTINUOUS);
  check_glued(model, 1, NULL);
  model = read_field_on_squares((patch){0}, (patch){.origin = {1.000001}});
  assert_int_equal(model->fields.items[0].continuity, HC_BLURRED);
  check_glued(model, 1, NULL);
  model = read_field_on_squares((patch){.spans = {1, 32}, .bend = zero},
                                (patch){.spans = {1, 32}, .bend = peak_on_the_left});
  assert_int_equal(model->fields.items[0].continuity, HC_JUMPS_BETWEEN_PATCHES);
  check_glued(model, 1, NULL);
}

static void check_no_jump(int dimension, const int axes[3], int flips) {
  small_file file = small_file_start("model.xml");
  for (int copy = 0; copy < 2; copy++) {
    ADD(&file, .dimension = dimension, .spans = {2, 3, 4});
    small_file_add(&file, turned_cube(dimension, axes, flips));
    small_file_group(&file, copy ? "position" : "geometry", NULL);
  }
  hcmap_model *model = finish_and_read(&file, NULL);
  assert_int_equal(model->fields.items[0].continuity, HC_CONTINUOUS);
  check_glued(model, 1, NULL);
}

TEST(a_continuous_field_has_no_jump_in_any_orientation) {
  for (int flips = 0; flips < 8; flips++) {
    check_no_jump(3, (int[]){1, 2, 0}, flips);
    check_no_jump(3, (int[]){2, 1, 0}, flips);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_orientation_is_found),
      cmocka_unit_test(a_left_handed_first_patch_is_flipped),
      cmocka_unit_test(a_surface_in_space_is_flipped_where_mirrored),
      cmocka_unit_test(listed_interfaces_are_checked),
      cmocka_unit_test(a_listed_interface_may_have_a_small_gap),
      cmocka_unit_test(a_crack_stays_open),
      cmocka_unit_test(the_search_can_be_turned_off),
      cmocka_unit_test(closed_patches_have_seams),
      cmocka_unit_test(periodic_knots_are_glued_without_the_search),
      cmocka_unit_test(loops_are_glued_the_way_they_run),
      cmocka_unit_test(poles_and_axes_are_collapsed),
      cmocka_unit_test(sides_whose_knots_or_speeds_differ_are_glued_outside_the_map),
      cmocka_unit_test(knots_are_compared_on_the_unit_interval),
      cmocka_unit_test(a_hole_between_two_patches_stays),
      cmocka_unit_test(a_side_that_meets_part_of_another_is_glued),
      cmocka_unit_test(sides_that_lie_askew_or_in_threes_stay_apart),
      cmocka_unit_test(three_sheets_stay_apart),
      cmocka_unit_test(a_moebius_strip_stays_open_at_one_seam),
      cmocka_unit_test(overlapping_patches_are_glued_only_if_listed),
      cmocka_unit_test(thin_layers_are_told_apart),
      cmocka_unit_test(neither_scale_nor_place_matters),
      cmocka_unit_test(six_digits_are_enough_for_15000_patches),
      cmocka_unit_test(a_warning_about_many_patches_stays_short),
      cmocka_unit_test(a_field_that_jumps_is_noticed),
      cmocka_unit_test(a_continuous_field_has_no_jump_in_any_orientation),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
