#include "mesh/gauge.h"

#include "spline/samplers.h"

hcmap_status hc_gauge_open(hc_gauge *gauge, const hc_request *request, const bool *fields,
                           hcmap_error *error) {
  gauge->model = request->model;
  HC_TRY(hc_splines_open(&gauge->splines, gauge->model, fields, error));
  for (int i = 0; i < gauge->splines.count; i++)
    HC_TRY(
        hc_spline_find_accuracy(&gauge->splines.items[i], gauge->model, request->accuracy, error));
  /* Every piece reads all cells, and meshes only its own. */
  for (int i = 0; request->piece_count > 1 && i < gauge->splines.count; i++)
    hc_samplers_set_passing(gauge->splines.items[i].samplers);
  return hc_model_is_affine(gauge->model, &gauge->is_affine) ? HCMAP_OK : HC_NO_MEMORY(error);
}

/* Where a formula may have no value, no number of cells would be known to do. */
static void note(hc_reading *reading, const hc_gauge *gauge, int spline, int component,
                 hc_deviation bound) {
  const double unit = gauge->splines.items[spline].accuracy;
  if (!isfinite(bound.linear))
    return;
  reading->bound.multilinear = hc_max(reading->bound.multilinear, bound.multilinear / unit);
  if (bound.linear / unit <= reading->bound.linear)
    return;
  reading->bound.linear = bound.linear / unit;
  reading->spline = spline;
  reading->component = component;
}

/* A formula that bends by much of its range on a cell may hide a peak of any width there. */
static void note_formula(hc_reading *reading, const hc_gauge *gauge, int spline, int component,
                         double bend, double width) {
  note(reading, gauge, spline, component, (hc_deviation){2 * bend, 2 * bend});
  if (isfinite(bend) && 4 * bend > width)
    reading->lasting = hc_max(reading->lasting, width / gauge->splines.items[spline].accuracy);
}

/* Takes what the model knows of a field on an element, if that will do. */
static bool note_known(hc_reading *reading, const hc_gauge *gauge, int spline, const hc_walk *at,
                       double floor, int thread) {
  const hc_sampled_spline *sampled = &gauge->splines.items[spline];
  const hc_ranged *field = &gauge->model->fields.items[sampled->field].ranged;
  hc_sampler *sampler = sampled->samplers[thread];
  for (int k = 0; !field->bends && k < field->components; k++) {
    const hc_range range = hc_ranged_at(field, sampler, at->node, &at->cell, k);
    if (range.high - range.low > floor * sampled->accuracy)
      return false;
  }
  for (int k = 0; k < field->components; k++) {
    const hc_range range = hc_ranged_at(field, sampler, at->node, &at->cell, k);
    const double width = range.high - range.low;
    if (field->bends)
      note_formula(reading, gauge, spline, k, field->bends[at->node * field->components + k],
                   width);
    else
      note(reading, gauge, spline, k, (hc_deviation){width, width});
  }
  return true;
}

hc_reading hc_gauge_read(const hc_gauge *gauge, const hc_walk *at, double floor, int thread) {
  const hcmap_model *model = gauge->model;
  const bool is_element = at->node < model->tree.first_child.count;
  hc_reading reading = {.spline = 0};
  for (int s = gauge->is_affine; s < gauge->splines.count; s++) {
    if (s > 0 && is_element && note_known(&reading, gauge, s, at, floor, thread))
      continue;
    const hc_sampled_spline *sampled = &gauge->splines.items[s];
    const hc_box box = hc_cell_box(model->grid, &model->breaks, &at->cell);
    if (hc_spline_derivation(sampled->spline)) {
      const hc_affine *all = hc_sampler_enclose(sampled->samplers[thread], &box);
      for (int k = 0; k < sampled->components; k++)
        note_formula(&reading, gauge, s, k, all[k].error, all[k].range.high - all[k].range.low);
      continue;
    }
    hc_bezier piece;
    hc_sampler_restrict(sampled->samplers[thread], &box, &piece);
    for (int k = 0; k < sampled->components; k++) {
      const hc_polynomial plane = hc_polynomial_after(piece.first, k);
      note(&reading, gauge, s, k, hc_polynomial_deviation(&plane, piece.weights));
    }
  }
  return reading;
}
