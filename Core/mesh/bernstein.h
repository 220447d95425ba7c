/* Arithmetic on tensor-product polynomials in the Bernstein basis, first axis fastest. */
#ifndef HC_MESH_BERNSTEIN_H
#define HC_MESH_BERNSTEIN_H

#include "source/limits.h"

typedef struct hc_bernstein {
  int degree[3]; /* each at most HC_MAX_DEGREE */
  double *coefs;
} hc_bernstein;

typedef struct hc_binomials {
  double of[HC_MAX_DEGREE + 1][HC_MAX_DEGREE + 1];
} hc_binomials;

static inline int hc_coefficient_count(const int degree[3]) {
  return (degree[0] + 1) * (degree[1] + 1) * (degree[2] + 1);
}

void hc_binomials_init(hc_binomials *binomials);

/* Sets a polynomial to a * b. Its degree is the sum of theirs. */
void hc_bernstein_multiply(const hc_binomials *binomials, const hc_bernstein *a,
                           const hc_bernstein *b, hc_bernstein *product);

/* Rewrites a polynomial, in place, with a higher degree, for which it must have room. */
void hc_bernstein_elevate(hc_bernstein *polynomial, const int degree[3]);

/* Turn the coefficients into the values at degree + 1 even steps along each axis, and back. */
void hc_bernstein_sample(const hc_binomials *binomials, const hc_bernstein *polynomial);
void hc_bernstein_interpolate(const hc_binomials *binomials, const hc_bernstein *polynomial);

#endif
