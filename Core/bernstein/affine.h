/* Affine arithmetic: bounds on a function over a box that close in with the square of its size.
 *
 * With the box scaled to [-1, 1] along each axis, the function is within `error` of the affine one
 * centre + slope . t, and also within `range`. Unlike intervals, these know that x - x is 0. */
#ifndef HC_BERNSTEIN_AFFINE_H
#define HC_BERNSTEIN_AFFINE_H

#include "bernstein/polynomial.h"

typedef struct hc_affine {
  double centre, slope[3];
  double error; /* infinite if `range` is all that is known */
  hc_interval range;
} hc_affine;

static inline hc_affine hc_affine_constant(double value) {
  return (hc_affine){.centre = value, .range = {value, value}};
}

/* Of a function of which no more is known. A bound that is NaN is none. */
hc_affine hc_affine_within(hc_interval range);
hc_affine hc_affine_of(const hc_polynomial *polynomial);

/* a + factor * b */
hc_affine hc_affine_add(const hc_affine *a, double factor, const hc_affine *b);
hc_affine hc_affine_multiply(const hc_affine *a, const hc_affine *b);
hc_affine hc_affine_square(const hc_affine *a);

/* Of f(a), given f in the middle of a's range, and bounds on f and on its derivative there. */
hc_affine hc_affine_compose(const hc_affine *a, double middle, hc_interval values,
                            hc_interval slopes);

/* Of the length of a vector. */
hc_affine hc_affine_length(const hc_affine *components, int count);

#endif
