/* Scalar polynomials in the Bernstein basis of the unit box. */
#ifndef HC_LEVELSET_BERNSTEIN_H
#define HC_LEVELSET_BERNSTEIN_H

#include "levelset/contour.h"

/* A view of coefficients, with the first axis fastest. */
typedef struct hc_polynomial {
  int degree[3];
  int size;
  const double *coefs;
} hc_polynomial;

static inline int hc_polynomial_stride(const hc_polynomial *polynomial, int axis) {
  return (axis > 0 ? polynomial->degree[0] + 1 : 1) * (axis > 1 ? polynomial->degree[1] + 1 : 1);
}

/* The index of the coefficient at a corner, which has a bit for each axis. */
static inline int hc_polynomial_corner(const hc_polynomial *polynomial, int corner) {
  int index = 0;
  for (int axis = 2; axis >= 0; axis--)
    index =
        index * (polynomial->degree[axis] + 1) + (corner >> axis & 1) * polynomial->degree[axis];
  return index;
}

/* Bounds on the values. */
hc_interval hc_polynomial_range(const hc_polynomial *polynomial);

typedef struct hc_variation {
  hc_interval slope[3]; /* bounds on the derivative along each axis */
  /* The width of the range of what is left when the affine function nearest the corners is taken
   * away. No mean of values is further than this from the value at the mean of their points. */
  double curvature;
} hc_variation;

hc_variation hc_polynomial_variation(const hc_polynomial *polynomial);

/* Sets `square`, of twice the degrees, to the sum of the squares of `count` polynomials that lie
 * one after another, plus `last_factor` times the square of `last`, which is 1 if null. `scratch`
 * has room for one of them. */
void hc_polynomial_sum_squares(const hc_polynomial *first, int count, const double *last,
                               double last_factor, double *scratch, double *square);

/* A root in [0, 1] of a polynomial that varies along one axis only and is taken to be negative at 0
 * and not at 1 if `rising`, else the reverse. Where that is not so, an end. */
double hc_polynomial_root(const hc_polynomial *polynomial, bool rising, double guess);

#endif
