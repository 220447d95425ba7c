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
    const int middle = hc_slot_step[axis];
    steps[1] = (struct hc_step){middle, rank, size[1]};
    /* Without branches, as which siblings come is hard to predict. */
    for (int end = 0; end < 2; end++) {
      const bool is_sibling = end ? rank + 1 < size[1] : rank > 0;
      const hc_node mask = -(hc_node)is_sibling;
      const hc_node beyond = end ? 0 : size[0] - 1;
      steps[2 * end] = (struct hc_step){2 * end * middle + (mask & (end ? -middle : middle)),
                                        beyond + (mask & (rank + 2 * end - 1 - beyond)),
                                        size[2 * end] + (mask & (size[1] - size[2 * end]))};
      present ^= (uint32_t)mask & (present ^ copy_middle(present, 2 * axis + end));
      abroad ^= (uint32_t)mask & (abroad ^ copy_middle(abroad, 2 * axis + end));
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

/* Gives each slot's node and that one's first child, and returns the slots that are split. */
static HC_ALWAYS_INLINE uint32_t look_round(const hc_neighbours *round,
                                            hc_node nodes[HC_SLOT_COUNT],
                                            hc_node children[HC_SLOT_COUNT]) {
  const hc_node *first_child = round->tree->first_child.items;
  uint32_t split = 0;
  HC_UNROLL_SLOTS
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++) {
    nodes[slot] = hc_neighbour(round, slot);
    children[slot] = first_child[nodes[slot] < 0 ? 0 : nodes[slot]];
    split |= (uint32_t)(children[slot] != 0) << slot;
  }
  return split & round->present;
}

/* For the children of the cell in focus. */
static void fill_children(const hc_neighbours *round, hc_family_neighbours *families) {
  const hcmap_grid *grid = round->tree->grid;
  const hcmap_cell *parent = &round->cell;
  hc_node nodes[HC_SLOT_COUNT];
  hc_node children[HC_SLOT_COUNT];
  const uint32_t present = look_round(round, nodes, children);
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++)
    families->first_node[slot] =
        (nodes[slot] >= 0) & (children[slot] != 0) ? children[slot] : nodes[slot];
  families->own = hc_grid_children(grid, parent);
  families->present = present;
  families->abroad = round->abroad;
  const bool is_halved = parent->level + 1 >= grid->listed_levels;
  for (int axis = 0; axis < 3; axis++)
    for (int offset = -1; offset <= 1; offset++) {
      const int64_t span = parent->index[axis] + offset;
      families->size[axis][offset + 1] =
          is_halved || !offset || !(present & hc_slots_beyond[2 * axis + (offset > 0)])
              ? (hc_node)families->own.size[axis]
              : (hc_node)(hc_grid_first_child(grid, parent->level, parent->patch, axis, span + 1) -
                          hc_grid_first_child(grid, parent->level, parent->patch, axis, span));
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
  hc_node nodes[HC_SLOT_COUNT];
  hc_node children[HC_SLOT_COUNT];
  return round->cell.level < round->tree->finest_level ? look_round(round, nodes, children) & slots
                                                       : 0;
}
