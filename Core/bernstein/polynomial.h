/* Polynomials in the Bernstein basis of the unit box. */
#ifndef HC_BERNSTEIN_POLYNOMIAL_H
#define HC_BERNSTEIN_POLYNOMIAL_H

#include "support/interval.h"

#include <stdbool.h>
#include <stdint.h>

/* Of a spline. A square has twice that. */
enum { HC_MAX_DEGREE = 24, HC_MAX_ORDER = 2 * HC_MAX_DEGREE + 1 };

/* A view of coefficients, with the first axis fastest. */
typedef struct hc_polynomial {
  int degree[3];
  int size;
  double *coefs;
} hc_polynomial;

static inline int hc_coefficient_count(const int degree[3]) {
  return (degree[0] + 1) * (degree[1] + 1) * (degree[2] + 1);
}

static inline hc_polynomial hc_polynomial_of(const int degree[3], double *coefs) {
  return (hc_polynomial){{degree[0], degree[1], degree[2]}, hc_coefficient_count(degree), coefs};
}

/* One of several with the same degrees that lie one after another. */
static inline hc_polynomial hc_polynomial_after(hc_polynomial first, int index) {
  first.coefs += (int64_t)index * first.size;
  return first;
}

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

/* A root in [0, 1] of a polynomial that varies along one axis only and is taken to be negative at 0
 * and not at 1 if `rising`, else the reverse. Where that is not so, an end. */
double hc_polynomial_root(const hc_polynomial *polynomial, bool rising);

/* Bounds that fall with the square of the box's size. With `weights`, estimates for the quotient.
 */
typedef struct hc_deviation {
  double multilinear; /* from that function through its corners */
  double linear;      /* from any mean of its values, at the mean of their points */
} hc_deviation;

hc_deviation hc_polynomial_deviation(const hc_polynomial *polynomial, const double *weights);

/* The next two give a result, in `coefs`, whose degrees are the sums of the factors'. `scratch` has
 * room for the factors of one product. */
hc_polynomial hc_polynomial_multiply(const hc_polynomial *a, const hc_polynomial *b,
                                     double *scratch, double *coefs);
/* The sum of the squares of `count` polynomials that lie one after another, plus `last_factor`
 * times the square of `last`, which is 1 if null. */
hc_polynomial hc_polynomial_sum_squares(const hc_polynomial *first, int count, const double *last,
                                        double last_factor, double *scratch, double *coefs);

/* The derivative along an axis of a box that is `width` wide. `coefs` may be its own. */
hc_polynomial hc_polynomial_differentiate(const hc_polynomial *polynomial, int axis, double width,
                                          double *coefs);

/* The value at a point of the unit box. */
double hc_polynomial_value(const hc_polynomial *polynomial, const double t[3]);

/* The rest work in place. */

/* Raises the degrees, for which there must be room. */
void hc_polynomial_elevate(hc_polynomial *polynomial, const int degree[3]);

/* Turn the coefficients into the values at degree + 1 even steps along each axis, and back. */
void hc_polynomial_sample(const hc_polynomial *polynomial);
void hc_polynomial_interpolate(const hc_polynomial *polynomial);

#endif
