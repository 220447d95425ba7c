#include "topology/outline.h"

static bool cell_is_split(void *tree, const hcmap_cell *cell, const hc_place *place) {
  (void)place;
  return hc_tree_splits(tree, *cell);
}

bool hc_tree_divides(const hc_tree *tree, const hc_place *place) {
  return hc_place_visit_cells(tree->grid, place, cell_is_split, (void *)tree);
}

/* The slots of the sides and edges that the cell in a slot touches. */
static uint32_t slots_touched_from(int slot) {
  for (int side = 0; side < 6; side++)
    if (slot == hc_slot_across[side])
      return hc_slots_beyond[side];
  return 1U << slot;
}

/* Whether a split cell of another patch touches the edge that a glued side has with another side.
 * `facing` is the cell across the glued one. */
static bool edge_is_divided(const hc_neighbours *round, int glued, int side, hcmap_cell facing) {
  const hcmap_grid *grid = round->tree->grid;
  const int step = side % 2 ? 1 : -1;
  if (hc_neighbour(round, hc_slot_across[side]) < 0) { /* any number of patches may meet there */
    hc_place edge = hc_place_of_side(grid, &round->cell, glued);
    edge.at[side / 2] += step;
    return hc_tree_divides(round->tree, &edge);
  }
  const hc_link *link = hc_grid_link(grid, round->cell.patch, glued);
  facing.index[link->axis[side / 2]] += link->reversed[side / 2] ? -step : step;
  return hc_tree_splits(round->tree, facing);
}

static void look_across_interface(hc_outline *outline, int glued) {
  const hc_tree *tree = outline->round.tree;
  hcmap_cell facing;
  hc_cell_across(tree->grid, &outline->round.cell, glued, &facing, NULL);
  const uint32_t beyond = hc_slots_beyond[glued] & hc_rim_slots[tree->grid->dimension];
  if (hc_tree_splits(tree, facing))
    outline->divided |= beyond;
  for (int side = 0; side < 6; side++) {
    const uint32_t edge = side / 2 == glued / 2 ? 0 : beyond & hc_slots_beyond[side];
    if (edge & ~outline->divided && edge_is_divided(&outline->round, glued, side, facing))
      outline->divided |= edge;
  }
}

/* False only if no cell in the `split` slots has a child that is split. */
static bool may_be_split_twice(const hc_neighbours *round, uint32_t split) {
  const hc_tree *tree = round->tree;
  if (round->abroad || round->cell.level + 1 < tree->grid->listed_levels)
    return true;
  for (; split && round->cell.level + 1 < tree->finest_level; split &= split - 1) {
    const hc_node first = tree->first_child.items[hc_neighbour(round, hc_trailing_zeros(split))];
    for (int child = 0; child < 1 << tree->grid->dimension; child++)
      if (!hc_tree_is_leaf(tree, first + child))
        return true;
  }
  return false;
}

bool hc_outline_focus(hc_outline *outline, const hcmap_cell *element) {
  hc_neighbours *round = &outline->round;
  const hc_tree *tree = round->tree;
  if (!round->nodes || element->patch != round->cell.patch)
    outline->finest_near = hc_tree_finest_near(tree, element->patch);
  hc_neighbours_focus(round, element);
  outline->element = hc_place_of_cell(tree->grid, element);
  outline->divided = 0;
  outline->finest_level = element->level;
  if (element->level == outline->finest_near)
    return true;

  const uint32_t rims = hc_rim_slots[tree->grid->dimension];
  const uint32_t split = round->split & rims;
  for (uint32_t rest = split; rest; rest &= rest - 1)
    outline->divided |= slots_touched_from(hc_trailing_zeros(rest)) & rims;
  for (int side = 0; round->abroad && side < 6; side++)
    if (round->abroad >> hc_slot_across[side] & 1)
      look_across_interface(outline, side);
  if (outline->divided)
    outline->finest_level =
        may_be_split_twice(round, split) ? outline->finest_near : element->level + 1;
  return !outline->divided;
}

bool hc_outline_divides(const hc_outline *outline, const hc_place *place) {
  return place->level > outline->element.level
             ? hc_tree_divides(outline->round.tree, place)
             : outline->divided >> hc_slot_of_place(&outline->element, place) & 1;
}

static bool is_divided(void *outline, const hc_place *place) {
  return hc_outline_divides(outline, place);
}

bool hc_outline_trace(hc_outline *outline) {
  const hcmap_grid *grid = outline->round.tree->grid;
  const hc_face_walk walk = {grid, outline->finest_level, is_divided, outline, &outline->traced};
  outline->traced.faces.count = outline->traced.edges.count = 0;
  if (grid->dimension == 2)
    return hc_trace_face(&walk, &outline->element, -1, 0, 1);
  for (int side = 0; side < 6 && grid->dimension == 3; side++) {
    const hc_place face = hc_place_in_slot(outline->element, hc_slot_across[side]);
    const int u = (side / 2 + (side % 2 ? 1 : 2)) % 3;
    if (!hc_trace_face(&walk, &face, side, u, 3 - side / 2 - u))
      return false;
  }
  return true;
}
