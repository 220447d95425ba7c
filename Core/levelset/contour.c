#include "levelset/contour.h"

#include "cells/rings.h"

/* Null if all is well. */
static const char *option_fault(const hcmap_level_set_options *options) {
  if (options->value_count < 0 || (options->value_count > 0 && !options->values))
    return "the list of values is missing";
  for (int i = 0; i < options->value_count; i++)
    if (!isfinite(options->values[i]))
      return "a value is not a finite number";
  if ((unsigned)options->method > HCMAP_METHOD_LINEAR ||
      (unsigned)options->search > HCMAP_SEARCH_SEED || (unsigned)options->cap > HCMAP_CAP_BELOW)
    return "the method, search or cap is unknown";
  if (options->method == HCMAP_METHOD_EXACT &&
      !(isfinite(options->tolerance) && options->tolerance > 0))
    return "the tolerance must be a positive number";
  if (options->search == HCMAP_SEARCH_SEED &&
      !isfinite(options->seed[0] + options->seed[1] + options->seed[2]))
    return "the seed point is not finite";
  if (options->piece < 0 || options->piece >= options->piece_count)
    return "the piece is not one of the pieces";
  return NULL;
}

static double reach_of(const hcmap_model *model) {
  double reach = 0;
  for (int i = 0; i < 6; i++)
    reach = hc_max(reach, fabs(model->bounds[i]));
  return reach;
}

/* Some 30 units in the last place of a float, for a model that is not far from the origin. */
static double gap_for(const hcmap_model *model) {
  return hc_min(2e-6 * hc_max(reach_of(model), model->diagonal), 8e-6 * model->diagonal);
}

hcmap_status hc_contour_init(hc_contour *contour, const hcmap_model *model, const hc_scalar *scalar,
                             const hcmap_level_set_options *options, hcmap_error *error) {
  const char *fault = option_fault(options);
  if (fault)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s", fault);

  *contour = (hc_contour){.model = model,
                          .scalar = scalar,
                          .exact = options->method == HCMAP_METHOD_EXACT,
                          .triangulate = options->triangulate,
                          .cap = options->cap,
                          .tolerance = options->tolerance * model->diagonal,
                          .gap = gap_for(model),
                          .reach = reach_of(model),
                          .has_doublets = hc_grid_has_doublets(model->grid)};
  hc_cases_fill(contour->cases);
  return HCMAP_OK;
}

void hc_contour_set_isovalue(hc_contour *contour, double isovalue) {
  const double hair = 0x1p-42 * contour->scale;
  contour->isovalue = isovalue;
  /* An isovalue that is tiny beside the scalar's largest value must still be told from 0. */
  contour->threshold = isovalue - (isovalue == 0 ? hair : hc_min(hair, 0x1p-30 * fabs(isovalue)));
}
