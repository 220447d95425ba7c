/* Going through a tree depth first. */
#include "topology/tree.h"

static void enter_patch(hc_walk *walk, int32_t patch) {
  const hcmap_grid *grid = walk->tree->grid;
  walk->done = patch == grid->patch_count;
  if (walk->done)
    return;
  walk->cell = (hcmap_cell){.patch = patch};
  walk->node = (hc_node)grid->patch_first_cell[patch];
  walk->above[0].parent = -1;
  walk->above[0].family = hc_family_of_patch(grid, patch);
}

void hc_walk_start(hc_walk *walk, const hc_tree *tree) {
  walk->tree = tree;
  enter_patch(walk, 0);
}

/* How many of `count` nodes in a row come before the one that holds an element. */
static hc_node rank_of_holder(const hc_tree *tree, hc_node first, int64_t count, int64_t element) {
  int64_t low = 0;
  for (int64_t high = count; high - low > 1;) {
    const int64_t middle = (low + high) / 2;
    if (tree->first_element[first + middle] <= element)
      low = middle;
    else
      high = middle;
  }
  return (hc_node)low;
}

void hc_walk_start_at(hc_walk *walk, const hc_tree *tree, int64_t element) {
  walk->tree = tree;
  walk->done = element >= tree->element_count;
  if (walk->done)
    return;
  const hc_node root = rank_of_holder(tree, 0, tree->grid->level_first_cell[1], element);
  enter_patch(walk, hc_grid_cell(tree->grid, root).patch);
  for (;;) {
    const hc_family *family = &walk->above[walk->cell.level].family;
    const hc_node rank = rank_of_holder(tree, walk->node, hc_family_count(family), element);
    walk->node += rank;
    walk->cell = hc_family_child(family, rank);
    if (hc_tree_is_leaf(tree, walk->node))
      return;
    hc_walk_next(walk, true);
  }
}

void hc_walk_start_roots(hc_walk *walk, const hc_tree *tree, int64_t element) {
  walk->tree = tree;
  const hc_node root = rank_of_holder(tree, 0, tree->grid->level_first_cell[1], element);
  const hcmap_cell cell = hc_grid_cell(tree->grid, root);
  enter_patch(walk, cell.patch);
  walk->node = root;
  walk->cell = cell;
  if (tree->first_element[root] < element)
    hc_walk_next(walk, false);
}

void hc_walk_next(hc_walk *walk, bool descend) {
  hcmap_cell *cell = &walk->cell;
  if (descend && !hc_tree_is_leaf(walk->tree, walk->node)) {
    const hc_family children = hc_grid_children(walk->tree->grid, cell);
    walk->above[children.first.level].parent = walk->node;
    walk->above[children.first.level].family = children;
    walk->node = walk->tree->first_child.items[walk->node];
    *cell = children.first;
    return;
  }
  for (;;) {
    if (hc_family_next(&walk->above[cell->level].family, cell)) {
      walk->node++;
      return;
    }
    if (cell->level == 0) {
      enter_patch(walk, cell->patch + 1);
      return;
    }
    walk->node = walk->above[cell->level].parent;
    *cell = hc_grid_parent(walk->tree->grid, *cell);
  }
}
