#include "mesh/subdivisions.h"

#include "cells/rings.h"
#include "mesh/lattice.h"
#include "support/vector.h"

/* docs/meshes.md lists these. */
enum {
  CELL_BUDGET = 250000,
  MOST_CHOSEN = 64,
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

static hcmap_status choose(const hc_request *request, const hc_selection *whole,
                           hcmap_dataset *dataset, int *chosen, hcmap_error *error) {
  const hcmap_model *model = request->model;
  int most = 1;
  while (most < MOST_CHOSEN &&
         pow(most + 1, dataset->dimension) * (double)whole->shown <= CELL_BUDGET)
    most++;
  int needed = 1;
  if (most > 1)
    HC_TRY(hc_subdivisions_needed(request, whole, most, &needed, error));
  *chosen =
      (int)hc_min(hc_max(needed, least_for_rings(model->grid)), hc_lattice_scale_limit(model));
  const bool is_wireframe = dataset->dimension == 1 && model->dimension > 1;
  return needed < most || is_wireframe ? HCMAP_OK
                                       : hc_check_accuracy(request, whole, *chosen, dataset, error);
}

static hcmap_status check(const hc_request *request, const hc_selection *whole,
                          hcmap_dataset *dataset, hcmap_error *error) {
  const hcmap_model *model = request->model;
  const int asked = request->subdivisions;
  if (asked > 1) {
    const double cells = pow(asked, dataset->dimension) * (double)whole->shown;
    if (cells > (double)MOST_CELLS * request->piece_count)
      return HC_FAIL(error, HCMAP_ERROR_LIMIT,
                     "%d subdivisions would give %.0f cells, and the limit is %d for each piece",
                     asked, cells, MOST_CELLS);
  }
  const int most = (int)hc_min(MOST_SUBDIVISIONS, hc_lattice_scale_limit(model));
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

hcmap_status hc_choose_subdivisions(const hc_request *request, hc_filter *filter,
                                    hcmap_dataset *dataset, int *subdivisions, hcmap_error *error) {
  hc_selection whole = {0};
  *subdivisions = request->subdivisions;
  hcmap_status status = request->subdivisions == 1
                            ? HCMAP_OK
                            : hc_select(&(hc_request){.model = request->model, .piece_count = 1},
                                        filter, &whole, error);
  if (status == HCMAP_OK)
    status = request->subdivisions > 0 ? check(request, &whole, dataset, error)
                                       : choose(request, &whole, dataset, subdivisions, error);
  free(whole.elements.items);
  return status;
}
