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
  if (options->remesh && !(options->edge_length >= 0))
    return "the edge length must be 0 or more";
  if (options->search == HCMAP_SEARCH_SEED &&
      !isfinite(options->seed[0] + options->seed[1] + options->seed[2]))
    return "the seed point is not finite";
  if (options->piece < 0 || options->piece >= options->piece_count)
    return "the piece is not one of the pieces";
  return NULL;
}

hcmap_status hc_contour_init(hc_contour *contour, const hcmap_model *model, const hc_scalar *scalar,
                             const hcmap_level_set_options *options, hcmap_error *error) {
  const char *fault = option_fault(options);
  if (fault)
    return HC_FAIL(error, HCMAP_ERROR_ARGUMENT, "%s", fault);

  /* The linear method does not need a tolerance, and so may have been given none. */
  const double share = options->tolerance > 0 ? hc_min(options->tolerance, 1) : 1e-3;
  *contour = (hc_contour){
      .model = model,
      .scalar = scalar,
      .field = options->field,
      .exact = options->method == HCMAP_METHOD_EXACT,
      .triangulate = options->triangulate || options->remesh,
      .cap = options->cap,
      .tolerance = options->tolerance * model->diagonal,
      .gap = model->grain,
      .unseen = hc_max(share * model->diagonal / 2, model->grain + 4 * model->widest_gap),
      .has_doublets = hc_has_doublets(model)};
  hc_cases_fill(contour->cases);
  if (!hc_model_affine_patches(model, &contour->affine))
    return HC_NO_MEMORY(error);
  if (scalar->corner_values) {
    const int64_t nodes = model->tree.first_child.count;
    contour->kept = (hc_corner_values){
        scalar->corner_values, hc_allocate_zeros(nodes, sizeof(atomic_bool)), (uint32_t)nodes};
    if (!contour->kept.is_used)
      return HC_NO_MEMORY(error);
  }
  if (contour->exact && options->resolve_fields)
    HC_TRY(hc_splines_open(&contour->resolved, model, options->fields, error));
  for (int i = 1; i < contour->resolved.count; i++)
    HC_TRY(hc_spline_find_accuracy(&contour->resolved.items[i], model, HC_ACCURACY, error));
  return HCMAP_OK;
}

void hc_contour_free(hc_contour *contour) {
  hc_splines_free(&contour->resolved);
  free((void *)contour->kept.is_used);
}

int64_t hc_contour_count_used(const hc_contour *contour) {
  /* The threads are done, and plain bytes are summed many at a time. */
  const uint8_t *bytes = (const uint8_t *)contour->kept.is_used;
  const int64_t size = contour->kept.count * (int64_t)sizeof(atomic_bool);
  int32_t count = 0;
  for (int64_t i = 0; i < size; i++)
    count += bytes[i];
  return count;
}

void hc_contour_set_range(hc_contour *contour, hc_interval range) {
  const bool is_finite = isfinite(range.high - range.low);
  contour->scale = is_finite ? hc_max(-range.low, range.high) : 0;
  contour->slack =
      (contour->scalar->continuity == HC_CONTINUOUS ? 1e-7 : 5 * HC_BLUR) * contour->scale;
  if (hc_contour_jumps(contour) && is_finite && contour->model->diagonal > 0)
    contour->slack = 8 * contour->unseen / contour->model->diagonal * (range.high - range.low);
}

void hc_contour_set_isovalue(hc_contour *contour, double isovalue) {
  const double hair = 0x1p-42 * contour->scale;
  contour->isovalue = isovalue;
  /* An isovalue that is tiny beside the scalar's largest value must still be told from 0. */
  contour->threshold = isovalue - (isovalue == 0 ? hair : hc_min(hair, 0x1p-30 * fabs(isovalue)));
}
