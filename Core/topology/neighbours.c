#include "topology/neighbours.h"

/* From the bits of a neighbourhood, shifted down to the first slot's, to a set of slots. */
static uint32_t slots_of(uint64_t bits) {
  const uint64_t row = 7 | (uint64_t)7 << 16 | (uint64_t)7 << 32;
  const uint64_t layers = (bits & row) | (bits >> 1 & row << 3) | (bits >> 2 & row << 6);
  return (uint32_t)((layers & 0777) | (layers >> 7 & 0777000) | (layers >> 14 & 0777000000));
}

/* Whether a cell round the one in focus has a half that is split. Few have. */
static bool has_quarters(const hc_neighbours *round) {
  const hc_node *first_child = round->tree->first_child.items;
  hc_node any[8] = {0};
  HC_UNROLL_ALL
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++) {
    const int is_split = round->split >> slot & 1;
    const hc_node *halves =
        &first_child[first_child[hc_neighbour(round, is_split ? slot : HC_MIDDLE_SLOT)]];
    HC_KEEP_LOOP
    for (int half = 0; half < 8; half++)
      any[half] |= halves[half];
  }
  return any[0] | any[1] | any[2] | any[3] | any[4] | any[5] | any[6] | any[7];
}

static uint64_t find_split(const hc_tree *tree, const hc_neighbourhood *near) {
  uint64_t split = 0;
  HC_UNROLL_ALL
  for (int at = 0; at < 64; at++) /* -1 becomes 0, and is not present */
    split |= (uint64_t)!hc_tree_is_leaf(tree, near->nodes[at] + (near->nodes[at] < 0)) << at;
  return split & near->present;
}

/* Where a slot's cell has its halves in the next level's neighbourhood. */
static HC_ALWAYS_INLINE uint64_t halves_in_slot(int slot) {
  static const uint64_t along[3][3] = {
      {0x1111111111111111, 0x6666666666666666, 0x8888888888888888},
      {0x000F000F000F000F, 0x0FF00FF00FF00FF0, 0xF000F000F000F000},
      {0x000000000000FFFF, 0x0000FFFFFFFF0000, 0xFFFF000000000000}};
  return along[0][slot % 3] & along[1][slot / 3 % 3] & along[2][slot / 9];
}

static HC_ALWAYS_INLINE uint64_t halves_in(uint32_t slots) {
  uint64_t halves = 0;
  HC_UNROLL_ALL
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++)
    halves |= halves_in_slot(slot) & -(uint64_t)(slots >> slot & 1);
  return halves;
}

/* For the halves of the cell in focus, in a volume. */
static void fill_halves(const hc_neighbours *round, hc_neighbourhood *near) {
  const hc_node *first_child = round->tree->first_child.items;
  HC_UNROLL_ALL
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++) {
    const hc_node node = hc_neighbour(round, slot);
    const hc_node is_split = -(hc_node)(round->split >> slot & 1);
    const hc_node first = node + ((first_child[node & is_split] - node) & is_split);
    HC_UNROLL_ALL
    for (int half = 0; half < 8; half++) {
      const int at[3] = {2 * (slot % 3) + (half & 1) - 1, 2 * (slot / 3 % 3) + (half >> 1 & 1) - 1,
                         2 * (slot / 9) + (half >> 2) - 1};
      if (!((at[0] | at[1] | at[2]) & ~3))
        near->nodes[at[0] + 4 * at[1] + 16 * at[2]] = first + (half & is_split);
    }
  }
  near->own = hc_grid_children(round->tree->grid, &round->cell);
  near->present = halves_in(round->split);
  near->abroad = round->abroad ? halves_in(round->abroad) : 0;
  near->split =
      near->own.first.level < round->tree->patch_levels[round->cell.patch] && has_quarters(round)
          ? find_split(round->tree, near)
          : 0;
}

/* Along one axis, where a cell's neighbour is in the families of the parent's. */
typedef struct step {
  int slot; /* this axis's share of the parent's slot */
  hc_node rank, siblings;
} step;

/* The cells of level 0 count as the one family of their patch. */
static void find_steps(const hc_neighbours *round, const hc_family *family, const hcmap_cell *cell,
                       int axis, step steps[3]) {
  const hcmap_grid *grid = round->tree->grid;
  const hc_node size = (hc_node)family->size[axis];
  for (int offset = -1; offset <= 1; offset++) {
    const hc_node rank = (hc_node)(cell->index[axis] - family->first.index[axis]) + offset;
    step *own = &steps[offset + 1];
    *own = (step){hc_slot_step[axis], rank, size};
    if (rank >= 0 && rank < size)
      continue;
    *own = (step){(offset + 1) * hc_slot_step[axis], 0, 1};
    if (cell->level == 0 || !(round->split & hc_slots_beyond[2 * axis + (offset > 0)]))
      continue;
    const int64_t span = round->cell.index[axis] + offset;
    own->siblings =
        (hc_node)(hc_grid_first_child(grid, cell->level - 1, cell->patch, axis, span + 1) -
                  hc_grid_first_child(grid, cell->level - 1, cell->patch, axis, span));
    own->rank = offset < 0 ? own->siblings - 1 : 0;
  }
}

static uint32_t glued_slots(const hcmap_grid *grid, int32_t patch) {
  uint32_t slots = 0;
  for (int side = 0; side < 2 * grid->dimension; side++)
    slots |= hc_grid_link(grid, patch, side)->patch < 0 ? 0 : hc_slots_beyond[side];
  return slots;
}

/* For any cell. Its parent, if it has one, is in focus. */
static void fill_one(const hc_neighbours *round, const hcmap_cell *cell, hc_neighbourhood *near) {
  const hc_tree *tree = round->tree;
  const bool is_root = cell->level == 0;
  const hc_family family = is_root ? hc_family_of_patch(tree->grid, cell->patch)
                                   : hc_grid_children(tree->grid, &round->cell);
  const uint32_t split = is_root ? 1U << HC_MIDDLE_SLOT : round->split;
  const uint32_t abroad = is_root ? glued_slots(tree->grid, cell->patch) : round->abroad;
  step steps[3][3];
  for (int axis = 0; axis < 3; axis++)
    find_steps(round, &family, cell, axis, steps[axis]);
  near->own = (hc_family){*cell, {1, 1, 1}};
  near->present = near->split = near->abroad = 0;
  HC_UNROLL_ALL
  for (int slot = 0; slot < HC_SLOT_COUNT; slot++) {
    const step *x = &steps[0][slot % 3];
    const step *y = &steps[1][slot / 3 % 3];
    const step *z = &steps[2][slot / 9];
    const int above = x->slot + y->slot + z->slot;
    const int at = hc_neighbourhood_index(slot);
    hc_node node = is_root ? -1 : hc_neighbour(round, above);
    if (split >> above & 1) {
      node = is_root ? (hc_node)tree->grid->patch_first_cell[cell->patch]
                     : tree->first_child.items[node];
      node += x->rank + x->siblings * (y->rank + y->siblings * z->rank);
      near->present |= (uint64_t)1 << at;
      near->split |= (uint64_t)!hc_tree_is_leaf(tree, node) << at;
    }
    near->nodes[at] = node;
    near->abroad |= (uint64_t)(abroad >> above & 1) << at;
  }
}

static bool holds(const hc_family *family, const hcmap_cell *cell) {
  bool inside = cell->patch == family->first.patch;
  for (int axis = 0; axis < 3; axis++)
    inside &=
        (uint64_t)(cell->index[axis] - family->first.index[axis]) < (uint64_t)family->size[axis];
  return inside;
}

static void fill(hc_neighbours *round, const hcmap_cell *cell, hc_neighbourhood *near) {
  const hcmap_grid *grid = round->tree->grid;
  if (cell->level > 0) {
    const hcmap_cell parent = hc_grid_parent(grid, *cell);
    hc_neighbours_focus(round, &parent);
  }
  if (cell->level >= grid->listed_levels && grid->dimension == 3)
    fill_halves(round, near);
  else
    fill_one(round, cell, near);
}

void hc_neighbours_focus(hc_neighbours *round, const hcmap_cell *cell) {
  hc_neighbourhood *near = &round->levels[cell->level];
  if (!holds(&near->own, cell))
    fill(round, cell, near);
  const int64_t *first = near->own.first.index;
  const int64_t at = cell->index[0] - first[0] + 4 * (cell->index[1] - first[1]) +
                     16 * (cell->index[2] - first[2]);
  round->cell = *cell;
  round->nodes = &near->nodes[at];
  round->present = slots_of(near->present >> at);
  round->split = slots_of(near->split >> at);
  round->abroad = near->abroad ? slots_of(near->abroad >> at) : 0;
}
