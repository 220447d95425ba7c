/* Refining, coarsening and grading in place. */
#include "meshes.h"

#include "support/memory.h"
#include "topology/grid.h"

static bool lies_within(const hcmap_grid *grid, hcmap_cell cell, const hcmap_cell *outer) {
  while (cell.level > outer->level)
    cell = hc_grid_parent(grid, cell);
  return same_cell(&cell, outer);
}

/* Makes one random change both to a map and to a plain list of its leaves. */
static void change_both(uint64_t *seed, hcmap_map *map, hcmap_cell_list *leaves) {
  hcmap_error error;
  const hcmap_grid *grid = hcmap_map_grid(map);
  hcmap_cell cell = leaves->items[random_below(seed, leaves->count)];
  const bool coarsen = cell.level > 0 && random_below(seed, 3) == 0;
  if (coarsen)
    for (int up = 1 + random_below(seed, cell.level); up > 0; up--)
      cell = hc_grid_parent(grid, cell);
  CHECK_OK((coarsen ? hcmap_map_coarsen : hcmap_map_refine)(map, 1, &cell, &error));

  for (int64_t at = leaves->count - 1; at >= 0; at--)
    if (lies_within(grid, leaves->items[at], &cell))
      leaves->items[at] = leaves->items[--leaves->count];
  const hc_family added = coarsen ? (hc_family){cell, {1, 1, 1}} : hc_grid_children(grid, &cell);
  for (int64_t rank = 0; rank < hc_family_count(&added); rank++)
    CHECK(HC_PUSH(leaves, hc_family_child(&added, rank)), "out of memory");
}

TEST(any_sequence_of_changes_equals_a_build_from_scratch) {
  hcmap_error error;
  for (uint64_t number = 0; number < 45; number++) {
    uint64_t seed = number;
    hcmap_map *map = map_of(random_complex(&seed, 1 + (int)(number % 3)));
    hcmap_cell_list leaves = all_leaves(map);
    for (int step = 1; step <= 18; step++) {
      change_both(&seed, map, &leaves);
      if (step % 6)
        continue;
      hcmap_map *fresh = NULL;
      CHECK_OK(
          hcmap_map_from_leaves(hcmap_map_grid(map), leaves.count, leaves.items, &fresh, &error));
      check_same_map(map, fresh);
      assert_int_equal(hcmap_map_level_count(map), hcmap_map_level_count(fresh));
      hcmap_map_destroy(&fresh);
    }
    hcmap_cell_list_free(&leaves);
    hcmap_map_destroy(&map);
  }
}

TEST(coarsening_undoes_refining_and_a_copy_stays_as_it_was) {
  hcmap_error error;
  for (uint64_t number = 0; number < 12; number++) {
    hcmap_map *map = random_map(number);
    hcmap_map *copy = NULL;
    CHECK_OK(hcmap_map_copy(map, &copy, &error));
    hcmap_cell_list leaves = all_leaves(map);
    CHECK_OK(hcmap_map_refine(map, leaves.count, leaves.items, &error));
    assert_int_equal(hcmap_map_level_count(map), hcmap_map_level_count(copy) + 1);
    CHECK_OK(hcmap_map_coarsen(map, leaves.count, leaves.items, &error));
    check_same_map(map, copy);
    hcmap_cell_list_free(&leaves);
    hcmap_map_destroy(&map);
    hcmap_map_destroy(&copy);
  }
}

TEST(a_change_that_is_refused_changes_nothing) {
  hcmap_error error;
  hcmap_map *map = map_of(box_grid(2, (int64_t[]){2, 2}, 0));
  const hcmap_cell split = {0, 0, {1, 1}};
  const hcmap_cell leaf = {0, 0, {0, 1}};
  CHECK_OK(hcmap_map_refine(map, 2, (hcmap_cell[]){split, split}, &error));
  CHECK_REFUSED(hcmap_map_refine(map, 2, (hcmap_cell[]){leaf, split}, &error), HCMAP_ERROR_ARGUMENT,
                "cell (1, 1) of level 0 in patch 0: it is refined already");
  CHECK_REFUSED(hcmap_map_refine(map, 2, (hcmap_cell[]){leaf, {1, 0, {0}}}, &error),
                HCMAP_ERROR_ARGUMENT, "within a coarser element");
  CHECK_REFUSED(hcmap_map_refine(map, 2, (hcmap_cell[]){leaf, {0, 0, {0, 0, 1}}}, &error),
                HCMAP_ERROR_ARGUMENT, "cell (0, 0, 1) of level 0 in patch 0 is outside the grid");
  CHECK_REFUSED(hcmap_map_coarsen(map, 2, (hcmap_cell[]){split, leaf}, &error),
                HCMAP_ERROR_ARGUMENT, "not refined");
  CHECK_REFUSED(hcmap_map_coarsen(map, 2, (hcmap_cell[]){split, {99, 0, {0}}}, &error),
                HCMAP_ERROR_ARGUMENT, "outside the grid");
  CHECK_REFUSED(hcmap_map_refine(map, -1, &leaf, &error), HCMAP_ERROR_ARGUMENT, "negative");
  CHECK_REFUSED(hcmap_map_refine_around(map, 2, 0, &error), HCMAP_ERROR_ARGUMENT, "not 2");
  CHECK_REFUSED(hcmap_map_refine_around(map, 0, 12, &error), HCMAP_ERROR_ARGUMENT, "no dart 12");
  CHECK_REFUSED(hcmap_map_grade(map, -1, &error), HCMAP_ERROR_ARGUMENT, "cannot be -1");
  assert_int_equal(hcmap_map_element_count(map), 7);
  hcmap_map_destroy(&map);
}

TEST(levels_are_added_until_darts_fill_64_bits) {
  hcmap_error error;
  for (int dimension = 1; dimension <= 3; dimension++) {
    hcmap_map *map = map_of(box_grid(dimension, (int64_t[]){2, 2, 2}, 1));
    const int limit = hcmap_grid_level_limit(hcmap_map_grid(map));
    hcmap_cell cell = {0};
    for (; cell.level + 1 < limit; cell.level++) {
      for (int axis = 0; axis < dimension; axis++)
        cell.index[axis] = ((int64_t)1 << cell.level) - 1;
      CHECK_OK(hcmap_map_refine(map, 1, &cell, &error));
    }
    for (int axis = 0; axis < dimension; axis++)
      cell.index[axis] *= 2;
    assert_true(hcmap_map_element_dart(map, &cell) > (int64_t)1 << 54);
    CHECK_REFUSED(hcmap_map_refine(map, 1, &cell, &error), HCMAP_ERROR_LIMIT, "64-bit darts");
    CHECK_REFUSED(hcmap_map_grade(map, 0, &error), HCMAP_ERROR_LIMIT, "would fill a level");
    CHECK_OK(hcmap_map_validate(map, &error));
    assert_int_equal(hcmap_map_level_count(map), limit);
    assert_int_equal(euler_number(map), 0);
    assert_in_range(hcmap_map_memory_used(map), 500, 8000);
    hcmap_map_destroy(&map);
  }
}

TEST(refining_round_a_cell_splits_the_elements_that_hold_it) {
  hcmap_error error;
  /* In a 2 x 2 x 2 box: the middle vertex, an edge from there and a face at that edge. */
  const int holders[3] = {8, 4, 2};
  for (int k = 0; k < 3; k++) {
    hcmap_map *map = map_of(box_grid(3, (int64_t[]){2, 2, 2}, 0));
    CHECK_OK(hcmap_map_refine_around(map, k, 7 * 24, &error));
    assert_int_equal(hcmap_map_element_count(map), 8 + 7 * holders[k]);
    hcmap_map_destroy(&map);
  }

  /* A hanging vertex has two fine elements on one side and a coarse one on the other. */
  hcmap_map *map = map_of(box_grid(2, (int64_t[]){2, 1}, 0));
  CHECK_OK(hcmap_map_refine(map, 1, &(hcmap_cell){0, 0, {1, 0}}, &error));
  CHECK_OK(hcmap_map_refine_around(map, 0, hcmap_map_element_dart(map, &(hcmap_cell){1, 0, {2, 1}}),
                                   &error));
  assert_int_equal(hcmap_map_element_count(map), 5 + 3 * 3);
  assert_int_equal(hcmap_map_element_dart(map, &(hcmap_cell){0}), HCMAP_NO_DART);
  hcmap_map_destroy(&map);
}

/* Refines the elements that are too coarse for another at one of their vertices. False if none is.
 */
static bool refine_too_coarse(hcmap_map *map, int max_jump) {
  hcmap_error error;
  hcmap_dart_list darts = all_darts(map);
  hcmap_numbering *vertices = numbering_of(map, 0);
  int *finest = hc_allocate_zeros(hcmap_numbering_count(vertices), sizeof *finest);
  hcmap_cell_list coarse = {0};
  for (int pass = 0; pass < 2; pass++)
    for (int64_t at = 0; at < 2 * darts.count; at++) {
      const hcmap_dart dart = darts.items[at / 2];
      hcmap_cell element;
      CHECK(hcmap_map_element(map, dart, &element), "a dart has no element");
      /* In 1D no dart of an element starts at its second vertex. */
      if (at % 2 && (dimension_of(map) > 1 || hcmap_map_phi(map, 1, dart) == HCMAP_NO_DART))
        continue;
      int *level =
          &finest[hcmap_numbering_number(vertices, at % 2 ? hcmap_map_phi(map, 1, dart) : dart)];
      *level = element.level > *level ? element.level : *level;
      if (pass == 1 && *level - element.level > max_jump)
        CHECK(HC_PUSH(&coarse, element), "out of memory");
    }
  CHECK_OK(hcmap_map_refine(map, coarse.count, coarse.items, &error));
  const bool changed = coarse.count > 0;
  free(finest);
  hcmap_cell_list_free(&coarse);
  hcmap_numbering_destroy(&vertices);
  hcmap_dart_list_free(&darts);
  return changed;
}

TEST(grading_refines_just_what_a_search_of_all_vertices_does) {
  hcmap_error error;
  int changed = 0;
  for (uint64_t number = 0; number < 54; number++) {
    hcmap_map *map = random_map(number);
    const int max_jump = (int)(number / 3 % 3) + (dimension_of(map) == 3);
    hcmap_map *twin = NULL;
    CHECK_OK(hcmap_map_copy(map, &twin, &error));
    const int64_t before = hcmap_map_element_count(map);
    CHECK_OK(hcmap_map_grade(map, max_jump, &error));
    while (refine_too_coarse(twin, max_jump))
      continue;
    check_same_map(map, twin);
    changed += hcmap_map_element_count(map) > before;
    hcmap_map_destroy(&map);
    hcmap_map_destroy(&twin);
  }
  assert_true(changed >= 20);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_sequence_of_changes_equals_a_build_from_scratch),
      cmocka_unit_test(coarsening_undoes_refining_and_a_copy_stays_as_it_was),
      cmocka_unit_test(a_change_that_is_refused_changes_nothing),
      cmocka_unit_test(levels_are_added_until_darts_fill_64_bits),
      cmocka_unit_test(refining_round_a_cell_splits_the_elements_that_hold_it),
      cmocka_unit_test(grading_refines_just_what_a_search_of_all_vertices_does),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
