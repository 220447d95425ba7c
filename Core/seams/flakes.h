/* Sides cut into flakes: boxes so nearly flat that their samples tell where they lie. */
#ifndef HC_SEAMS_FLAKES_H
#define HC_SEAMS_FLAKES_H

#include "seams/sides.h"

typedef struct hc_flake {
  int64_t side;
  hc_box box;
  hc_vector samples[4][4]; /* [second axis along the side][first]; repeated along a missing one */
  hc_vector along[2];      /* unit vectors, on average */
  hc_extents extents;
  double stride[2]; /* the narrowest box that the side has along each axis */
} hc_flake;

typedef HC_LIST(hc_flake) hc_flakes;

/* False if memory is out. */
bool hc_flakes_add(hc_flakes *flakes, const hc_sides *sides, int64_t side);

/* False if the samples show that two flakes are askew, are further apart than `reach`, or lie
 * beside each other and overlap by no more than `tolerance`. */
bool hc_flakes_may_overlap(const hc_flake *a, const hc_flake *b, int dimension, double reach,
                           double tolerance);

#endif
