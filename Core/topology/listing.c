/* Lists of a map's elements and of its boundary. */
#include "topology/phi.h"
#include "topology/tree.h"

typedef struct leaf_search {
  const hcmap_map *map;
  int level;
  hcmap_cell_list *leaves;
  bool out_of_memory;
} leaf_search;

static void add_leaves(leaf_search *search, const hc_family *family) {
  hcmap_cell_list *leaves = search->leaves;
  if (!HC_RESERVE(leaves, hc_family_count(family))) {
    search->out_of_memory = true;
    return;
  }
  for (int64_t rank = 0; rank < hc_family_count(family); rank++) {
    leaves->items[leaves->count] = hc_family_child(family, rank);
    leaves->count += !hc_map_is_split(search->map, &leaves->items[leaves->count]);
  }
}

static bool add_leaves_of_parent(void *context, int64_t id) {
  leaf_search *search = context;
  const hcmap_grid *grid = search->map->grid;
  if (id >= grid->level_first_cell[search->level])
    return true;
  if (id >= grid->level_first_cell[search->level - 1]) {
    const hcmap_cell parent = hc_grid_cell(grid, id);
    const hc_family family = hc_grid_children(grid, &parent);
    add_leaves(search, &family);
  }
  return search->out_of_memory;
}

static int compare_cells(const void *left, const void *right) {
  const hcmap_cell *a = left;
  const hcmap_cell *b = right;
  int64_t order = a->patch - b->patch;
  for (int axis = 2; axis >= 0 && order == 0; axis--)
    order = a->index[axis] - b->index[axis];
  return (order > 0) - (order < 0);
}

hcmap_status hcmap_map_leaves(const hcmap_map *map, int level, hcmap_cell_list *leaves,
                              hcmap_error *error) {
  HC_REQUIRE(leaves, error);
  leaves->count = 0;
  HC_REQUIRE(map, error);
  if (level < 0)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "there is no level %d", level);

  leaf_search search = {map, level, leaves, false};
  for (int32_t patch = 0; level == 0 && patch < map->grid->patch_count; patch++) {
    const hc_family roots = hc_family_of_patch(map->grid, patch);
    add_leaves(&search, &roots);
  }
  if (level > 0 && level < map->grid->level_limit)
    hc_set_visit(&map->split, add_leaves_of_parent, &search);
  if (search.out_of_memory) {
    leaves->count = 0;
    return HC_NO_MEMORY(error);
  }
  if (level > 0 && leaves->count > 1)
    qsort(leaves->items, (size_t)leaves->count, sizeof *leaves->items, compare_cells);
  return HCMAP_OK;
}

/* The sides of a cell that lie on the boundary, a bit for each. */
static unsigned boundary_sides(const hcmap_grid *grid, const hcmap_cell *cell) {
  unsigned sides = 0;
  hcmap_cell other;
  for (int side = 0; side < 2 * grid->dimension; side++)
    if (!hc_cell_across(grid, cell, side, &other, NULL))
      sides |= 1U << side;
  return sides;
}

static hcmap_dart dart_in_side(const hcmap_map *map, const hcmap_cell *element, int side) {
  hc_cursor cursor = hc_cursor_in_cell(map->grid, element, 0);
  for (int rank = 1; rank < hc_darts_per_cell(map->grid) && hc_cursor_side(&cursor) != side; rank++)
    cursor = hc_cursor_in_cell(map->grid, element, rank);
  return hc_map_first_part(map, cursor);
}

hcmap_status hcmap_map_boundary(const hcmap_map *map, hcmap_dart_list *facets, hcmap_error *error) {
  HC_REQUIRE(facets, error);
  facets->count = 0;
  HC_REQUIRE(map, error);
  hc_tree tree;
  HC_TRY(hc_tree_build(&tree, map->grid, &map->split, error));
  bool ok = true;
  hc_walk walk;
  for (hc_walk_start(&walk, &tree); ok && !walk.done;) {
    const unsigned sides = boundary_sides(map->grid, &walk.cell);
    for (int side = 0; ok && sides >> side && hc_tree_is_leaf(&tree, walk.node); side++)
      ok = !(sides >> side & 1) || HC_PUSH(facets, dart_in_side(map, &walk.cell, side));
    hc_walk_next(&walk, sides != 0);
  }
  hc_tree_free(&tree);
  if (ok)
    return HCMAP_OK;
  facets->count = 0;
  return HC_NO_MEMORY(error);
}
