/* The splines that give values to points: the geometry, then the chosen fields. */
#ifndef HC_MESH_SPLINES_H
#define HC_MESH_SPLINES_H

#include "model/model.h"
#include "spline/samplers.h"

typedef struct hc_sampled_spline {
  int field; /* or HCMAP_GEOMETRY */
  const hc_spline *spline;
  int components;
  hc_sampler **samplers; /* one for each thread */
} hc_sampled_spline;

/* Starts as {0}. */
typedef struct hc_splines {
  hc_sampled_spline *items;
  int count;
  int thread_count;
} hc_splines;

/* A null `fields` chooses all. Free the splines also if this fails. */
hcmap_status hc_splines_open(hc_splines *splines, const hcmap_model *model, const bool *fields,
                             hcmap_error *error);
void hc_splines_free(hc_splines *splines);

#endif
