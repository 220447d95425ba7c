#include "topology/neighbours.h"

/* Turns a set of families into one of cells: where the next cell across a side is a sibling, the
 * layer beyond that side is a copy of the middle one. */
static uint32_t copy_middle(uint32_t slots, int side) {
  const int step = hc_slot_step[side / 2];
  const uint32_t moved = side % 2 ? slots << step : slots >> step;
  return (slots & ~hc_slots_beyond[side]) | (moved & hc_slots_beyond[side]);
}

static void focus_in_family(hc_neighbours *round, const hc_family_neighbours *families,
                            const hcmap_cell *cell) {
  uint32_t present = families->present;
  uint32_t abroad = families->abroad;
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++) {
    const hc_node *size = families->size[axis];
    const hc_node rank = (hc_node)(cell->index[axis] - families->own.first.index[axis]);
    struct hc_step *steps = round->steps[axis];
    steps[0] = (struct hc_step){0, size[0] - 1, size[0]};
    steps[1] = (struct hc_step){hc_slot_step[axis], rank, size[1]};
    steps[2] = (struct hc_step){2 * hc_slot_step[axis], 0, size[2]};
    for (int end = 0; end < 2; end++) {
      const hc_node sibling = rank + 2 * end - 1;
      if (sibling < 0 || sibling == size[1])
        continue;
      steps[2 * end] = (struct hc_step){hc_slot_step[axis], sibling, size[1]};
      present = copy_middle(present, 2 * axis + end);
      abroad = copy_middle(abroad, 2 * axis + end);
    }
  }
  round->cell = *cell;
  round->present = present;
  round->abroad = abroad;
}

static void fill_roots(const hcmap_grid *grid, int32_t patch, hc_family_neighbours *families) {
  *families =
      (hc_family_neighbours){hc_family_of_patch(grid, patch), .present = 1U << HC_MIDDLE_SLOT};
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++)
    families->first_node[slot] =
        slot == HC_MIDDLE_SLOT ? (hc_node)grid->patch_first_cell[patch] : -1;
  for (int axis = 0; axis < 3; axis++)
    families->size[axis][1] = (hc_node)families->own.size[axis];
  for (int side = 0; side < 2 * grid->dimension; side++)
    if (hc_grid_link(grid, patch, side)->patch >= 0)
      families->abroad |= hc_slots_beyond[side];
}

/* For the children of the cell in focus. */
static void fill_children(const hc_neighbours *round, hc_family_neighbours *families) {
  const hcmap_grid *grid = round->tree->grid;
  const hcmap_cell *parent = &round->cell;
  uint32_t present = 0;
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++) {
    const hc_node node = hc_neighbour(round, slot);
    const hc_node first = node < 0 ? 0 : round->tree->first_child.items[node];
    families->first_node[slot] = first ? first : node;
    present |= (uint32_t)(first != 0) << slot;
  }
  families->own = hc_grid_children(grid, parent);
  families->present = present;
  families->abroad = round->abroad;
  for (int axis = 0; axis < 3; axis++)
    for (int offset = -1; offset <= 1; offset++) {
      const int64_t span = parent->index[axis] + offset;
      const bool exists = !offset || present & hc_slots_beyond[2 * axis + (offset > 0)];
      families->size[axis][offset + 1] =
          exists
              ? (hc_node)(hc_grid_first_child(grid, parent->level, parent->patch, axis, span + 1) -
                          hc_grid_first_child(grid, parent->level, parent->patch, axis, span))
              : 0;
    }
}

static bool holds(const hc_family *family, const hcmap_cell *cell) {
  bool inside = cell->patch == family->first.patch;
  for (int axis = 0; axis < 3; axis++)
    inside &=
        (uint64_t)(cell->index[axis] - family->first.index[axis]) < (uint64_t)family->size[axis];
  return inside;
}

void hc_neighbours_focus(hc_neighbours *round, const hcmap_cell *cell) {
  hc_family_neighbours *families = &round->families[cell->level];
  const bool is_known = holds(&families->own, cell);
  if (!is_known && cell->level == 0) {
    fill_roots(round->tree->grid, cell->patch, families);
  } else if (!is_known) {
    const hcmap_cell parent = hc_grid_parent(round->tree->grid, *cell);
    hc_neighbours_focus(round, &parent);
    fill_children(round, families);
  }
  focus_in_family(round, families, cell);
}

uint32_t hc_neighbours_split(const hc_neighbours *round, uint32_t slots) {
  uint32_t split = 0;
  slots &= round->cell.level < round->tree->finest_level ? round->present : 0;
  for (; slots; slots &= slots - 1) {
    const int slot = hc_trailing_zeros(slots);
    split |= (uint32_t)!hc_tree_is_leaf(round->tree, hc_neighbour(round, slot)) << slot;
  }
  return split;
}
