#include "mesh/subdivisions.h"

#include "cells/rings.h"
#include "mesh/lattice.h"
#include "mesh/refinement.h"

/* docs/meshes.md lists these. */
enum {
  MOST_SUBDIVISIONS = 4096,
  MOST_CELLS = 1 << 26, /* that subdividing may give to one piece */
};

/* The subdivisions that give three pieces to each ring of elements; fewer would lie flat. */
static int least_for_rings(const hcmap_grid *grid) {
  int least = 1;
  for (int32_t patch = 0; patch < grid->patch_count; patch++)
    least = (int)hc_max(least, hc_parts_for_rings(grid, 0, patch));
  return least;
}

/* The leaves and the pieces of their edges. */
typedef struct plan {
  hc_request whole; /* for all pieces */
  hc_filter *filter;
  hc_selection selection;
  hc_refinement refinement;
  hc_overlay overlay; /* of the refinement */
  int subdivisions;
} plan;

static hcmap_status choose(plan *self, hcmap_dataset *dataset, hcmap_error *error) {
  const hcmap_model *model = self->whole.model;
  const bool is_wireframe = dataset->dimension == 1 && model->dimension > 1;
  hc_refinement *found = &self->refinement;
  *found = (hc_refinement){&self->whole, self->filter, dataset->dimension,
                           .least = least_for_rings(model->grid)};
  HC_TRY(hc_refine(found, !is_wireframe, error));
  self->subdivisions = found->subdivisions;
  if (found->tree.grid) {
    HC_TRY(hc_tree_number_elements(&found->tree, error));
    HC_TRY(hc_model_overlay(model, &found->tree, model->grid, 1,
                            hc_stage_part(self->whole.stage, 0.06, 0.06), &self->overlay, error));
    self->whole.leaves = &self->overlay;
  }
  if (is_wireframe)
    return HCMAP_OK;
  double *bound =
      hc_dataset_add_column(dataset, HCMAP_FIELD_DATA, "AccuracyReached", HCMAP_FLOAT64, 1);
  if (!bound)
    return HC_NO_MEMORY(error);
  *bound = found->worst * self->whole.accuracy;
  if (found->worst <= HC_WORTH_A_WARNING)
    return HCMAP_OK;
  HC_TRY(hc_select(&self->whole, self->filter, &self->selection, error));
  return hc_check_accuracy(&self->whole, &self->selection, self->subdivisions, dataset, error);
}

static hcmap_status check(plan *self, const hc_request *request, hcmap_dataset *dataset,
                          hcmap_error *error) {
  const hcmap_model *model = request->model;
  const int asked = request->subdivisions;
  if (asked > 1) {
    HC_TRY(hc_select(&self->whole, self->filter, &self->selection, error));
    const double cells = pow(asked, dataset->dimension) * (double)self->selection.shown;
    if (cells > (double)MOST_CELLS * request->piece_count)
      return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                     "%d subdivisions would give %.0f cells, and the limit is %d for each piece",
                     asked, cells, MOST_CELLS);
  }
  const int most = (int)hc_min(MOST_SUBDIVISIONS, hc_lattice_scale_limit(&model->tree));
  if (asked > most)
    return HC_FAIL(error, HCMAP_ERROR_LIMIT, "this model takes at most %d subdivisions, not %d",
                   most, asked);
  const int least = least_for_rings(model->grid);
  if (asked >= least)
    return HCMAP_OK;
  return hc_warn(&dataset->warnings, error,
                 "a closed ring has so few elements that its cells lie flat; it takes at least %d "
                 "subdivisions",
                 least);
}

hcmap_status hc_assemble_subdivided(const hc_request *request, hc_filter *filter,
                                    hc_recipe_maker *recipe_for, hcmap_dataset *dataset,
                                    hcmap_error *error) {
  plan self = {*request, filter, .subdivisions = request->subdivisions};
  self.whole.piece = 0;
  self.whole.piece_count = 1;
  self.whole.cell_budget =
      (int64_t)hc_min((double)request->cell_budget, (double)MOST_CELLS * request->piece_count);
  hcmap_status status = request->subdivisions > 0 ? check(&self, request, dataset, error)
                                                  : choose(&self, dataset, error);
  free(self.selection.elements.items);
  hc_request planned = *request;
  planned.leaves = self.whole.leaves;
  if (status == HCMAP_OK)
    status = hc_lattice_assemble(&planned, self.subdivisions,
                                 recipe_for(request->model, self.subdivisions), dataset, error);
  hc_overlay_free(&self.overlay);
  hc_tree_free(&self.refinement.tree);
  return status;
}
