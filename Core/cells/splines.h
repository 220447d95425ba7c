/* The splines that give values to points: the geometry, then the chosen fields. */
#ifndef HC_CELLS_SPLINES_H
#define HC_CELLS_SPLINES_H

#include "model/model.h"
#include "spline/samplers.h"

/* The default, as a share of a field's range. The shape gets an eighth of it, of the diagonal. */
#define HC_ACCURACY 2e-3
#define HC_SHAPE_SHARE 0.125

typedef struct hc_sampled_spline {
  int field; /* or HCMAP_GEOMETRY */
  const hc_spline *spline;
  int components;
  double accuracy;       /* see hc_spline_find_accuracy */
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
/* Sets the error that docs/meshes.md allows a mesh in one of them. */
hcmap_status hc_spline_find_accuracy(hc_sampled_spline *sampled, const hcmap_model *model,
                                     double share, hcmap_error *error);
/* The field to colour by: what a formula has just made, else the first. HCMAP_GEOMETRY if none. */
int hc_splines_shown(const hc_splines *splines);
void hc_splines_free(hc_splines *splines);

#endif
