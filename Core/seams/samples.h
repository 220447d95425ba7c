/* The samples that stand for a patch when sides are compared: four along each axis. */
#ifndef HC_SEAMS_SAMPLES_H
#define HC_SEAMS_SAMPLES_H

#include "seams/sides.h"
#include "spline/domain.h"

enum { HC_LAST = 3 };

/* Symmetric, so that they meet in any orientation. The inner two tell which way a loop runs. */
static const double hc_stations[HC_LAST + 1] = {0, 0.3125, 0.6875, 1};

/* Samples are numbered with two bits for each axis: 0x2D, or 10 11 01, is at the stations 1, 3 and
 * 2 of the first, second and third. */
static inline int hc_station_of(int point, int axis) {
  return point >> 2 * axis & HC_LAST;
}

static inline void hc_fractions_of(int point, double fractions[3]) {
  for (int axis = 0; axis < 3; axis++)
    fractions[axis] = hc_stations[hc_station_of(point, axis)];
}

static inline hc_vector *hc_samples_of(const hc_sides *sides, int64_t patch) {
  return &sides->samples[patch << 2 * sides->dimension];
}

/* The k-th axis along a side, for k of 0 or 1. It may be beyond the dimension. */
static inline int hc_tangent(int side, int k) {
  return k + (k >= side / 2);
}

static inline int hc_first_point(int side) {
  return side % 2 * HC_LAST << 2 * (side / 2);
}

/* Lists the samples on a side, and returns their count. */
static inline int hc_side_points(int dimension, int side, hc_detail detail, int points[16]) {
  int count = 0;
  for (int j = 0; j <= (dimension > 2 ? HC_LAST : 0); j += (int)detail)
    for (int i = 0; i <= (dimension > 1 ? HC_LAST : 0); i += (int)detail)
      points[count++] =
          hc_first_point(side) | i << 2 * hc_tangent(side, 0) | j << 2 * hc_tangent(side, 1);
  return count;
}

static inline hc_vector hc_position_at(const hc_sides *sides, hc_sampler *sampler,
                                       const hc_box *domain, const double fractions[3]) {
  return hc_to_vector(hc_value_in_box(sampler, domain, fractions),
                      hc_spline_components(sides->geometry));
}

#endif
