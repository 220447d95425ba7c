/* Newton's method for the point of a box that is nearest to one in space. */
#ifndef HC_SPLINE_DESCENT_H
#define HC_SPLINE_DESCENT_H

#include "spline/sampler.h"

typedef struct hc_approach {
  hc_site site;
  hc_vector miss; /* from there to the point */
  double distance;
} hc_approach;

/* Goes downhill from `start`, until it is at a local minimum or within `rounding`. */
hc_approach hc_descend(hc_sampler *geometry, const hc_box *box, hc_site start, hc_vector point,
                       double rounding);

#endif
