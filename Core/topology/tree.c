#include "topology/tree.h"

#include "support/error.h"

static hcmap_status add_leaves(hc_tree *tree, int64_t count, hcmap_error *error) {
  if (count > INT32_MAX - tree->first_child.count)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT, "the mesh has more than %d cells", INT32_MAX);
  if (!HC_RESERVE(&tree->first_child, count))
    return HC_NO_MEMORY(error);
  memset(tree->first_child.items + tree->first_child.count, 0, (size_t)count * sizeof(hc_node));
  tree->first_child.count += count;
  tree->element_count += count;
  return HCMAP_OK;
}

hcmap_status hc_tree_split(hc_tree *tree, hc_node node, const hcmap_cell *cell,
                           hcmap_error *error) {
  const hc_family family = hc_grid_children(tree->grid, cell);
  const hc_node first = (hc_node)tree->first_child.count;
  HC_TRY(add_leaves(tree, hc_family_count(&family), error));
  tree->first_child.items[node] = first;
  tree->element_count--;
  if (family.first.level > tree->finest_level)
    tree->finest_level = family.first.level;
  if (family.first.level > tree->patch_levels[cell->patch])
    tree->patch_levels[cell->patch] = (uint8_t)family.first.level;
  free(tree->first_element);
  tree->first_element = NULL;
  return HCMAP_OK;
}

/* These two return the number of the first element after those of some siblings. */
static int32_t number_halves(hc_tree *tree, hc_node first, int32_t next) {
  for (hc_node node = first; node < first + (1 << tree->grid->dimension); node++) {
    tree->first_element[node] = next;
    const hc_node first_child = tree->first_child.items[node];
    next = first_child ? number_halves(tree, first_child, next) : next + 1;
  }
  return next;
}

static int32_t number_family(hc_tree *tree, const hc_family *family, hc_node first, int32_t next) {
  if (family->first.level >= tree->grid->listed_levels)
    return number_halves(tree, first, next);
  const int64_t count = hc_family_count(family);
  for (int64_t rank = 0; rank < count; rank++) {
    tree->first_element[first + rank] = next;
    const hc_node first_child = tree->first_child.items[first + rank];
    if (first_child) {
      const hcmap_cell cell = hc_family_child(family, rank);
      const hc_family children = hc_grid_children(tree->grid, &cell);
      next = number_family(tree, &children, first_child, next);
    } else {
      next++;
    }
  }
  return next;
}

hcmap_status hc_tree_number_elements(hc_tree *tree, hcmap_error *error) {
  free(tree->first_element);
  tree->first_element = hc_allocate(tree->first_child.count, sizeof *tree->first_element);
  if (!tree->first_element)
    return HC_NO_MEMORY(error);
  int32_t next = 0;
  for (int32_t patch = 0; patch < tree->grid->patch_count; patch++) {
    const hc_family roots = hc_family_of_patch(tree->grid, patch);
    next = number_family(tree, &roots, (hc_node)tree->grid->patch_first_cell[patch], next);
  }
  return HCMAP_OK;
}

/* Gives the children of a family's cells their new nodes from `next` on, and returns the next. */
static hc_node move_family(const hc_tree *tree, const hc_family *family, hc_node from, hc_node to,
                           hc_node next, hc_node *moved) {
  for (int64_t rank = 0; rank < hc_family_count(family); rank++) {
    const hc_node first_child = tree->first_child.items[from + rank];
    if (!first_child)
      continue;
    const hcmap_cell cell = hc_family_child(family, rank);
    const hc_family children = hc_grid_children(tree->grid, &cell);
    const hc_node first = moved[to + rank] = next;
    next += (hc_node)hc_family_count(&children);
    if (children.first.level < tree->finest_level)
      next = move_family(tree, &children, first_child, first, next, moved);
  }
  return next;
}

hcmap_status hc_tree_settle(hc_tree *tree, hcmap_error *error) {
  const hcmap_grid *grid = tree->grid;
  const int64_t count = tree->first_child.count;
  hc_node *moved = hc_allocate_zeros(count, sizeof *moved);
  if (!moved)
    return HC_NO_MEMORY(error);
  hc_node next = (hc_node)grid->level_first_cell[1];
  for (int32_t patch = 0; next < count; patch++) {
    const hc_family roots = hc_family_of_patch(grid, patch);
    const hc_node first = (hc_node)grid->patch_first_cell[patch];
    next = move_family(tree, &roots, first, first, next, moved);
  }
  free(tree->first_child.items);
  tree->first_child.items = moved;
  tree->first_child.capacity = count;
  return hc_tree_number_elements(tree, error);
}

typedef struct growth {
  hc_tree *tree;
  hcmap_status status;
  hcmap_error *error;
} growth;

/* Ids rise with the level, so a cell comes after its parent. */
static bool split_member(void *context, int64_t id) {
  growth *work = context;
  hcmap_cell cell = hc_grid_cell(work->tree->grid, id);
  const int level = cell.level;
  const hc_node node = hc_tree_find(work->tree, &cell);
  if (cell.level == level && level + 1 < work->tree->grid->level_limit)
    work->status = hc_tree_split(work->tree, node, &cell, work->error);
  return work->status != HCMAP_OK;
}

hcmap_status hc_tree_build(hc_tree *tree, const hcmap_grid *grid, const hc_set *split,
                           hcmap_error *error) {
  *tree = (hc_tree){grid, .patch_levels = hc_allocate_zeros(grid->patch_count, 1)};
  if (!tree->patch_levels)
    return HC_NO_MEMORY(error);
  growth work = {tree, add_leaves(tree, grid->level_first_cell[1], error), error};
  if (work.status == HCMAP_OK && split)
    hc_set_visit(split, split_member, &work);
  if (work.status == HCMAP_OK)
    work.status = hc_tree_settle(tree, error);
  if (work.status != HCMAP_OK)
    hc_tree_free(tree);
  return work.status;
}

hcmap_status hc_tree_copy(const hc_tree *tree, hc_tree *copy, hcmap_error *error) {
  const int64_t count = tree->first_child.count;
  *copy = (hc_tree){tree->grid,
                    {hc_copy(tree->first_child.items, count, sizeof(hc_node)), count, count},
                    .element_count = tree->element_count,
                    .finest_level = tree->finest_level,
                    .patch_levels = hc_copy(tree->patch_levels, tree->grid->patch_count, 1)};
  if (copy->first_child.items && copy->patch_levels)
    return HCMAP_OK;
  hc_tree_free(copy);
  return HC_NO_MEMORY(error);
}

void hc_tree_free(hc_tree *tree) {
  if (!tree->is_borrowed) {
    free(tree->first_child.items);
    free(tree->first_element);
    free(tree->patch_levels);
  }
  *tree = (hc_tree){0};
}

/* The usual case, in which a cell's path from level 0 is spelled by the bits of its index. */
static hc_node find_by_halving(const hc_tree *tree, hcmap_cell *cell) {
  const int64_t *at = cell->index;
  int below = cell->level;
  const hcmap_cell root = {0, cell->patch, {at[0] >> below, at[1] >> below, at[2] >> below}};
  hc_node node = (hc_node)hc_grid_cell_id(tree->grid, &root);
  while (below > 0 && !hc_tree_is_leaf(tree, node)) {
    below--;
    const int64_t rank = (at[0] >> below & 1) + 2 * (at[1] >> below & 1) + 4 * (at[2] >> below & 1);
    node = tree->first_child.items[node] + (hc_node)rank;
  }
  *cell = (hcmap_cell){
      cell->level - below, cell->patch, {at[0] >> below, at[1] >> below, at[2] >> below}};
  return node;
}

hc_node hc_tree_find(const hc_tree *tree, hcmap_cell *cell) {
  if (tree->grid->listed_levels == 1)
    return find_by_halving(tree, cell);

  hcmap_cell path[HC_MAX_LEVELS];
  path[cell->level] = *cell;
  for (int level = cell->level; level > 0; level--)
    path[level - 1] = hc_grid_parent(tree->grid, path[level]);
  hc_node node = (hc_node)hc_grid_cell_id(tree->grid, &path[0]);
  int level = 0;
  for (; level < cell->level && !hc_tree_is_leaf(tree, node); level++) {
    const hc_family family = hc_grid_children(tree->grid, &path[level]);
    node = tree->first_child.items[node] + (hc_node)hc_family_rank(&family, &path[level + 1]);
  }
  *cell = path[level];
  return node;
}

int hc_tree_finest_near(const hc_tree *tree, int32_t patch) {
  const hcmap_grid *grid = tree->grid;
  int finest = tree->patch_levels[patch];
  for (int64_t own = 8 * (int64_t)patch; own < 8 * (int64_t)patch + (1 << grid->dimension); own++)
    for (int64_t other = grid->next_corner[own]; other != own; other = grid->next_corner[other])
      finest = tree->patch_levels[other / 8] > finest ? tree->patch_levels[other / 8] : finest;
  return finest;
}
