#include "topology/neighbours.h"

enum { MIDDLE_SLOT = 13 };
static const int slot_step[3] = {1, 3, 9};

/* For each axis, the slots at offset 0 along it. */
static const uint32_t middle_layer[3] = {0x2492492, 0x0E07038, 0x003FE00};

static uint32_t outer_layer(int axis, int end) {
  return end ? middle_layer[axis] << slot_step[axis] : middle_layer[axis] >> slot_step[axis];
}

/* Turns a mask of families into one of cells: where the next cell along an axis is a sibling, its
 * layer is a copy of the middle one. */
static uint32_t copy_middle(uint32_t mask, int axis, int end) {
  const uint32_t middle = mask & middle_layer[axis];
  return (mask & ~outer_layer(axis, end)) |
         (end ? middle << slot_step[axis] : middle >> slot_step[axis]);
}

static void focus_in_family(hc_neighbours *round, const hc_family_neighbours *around,
                            const hc_family *family, const hcmap_cell *cell) {
  uint32_t present = around->present;
  uint32_t abroad = around->abroad;
  for (int axis = 0; axis < 3; axis++) {
    const hc_node *size = around->size[axis];
    const hc_node rank = (hc_node)(cell->index[axis] - family->first.index[axis]);
    struct hc_step *steps = round->steps[axis];
    steps[0] = (struct hc_step){0, size[0] - 1, size[0]};
    steps[1] = (struct hc_step){slot_step[axis], rank, size[1]};
    steps[2] = (struct hc_step){2 * slot_step[axis], 0, size[2]};
    for (int end = 0; end < 2; end++) {
      const hc_node sibling = rank + 2 * end - 1;
      if (sibling < 0 || sibling == size[1])
        continue;
      steps[2 * end] = (struct hc_step){slot_step[axis], sibling, size[1]};
      present = copy_middle(present, axis, end);
      abroad = copy_middle(abroad, axis, end);
    }
  }
  round->around = around;
  round->present = present;
  round->abroad = abroad;
}

static void fill_roots(const hcmap_grid *grid, const hc_family *roots,
                       hc_family_neighbours *around) {
  const int32_t patch = roots->first.patch;
  *around = (hc_family_neighbours){.present = 1U << MIDDLE_SLOT};
  around->first_node[MIDDLE_SLOT] = (hc_node)grid->patch_first_cell[patch];
  for (int axis = 0; axis < 3; axis++)
    around->size[axis][1] = (hc_node)roots->size[axis];
  for (int side = 0; side < 2 * grid->dimension; side++)
    if (hc_grid_link(grid, patch, side)->patch >= 0)
      around->abroad |= outer_layer(side / 2, side % 2);
}

/* The around of the children of the cell in focus. */
static void fill_children(const hc_neighbours *round, const hcmap_cell *parent,
                          hc_family_neighbours *around) {
  const hcmap_grid *grid = round->tree->grid;
  *around = (hc_family_neighbours){.abroad = round->abroad};
  for (uint32_t slots = round->present; slots; slots &= slots - 1) {
    const int slot = hc_trailing_zeros(slots);
    around->first_node[slot] = round->tree->first_child.items[hc_neighbour_node(round, slot)];
    around->present |= (uint32_t)(around->first_node[slot] != 0) << slot;
  }
  for (int axis = 0; axis < 3; axis++)
    for (int digit = 0; digit < 3; digit++) {
      const int64_t span = parent->index[axis] + digit - 1;
      if (digit == 1 || around->present & outer_layer(axis, digit / 2))
        around->size[axis][digit] =
            (hc_node)(hc_grid_first_child(grid, parent->level, parent->patch, axis, span + 1) -
                      hc_grid_first_child(grid, parent->level, parent->patch, axis, span));
    }
}

/* For the walk's cell or one of its ancestors. A around is known by the first node of its own
 * family.
 */
static void focus_on(hc_neighbours *round, const hc_walk *walk, const hcmap_cell *cell) {
  const hc_tree *tree = round->tree;
  const hc_family *family = &walk->above[cell->level].family;
  hc_family_neighbours *around = &round->families[cell->level];
  const int64_t first = cell->level == 0 ? tree->grid->patch_first_cell[cell->patch]
                                         : tree->first_child.items[walk->above[cell->level].parent];
  const bool known = around->present && around->first_node[MIDDLE_SLOT] == first;
  if (!known && cell->level == 0) {
    fill_roots(tree->grid, family, around);
  } else if (!known) {
    const hcmap_cell parent = hc_grid_parent(tree->grid, *cell);
    focus_on(round, walk, &parent);
    fill_children(round, &parent, around);
  }
  focus_in_family(round, around, family, cell);
}

void hc_neighbours_focus(hc_neighbours *round, const hc_walk *walk) {
  focus_on(round, walk, &walk->cell);
}

uint32_t hc_neighbours_split(const hc_neighbours *round) {
  uint32_t split = 0;
  for (uint32_t slots = round->present; slots; slots &= slots - 1) {
    const int slot = hc_trailing_zeros(slots);
    split |= (uint32_t)!hc_tree_is_leaf(round->tree, hc_neighbour_node(round, slot)) << slot;
  }
  return split;
}
