/* An integral over a model's elements, to a tolerance. */
#ifndef HC_MEASURE_QUADRATURE_H
#define HC_MEASURE_QUADRATURE_H

#include "measure/sweep.h"
#include "model/model.h"

/* The splines are those of hc_sweeper. */
typedef struct hc_integral {
  const hcmap_model *model;
  hcmap_region region;
  double tolerance;
  int64_t begin, end; /* the elements */
  uint8_t *sides;     /* for each patch, a bit for each side that counts; null if all do */
  int side;           /* of the patches, for the boundary; else -1 */
  hc_spline *integrand, *excess, *slopes;
} hc_integral;

/* Adds to `sum`. */
hcmap_status hc_integrate(const hc_integral *integral, hc_stage stage, hc_sum *sum,
                          hcmap_error *error);

#endif
