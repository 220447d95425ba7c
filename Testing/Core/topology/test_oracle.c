/* One-patch maps against answers from outside: the paper's example and cmap_oracle.py. */
#include "meshes.h"

#include <stdio.h>
#include <stdlib.h>

static void check_cycle(const hcmap_map *map, const hcmap_dart *cycle, int length) {
  hcmap_error error;
  hcmap_dart_list face = {0};
  CHECK_OK(hcmap_map_cell_darts(map, 2, cycle[0], &face, &error));
  assert_int_equal(face.count, length);
  assert_memory_equal(face.items, cycle, (size_t)length * sizeof *cycle);
  hcmap_dart_list_free(&face);
}

TEST(the_papers_worked_example) {
  const hcmap_line lines[] = {{1, NULL}, {2, NULL}, {2, NULL}, {4, NULL}, {6, NULL}, {8, NULL}};
  const hcmap_block leaves[] = {{{0, 0, {0, 1}}, {1, 1}},
                                {{1, 0, {0, 0}}, {2, 1}},
                                {{1, 0, {0, 1}}, {1, 1}},
                                {{2, 0, {3, 2}}, {3, 2}}};
  hcmap_error error;
  hcmap_grid *grid = NULL;
  hcmap_map *map = NULL;
  CHECK_OK(hcmap_grid_create(2, 1, 3, lines, 0, NULL, &grid, &error));
  CHECK_OK(hcmap_map_from_blocks(grid, 4, leaves, &map, &error));

  hcmap_dart_list darts = all_darts(map);
  int by_level[3] = {0};
  for (int64_t at = 0; at < darts.count; at++)
    by_level[(darts.items[at] >= 8) + (darts.items[at] >= 40)]++;
  assert_memory_equal(by_level, ((int[]){3, 11, 32}), sizeof by_level);
  assert_int_equal(cell_count(map, 0), 19);
  assert_int_equal(cell_count(map, 1), 28);
  assert_int_equal(cell_count(map, 2), 10);
  check_cycle(map, (hcmap_dart[]){12, 13, 86, 82, 78, 15}, 6);
  check_cycle(map, (hcmap_dart[]){16, 97, 121, 18, 19}, 5);
  check_cycle(map, (hcmap_dart[]){5, 6, 7, 24, 148, 152, 156}, 7);
  hcmap_dart_list_free(&darts);
  hcmap_map_destroy(&map);
  hcmap_grid_destroy(&grid);
}

/* 0 at the end of the file. */
static int64_t next_number(FILE *file) {
  char word[32];
  return fscanf(file, "%31s", word) == 1 ? strtoll(word, NULL, 10) : 0;
}

static hcmap_map *read_map(FILE *file, int dimension, int levels, int64_t leaf_count) {
  hcmap_line lines[4 * 3];
  hcmap_cell leaves[100] = {{0}};
  CHECK(levels <= 4 && leaf_count <= 100, "the case is too large");
  for (int at = 0; at < levels * dimension; at++)
    lines[at] = (hcmap_line){next_number(file), NULL};
  for (int64_t at = 0; at < leaf_count; at++) {
    leaves[at].level = (int32_t)next_number(file);
    for (int axis = 0; axis < dimension; axis++)
      leaves[at].index[axis] = next_number(file);
  }
  hcmap_error error;
  hcmap_grid *grid = NULL;
  hcmap_map *map = NULL;
  CHECK_OK(hcmap_grid_create(dimension, 1, levels, lines, 0, NULL, &grid, &error));
  CHECK_OK(hcmap_map_from_leaves(grid, leaf_count, leaves, &map, &error));
  hcmap_grid_destroy(&grid);
  return map;
}

static void check_case(FILE *file, int dimension, int number) {
  const int levels = (int)next_number(file);
  const int64_t leaf_count = next_number(file);
  const int64_t dart_count = next_number(file);
  hcmap_map *map = read_map(file, dimension, levels, leaf_count);
  for (int k = 0; k <= dimension; k++)
    CHECK(cell_count(map, k) == next_number(file), "case %d: the %d-cells", number, k);

  hcmap_dart_list darts = all_darts(map);
  CHECK(darts.count == dart_count, "case %d: the count of darts", number);
  for (int64_t at = 0; at < dart_count; at++) {
    const hcmap_dart dart = next_number(file);
    CHECK(darts.items[at] == dart, "case %d lacks dart %lld", number, (long long)dart);
    for (int i = 1; i <= dimension; i++)
      CHECK(hcmap_map_phi(map, i, dart) == next_number(file), "case %d: phi_%d of %lld", number, i,
            (long long)dart);
    assert_int_equal(hcmap_map_phi(map, -1, hcmap_map_phi(map, 1, dart)), dart);
    /* No dart that the oracle lacks passes for one of the map's. */
    const hcmap_dart next = at + 1 < dart_count ? darts.items[at + 1] : INT64_MAX;
    for (hcmap_dart other = dart + 1; other < next && other < dart + 50; other++)
      assert_false(hcmap_map_has_dart(map, other));
  }
  hcmap_dart_list_free(&darts);
  hcmap_map_destroy(&map);
}

TEST(seeded_meshes_match_the_oracle_dart_for_dart) {
  FILE *file = fopen(ORACLE_ANSWERS, "r");
  CHECK(file, "CTest has cmap_oracle.py write %s", ORACLE_ANSWERS);
  int cases = 0;
  for (int dimension; (dimension = (int)next_number(file)) != 0; cases++)
    check_case(file, dimension, cases);
  fclose(file);
  assert_int_equal(cases, 300);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_papers_worked_example),
      cmocka_unit_test(seeded_meshes_match_the_oracle_dart_for_dart),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
