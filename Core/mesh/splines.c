#include "mesh/splines.h"

static bool add_spline(hc_splines *splines, int field, const hc_spline *spline) {
  hc_sampler **samplers = hc_samplers_create(spline);
  splines->items[splines->count++] =
      (hc_sampled_spline){field, spline, hc_spline_components(spline), samplers};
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

void hc_splines_free(hc_splines *splines) {
  for (int i = 0; i < splines->count; i++)
    hc_samplers_destroy(splines->items[i].samplers);
  free(splines->items);
  *splines = (hc_splines){0};
}
