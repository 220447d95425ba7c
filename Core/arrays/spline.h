/* The public spline: one patch, as a source that has passed every check. */
#ifndef HC_ARRAYS_SPLINE_H
#define HC_ARRAYS_SPLINE_H

#include "source/source.h"

#include <hcmap/builder.h>

struct hcmap_spline {
  hc_patch_source source;
  hcmap_grid *grid;
  hcmap_knots *knots;
  hcmap_cell *leaves;
  hcmap_spline_arrays arrays; /* which point to the above */
};

/* An object of that one patch, which it borrows. */
static inline hc_object hc_object_of_spline(const hcmap_spline *spline) {
  return (hc_object){.origin = spline->source.origin,
                     .dimension = spline->arrays.dimension,
                     .patches = {(hc_patch_source *)&spline->source, 1, 1}};
}

#endif
