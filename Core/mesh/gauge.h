/* How far flat cells may be from the splines, in units of the accuracy that is wanted. */
#ifndef HC_MESH_GAUGE_H
#define HC_MESH_GAUGE_H

#include "cells/splines.h"
#include "mesh/selection.h"

/* Starts as {0}. */
typedef struct hc_gauge {
  const hcmap_model *model;
  hc_splines splines;
  bool is_affine;
} hc_gauge;

/* A null `fields` chooses all. Free `splines` also if this fails. */
hcmap_status hc_gauge_open(hc_gauge *gauge, const hc_request *request, const bool *fields,
                           hcmap_error *error);

typedef struct hc_reading {
  hc_deviation bound;
  int spline, component; /* whose linear bound is the highest */
  double lasting;        /* a bound that is not known to fall as the cell is cut into even pieces */
} hc_reading;

/* On a cell of the model's tree or a refinement. Bounds under `floor` may be far too high. */
hc_reading hc_gauge_read(const hc_gauge *gauge, const hc_walk *at, double floor, int thread);

enum { HC_WORTH_A_WARNING = 10 };

/* Warns if samples show that the request's leaves, in so many subdivisions, are off by more than
 * that. The dataset's cells are theirs or, in a volume, perhaps those of the boundary. */
hcmap_status hc_check_accuracy(const hc_request *request, const hc_selection *selection,
                               int subdivisions, hcmap_dataset *dataset, hcmap_error *error);

#endif
