/* Maps of several patches: against the same mesh as one patch, and by their Euler numbers. */
#include "meshes.h"

#include "support/table.h"

#include <inttypes.h>

/* A box that is cut into patches, one or two along each axis, each in a pose of its own. */
typedef struct box {
  int dimension;
  ruler rulers[3];
  int pieces[3];
  int64_t cut[3]; /* the span of level 0 at which a second piece starts */
  pose poses[MOST_PATCHES];
} box;

static int patch_count(const box *shape) {
  return shape->pieces[0] * shape->pieces[1] * shape->pieces[2];
}

static int patch_step(const box *shape, int axis) {
  return (axis > 0 ? shape->pieces[0] : 1) * (axis > 1 ? shape->pieces[1] : 1);
}

static int piece_of(const box *shape, int patch, int axis) {
  return patch / patch_step(shape, axis) % shape->pieces[axis];
}

/* A vertex's index on a finer level. */
static int64_t carry(const ruler *marks, int from, int to, int64_t index) {
  for (int level = from + 1; level <= to; level++)
    index = level < MOST_LEVELS ? marks->first_child[level][index] : 2 * index;
  return index;
}

/* The index in the box of the vertex at one end of a patch along the box's axis. */
static int64_t end_of(const box *shape, int patch, int axis, int level, int end) {
  const int mark = piece_of(shape, patch, axis) + end;
  const int64_t last = shape->rulers[axis].spans[0];
  return carry(&shape->rulers[axis], 0, level,
               mark == shape->pieces[axis] ? last : mark * shape->cut[axis]);
}

/* The index in the box of a vertex along a patch's axis. */
static int64_t vertex_in_box(const box *shape, int patch, int axis, int level, int64_t index) {
  const pose *turn = &shape->poses[patch];
  const int64_t start = end_of(shape, patch, turn->axis[axis], level, turn->reversed[axis]);
  return turn->reversed[axis] ? start - index : start + index;
}

static hcmap_cell cell_in_box(const box *shape, const hcmap_cell *cell) {
  const pose *turn = &shape->poses[cell->patch];
  hcmap_cell placed = {.level = cell->level};
  for (int axis = 0; axis < shape->dimension; axis++)
    placed.index[turn->axis[axis]] =
        vertex_in_box(shape, cell->patch, axis, cell->level, cell->index[axis]) -
        turn->reversed[axis];
  return placed;
}

static hcmap_line line_of(const box *shape, int level, int patch, int axis, int64_t *table) {
  const int along = shape->poses[patch].axis[axis];
  const int64_t spans =
      end_of(shape, patch, along, level, 1) - end_of(shape, patch, along, level, 0);
  for (int64_t span = 0; level > 0 && (span == 0 || table[span - 1] < spans); span++)
    table[span] = imaxabs(carry(&shape->rulers[along], level - 1, level,
                                vertex_in_box(shape, patch, axis, level - 1, span)) -
                          vertex_in_box(shape, patch, axis, level, 0));
  return (hcmap_line){spans, level > 0 ? table : NULL};
}

static hcmap_grid *grid_of(const box *shape) {
  static int64_t tables[MOST_LEVELS * MOST_PATCHES * 3][MOST_SPANS + 1];
  hcmap_line lines[MOST_LEVELS * MOST_PATCHES * 3];
  int at = 0;
  for (int level = 0; level < MOST_LEVELS; level++)
    for (int patch = 0; patch < patch_count(shape); patch++)
      for (int axis = 0; axis < shape->dimension; axis++, at++)
        lines[at] = line_of(shape, level, patch, axis, tables[at]);

  hcmap_interface interfaces[3 * MOST_PATCHES];
  int count = 0;
  for (int patch = 0; patch < patch_count(shape); patch++)
    for (int axis = 0; axis < shape->dimension; axis++) {
      const pose *turn = &shape->poses[patch];
      const int next = patch + patch_step(shape, turn->axis[axis]);
      if (piece_of(shape, patch, turn->axis[axis]) + 1 < shape->pieces[turn->axis[axis]])
        interfaces[count++] =
            facing(patch, turn, 2 * axis + !turn->reversed[axis], next, &shape->poses[next]);
    }
  hcmap_error error;
  hcmap_grid *grid = NULL;
  CHECK_OK(hcmap_grid_create(shape->dimension, patch_count(shape), MOST_LEVELS, lines, count,
                             interfaces, &grid, &error));
  return grid;
}

static int corner_in_box(const pose *turn, int corner) {
  int placed = 0;
  for (int axis = 0; axis < 3; axis++)
    placed |= ((corner >> axis & 1) ^ turn->reversed[axis]) << turn->axis[axis];
  return placed;
}

/* The dart of the uncut box in the same place. If the first patch is left-handed, all darts run the
 * other way. */
static hcmap_dart dart_in_box(const box *shape, const hcmap_map *cut, const hcmap_map *whole,
                              hcmap_dart dart) {
  hcmap_location at;
  if (!hcmap_grid_locate(hcmap_map_grid(cut), dart, &at))
    return HCMAP_NO_DART;
  const pose *turn = &shape->poses[at.cell.patch];
  const bool backwards = is_left_handed(&shape->poses[0]);
  const int tail = corner_in_box(turn, backwards ? at.head : at.tail);
  const int head = corner_in_box(turn, backwards ? at.tail : at.head);
  const hcmap_cell cell = cell_in_box(shape, &at.cell);
  hcmap_location other;
  hcmap_dart found = hcmap_grid_cell_dart(hcmap_map_grid(whole), &cell);
  for (; hcmap_grid_locate(hcmap_map_grid(whole), found, &other) && same_cell(&other.cell, &cell);
       found++)
    if (other.tail == tail && other.head == head && other.side / 2 == turn->axis[at.side / 2])
      return found;
  fail_msg("dart %lld runs the wrong way", (long long)dart);
  return HCMAP_NO_DART;
}

static hcmap_map *uncut(const box *shape, const hcmap_map *cut) {
  box plain = *shape;
  plain.pieces[0] = plain.pieces[1] = plain.pieces[2] = 1;
  plain.poses[0] = pose_number(shape->dimension, 0);
  hcmap_cell_list leaves = all_leaves(cut);
  for (int64_t at = 0; at < leaves.count; at++)
    leaves.items[at] = cell_in_box(shape, &leaves.items[at]);
  hcmap_error error;
  hcmap_grid *grid = grid_of(&plain);
  hcmap_map *whole = NULL;
  CHECK_OK(hcmap_map_from_leaves(grid, leaves.count, leaves.items, &whole, &error));
  hcmap_grid_destroy(&grid);
  hcmap_cell_list_free(&leaves);
  return whole;
}

/* A number for the point of the box at a dart's tail or head. */
static int64_t point_of(const box *shape, const hcmap_map *whole, hcmap_dart dart, bool head) {
  hcmap_location at;
  CHECK(hcmap_grid_locate(hcmap_map_grid(whole), dart, &at), "there is no such dart");
  int64_t point = 0;
  for (int axis = 0; axis < shape->dimension; axis++)
    point = 1024 * point + carry(&shape->rulers[axis], at.cell.level, 4,
                                 at.cell.index[axis] + ((head ? at.head : at.tail) >> axis & 1));
  return point;
}

/* The oracle knows no uneven ratios, so the uncut box answers to its coordinates: every phi leads
 * on from the head, and no point is two vertices. */
static void check_coordinates(const box *shape, const hcmap_map *whole) {
  hcmap_dart_list darts = all_darts(whole);
  hc_table points = {0};
  for (int64_t at = 0; at < darts.count; at++) {
    const int64_t head = point_of(shape, whole, darts.items[at], true);
    hc_table_number(&points, head);
    hc_table_number(&points, point_of(shape, whole, darts.items[at], false));
    for (int i = 1; i <= shape->dimension; i++) {
      const hcmap_dart next = hcmap_map_phi(whole, i, darts.items[at]);
      if (next != HCMAP_NO_DART)
        assert_int_equal(point_of(shape, whole, next, false), head);
    }
  }
  assert_int_equal(points.count, cell_count(whole, 0));
  assert_int_equal(euler_number(whole), 1);
  hc_table_free(&points);
  hcmap_dart_list_free(&darts);
}

static void check_as_one_patch(const box *shape, uint64_t *seed) {
  hcmap_map *cut = map_of(grid_of(shape));
  refine_randomly(seed, cut, 1 + patch_count(shape));
  hcmap_map *whole = uncut(shape, cut);
  check_coordinates(shape, whole);
  for (int k = 0; k <= shape->dimension; k++)
    assert_int_equal(cell_count(cut, k), cell_count(whole, k));

  hcmap_dart_list darts = all_darts(cut);
  hcmap_dart_list whole_darts = all_darts(whole);
  assert_int_equal(darts.count, whole_darts.count);
  const int forward = is_left_handed(&shape->poses[0]) ? -1 : 1;
  for (int64_t at = 0; at < darts.count; at++) {
    const hcmap_dart twin = dart_in_box(shape, cut, whole, darts.items[at]);
    assert_true(hcmap_map_has_dart(whole, twin));
    for (int i = 1; i <= shape->dimension; i++)
      assert_int_equal(dart_in_box(shape, cut, whole, hcmap_map_phi(cut, i, darts.items[at])),
                       hcmap_map_phi(whole, i == 1 ? forward : i, twin));
  }
  hcmap_dart_list_free(&darts);
  hcmap_dart_list_free(&whole_darts);
  hcmap_map_destroy(&cut);
  hcmap_map_destroy(&whole);
}

static box random_box(uint64_t *seed, int dimension, unsigned cut_axes, int most_spans) {
  box shape = {.dimension = dimension, .pieces = {1, 1, 1}};
  const division kind = (division)random_below(seed, DIVISION_COUNT);
  for (int axis = 0; axis < dimension; axis++) {
    shape.pieces[axis] += (int)(cut_axes >> axis & 1);
    shape.cut[axis] = 1 + random_below(seed, most_spans);
    shape.rulers[axis] = random_ruler(seed, shape.cut[axis] + shape.pieces[axis] - 1, kind);
  }
  for (int patch = 0; patch < MOST_PATCHES; patch++)
    shape.poses[patch] = pose_number(dimension, random_below(seed, pose_count(dimension)));
  return shape;
}

/* Each side of one patch meets each side of the other, in every orientation and either hand. */
TEST(every_way_to_glue_two_patches_gives_the_mesh_of_one) {
  uint64_t seed = 1;
  for (int dimension = 1; dimension <= 3; dimension++)
    for (int side = 0; side < 2 * dimension; side++)
      for (int number = 0; number < pose_count(dimension); number++) {
        box shape = random_box(&seed, dimension, 1U << side / 2, 2);
        shape.poses[0] = pose_number(dimension, side % 2 ? 0 : 1 << side / 2);
        shape.poses[1] = pose_number(dimension, number);
        check_as_one_patch(&shape, &seed);
      }
}

TEST(patches_round_an_edge_or_a_vertex_give_the_mesh_of_one) {
  for (uint64_t number = 0; number < 60; number++) {
    uint64_t seed = number;
    const box shape = random_box(&seed, 2 + (int)(number % 2), number % 4 == 1 ? 3 : 7, 2);
    check_as_one_patch(&shape, &seed);
  }
}

static int64_t boundary_count(const hcmap_map *map) {
  hcmap_error error;
  hcmap_dart_list facets = {0};
  CHECK_OK(hcmap_map_boundary(map, &facets, &error));
  const int64_t count = facets.count;
  hcmap_dart_list_free(&facets);
  return count;
}

TEST(rings_and_tori_have_euler_number_zero) {
  uint64_t seed = 2;
  hcmap_error error;
  for (int dimension = 1; dimension <= 3; dimension++)
    for (unsigned periodic = 0; periodic < 1U << dimension; periodic++)
      for (int64_t spans = 1; spans <= 3; spans++) {
        hcmap_map *map = map_of(box_grid(dimension, (int64_t[]){spans, 1, 2}, periodic));
        for (int round = 0; round < 3; round++) {
          CHECK_OK(hcmap_map_validate(map, &error));
          assert_int_equal(euler_number(map), periodic ? 0 : 1);
          assert_int_equal(boundary_count(map) == 0, periodic + 1 == 1U << dimension);
          refine_randomly(&seed, map, 2);
        }
        hcmap_map_destroy(&map);
      }
}

TEST(any_number_of_patches_meet_at_a_vertex_or_an_edge) {
  enum { MOST = 40 };
  hcmap_line lines[3 * MOST];
  for (int at = 0; at < 3 * MOST; at++)
    lines[at] = (hcmap_line){1, NULL};
  hcmap_error error;
  for (int dimension = 2; dimension <= 3; dimension++)
    for (int valence = 1; valence <= MOST; valence += 1 + valence / 6 * 16) {
      hcmap_interface fan[MOST];
      for (int patch = 0; patch < valence; patch++)
        fan[patch] = (hcmap_interface){{patch, (patch + 1) % valence}, {0, 2}, {1, 0, 2}, {0}};
      hcmap_grid *grid = NULL;
      CHECK_OK(hcmap_grid_create(dimension, valence, 1, lines, valence, fan, &grid, &error));
      hcmap_map *map = map_of(grid);
      const hcmap_dart hub = dimension == 2 ? 0 : 2;
      CHECK_OK(hcmap_map_refine_around(map, dimension - 2, hub, &error));
      assert_int_equal(hcmap_map_element_count(map), valence << dimension);
      CHECK_OK(hcmap_map_refine(map, 1, &(hcmap_cell){.level = 1}, &error));
      CHECK_OK(hcmap_map_validate(map, &error));
      assert_int_equal(euler_number(map), 1);
      hcmap_map_destroy(&map);
    }
}

TEST(refinement_keeps_the_euler_number_of_any_complex) {
  hcmap_error error;
  for (uint64_t number = 0; number < 150; number++) {
    hcmap_map *map = random_map(number);
    hcmap_map *coarse = NULL;
    CHECK_OK(hcmap_map_create(hcmap_map_grid(map), &coarse, &error));
    CHECK_OK(hcmap_map_validate(map, &error));
    assert_int_equal(euler_number(map), euler_number(coarse));
    hcmap_map_destroy(&coarse);
    hcmap_map_destroy(&map);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_way_to_glue_two_patches_gives_the_mesh_of_one),
      cmocka_unit_test(patches_round_an_edge_or_a_vertex_give_the_mesh_of_one),
      cmocka_unit_test(rings_and_tori_have_euler_number_zero),
      cmocka_unit_test(any_number_of_patches_meet_at_a_vertex_or_an_edge),
      cmocka_unit_test(refinement_keeps_the_euler_number_of_any_complex),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
