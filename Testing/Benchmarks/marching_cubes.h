/* The paper's baseline: marching cubes on each element alone, with Core's own evaluator. */
#ifndef HC_BENCH_MARCHING_CUBES_H
#define HC_BENCH_MARCHING_CUBES_H

#include "support/memory.h"
#include "support/vector.h"

#include <hcmap/model.h>

typedef struct soup {
  HC_LIST(hc_vector) points; /* three for each triangle */
  int64_t field_evaluations, position_evaluations;
} soup;

/* For the first field, a scalar, of a volume. The caller passes `points.items` to hcmap_free. */
soup march_cubes(const hcmap_model *model, double level);

#endif
