/* Trees, places and outlines, against the map's darts. */
#include "meshes.h"

#include "support/table.h"
#include "topology/outline.h"
#include "topology/phi.h"

static hc_tree tree_of(const hcmap_map *map) {
  hcmap_error error;
  hc_tree tree;
  CHECK_OK(hc_tree_build(&tree, map->grid, &map->split, &error));
  return tree;
}

TEST(a_walk_meets_each_element_once_and_can_start_at_any) {
  for (uint64_t number = 0; number < 60; number++) {
    hcmap_map *map = random_map(number);
    hc_tree tree = tree_of(map);
    int64_t count = 0;
    hc_walk walk;
    hc_walk other;
    for (hc_walk_start(&walk, &tree); !walk.done; hc_walk_next(&walk, true)) {
      hcmap_cell found = walk.cell;
      assert_int_equal(hc_tree_find(&tree, &found), walk.node);
      assert_int_equal(hc_tree_is_leaf(&tree, walk.node), hc_map_is_element(map, &walk.cell));
      assert_int_equal(tree.first_element[walk.node], count);
      if (!hc_tree_is_leaf(&tree, walk.node))
        continue;
      hc_walk_start_at(&other, &tree, count++);
      assert_true(other.node == walk.node && same_cell(&other.cell, &walk.cell));
      found = hc_grid_children(map->grid, &walk.cell).first;
      assert_int_equal(hc_tree_find(&tree, &found), walk.node);
      assert_true(same_cell(&found, &walk.cell));
    }
    assert_int_equal(count, hcmap_map_element_count(map));
    assert_int_equal(count, tree.element_count);
    hc_tree_free(&tree);
    hcmap_map_destroy(&map);
  }
}

/* Keys and numbers pair off if both are met for the first time at the same darts. */
static void check_keys(const hcmap_map *map, const hcmap_dart_list *darts, int k) {
  hcmap_numbering *numbering = numbering_of(map, k);
  hc_table keys = {0};
  hc_table numbers = {0};
  for (int64_t at = 0; at < darts->count; at++) {
    hc_cursor cursor;
    CHECK(hc_map_cursor(map, darts->items[at], &cursor), "the map lacks one of its darts");
    hc_place place = k == 0   ? hc_place_of_corner(&cursor.cell, cursor.tail)
                     : k == 1 ? hc_cursor_edge(&cursor)
                              : hc_map_face(map, cursor);
    assert_int_equal(
        hc_table_number(&keys, hc_place_identify(map->grid, &place)),
        hc_table_number(&numbers, hcmap_numbering_number(numbering, darts->items[at])));
  }
  hc_table_free(&keys);
  hc_table_free(&numbers);
  hcmap_numbering_destroy(&numbering);
}

TEST(places_have_one_key_for_each_cell_of_the_map) {
  for (uint64_t number = 0; number < 90; number++) {
    hcmap_map *map = random_map(number);
    hcmap_dart_list darts = all_darts(map);
    for (int k = 0; k < dimension_of(map); k++)
      check_keys(map, &darts, k);
    hcmap_dart_list_free(&darts);
    hcmap_map_destroy(&map);
  }
}

static void check_key_steps(const hcmap_grid *grid, const hcmap_cell *cube, int64_t *checked) {
  const hc_key_steps keys = hc_key_steps_of(grid, cube);
  for (int corner = 0; corner < 8 && keys.first >= 0; corner++, ++*checked) {
    hc_place vertex = hc_place_of_corner(cube, corner);
    for (int axis = 0; axis < 3; axis++) {
      hc_place edge = vertex;
      edge.at[axis]++;
      if (!(corner >> axis & 1))
        assert_int_equal(hc_edge_key(&keys, corner, axis), hc_place_identify(grid, &edge));
    }
    if (corner != keys.coarse_corner)
      assert_int_equal(hc_corner_key(&keys, corner), hc_place_identify(grid, &vertex));
  }
}

TEST(keys_by_steps_are_those_of_the_places) {
  int64_t checked = 0;
  for (uint64_t number = 0; number < 90; number++) {
    hcmap_map *map = random_map(number);
    hc_tree tree = tree_of(map);
    hc_walk walk;
    for (hc_walk_start(&walk, &tree); !walk.done; hc_walk_next(&walk, true))
      check_key_steps(map->grid, &walk.cell, &checked);
    hc_tree_free(&tree);
    hcmap_map_destroy(&map);
  }
  assert_true(checked > 100);
}

static hc_place tail_of(const hc_outline_edge *edge) {
  hc_place tail = edge->place;
  tail.at[edge->axis] += edge->forward ? -1 : 1;
  return tail;
}

static bool same_place(hc_place a, hc_place b) {
  return memcmp(&a, &b, sizeof a) == 0;
}

/* Whether a dart of the map is a dart of an outline, which may be meant to run the other way. */
static bool matches(const hcmap_map *map, hcmap_dart dart, const hc_face *face,
                    const hc_outline_edge *own, bool turned) {
  hc_cursor cursor;
  CHECK(hc_map_cursor(map, dart, &cursor), "the map lacks one of its darts");
  if (turned)
    hc_cursor_reverse(&cursor);
  return same_place(hc_cursor_edge(&cursor), own->place) &&
         same_place(hc_place_of_corner(&cursor.cell, cursor.tail), tail_of(own)) &&
         (face->side < 0 || (hc_cursor_side(&cursor) == face->side &&
                             same_place(hc_map_face(map, cursor), face->place)));
}

static void check_outline(const hcmap_map *map, hc_outline *outline, const hcmap_cell *element,
                          hcmap_dart_list *orbit) {
  hcmap_error error;
  const int dimension = dimension_of(map);
  CHECK_OK(
      hcmap_map_cell_darts(map, dimension, hcmap_map_element_dart(map, element), orbit, &error));
  bool plain = true;
  for (int64_t at = 0; at < orbit->count; at++)
    plain &= orbit->items[at] < hcmap_grid_first_dart(map->grid, element->level + 1);
  assert_int_equal(hc_outline_focus(outline, element), plain);
  assert_true(hc_outline_trace(outline));
  assert_int_equal(outline->traced.edges.count, orbit->count);

  const bool turned = (dimension == 3) != hcmap_grid_is_mirrored(map->grid, element->patch);
  for (int64_t at = 0; at < outline->traced.faces.count; at++) {
    const hc_face *face = &outline->traced.faces.items[at];
    const hc_outline_edge *darts = &outline->traced.edges.items[face->first_edge];
    int64_t start = 0;
    while (start < orbit->count && !matches(map, orbit->items[start], face, darts, turned))
      start++;
    CHECK(start < orbit->count, "a face of the outline is not the element's");
    hcmap_dart dart = orbit->items[start];
    for (int64_t step = 0; step < face->edge_count; step++) {
      assert_true(matches(map, dart, face, &darts[step], turned));
      dart = hcmap_map_phi(map, turned ? -1 : 1, dart);
    }
    assert_int_equal(dart, orbit->items[start]);
  }
}

TEST(an_outline_has_exactly_the_darts_of_its_element) {
  hcmap_dart_list orbit = {0};
  for (uint64_t number = 0; number < 100; number++) {
    hcmap_map *map = random_map(3 * number + 1 + number % 2); /* 2D or 3D */
    hc_tree tree = tree_of(map);
    hc_outline outline = {.round.tree = &tree};
    /* By level and not depth first, so that what the outline remembers is often of no use. */
    hcmap_cell_list leaves = all_leaves(map);
    for (int64_t at = 0; at < leaves.count; at++)
      check_outline(map, &outline, &leaves.items[at], &orbit);
    hcmap_cell_list_free(&leaves);
    hc_traced_free(&outline.traced);
    hc_tree_free(&tree);
    hcmap_map_destroy(&map);
  }
  hcmap_dart_list_free(&orbit);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_walk_meets_each_element_once_and_can_start_at_any),
      cmocka_unit_test(places_have_one_key_for_each_cell_of_the_map),
      cmocka_unit_test(keys_by_steps_are_those_of_the_places),
      cmocka_unit_test(an_outline_has_exactly_the_darts_of_its_element),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
