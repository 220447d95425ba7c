#include "levelset/untangle.h"

static bool leads_to(const hc_link *link, int32_t patch, int side) {
  return link->patch == patch && link->side == side;
}

bool hc_grid_has_doublets(const hcmap_grid *grid) {
  for (int32_t patch = 0; patch < grid->patch_count; patch++)
    for (int side = 2; side < 2 * grid->dimension; side++) {
      const hc_link *out = hc_grid_link(grid, patch, side);
      for (int other = 0; out->patch >= 0 && other / 2 < side / 2; other++) {
        const int there = 2 * out->axis[other / 2] + (other % 2 != out->reversed[other / 2]);
        if (leads_to(hc_grid_link(grid, out->patch, there), patch, other))
          return true;
      }
    }
  return false;
}

static bool ring_is_short(const hcmap_grid *grid, int level, int32_t patch, int axis) {
  int64_t cells = hc_grid_spans(grid, level, patch, axis);
  const hc_link *link = hc_grid_link(grid, patch, 2 * axis + 1);
  if (link->patch >= 0 && !leads_to(link, patch, 2 * axis)) {
    cells += hc_grid_spans(grid, level, link->patch, link->side / 2);
    link = hc_grid_link(grid, link->patch, link->side ^ 1);
  }
  return cells < 3 && leads_to(link, patch, 2 * axis);
}

static bool is_in_short_ring(const hcmap_grid *grid, int level, int32_t patch) {
  for (int axis = 0; axis < grid->dimension; axis++)
    if (ring_is_short(grid, level, patch, axis))
      return true;
  return false;
}

/* Makes a cell a split one, with whichever of its ancestors are not yet. */
static hcmap_status split_down_to(hc_active_cells *active, const hcmap_cell *cell,
                                  hcmap_error *error) {
  for (;;) {
    hcmap_cell found = *cell;
    const hc_node node = hc_tree_find(active->tree, &found);
    if (!hc_tree_is_leaf(active->tree, node))
      return HCMAP_OK;
    HC_TRY(hc_active_cells_split(active, node, &found, error));
  }
}

static hcmap_status lengthen_rings(hc_active_cells *active, int32_t patch, hcmap_error *error) {
  const hcmap_grid *grid = active->tree->grid;
  for (int level = 0; level + 1 < grid->level_limit && is_in_short_ring(grid, level, patch);
       level++) {
    hc_family all = {.first = {.level = level, .patch = patch}};
    for (int axis = 0; axis < 3; axis++)
      all.size[axis] = hc_grid_spans(grid, level, patch, axis);
    for (int64_t rank = 0; rank < hc_family_count(&all); rank++) {
      const hcmap_cell cell = hc_family_child(&all, rank);
      HC_TRY(split_down_to(active, &cell, error));
    }
  }
  return HCMAP_OK;
}

/* The axes, a bit for each, that go round a line on which a side of the cell lies. */
static unsigned axes_of_revolution(const hcmap_model *model, const hcmap_cell *cell) {
  const unsigned sides = hc_outer_sides_of(model, cell).collapsed;
  unsigned axes = 0;
  for (int side = 0; side < 6; side++) {
    const unsigned still = model->patches[cell->patch].collapsed[side];
    if (sides >> side & 1 && !(still & (still - 1)))
      axes |= still;
  }
  return axes;
}

/* Goes on from a split cell through one side, splitting, as far as the next split cell. */
static hcmap_status split_round_axis(hc_active_cells *active, const hcmap_model *model,
                                     hcmap_cell cell, int side, hcmap_error *error) {
  hcmap_cell next;
  int back = 0;
  for (; hc_cell_across(model->grid, &cell, side, &next, &back); cell = next, side = back ^ 1) {
    if (!(axes_of_revolution(model, &next) >> back / 2 & 1) || hc_tree_splits(active->tree, next))
      break;
    HC_TRY(split_down_to(active, &next, error));
  }
  return HCMAP_OK;
}

static hcmap_status even_out_axes(hc_active_cells *active, const hcmap_model *model,
                                  hcmap_error *error) {
  hc_walk walk;
  for (hc_walk_start(&walk, active->tree); !walk.done;) {
    const unsigned axes =
        hc_tree_is_leaf(active->tree, walk.node) ? 0 : axes_of_revolution(model, &walk.cell);
    for (int side = 0; side < 6; side++)
      if (axes >> side / 2 & 1)
        HC_TRY(split_round_axis(active, model, walk.cell, side, error));
    walk.tree = active->tree; /* which the first split replaces by a copy */
    hc_walk_next(&walk, axes != 0);
  }
  return HCMAP_OK;
}

hcmap_status hc_active_cells_untangle(hc_active_cells *active, const hc_contour *contour,
                                      hcmap_error *error) {
  const hcmap_model *model = contour->model;
  for (int32_t patch = 0; patch < model->grid->patch_count; patch++)
    HC_TRY(lengthen_rings(active, patch, error));
  if (model->has_poles && model->dimension == 3)
    HC_TRY(even_out_axes(active, model, error));
  return HCMAP_OK;
}
