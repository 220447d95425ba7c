/* The implicit maps of the levels, their lineage, and the grids that are refused. */
#include "meshes.h"

TEST(a_line_is_a_chain_or_a_ring) {
  for (unsigned periodic = 0; periodic < 2; periodic++) {
    hcmap_grid *grid = box_grid(1, (int64_t[]){3}, periodic);
    assert_int_equal(hcmap_grid_phi(grid, 1, 0), 1);
    assert_int_equal(hcmap_grid_phi(grid, -1, 2), 1);
    assert_int_equal(hcmap_grid_phi(grid, 1, 2), periodic ? 0 : HCMAP_NO_DART);
    assert_int_equal(hcmap_grid_phi(grid, -1, 3), periodic ? 8 : HCMAP_NO_DART);
    assert_int_equal(hcmap_grid_phi(grid, 2, 0), HCMAP_NO_DART);
    hcmap_grid_destroy(&grid);
  }
}

/* The paper builds a volume's phi from that of its base, a surface, and of a line. */
TEST(a_volume_follows_the_papers_tensor_product) {
  enum { LAYERS = 3, BASE_DARTS = 4 * 3 * 2 };
  hcmap_grid *base = box_grid(2, (int64_t[]){3, 2}, 1);
  hcmap_grid *volume = box_grid(3, (int64_t[]){3, 2, LAYERS}, 1);
  for (hcmap_dart dart = 0; dart < 6 * BASE_DARTS * LAYERS; dart++) {
    const int a = (int)(dart % 6);
    const hcmap_dart own = dart / 6 % BASE_DARTS;
    const int64_t layer = dart / 6 / BASE_DARTS;
    const hcmap_dart next = hcmap_grid_phi(base, 1, own);
    const hcmap_dart previous = hcmap_grid_phi(base, -1, own);
    const bool wall = a != 0 && a != 5;
    const struct {
      hcmap_dart base;
      int64_t layer;
      int a;
    } results[3] = {
        {wall     ? own
         : a == 0 ? next
                  : previous,
         layer, wall ? a % 4 + 1 : a},
        {a == 2   ? previous
         : a == 4 ? next
                  : own,
         layer, (int[]){1, 0, 4, 5, 2, 3}[a]},
        {wall ? hcmap_grid_phi(base, 2, own) : own, layer + (a == 5) - (a == 0),
         (int[]){5, 1, 4, 3, 2, 0}[a]},
    };
    for (int i = 0; i < 3; i++) {
      const bool exists =
          results[i].base >= 0 && results[i].layer >= 0 && results[i].layer < LAYERS;
      assert_int_equal(hcmap_grid_phi(volume, i + 1, dart),
                       exists ? results[i].a + 6 * (results[i].base + BASE_DARTS * results[i].layer)
                              : HCMAP_NO_DART);
    }
    assert_int_equal(hcmap_grid_phi(volume, -1, hcmap_grid_phi(volume, 1, dart)), dart);
  }
  hcmap_grid_destroy(&base);
  hcmap_grid_destroy(&volume);
}

TEST(the_lineage_of_the_papers_example) {
  const hcmap_line lines[] = {{1, NULL}, {2, NULL}, {2, NULL}, {4, NULL}, {6, NULL}, {8, NULL}};
  hcmap_error error;
  hcmap_grid *grid = NULL;
  hcmap_dart_list parts = {0};
  CHECK_OK(hcmap_grid_create(2, 1, 3, lines, 0, NULL, &grid, &error));
  CHECK_OK(hcmap_grid_descendants(grid, 14, 2, &parts, &error));
  assert_int_equal(parts.count, 3);
  assert_memory_equal(parts.items, ((hcmap_dart[]){86, 82, 78}), 3 * sizeof(hcmap_dart));
  assert_int_equal(hcmap_grid_ancestor(grid, 148, 0), 4);
  assert_int_equal(hcmap_grid_ancestor(grid, 82, 0), HCMAP_NO_DART);
  assert_int_equal(hcmap_grid_ancestor(grid, 14, 2), HCMAP_NO_DART);
  assert_int_equal(hcmap_grid_spans(grid, 4, 0, 0), 24);
  assert_int_equal(hcmap_grid_spans(grid, 0, 1, 0), 0);
  CHECK_REFUSED(hcmap_grid_descendants(grid, 14, 0, &parts, &error), HCMAP_ERROR_ARGUMENT,
                "not on level 0");
  CHECK_REFUSED(hcmap_grid_descendants(grid, -1, 0, &parts, &error), HCMAP_ERROR_ARGUMENT,
                "no dart -1");
  hcmap_dart_list_free(&parts);
  hcmap_grid_destroy(&grid);
}

TEST(descendants_are_the_darts_that_have_an_ancestor) {
  hcmap_error error;
  hcmap_dart_list parts = {0};
  for (uint64_t number = 0; number < 24; number++) {
    uint64_t seed = number;
    const int dimension = 1 + (int)(number % 3);
    hcmap_grid *grid = random_complex(&seed, dimension);
    int64_t descendants = 0;
    for (hcmap_dart dart = 0; dart < hcmap_grid_first_dart(grid, 1); dart++) {
      CHECK_OK(hcmap_grid_descendants(grid, dart, 2, &parts, &error));
      descendants += parts.count;
      for (int64_t at = 0; at < parts.count; at++) {
        assert_int_equal(hcmap_grid_ancestor(grid, parts.items[at], 0), dart);
        if (dimension > 1)
          assert_int_equal(
              hcmap_grid_ancestor(grid, hcmap_grid_phi(grid, dimension, parts.items[at]), 0),
              hcmap_grid_phi(grid, dimension, dart));
      }
    }
    for (hcmap_dart dart = hcmap_grid_first_dart(grid, 2); dart < hcmap_grid_first_dart(grid, 3);
         dart++)
      descendants -= hcmap_grid_ancestor(grid, dart, 0) != HCMAP_NO_DART;
    assert_int_equal(descendants, 0);
    hcmap_grid_destroy(&grid);
  }
  hcmap_dart_list_free(&parts);
}

TEST(a_vast_grid_stores_no_cells) {
  hcmap_map *small = map_of(box_grid(3, (int64_t[]){1, 1, 1}, 0));
  hcmap_map *vast = map_of(box_grid(3, (int64_t[]){1 << 19, 1 << 19, 1 << 19}, 4));
  assert_int_equal(hcmap_map_memory_used(vast), hcmap_map_memory_used(small));
  assert_int_equal(cell_count(vast, 3), (int64_t)1 << 57);
  assert_int_equal(hcmap_map_phi(vast, 3, 0), 24 * (((int64_t)1 << 57) - ((int64_t)1 << 38)) + 5);
  hcmap_error error;
  hcmap_dart_list darts = {0};
  CHECK_REFUSED(hcmap_map_darts(vast, &darts, &error), HCMAP_ERROR_LIMIT, "more than");
  CHECK_REFUSED(hcmap_map_cells(vast, 0, &darts, &error), HCMAP_ERROR_LIMIT, "can be numbered");
  hcmap_map_destroy(&small);
  hcmap_map_destroy(&vast);
}

static void check_line_refused(hcmap_line coarse, hcmap_line fine, hcmap_status status,
                               const char *words) {
  hcmap_error error;
  hcmap_grid *grid = NULL;
  CHECK_REFUSED(hcmap_grid_create(1, 1, 2, (hcmap_line[]){coarse, fine}, 0, NULL, &grid, &error),
                status, words);
  assert_null(grid);
}

TEST(levels_that_do_not_nest_are_refused) {
  const hcmap_line two = {2, NULL};
  const hcmap_status topology = HCMAP_ERROR_TOPOLOGY;
  check_line_refused(two, (hcmap_line){3, NULL}, topology, "level 1 has 3 spans on axis 0");
  check_line_refused(two, (hcmap_line){1, NULL}, topology, "do not nest");
  check_line_refused((hcmap_line){0, NULL}, two, topology, "at least one span");
  check_line_refused(two, (hcmap_line){3, (int64_t[]){0, 3, 3}}, topology, "has no child");
  check_line_refused(two, (hcmap_line){3, (int64_t[]){0, 1, 4}}, topology, "does not run from 0");
  check_line_refused((hcmap_line){1, (int64_t[]){0, 1}}, two, topology, "no coarser level");
  check_line_refused(two, (hcmap_line){INT64_MAX - 1, NULL}, HCMAP_ERROR_LIMIT, "level 1 has too");

  hcmap_error error;
  hcmap_grid *grid = NULL;
  const hcmap_line wide[3] = {{1LL << 32, NULL}, {1LL << 32, NULL}, {1, NULL}};
  CHECK_REFUSED(hcmap_grid_create(3, 1, 1, wide, 0, NULL, &grid, &error), HCMAP_ERROR_LIMIT,
                "64-bit");
  CHECK_REFUSED(hcmap_grid_create(4, 1, 1, wide, 0, NULL, &grid, &error), HCMAP_ERROR_ARGUMENT,
                "not 4");
  CHECK_REFUSED(hcmap_grid_create(1, 0, 1, wide, 0, NULL, &grid, &error), HCMAP_ERROR_ARGUMENT,
                "one patch");
}

/* Two square patches of 2 x 2 cells. `one` and `other` are their second axes at level 1. */
static void check_gluing_refused(hcmap_line one, hcmap_line other, int count,
                                 const hcmap_interface *interfaces, const char *words) {
  const hcmap_line two = {2, NULL};
  const hcmap_line lines[] = {two, two, two, two, two, one, two, other};
  hcmap_error error;
  hcmap_grid *grid = NULL;
  CHECK_REFUSED(hcmap_grid_create(2, 2, 2, lines, count, interfaces, &grid, &error),
                HCMAP_ERROR_TOPOLOGY, words);
  assert_null(grid);
}

TEST(interfaces_that_make_no_map_are_refused) {
  const hcmap_line four = {4, NULL};
  const hcmap_line uneven = {4, (int64_t[]){0, 1, 4}};
  const hcmap_interface plain = {{0, 1}, {1, 0}, {0, 1, 2}, {0}};
  const hcmap_interface flipped = {{0, 1}, {0, 1}, {0, 1, 2}, {false, true}};
  check_gluing_refused(four, (hcmap_line){6, NULL}, 1, &plain, "at level 1: 4 spans meet 6");
  check_gluing_refused(four, uneven, 1, &plain, "divide different spans");
  check_gluing_refused(uneven, uneven, 1, &flipped, "divide different spans");
  check_gluing_refused(four, four, 2, (hcmap_interface[]){plain, plain}, "glued twice");
  check_gluing_refused(four, four, 2, (hcmap_interface[]){plain, flipped}, "cannot be oriented");
  check_gluing_refused(four, four, 1, &(hcmap_interface){.side = {1, 1}}, "glued to itself");
  check_gluing_refused(four, four, 1, &(hcmap_interface){.side = {0, 4}}, "does not exist");
  check_gluing_refused(four, four, 1, &(hcmap_interface){.patch = {2, 0}}, "does not exist");
  check_gluing_refused(four, four, 1, &(hcmap_interface){.patch = {0, 1}}, "do not pair off");
}

TEST(a_left_handed_patch_is_mirrored_for_its_darts_alone) {
  const hcmap_line lines[] = {{2, NULL}, {1, NULL}, {2, NULL}, {1, NULL}};
  const hcmap_interface back_to_back = {{0, 1}, {1, 1}, {0, 1, 2}, {0}};
  hcmap_error error;
  hcmap_grid *grid = NULL;
  CHECK_OK(hcmap_grid_create(2, 2, 1, lines, 1, &back_to_back, &grid, &error));
  assert_false(hcmap_grid_is_mirrored(grid, 0));
  assert_true(hcmap_grid_is_mirrored(grid, 1));
  assert_int_equal(hcmap_grid_phi(grid, 2, 5), 11);
  hcmap_location at;
  assert_true(hcmap_grid_locate(grid, 11, &at));
  assert_true(same_cell(&at.cell, &(hcmap_cell){0, 1, {1, 0}}));
  assert_true(at.tail == 3 && at.head == 1 && at.side == 1);
  hcmap_grid_destroy(&grid);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_line_is_a_chain_or_a_ring),
      cmocka_unit_test(a_volume_follows_the_papers_tensor_product),
      cmocka_unit_test(the_lineage_of_the_papers_example),
      cmocka_unit_test(descendants_are_the_darts_that_have_an_ancestor),
      cmocka_unit_test(a_vast_grid_stores_no_cells),
      cmocka_unit_test(levels_that_do_not_nest_are_refused),
      cmocka_unit_test(interfaces_that_make_no_map_are_refused),
      cmocka_unit_test(a_left_handed_patch_is_mirrored_for_its_darts_alone),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
