/* The height of a geometry above a plane, as a scalar function. */
#ifndef HC_FIELD_HEIGHT_H
#define HC_FIELD_HEIGHT_H

#include "field/ranges.h"
#include "field/scalar.h"

typedef struct hc_height {
  hc_scalar scalar;
  const hc_ranged *geometry;
  double normal[3]; /* of length 1 */
  double offset;    /* the plane's, along that */
} hc_height;

/* The caller sets the scalar's span and continuity. */
hc_height hc_height_of(const hc_ranged *geometry, hc_vector origin, hc_vector normal);

#endif
