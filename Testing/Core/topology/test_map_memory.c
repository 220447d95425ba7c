/* Each allocation fails in turn: the call must say so, leak nothing and change nothing. */
#include "meshes.h"

#include <stdlib.h>

/* These are small maps, which are worked on by one thread. */
static int64_t live_blocks;
static int64_t until_failure = -1;

// NOLINTBEGIN(bugprone-reserved-identifier): the names are those of the linker's --wrap.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

static bool may_allocate(bool new_block) {
  const bool granted = until_failure-- != 0;
  live_blocks += granted && new_block;
  return granted;
}

void *__wrap_malloc(size_t size) {
  return may_allocate(true) ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
  return may_allocate(true) ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *block, size_t size) {
  return may_allocate(!block) ? __real_realloc(block, size) : NULL;
}

void __wrap_free(void *block) {
  live_blocks -= block != NULL;
  __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier)

enum { CALL_COUNT = 15 };

/* What the calls fill. */
typedef struct results {
  hcmap_grid *grid;
  hcmap_map *map;
  hcmap_numbering *numbering;
  hcmap_dart_list darts;
  hcmap_cell_list cells;
} results;

static hcmap_status call(int number, hcmap_map *map, const hcmap_cell_list *leaves, results *out,
                         hcmap_error *error) {
  const hcmap_grid *grid = hcmap_map_grid(map);
  const hcmap_dart dart = hcmap_map_element_dart(map, &leaves->items[leaves->count - 1]);
  const hcmap_line lines[] = {{2, NULL}, {3, (int64_t[]){0, 1, 3}}};
  switch (number) {
  case 0:
    return hcmap_grid_create(1, 1, 2, lines, 0, NULL, &out->grid, error);
  case 1:
    return hcmap_grid_descendants(grid, 0, 3, &out->darts, error);
  case 2:
    return hcmap_map_from_leaves(grid, leaves->count, leaves->items, &out->map, error);
  case 3:
    return hcmap_map_copy(map, &out->map, error);
  case 4:
    return hcmap_map_leaves(map, 1, &out->cells, error);
  case 5:
    return hcmap_map_darts(map, &out->darts, error);
  case 6:
    return hcmap_map_cells(map, 1, &out->darts, error);
  case 7:
    return hcmap_map_boundary(map, &out->darts, error);
  case 8:
    return hcmap_map_cell_darts(map, 3, dart, &out->darts, error);
  case 9:
    return hcmap_map_adjacent(map, 1, dart, 1, &out->darts, error);
  case 10:
    return hcmap_numbering_create(map, 0, &out->numbering, error);
  case 11:
    return hcmap_map_validate(map, error);
  case 12:
    return hcmap_map_refine_around(map, 0, dart, error);
  case 13:
    return hcmap_map_grade(map, 1, error);
  default:
    return hcmap_map_from_blocks(grid, 1, &(hcmap_block){{.level = 1}, {3, 3, 3}}, &out->map,
                                 error);
  }
}

/* A box with uneven ratios, refined three times at one vertex inside it. */
static hcmap_map *make_map(void) {
  const hcmap_line coarse = {2, NULL};
  const hcmap_line fine = {3, (int64_t[]){0, 1, 3}};
  const hcmap_line lines[] = {coarse, coarse, coarse, fine, fine, fine};
  hcmap_error error;
  hcmap_grid *grid = NULL;
  CHECK_OK(hcmap_grid_create(3, 1, 2, lines, 0, NULL, &grid, &error));
  hcmap_map *map = map_of(grid);
  for (int level = 0; level < 3; level++) {
    const int64_t index = level < 2 ? 1 : 2;
    CHECK_OK(hcmap_map_refine(map, 1, &(hcmap_cell){level, 0, {index, index, index}}, &error));
  }
  return map;
}

/* Returns whether the call got as far as the allocation that fails. */
static bool fail_once(int number, int64_t allocation) {
  const int64_t live_before = live_blocks;
  hcmap_map *map = make_map();
  hcmap_cell_list leaves = all_leaves(map);
  hcmap_error error;
  results out = {0};
  until_failure = allocation;
  const hcmap_status status = call(number, map, &leaves, &out, &error);
  const bool failed = until_failure < 0;
  until_failure = -1;

  CHECK(status == (failed ? HCMAP_ERROR_MEMORY : HCMAP_OK), "call %d, allocation %d", number,
        (int)allocation);
  if (failed) {
    assert_true(!out.grid && !out.map && !out.numbering && !out.darts.count && !out.cells.count);
    assert_int_equal(hcmap_map_element_count(map), leaves.count);
  }
  hcmap_grid_destroy(&out.grid);
  hcmap_map_destroy(&out.map);
  hcmap_numbering_destroy(&out.numbering);
  hcmap_dart_list_free(&out.darts);
  hcmap_cell_list_free(&out.cells);
  hcmap_cell_list_free(&leaves);
  hcmap_map_destroy(&map);
  CHECK(live_blocks == live_before, "call %d leaks after allocation %d", number, (int)allocation);
  return failed;
}

TEST(every_call_survives_the_failure_of_any_allocation) {
  for (int number = 0; number < CALL_COUNT; number++) {
    int64_t allocation = 0;
    while (fail_once(number, allocation))
      allocation++;
    CHECK(allocation > 0, "call %d allocates nothing", number);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_call_survives_the_failure_of_any_allocation),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
