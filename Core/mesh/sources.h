/* The splines that give values to points: the geometry, then the chosen fields. */
#ifndef HC_MESH_SOURCES_H
#define HC_MESH_SOURCES_H

#include "model/model.h"
#include "spline/sampler.h"

typedef struct hc_source {
  int field; /* or HCMAP_GEOMETRY */
  const hc_spline *spline;
  int components;
  hc_sampler **samplers; /* one for each thread */
} hc_source;

/* Starts as {0}. */
typedef struct hc_sources {
  hc_source *items;
  int count;
  int thread_count;
} hc_sources;

/* A null `fields` chooses all. Free the sources also if this fails. */
hcmap_status hc_sources_open(hc_sources *sources, const hcmap_model *model, const bool *fields,
                             hcmap_error *error);
void hc_sources_free(hc_sources *sources);

#endif
