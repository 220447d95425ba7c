/* Cells, their numbers and their neighbours. Orbits use phi alone and numberings do not use it, so
 * each is a witness for the other. */
#include "meshes.h"

#include "support/memory.h"
#include "support/table.h"

#ifdef _OPENMP
#include <omp.h>
#endif

static void check_numbering_against_orbits(const hcmap_map *map, int k, int64_t dart_count) {
  hcmap_error error;
  hcmap_numbering *numbering = numbering_of(map, k);
  hcmap_dart_list cells = {0};
  hcmap_dart_list orbit = {0};
  CHECK_OK(hcmap_map_cells(map, k, &cells, &error));
  assert_int_equal(cells.count, hcmap_numbering_count(numbering));
  assert_int_equal(cells.count, cell_count(map, k));
  int64_t seen = 0;
  for (int64_t number = 0; number < cells.count; number++) {
    assert_int_equal(hcmap_numbering_dart(numbering, number), cells.items[number]);
    if (cells.items[number] == HCMAP_NO_DART && dimension_of(map) == 1 && k == 0)
      continue;
    CHECK_OK(hcmap_map_cell_darts(map, k, cells.items[number], &orbit, &error));
    for (int64_t at = 0; at < orbit.count; at++)
      assert_int_equal(hcmap_numbering_number(numbering, orbit.items[at]), number);
    seen += orbit.count;
  }
  assert_int_equal(seen, dart_count);
  hcmap_dart_list_free(&cells);
  hcmap_dart_list_free(&orbit);
  hcmap_numbering_destroy(&numbering);
}

TEST(each_number_is_one_orbit_of_darts) {
  for (uint64_t number = 0; number < 75; number++) {
    hcmap_map *map = random_map(number);
    hcmap_dart_list darts = all_darts(map);
    for (int k = 0; k <= dimension_of(map); k++)
      check_numbering_against_orbits(map, k, darts.count);
    hcmap_dart_list_free(&darts);
    hcmap_map_destroy(&map);
  }
}

/* The map's dart that starts where a dart of an element does. */
static hcmap_dart first_part(const hcmap_map *map, hcmap_dart dart, int level) {
  hcmap_error error;
  hcmap_dart_list parts = {0};
  while (!hcmap_map_has_dart(map, dart)) {
    CHECK_OK(hcmap_grid_descendants(hcmap_map_grid(map), dart, ++level, &parts, &error));
    dart = parts.items[0];
  }
  hcmap_dart_list_free(&parts);
  return dart;
}

static void check_corners(const hcmap_map *map, int64_t stride) {
  hcmap_error error;
  const hcmap_grid *grid = hcmap_map_grid(map);
  const int dimension = dimension_of(map);
  hcmap_numbering *vertices = numbering_of(map, 0);
  hcmap_numbering *elements = numbering_of(map, dimension);
  const int64_t count = hcmap_numbering_count(elements);
  int64_t *corners = hc_allocate(count << dimension, sizeof *corners);
  CHECK_OK(hcmap_numbering_corners(vertices, 0, 1, corners, &error));
  CHECK_OK(hcmap_numbering_corners(vertices, 1, count - 1, corners + (1 << dimension), &error));
  for (int64_t number = 0; number < count; number += stride) {
    hcmap_cell cell;
    hcmap_location at;
    assert_true(hcmap_map_element(map, hcmap_numbering_dart(elements, number), &cell));
    assert_int_equal(hcmap_numbering_number(elements, hcmap_map_element_dart(map, &cell)), number);
    for (hcmap_dart dart = hcmap_grid_cell_dart(grid, &cell);
         hcmap_grid_locate(grid, dart, &at) && same_cell(&at.cell, &cell); dart++)
      assert_int_equal(corners[(number << dimension) + at.tail],
                       hcmap_numbering_number(vertices, first_part(map, dart, cell.level)));
  }
  free(corners);
  hcmap_numbering_destroy(&vertices);
  hcmap_numbering_destroy(&elements);
}

TEST(corners_are_the_vertices_of_the_darts_there) {
  for (uint64_t number = 100; number < 160; number++) {
    hcmap_map *map = random_map(number);
    check_corners(map, 1);
    hcmap_map_destroy(&map);
  }
}

/* Two halves of an n x n x n box, one of them refined: large enough for several tasks. */
TEST(a_large_map_has_the_counts_of_its_formula) {
  enum { N = 16 };
  hcmap_error error;
  hcmap_grid *grid = box_grid(3, (int64_t[]){N, N, N}, 0);
  const hcmap_block halves[] = {{{0, 0, {0, 0, 0}}, {N / 2, N, N}},
                                {{1, 0, {N, 0, 0}}, {N, 2 * N, 2 * N}}};
  hcmap_map *map = NULL;
  hcmap_map *twin = NULL;
  CHECK_OK(hcmap_map_from_blocks(grid, 2, halves, &map, &error));
  hcmap_cell_list leaves = all_leaves(map);
  CHECK_OK(hcmap_map_from_leaves(grid, leaves.count, leaves.items, &twin, &error));
  assert_int_equal(cell_count(twin, 0),
                   N / 2 * (N + 1) * (N + 1) + (N + 1) * (2 * N + 1) * (2 * N + 1));
  assert_int_equal(euler_number(twin), 1);
  check_corners(twin, 37);

  hcmap_dart_list darts = all_darts(map);
  /* A coarse element at the step has three more faces, and four more darts round them. */
  assert_int_equal(darts.count, 24 * leaves.count + N * N * (3 * 4 + 4));
  hcmap_dart *next = hc_copy(darts.items, darts.count, sizeof *next);
  CHECK_OK(hcmap_map_phi_many(map, 1, darts.count, next, next, &error));
  for (int64_t at = 0; at < darts.count; at += 7)
    assert_int_equal(next[at], hcmap_map_phi(twin, 1, darts.items[at]));
  free(next);
  hcmap_dart_list_free(&darts);
  hcmap_cell_list_free(&leaves);
  hcmap_map_destroy(&map);
  hcmap_map_destroy(&twin);
  hcmap_grid_destroy(&grid);
}

TEST(darts_and_numbers_are_the_same_on_any_count_of_threads) {
#ifdef _OPENMP
  uint64_t seed = 5;
  hcmap_error error;
  hcmap_map *map = map_of(box_grid(2, (int64_t[]){150, 150}, 1));
  refine_randomly(&seed, map, 10);
  const int threads = omp_get_max_threads();
  hcmap_dart_list lists[2][2] = {{{0}}};
  for (int run = 0; run < 2; run++) {
    omp_set_num_threads(run ? 3 : 1);
    CHECK_OK(hcmap_map_darts(map, &lists[0][run], &error));
    CHECK_OK(hcmap_map_cells(map, 0, &lists[1][run], &error));
  }
  omp_set_num_threads(threads);
  for (int kind = 0; kind < 2; kind++) {
    hcmap_dart_list *runs = lists[kind];
    assert_int_equal(runs[0].count, runs[1].count);
    assert_memory_equal(runs[0].items, runs[1].items, (size_t)runs[0].count * sizeof(hcmap_dart));
    hcmap_dart_list_free(&runs[0]);
    hcmap_dart_list_free(&runs[1]);
  }
  hcmap_map_destroy(&map);
#else
  skip();
#endif
}

TEST(phi_of_many_darts_is_phi_of_each) {
  hcmap_error error;
  for (uint64_t number = 0; number < 60; number++) {
    hcmap_map *map = random_map(number);
    hcmap_dart_list darts = {0};
    CHECK_OK(hcmap_map_darts(map, &darts, &error));
    /* The map's darts in order, and then at random what lies near them. */
    const int64_t count = 2 * darts.count;
    hcmap_dart *asked = calloc(2 * (size_t)count, sizeof *asked);
    CHECK(asked, "out of memory");
    uint64_t seed = number;
    for (int64_t at = 0; at < count; at++)
      asked[at] =
          darts.items[at % darts.count] + (at < darts.count ? 0 : random_below(&seed, 400) - 200);
    for (int i = -1; i <= dimension_of(map); i += i < 0 ? 2 : 1) {
      CHECK_OK(hcmap_map_phi_many(map, i, count, asked, asked + count, &error));
      for (int64_t at = 0; at < count; at++)
        assert_int_equal(asked[count + at], hcmap_map_phi(map, i, asked[at]));
    }
    free(asked);
    hcmap_dart_list_free(&darts);
    hcmap_map_destroy(&map);
  }
}

/* Pairs of a k-cell and a j-cell of which one lies in the other, from all darts. */
typedef struct incidence {
  hcmap_numbering *numberings[4];
  hc_table pairs;
} incidence;

static int64_t pair_key(int k, int64_t number, int j, int64_t other) {
  return (((4LL * k + j) << 24 | number) << 24) | other;
}

static bool are_incident(const incidence *all, int k, int64_t number, int j, int64_t other) {
  return hc_table_find(&all->pairs, pair_key(k, number, j, other)) >= 0;
}

static void add_incidences(incidence *all, const hcmap_map *map, hcmap_dart dart) {
  for (int end = 0; end < 2; end++) {
    int64_t numbers[4] = {0};
    for (int k = 0; k <= dimension_of(map); k++)
      numbers[k] = hcmap_numbering_number(all->numberings[k],
                                          k == 0 && end ? hcmap_map_phi(map, 1, dart) : dart);
    for (int k = 0; k <= dimension_of(map); k++)
      for (int j = 0; j <= dimension_of(map); j++)
        if (numbers[k] >= 0 && numbers[j] >= 0)
          hc_table_number(&all->pairs, pair_key(k, numbers[k], j, numbers[j]));
  }
}

static bool are_adjacent(const incidence *all, int k, int64_t number, int j, int64_t other) {
  if (j != k)
    return are_incident(all, k, number, j, other);
  const int link = k == 0 ? 1 : k - 1;
  for (int64_t via = 0; other != number && via < hcmap_numbering_count(all->numberings[link]);
       via++)
    if (are_incident(all, k, number, link, via) && are_incident(all, k, other, link, via))
      return true;
  return false;
}

static void check_adjacent(const incidence *all, const hcmap_map *map, int k, hcmap_dart dart,
                           int j) {
  hcmap_error error;
  hcmap_dart_list found = {0};
  hc_table numbers = {0};
  CHECK_OK(hcmap_map_adjacent(map, k, dart, j, &found, &error));
  for (int64_t at = 0; at < found.count; at++)
    assert_int_equal(
        hc_table_number(&numbers, hcmap_numbering_number(all->numberings[j], found.items[at])), at);
  const int64_t number = hcmap_numbering_number(all->numberings[k], dart);
  for (int64_t other = 0; other < hcmap_numbering_count(all->numberings[j]); other++)
    CHECK(are_adjacent(all, k, number, j, other) == (hc_table_find(&numbers, other) >= 0),
          "Adj^%d of a %d-cell in %dD", j, k, dimension_of(map));
  hc_table_free(&numbers);
  hcmap_dart_list_free(&found);
}

TEST(adjacent_cells_are_those_of_a_search_through_all_darts) {
  for (uint64_t number = 200; number < 236; number++) {
    uint64_t seed = number;
    hcmap_map *map = random_map(number);
    const int dimension = dimension_of(map);
    hcmap_dart_list darts = all_darts(map);
    incidence all = {0};
    for (int k = 0; k <= dimension; k++)
      all.numberings[k] = numbering_of(map, k);
    for (int64_t at = 0; at < darts.count; at++)
      add_incidences(&all, map, darts.items[at]);
    for (int trial = 0; trial < (dimension == 3 ? 3 : 20); trial++)
      for (int k = 0; k <= dimension; k++)
        for (int j = 0; j <= dimension; j++)
          check_adjacent(&all, map, k, darts.items[random_below(&seed, darts.count)], j);
    for (int k = 0; k <= dimension; k++)
      hcmap_numbering_destroy(&all.numberings[k]);
    hc_table_free(&all.pairs);
    hcmap_dart_list_free(&darts);
    hcmap_map_destroy(&map);
  }
}

TEST(the_boundary_is_each_facet_that_cannot_be_crossed) {
  hcmap_error error;
  hcmap_dart_list boundary = {0};
  hcmap_dart_list facets = {0};
  for (uint64_t number = 300; number < 360; number++) {
    hcmap_map *map = random_map(number);
    const int dimension = dimension_of(map);
    hcmap_numbering *numbering = numbering_of(map, dimension - 1);
    CHECK_OK(hcmap_map_boundary(map, &boundary, &error));
    CHECK_OK(hcmap_map_cells(map, dimension - 1, &facets, &error));
    const int outwards = dimension == 1 ? -1 : dimension;
    int64_t expected = 0;
    for (int64_t at = 0; at < facets.count; at++)
      expected += hcmap_map_phi(map, outwards, facets.items[at]) == HCMAP_NO_DART;
    assert_int_equal(boundary.count, expected);
    hc_table seen = {0};
    for (int64_t at = 0; dimension > 1 && at < boundary.count; at++) {
      const int64_t facet = hcmap_numbering_number(numbering, boundary.items[at]);
      assert_true(facet >= 0 && hc_table_number(&seen, facet) == at);
      assert_int_equal(hcmap_map_phi(map, dimension, boundary.items[at]), HCMAP_NO_DART);
    }
    hc_table_free(&seen);
    hcmap_numbering_destroy(&numbering);
    hcmap_map_destroy(&map);
  }
  hcmap_dart_list_free(&boundary);
  hcmap_dart_list_free(&facets);
}

TEST(elements_are_numbered_depth_first_as_the_map_was) {
  hcmap_error error;
  hcmap_map *map = map_of(box_grid(2, (int64_t[]){3, 1}, 0));
  const hcmap_cell middle = {0, 0, {1, 0}};
  CHECK_OK(hcmap_map_refine(map, 1, &middle, &error));
  hcmap_numbering *elements = numbering_of(map, 2);
  const hcmap_cell order[] = {{0, 0, {0, 0}}, {1, 0, {2, 0}}, {1, 0, {3, 0}},
                              {1, 0, {2, 1}}, {1, 0, {3, 1}}, {0, 0, {2, 0}}};
  hcmap_dart darts[6];
  for (int at = 0; at < 6; at++)
    darts[at] = hcmap_map_element_dart(map, &order[at]);
  hcmap_map_destroy(&map);
  for (int at = 0; at < 6; at++)
    assert_int_equal(hcmap_numbering_number(elements, darts[at]), at);
  hcmap_numbering_destroy(&elements);
}

TEST(darts_and_cells_that_do_not_exist_are_refused) {
  hcmap_error error;
  hcmap_map *map = map_of(box_grid(2, (int64_t[]){2, 2}, 0));
  hcmap_numbering *edges = numbering_of(map, 1);
  hcmap_numbering *vertices = numbering_of(map, 0);
  hcmap_dart_list list = {0};
  hcmap_cell cell;
  const hcmap_dart strays[] = {HCMAP_NO_DART, 16, 1000, INT64_MIN, INT64_MAX, INT64_MAX / 32};
  for (int at = 0; at < 6; at++) {
    assert_false(hcmap_map_has_dart(map, strays[at]));
    assert_false(hcmap_map_element(map, strays[at], &cell));
    assert_int_equal(hcmap_map_phi(map, 1, strays[at]), HCMAP_NO_DART);
    assert_int_equal(hcmap_numbering_number(edges, strays[at]), -1);
    assert_int_equal(hcmap_numbering_dart(edges, strays[at]), HCMAP_NO_DART);
    assert_int_equal(hcmap_map_element_dart(map, &(hcmap_cell){0, 0, {strays[at]}}), HCMAP_NO_DART);
    CHECK_REFUSED(hcmap_map_cell_darts(map, 0, strays[at], &list, &error), HCMAP_ERROR_ARGUMENT,
                  "has no dart");
  }
  int64_t out[4];
  assert_int_equal(hcmap_map_phi(map, 3, 0), HCMAP_NO_DART);
  assert_int_equal(hcmap_map_phi(NULL, 1, 0), HCMAP_NO_DART);
  CHECK_REFUSED(hcmap_map_phi_many(map, 0, 1, strays, out, &error), HCMAP_ERROR_ARGUMENT, "phi_0");
  CHECK_REFUSED(hcmap_map_adjacent(map, 0, 0, 3, &list, &error), HCMAP_ERROR_ARGUMENT, "3-cells");
  CHECK_REFUSED(hcmap_map_cells(map, -1, &list, &error), HCMAP_ERROR_ARGUMENT, "-1-cells");
  CHECK_REFUSED(hcmap_map_darts(NULL, &list, &error), HCMAP_ERROR_ARGUMENT, "'map' is null");
  CHECK_REFUSED(hcmap_numbering_corners(edges, 0, 1, out, &error), HCMAP_ERROR_ARGUMENT,
                "numbering of vertices");
  CHECK_REFUSED(hcmap_numbering_corners(vertices, 4, 1, out, &error), HCMAP_ERROR_ARGUMENT,
                "not among the 4");
  hcmap_numbering_destroy(&edges);
  hcmap_numbering_destroy(&vertices);
  hcmap_map_destroy(&map);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_number_is_one_orbit_of_darts),
      cmocka_unit_test(corners_are_the_vertices_of_the_darts_there),
      cmocka_unit_test(a_large_map_has_the_counts_of_its_formula),
      cmocka_unit_test(darts_and_numbers_are_the_same_on_any_count_of_threads),
      cmocka_unit_test(phi_of_many_darts_is_phi_of_each),
      cmocka_unit_test(adjacent_cells_are_those_of_a_search_through_all_darts),
      cmocka_unit_test(the_boundary_is_each_facet_that_cannot_be_crossed),
      cmocka_unit_test(elements_are_numbered_depth_first_as_the_map_was),
      cmocka_unit_test(darts_and_cells_that_do_not_exist_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
