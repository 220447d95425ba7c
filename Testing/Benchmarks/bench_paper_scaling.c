/* The paper's two scaling tests, at its sizes, on one thread. Prints CSV.
 *
 *   global   one square, refined until it has 2^26 elements
 *   stripes  1000 x 32768 cells in 2 to 2^14 groups of rows, of which every other is refined
 *
 * The paper times the filling of its tables of darts and of phi_1. This map has none, so besides
 * its build we time what those tables hold: `darts` lists every dart (global), and `phi1` walks
 * round every element that has darts of two levels (stripes). `blocks` builds from a block for each
 * level or group, and `leaves` from a list of every element. */
#include "bench.h"

enum { GLOBAL_LEVELS = 13, WIDTH = 1000, HEIGHT = 1 << 15, MOST_GROUPS = 1 << 14 };

typedef struct trial {
  hcmap_grid *grid;
  hcmap_block *blocks;
  int64_t block_count;
  hcmap_cell *leaves;
  int64_t leaf_count;
  hcmap_map *map;
  hcmap_dart_list darts;
  int64_t mixed_elements;
} trial;

static void build_from_blocks(void *context) {
  trial *test = context;
  hcmap_error error;
  BENCH_OK(hcmap_map_from_blocks(test->grid, test->block_count, test->blocks, &test->map, &error));
}

static void build_from_leaves(void *context) {
  trial *test = context;
  hcmap_error error;
  BENCH_OK(hcmap_map_from_leaves(test->grid, test->leaf_count, test->leaves, &test->map, &error));
}

static void destroy_map(void *context) {
  hcmap_map_destroy(&((trial *)context)->map);
}

static void list_darts(void *context) {
  trial *test = context;
  hcmap_error error;
  BENCH_OK(hcmap_map_darts(test->map, &test->darts, &error));
}

static void walk_round_row(trial *test, int64_t row) {
  for (int64_t column = 0; column < WIDTH; column++) {
    const hcmap_dart start = hcmap_map_element_dart(test->map, &(hcmap_cell){0, 0, {column, row}});
    int length = 1;
    for (hcmap_dart dart = start; (dart = hcmap_map_phi(test->map, 1, dart)) != start;)
      length++;
    test->mixed_elements += length > 4;
  }
}

static void walk_round_mixed_elements(void *context) {
  trial *test = context;
  const int64_t rows = HEIGHT / test->block_count;
  test->mixed_elements = 0;
  for (int64_t first = 0; first < HEIGHT; first += 2 * rows) {
    if (first > 0)
      walk_round_row(test, first);
    walk_round_row(test, first + rows - 1);
  }
}

static hcmap_grid *make_grid(int64_t width, int64_t height) {
  hcmap_error error;
  hcmap_grid *grid = NULL;
  BENCH_OK(hcmap_grid_create(2, 1, 1, (hcmap_line[]){{width, NULL}, {height, NULL}}, 0, NULL, &grid,
                             &error));
  return grid;
}

static void print_row(const char *test, const char *work, int64_t size, double seconds) {
  printf("%s,%s,%lld,%.3e\n", test, work, (long long)size, seconds);
  fflush(stdout);
}

/* Short runs are repeated more often. */
static int runs_for(int64_t size) {
  return size < 1 << 16 ? 20 : size < 1 << 22 ? 3 : 1;
}

static void run_global(int level) {
  const int64_t spans = (int64_t)1 << level;
  const int64_t size = spans * spans;
  hcmap_block all = {{.level = level}, {spans, spans}};
  trial test = {.grid = make_grid(1, 1), .blocks = &all, .block_count = 1, .leaf_count = size};
  print_row("global", "blocks", size, bench_best(20, build_from_blocks, destroy_map, &test));

  test.leaves = bench_allocate(size, sizeof *test.leaves);
  for (int64_t at = 0; at < size; at++)
    test.leaves[at] = (hcmap_cell){level, 0, {at % spans, at / spans}};
  print_row("global", "leaves", size,
            bench_best(runs_for(size), build_from_leaves, destroy_map, &test));
  free(test.leaves);

  build_from_blocks(&test);
  print_row("global", "darts", size, bench_best(runs_for(size), list_darts, NULL, &test));
  bench_require(test.darts.count == 4 * size, "the count of darts is wrong");
  hcmap_dart_list_free(&test.darts);
  hcmap_map_destroy(&test.map);
  hcmap_grid_destroy(&test.grid);
}

static void run_stripes(int64_t groups) {
  const int64_t rows = HEIGHT / groups;
  const int64_t size = WIDTH * (groups - 1);
  trial test = {.grid = make_grid(WIDTH, HEIGHT), .block_count = groups};
  test.blocks = bench_allocate(groups, sizeof *test.blocks);
  for (int64_t group = 0; group < groups; group++) {
    const int level = (int)(group % 2);
    test.blocks[group] =
        (hcmap_block){{level, 0, {0, group * rows << level}}, {WIDTH << level, rows << level}};
  }
  print_row("stripes", "blocks", size, bench_best(20, build_from_blocks, destroy_map, &test));

  build_from_blocks(&test);
  print_row("stripes", "phi1", size,
            bench_best(runs_for(size), walk_round_mixed_elements, NULL, &test));
  bench_require(test.mixed_elements == size, "the count of mixed elements is wrong");
  hcmap_map_destroy(&test.map);
  hcmap_grid_destroy(&test.grid);
  free(test.blocks);
}

int main(void) {
  bench_use_threads(1);
  /* The size is the number of elements (global), or of those with darts of two levels (stripes). */
  printf("test,work,size,seconds\n");
  for (int level = 1; level <= GLOBAL_LEVELS; level++)
    run_global(level);
  for (int64_t groups = 2; groups <= MOST_GROUPS; groups *= 2)
    run_stripes(groups);
  return 0;
}
