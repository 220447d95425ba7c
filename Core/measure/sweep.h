/* One quadrature rule on a box, on its part to one side of a level set, or on that level set.
 *
 * Where the function is proved monotone along an axis, its level set is a height over the other
 * axes. The integral along that axis is smooth except where the level set leaves through the two
 * faces, and those places are level sets again, with an axis less. See R. I. Saye, SIAM J. Sci.
 * Comput. 37 (2015), A993. */
#ifndef HC_MEASURE_SWEEP_H
#define HC_MEASURE_SWEEP_H

#include "formula/tensor.h"
#include "measure/gauss.h"
#include "spline/sampler.h"

#include <hcmap/measure.h>

typedef struct hc_sum {
  double values[HC_TENSOR_SIZE];
  double size;  /* the integral of the largest absolute component */
  double error; /* an estimate */
} hc_sum;

static inline void hc_sum_add(hc_sum *sum, const hc_sum *part) {
  for (int k = 0; k < HC_TENSOR_SIZE; k++)
    sum->values[k] += part->values[k];
  sum->size += part->size;
  sum->error += part->error;
}

/* One thread's view of an integral. */
typedef struct hc_sweeper {
  hcmap_region region;
  int components;
  hc_sampler *integrand; /* by the parameters; on a level set, times the function's steepness */
  hc_sampler *excess;    /* of the function over its value; null if the region has none */
  hc_sampler *slopes;    /* that, and its derivative along each axis */
  int64_t work_left;     /* without any, nothing is divided further */
} hc_sweeper;

/* Over the axes along which the box is not flat. If the level set is not proved to be a height,
 * the error is infinite while there is work left, and after that the size. */
hc_sum hc_sweep(hc_sweeper *sweeper, const hc_box *box, const hc_gauss_rule *rule);

#endif
