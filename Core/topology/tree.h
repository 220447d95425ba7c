/* A hierarchical mesh as a forest in arrays, for work that visits many cells and keeps data on
 * them.
 *
 * The first nodes are the cells of level 0, by id. The children of a node are consecutive, first
 * axis fastest, and come after it. Elements (the leaves) are numbered in depth-first order.
 *
 *      nodes          elements
 *   +---+---+---+   +---+---+---+
 *   | 4 | 5 |   |   | 2 | 3 |   |     first_child:   2 0 0 0 0 0
 *   +---0---+ 1 |   +---+---+ 4 |     first_element: 0 4 0 1 2 3
 *   | 2 | 3 |   |   | 0 | 1 |   |
 *   +---+---+---+   +---+---+---+
 */
#ifndef HC_TOPOLOGY_TREE_H
#define HC_TOPOLOGY_TREE_H

#include "support/memory.h"
#include "topology/grid.h"
#include "topology/set.h"

typedef int32_t hc_node;

/* Starts as {0}. */
typedef struct hc_tree {
  const hcmap_grid *grid;       /* borrowed */
  HC_LIST(hc_node) first_child; /* for each node; 0 for a leaf */
  int32_t *first_element;       /* for each node; null in a copy, and after a split */
  int64_t element_count;
  int finest_level;
  uint8_t *patch_levels; /* the same for each patch */
  bool is_borrowed;      /* its arrays are another tree's, and must not change */
} hc_tree;

/* Builds the tree in which the cells with the ids in `split` have children, and numbers its
 * elements. Ids whose parent is not split are ignored. A null `split` leaves level 0 as it is. */
hcmap_status hc_tree_build(hc_tree *tree, const hcmap_grid *grid, const hc_set *split,
                           hcmap_error *error);
/* The same tree on another grid, which must have the same cells. */
static inline hc_tree hc_tree_borrow(hc_tree tree, const hcmap_grid *grid) {
  tree.grid = grid;
  tree.is_borrowed = true;
  return tree;
}

/* A copy to refine. Nodes keep their numbers. */
hcmap_status hc_tree_copy(const hc_tree *tree, hc_tree *copy, hcmap_error *error);
void hc_tree_free(hc_tree *tree);

/* Gives children to a leaf, whose level must be below the grid's level_limit - 1. */
hcmap_status hc_tree_split(hc_tree *tree, hc_node node, const hcmap_cell *cell, hcmap_error *error);
/* Renumbers the nodes so that families come depth first, which keeps near cells near in memory.
 * Then numbers the elements. */
hcmap_status hc_tree_settle(hc_tree *tree, hcmap_error *error);
/* Fills first_element again. */
hcmap_status hc_tree_number_elements(hc_tree *tree, hcmap_error *error);

static inline bool hc_tree_is_leaf(const hc_tree *tree, hc_node node) {
  return tree->first_child.items[node] == 0;
}

/* Whether a cell is the first of its parent's halves, and they are all leaves. */
static inline bool hc_tree_starts_leaves(const hc_tree *tree, hc_node node,
                                         const hcmap_cell *cell) {
  if (cell->level < tree->grid->listed_levels ||
      (cell->index[0] | cell->index[1] | cell->index[2]) & 1)
    return false;
  hc_node children = 0;
  for (int half = 0; half < 1 << tree->grid->dimension; half++)
    children |= tree->first_child.items[node + half];
  return !children;
}

/* The node of a cell, or the leaf that holds it if the tree does not reach that deep, in which case
 * `cell` becomes that leaf. */
hc_node hc_tree_find(const hc_tree *tree, hcmap_cell *cell);

static inline bool hc_tree_splits(const hc_tree *tree, hcmap_cell cell) {
  return !hc_tree_is_leaf(tree, hc_tree_find(tree, &cell));
}

/* The finest level of a patch and of those that touch it. */
int hc_tree_finest_near(const hc_tree *tree, int32_t patch);

/* A depth-first walk:
 *   for (hc_walk_start(&walk, tree); !walk.done; hc_walk_next(&walk, true)) ...
 * The current node may be split before the next step. */
typedef struct hc_walk {
  const hc_tree *tree;
  bool done;
  hc_node node;
  hcmap_cell cell;
  struct {
    hc_node parent;
    hc_family family;
  } above[HC_MAX_LEVELS]; /* for each level from 1 to the cell's; at 0, the patch's cells */
} hc_walk;

void hc_walk_start(hc_walk *walk, const hc_tree *tree);
/* Starts at an element, by its number; at the end if that is the element count. */
void hc_walk_start_at(hc_walk *walk, const hc_tree *tree, int64_t element);
/* Starts at the first cell of level 0 that has no element before this one. */
void hc_walk_start_roots(hc_walk *walk, const hc_tree *tree, int64_t element);
/* Goes to the first child if there is one and `descend` is true, else past the node's subtree. */
void hc_walk_next(hc_walk *walk, bool descend);

/* Starts at the first element of a patch. */
static inline void hc_walk_start_patch(hc_walk *walk, const hc_tree *tree, int32_t patch) {
  hc_walk_start_at(walk, tree, tree->first_element[tree->grid->patch_first_cell[patch]]);
}

/* Whether the current node's first element comes before this one. */
static inline bool hc_walk_is_before(const hc_walk *walk, int64_t element) {
  return !walk->done && walk->tree->first_element[walk->node] < element;
}

static inline bool hc_walk_is_in(const hc_walk *walk, int32_t patch) {
  return !walk->done && walk->cell.patch == patch;
}

/* Goes from a leaf to the next leaf. */
static inline void hc_walk_next_element(hc_walk *walk) {
  do
    hc_walk_next(walk, true);
  while (!walk->done && !hc_tree_is_leaf(walk->tree, walk->node));
}

#endif
