#include "mesh/sources.h"

static bool add_source(hc_sources *sources, int field, const hc_spline *spline) {
  hc_sampler **samplers = hc_allocate_zeros(sources->thread_count, sizeof(hc_sampler *));
  if (!samplers)
    return false;
  sources->items[sources->count++] =
      (hc_source){field, spline, hc_spline_components(spline), samplers};
  for (int thread = 0; thread < sources->thread_count; thread++) {
    samplers[thread] = hc_sampler_create(spline);
    if (!samplers[thread])
      return false;
  }
  return true;
}

hcmap_status hc_sources_open(hc_sources *sources, const hcmap_model *model, const bool *fields,
                             hcmap_error *error) {
  *sources = (hc_sources){.items = hc_allocate(1 + model->fields.count, sizeof(hc_source)),
                          .thread_count = hc_thread_count()};
  bool added = sources->items && add_source(sources, HCMAP_GEOMETRY, model->geometry);
  for (int field = 0; added && field < model->fields.count; field++)
    if (!fields || fields[field])
      added = add_source(sources, field, model->fields.items[field].spline);
  return added ? HCMAP_OK : HC_NO_MEMORY(error);
}

void hc_sources_free(hc_sources *sources) {
  for (int i = 0; i < sources->count; i++) {
    for (int thread = 0; thread < sources->thread_count; thread++)
      hc_sampler_destroy(&sources->items[i].samplers[thread]);
    free((void *)sources->items[i].samplers);
  }
  free(sources->items);
  *sources = (hc_sources){0};
}
