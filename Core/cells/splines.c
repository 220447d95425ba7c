#include "cells/splines.h"

static bool add_spline(hc_splines *splines, int field, const hc_spline *spline) {
  hc_sampler **samplers = hc_samplers_create(spline);
  splines->items[splines->count++] =
      (hc_sampled_spline){field, spline, hc_spline_components(spline), 0, samplers};
  return samplers;
}

hcmap_status hc_splines_open(hc_splines *splines, const hcmap_model *model, const bool *fields,
                             hcmap_error *error) {
  *splines = (hc_splines){.items = hc_allocate(1 + model->fields.count, sizeof(hc_sampled_spline)),
                          .thread_count = hc_thread_count()};
  bool added = splines->items && add_spline(splines, HCMAP_GEOMETRY, model->geometry);
  for (int field = 0; added && field < model->fields.count; field++)
    if (!fields || fields[field])
      added = add_spline(splines, field, model->fields.items[field].spline);
  return added ? HCMAP_OK : HC_NO_MEMORY(error);
}

int hc_splines_shown(const hc_splines *splines) {
  int shown = HCMAP_GEOMETRY;
  for (int i = 1; i < splines->count; i++)
    if (i == 1 || hc_spline_derivation(splines->items[i].spline))
      shown = splines->items[i].field;
  return shown;
}

void hc_splines_free(hc_splines *splines) {
  for (int i = 0; i < splines->count; i++)
    hc_samplers_destroy(splines->items[i].samplers);
  free(splines->items);
  *splines = (hc_splines){0};
}

/* The floor keeps the rounding errors of a constant field from counting as detail. */
hcmap_status hc_spline_find_accuracy(hc_sampled_spline *sampled, const hcmap_model *model,
                                     double share, hcmap_error *error) {
  const bool is_shape = sampled->field == HCMAP_GEOMETRY;
  sampled->accuracy = hc_max(is_shape ? HC_SHAPE_SHARE * share * model->diagonal : 0, 1e-300);
  for (int component = 0; !is_shape && component < sampled->components; component++) {
    double range[2];
    HC_TRY(hcmap_model_field_range(model, sampled->field, component, range, error));
    const double width = hc_max(range[1] - range[0], 1e-7 * fabs(range[0]));
    sampled->accuracy = hc_max(share * width, sampled->accuracy);
  }
  return HCMAP_OK;
}
