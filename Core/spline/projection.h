/* The point of a geometry that is nearest to a point in space. */
#ifndef HC_SPLINE_PROJECTION_H
#define HC_SPLINE_PROJECTION_H

#include "spline/sampler.h"

typedef struct hc_projection {
  hc_site site;
  hc_frame frame;
  double distance;
} hc_projection;

/* Goes downhill from `start` within a box, which is flat along one axis at least, until a step
 * would be shorter in space than `precision`. So it finds a local minimum of the distance. */
hc_projection hc_project(hc_sampler *geometry, const hc_box *box, hc_site start, hc_vector target,
                         double precision);

#endif
