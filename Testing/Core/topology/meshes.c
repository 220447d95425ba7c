#include "meshes.h"

#include "support/memory.h"

ruler random_ruler(uint64_t *seed, int64_t spans, division kind) {
  ruler marks = {.spans = {spans}};
  for (int level = 1; level < MOST_LEVELS; level++) {
    int64_t *first = marks.first_child[level];
    const int ratio = kind == HALVES ? 2 : 1 + random_below(seed, 3);
    for (int64_t span = 0; span < marks.spans[level - 1]; span++)
      first[span + 1] = first[span] + (kind == TABLES ? 1 + random_below(seed, 3) : ratio);
    marks.spans[level] = first[marks.spans[level - 1]];
  }
  return marks;
}

pose pose_number(int dimension, int number) {
  static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                   {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  pose turn;
  for (int axis = 0; axis < 3; axis++) {
    turn.axis[axis] = orders[number >> dimension][axis];
    turn.reversed[axis] = axis < dimension && number >> axis & 1;
  }
  return turn;
}

bool is_left_handed(const pose *turn) {
  int flips = 0;
  for (int axis = 0; axis < 3; axis++) {
    flips += turn->reversed[axis];
    for (int later = axis + 1; later < 3; later++)
      flips += turn->axis[later] < turn->axis[axis];
  }
  return flips % 2;
}

hcmap_interface facing(int32_t from, const pose *from_pose, int side, int32_t to,
                       const pose *to_pose) {
  hcmap_interface glue = {.patch = {from, to}, .side = {side}};
  for (int axis = 0; axis < 3; axis++)
    for (int other = 0; other < 3; other++)
      if (to_pose->axis[other] == from_pose->axis[axis]) {
        glue.axis[axis] = other;
        glue.reversed[axis] = from_pose->reversed[axis] != to_pose->reversed[other];
      }
  glue.side[1] = 2 * glue.axis[side / 2] + (side % 2 == glue.reversed[side / 2]);
  return glue;
}

hcmap_grid *box_grid(int dimension, const int64_t *spans, unsigned periodic) {
  hcmap_line lines[3];
  hcmap_interface seams[3];
  int count = 0;
  for (int axis = 0; axis < dimension; axis++) {
    lines[axis] = (hcmap_line){spans[axis], NULL};
    if (periodic >> axis & 1)
      seams[count++] = (hcmap_interface){.side = {2 * axis, 2 * axis + 1}, .axis = {0, 1, 2}};
  }
  hcmap_error error;
  hcmap_grid *grid = NULL;
  CHECK_OK(hcmap_grid_create(dimension, 1, 1, lines, count, seams, &grid, &error));
  return grid;
}

hcmap_map *map_of(hcmap_grid *grid) {
  hcmap_error error;
  hcmap_map *map = NULL;
  CHECK_OK(hcmap_map_create(grid, &map, &error));
  hcmap_grid_destroy(&grid);
  return map;
}

hcmap_grid *random_complex(uint64_t *seed, int dimension) {
  const int patches = 1 + random_below(seed, 5);
  /* Any two sides conform, since all lines are alike and read the same from both ends. */
  static const int64_t uneven[4] = {0, 2, 3, 5};
  const bool tables = random_below(seed, 4) == 0 && (dimension < 3 || patches < 3);
  const int64_t spans = tables ? 3 : 1 + random_below(seed, 2);
  const hcmap_line finer =
      tables ? (hcmap_line){5, uneven} : (hcmap_line){spans * (1 + random_below(seed, 3)), NULL};
  hcmap_line lines[2 * 3 * MOST_PATCHES];
  for (int at = 0; at < patches * dimension; at++) {
    lines[at] = (hcmap_line){spans, NULL};
    lines[patches * dimension + at] = finer;
  }

  const uint64_t left_handed = random_bits(seed);
  bool glued[MOST_PATCHES][6] = {{false}};
  hcmap_interface interfaces[3 * MOST_PATCHES];
  int count = 0;
  const pose identity = pose_number(dimension, 0);
  for (int attempt = random_below(seed, 20 * patches * dimension); attempt > 0; attempt--) {
    const int from = random_below(seed, patches);
    const int to = random_below(seed, patches);
    const pose turn = pose_number(dimension, random_below(seed, pose_count(dimension)));
    const hcmap_interface glue =
        facing(from, &identity, random_below(seed, 2 * dimension), to, &turn);
    bool *one = &glued[from][glue.side[0]];
    bool *other = &glued[to][glue.side[1]];
    if (one == other || *one || *other ||
        is_left_handed(&turn) != ((left_handed >> from ^ left_handed >> to) & 1))
      continue;
    *one = *other = true;
    interfaces[count++] = glue;
  }
  hcmap_error error;
  hcmap_grid *grid = NULL;
  CHECK_OK(hcmap_grid_create(dimension, patches, 2, lines, count, interfaces, &grid, &error));
  return grid;
}

hcmap_cell_list all_leaves(const hcmap_map *map) {
  hcmap_error error;
  hcmap_cell_list all = {0};
  hcmap_cell_list leaves = {0};
  for (int level = 0; level < hcmap_map_level_count(map); level++) {
    CHECK_OK(hcmap_map_leaves(map, level, &leaves, &error));
    for (int64_t at = 0; at < leaves.count; at++)
      CHECK(HC_PUSH(&all, leaves.items[at]), "out of memory");
  }
  hcmap_cell_list_free(&leaves);
  CHECK(all.count > 0 && all.count == hcmap_map_element_count(map), "the leaves are miscounted");
  return all;
}

hcmap_dart_list all_darts(const hcmap_map *map) {
  hcmap_error error;
  hcmap_dart_list darts = {0};
  CHECK_OK(hcmap_map_darts(map, &darts, &error));
  return darts;
}

hcmap_cell random_leaf(uint64_t *seed, const hcmap_map *map) {
  hcmap_cell_list leaves = all_leaves(map);
  const hcmap_cell leaf = leaves.items[random_below(seed, leaves.count)];
  hcmap_cell_list_free(&leaves);
  return leaf;
}

void refine_randomly(uint64_t *seed, hcmap_map *map, int count) {
  hcmap_error error;
  for (; count > 0; count--) {
    const hcmap_cell leaf = random_leaf(seed, map);
    if (leaf.level < 4)
      CHECK_OK(hcmap_map_refine(map, 1, &leaf, &error));
  }
}

hcmap_map *random_map(uint64_t number) {
  const int dimension = 1 + (int)(number % 3);
  hcmap_map *map = map_of(random_complex(&number, dimension));
  refine_randomly(&number, map, 1 + random_below(&number, dimension == 3 ? 6 : 12));
  return map;
}

hcmap_numbering *numbering_of(const hcmap_map *map, int k) {
  hcmap_error error;
  hcmap_numbering *numbering = NULL;
  CHECK_OK(hcmap_numbering_create(map, k, &numbering, &error));
  return numbering;
}

int64_t cell_count(const hcmap_map *map, int k) {
  hcmap_error error;
  int64_t count = 0;
  CHECK_OK(hcmap_map_cell_count(map, k, &count, &error));
  return count;
}

int64_t euler_number(const hcmap_map *map) {
  int64_t sum = 0;
  for (int k = 0; k <= dimension_of(map); k++)
    sum += k % 2 ? -cell_count(map, k) : cell_count(map, k);
  return sum;
}

void check_same_map(const hcmap_map *map, const hcmap_map *other) {
  hcmap_dart_list darts = all_darts(map);
  hcmap_dart_list others = all_darts(other);
  assert_int_equal(darts.count, others.count);
  assert_memory_equal(darts.items, others.items, (size_t)darts.count * sizeof *darts.items);
  for (int64_t at = 0; at < darts.count; at++)
    for (int i = 1; i <= dimension_of(map); i++)
      assert_int_equal(hcmap_map_phi(map, i, darts.items[at]),
                       hcmap_map_phi(other, i, darts.items[at]));
  hcmap_dart_list_free(&darts);
  hcmap_dart_list_free(&others);
}
