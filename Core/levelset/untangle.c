/* Splitting cells that a list of polygons could not tell apart. */
#include "cells/rings.h"
#include "levelset/active_cells.h"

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
  for (int level = 0; level + 1 < grid->level_limit && hc_parts_for_rings(grid, level, patch) > 1;
       level++) {
    const hc_family all = hc_family_of_level(grid, level, patch);
    for (int64_t rank = 0; rank < hc_family_count(&all); rank++) {
      const hcmap_cell cell = hc_family_child(&all, rank);
      HC_TRY(split_down_to(active, &cell, error));
    }
  }
  return HCMAP_OK;
}

/* Goes on from a split cell through one side, splitting, as far as the next split cell. */
static hcmap_status split_round_axis(hc_active_cells *active, const hcmap_model *model,
                                     hcmap_cell cell, int side, hcmap_error *error) {
  hcmap_cell next;
  int back = 0;
  for (; hc_cell_across(model->grid, &cell, side, &next, &back); cell = next, side = back ^ 1) {
    if (!(hc_axes_of_revolution(model, &next) >> back / 2 & 1) ||
        hc_tree_splits(active->tree, next))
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
        hc_tree_is_leaf(active->tree, walk.node) ? 0 : hc_axes_of_revolution(model, &walk.cell);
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
