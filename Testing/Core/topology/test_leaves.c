/* Leaf sets that make no map, and maps that have been damaged. */
#include "meshes.h"

#include "topology/map.h"

static void check_leaves_refused(const hcmap_map *map, const hcmap_cell_list *leaves,
                                 const char *words, const hcmap_cell *culprit) {
  hcmap_error error;
  hcmap_map *made = NULL;
  CHECK_REFUSED(hcmap_map_from_leaves(map->grid, leaves->count, leaves->items, &made, &error),
                HCMAP_ERROR_TOPOLOGY, words);
  assert_null(made);
  CHECK(!culprit || strstr(error.message, hc_cell_name(map->grid, culprit).text), "%s",
        error.message);
}

TEST(any_leaf_too_many_or_too_few_is_refused) {
  for (uint64_t number = 0; number < 60; number++) {
    uint64_t seed = number;
    hcmap_map *map = random_map(number);
    hcmap_cell_list leaves = all_leaves(map);
    const int64_t at = random_below(&seed, leaves.count);
    const hcmap_cell leaf = leaves.items[at];
    CHECK(HC_PUSH(&leaves, leaf), "out of memory");
    check_leaves_refused(map, &leaves, "is given twice", &leaf);
    leaves.items[at] = hc_grid_children(map->grid, &leaf).first;
    check_leaves_refused(map, &leaves, "holds finer leaves", &leaf);
    leaves.count -= 2;
    leaves.items[at] = leaves.items[leaves.count];
    check_leaves_refused(map, &leaves, "leave a hole", leaf.level == 0 ? &leaf : NULL);
    hcmap_cell_list_free(&leaves);
    hcmap_map_destroy(&map);
  }
}

TEST(an_overlap_does_not_make_up_for_a_hole) {
  hcmap_map *map = map_of(box_grid(1, (int64_t[]){2}, 0));
  hcmap_cell twice[] = {{0, 0, {1}}, {0, 0, {1}}};
  check_leaves_refused(map, &(hcmap_cell_list){twice, 2, 2}, "overlap", &twice[0]);
  hcmap_cell gap[] = {{0, 0, {1}}, {2, 0, {0}}, {2, 0, {1}}};
  check_leaves_refused(map, &(hcmap_cell_list){gap, 3, 3}, "hole", &(hcmap_cell){1, 0, {1}});
  check_leaves_refused(map, &(hcmap_cell_list){0}, "hole", &(hcmap_cell){0});
  hcmap_map_destroy(&map);
}

TEST(leaves_and_blocks_outside_the_grid_are_refused) {
  hcmap_error error;
  hcmap_grid *grid = box_grid(2, (int64_t[]){2, 2}, 0);
  hcmap_map *map = NULL;
  const hcmap_cell strays[] = {{-1, 0, {0}},   {INT32_MAX, 0, {0}}, {0, 1, {0}},
                               {0, 0, {2, 0}}, {1, 0, {0, -1}},     {0, 0, {0, 0, 1}}};
  for (int at = 0; at < 6; at++) {
    CHECK_REFUSED(hcmap_map_from_leaves(grid, 1, &strays[at], &map, &error), HCMAP_ERROR_ARGUMENT,
                  hc_cell_name(grid, &strays[at]).text);
    CHECK_REFUSED(hcmap_map_from_blocks(grid, 1, &(hcmap_block){strays[at], {1, 1}}, &map, &error),
                  HCMAP_ERROR_ARGUMENT, "outside the grid");
  }
  CHECK_REFUSED(
      hcmap_map_from_blocks(grid, 1, &(hcmap_block){.size = {2, INT64_MAX}}, &map, &error),
      HCMAP_ERROR_ARGUMENT, "where 1 to 2 fit");
  CHECK_REFUSED(hcmap_map_from_blocks(grid, 1, &(hcmap_block){{.level = 19}, {1 << 20, 1 << 20}},
                                      &map, &error),
                HCMAP_ERROR_LIMIT, "more than 4294967296 leaves");
  const hcmap_block crossing[] = {{.size = {2, 1}}, {{0, 0, {1, 0}}, {1, 2}}};
  CHECK_REFUSED(hcmap_map_from_blocks(grid, 2, crossing, &map, &error), HCMAP_ERROR_TOPOLOGY,
                "cell (1, 0) of level 0 in patch 0 is given twice");
  CHECK_REFUSED(hcmap_map_from_leaves(grid, 1, NULL, &map, &error), HCMAP_ERROR_ARGUMENT, "null");
  assert_null(map);
  hcmap_grid_destroy(&grid);
}

TEST(a_billion_leaves_need_no_list) {
  enum { LEVEL = 15, SPANS = 1 << LEVEL };
  hcmap_error error;
  hcmap_grid *grid = box_grid(2, (int64_t[]){1, 1}, 0);
  hcmap_map *map = NULL;
  CHECK_OK(hcmap_map_from_blocks(grid, 1, &(hcmap_block){{.level = LEVEL}, {SPANS, SPANS}}, &map,
                                 &error));
  assert_int_equal(hcmap_map_element_count(map), 1 << 30);
  assert_true(hcmap_map_memory_used(map) < 1 << 20);
  const hcmap_dart last = hcmap_grid_first_dart(grid, LEVEL + 1) - 1;
  assert_int_equal(hcmap_map_phi(map, 2, last), last - 6);
  hcmap_map_destroy(&map);
  hcmap_grid_destroy(&grid);
}

/* Two cubes side by side, of which one cell at their interface is refined. */
static hcmap_map *two_cubes(void) {
  const hcmap_line two = {2, NULL};
  const hcmap_interface glue = {{0, 1}, {1, 0}, {0, 1, 2}, {0}};
  hcmap_error error;
  hcmap_grid *grid = NULL;
  CHECK_OK(hcmap_grid_create(3, 2, 1, (hcmap_line[]){two, two, two, two, two, two}, 1, &glue, &grid,
                             &error));
  hcmap_map *map = map_of(grid);
  CHECK_OK(hcmap_map_refine(map, 1, &(hcmap_cell){0, 1, {0}}, &error));
  CHECK_OK(hcmap_map_validate(map, &error));
  return map;
}

static void check_invalid(hcmap_map *map, const char *words) {
  hcmap_error error;
  CHECK_REFUSED(hcmap_map_validate(map, &error), HCMAP_ERROR_TOPOLOGY, words);
  hcmap_map_destroy(&map);
}

TEST(the_validator_names_what_is_broken) {
  hcmap_map *map = two_cubes();
  hc_set_add(&map->split, hc_grid_cell_id(map->grid, &(hcmap_cell){1, 0, {3, 2, 1}}));
  check_invalid(map, "cell (3, 2, 1) of level 1 in patch 0 is split, but its parent is not");

  map = two_cubes();
  hc_set_add(&map->split, HC_MAX_CELL_ID);
  check_invalid(map, "no children");

  map = two_cubes();
  map->grid->links[1].reversed[2] = true;
  check_invalid(map, "crossing side 1 of patch 0 and crossing back");

  map = two_cubes();
  map->grid->lines[4].spans = 3;
  check_invalid(map, "2 spans meet 3");

  map = two_cubes();
  map->grid->mirrored[1] = true;
  check_invalid(map, "opposite orientations");

  /* The patches' cells now share ids, which only the darts show. */
  map = two_cubes();
  map->grid->patch_first_cell[1] = 7;
  check_invalid(map, "at dart");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_leaf_too_many_or_too_few_is_refused),
      cmocka_unit_test(an_overlap_does_not_make_up_for_a_hole),
      cmocka_unit_test(leaves_and_blocks_outside_the_grid_are_refused),
      cmocka_unit_test(a_billion_leaves_need_no_list),
      cmocka_unit_test(the_validator_names_what_is_broken),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
