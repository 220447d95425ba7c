/* What the coefficients tell of the values. */
#include "bernstein/polynomial.h"
#include "support/hints.h"

#include <stddef.h>

/* A range for each place in a row, so that rows are taken in vector instructions. */
typedef struct row_ranges {
  double low[HC_MAX_ORDER], high[HC_MAX_ORDER];
} row_ranges;

static HC_ALWAYS_INLINE void start_rows(row_ranges *seen, int length) {
  for (int i = 0; i < length; i++) {
    seen->low[i] = INFINITY;
    seen->high[i] = -INFINITY;
  }
}

static HC_ALWAYS_INLINE void widen_rows(row_ranges *restrict seen, int length,
                                        const double *restrict row, const double *restrict base,
                                        double offset) {
  HC_KEEP_LOOP
  for (int i = 0; i < length; i++) {
    const double value = row[i] - (base ? base[i] : offset);
    seen->low[i] = hc_min(seen->low[i], value);
    seen->high[i] = hc_max(seen->high[i], value);
  }
}

/* With so much taken away at each step along the row. */
static HC_ALWAYS_INLINE hc_interval range_of_rows(const row_ranges *seen, int length, double step) {
  hc_interval all = {INFINITY, -INFINITY};
  for (int i = 0; i < length; i++)
    all = (hc_interval){hc_min(all.low, seen->low[i] - i * step),
                        hc_max(all.high, seen->high[i] - i * step)};
  return all;
}

hc_interval hc_polynomial_range(const hc_polynomial *polynomial) {
  enum { LENGTH = 4 };
  const double *coefs = polynomial->coefs;
  row_ranges seen;
  start_rows(&seen, LENGTH);
  int done = 0;
  for (; done + LENGTH <= polynomial->size; done += LENGTH)
    widen_rows(&seen, LENGTH, coefs + done, NULL, 0);
  hc_interval all = range_of_rows(&seen, LENGTH, 0);
  for (; done < polynomial->size; done++)
    all = hc_widen(all, coefs[done]);
  return all;
}

static HC_ALWAYS_INLINE hc_interval slope_along(const hc_polynomial *polynomial, int axis) {
  const int *degree = polynomial->degree;
  if (degree[axis] == 0)
    return (hc_interval){0, 0};
  const int stride = hc_polynomial_stride(polynomial, axis);
  const int length = degree[0] + (axis > 0);
  row_ranges steps;
  start_rows(&steps, length);
  for (int k = 0; k < degree[2] + (axis != 2); k++)
    for (int j = 0; j < degree[1] + (axis != 1); j++) {
      const double *row = polynomial->coefs + (degree[0] + 1) * (j + (degree[1] + 1) * k);
      widen_rows(&steps, length, row + stride, row, 0);
    }
  const hc_interval all = range_of_rows(&steps, length, 0);
  return (hc_interval){degree[axis] * all.low, degree[axis] * all.high};
}

static HC_ALWAYS_INLINE double curvature_of(const hc_polynomial *polynomial) {
  const int *degree = polynomial->degree;
  double step[3] = {0, 0, 0};
  for (int corner = 0; corner < 8; corner++) {
    const double value = polynomial->coefs[hc_polynomial_corner(polynomial, corner)];
    for (int axis = 0; axis < 3; axis++)
      step[axis] += corner >> axis & 1 ? value : -value;
  }
  for (int axis = 0; axis < 3; axis++)
    step[axis] = degree[axis] ? step[axis] * (0.25 / degree[axis]) : 0;

  row_ranges rest;
  start_rows(&rest, degree[0] + 1);
  const double *row = polynomial->coefs;
  for (int k = 0; k <= degree[2]; k++)
    for (int j = 0; j <= degree[1]; j++, row += degree[0] + 1)
      widen_rows(&rest, degree[0] + 1, row, NULL, k * step[2] + j * step[1]);
  const hc_interval all = range_of_rows(&rest, degree[0] + 1, step[0]);
  return all.high - all.low;
}

static HC_ALWAYS_INLINE hc_variation variation_of(hc_polynomial polynomial) {
  return (hc_variation){
      {slope_along(&polynomial, 0), slope_along(&polynomial, 1), slope_along(&polynomial, 2)},
      curvature_of(&polynomial)};
}

/* 0 if the axes differ. With constant degrees the loops unroll. */
static int common_degree(const hc_polynomial *polynomial) {
  const int *degree = polynomial->degree;
  return degree[0] == degree[1] && degree[1] == degree[2] ? degree[0] : 0;
}

hc_variation hc_polynomial_variation(const hc_polynomial *polynomial) {
  const int common = common_degree(polynomial);
  if (common == 2)
    return variation_of((hc_polynomial){{2, 2, 2}, 27, polynomial->coefs});
  if (common == 3)
    return variation_of((hc_polynomial){{3, 3, 3}, 64, polynomial->coefs});
  return variation_of(*polynomial);
}

static HC_ALWAYS_INLINE double largest_second_difference(const hc_polynomial *polynomial,
                                                         const double *weights, int a, int b) {
  const int *degree = polynomial->degree;
  const int step[3] = {1, degree[0] + 1, (degree[0] + 1) * (degree[1] + 1)};
  const int last[3] = {degree[0] - (a == 0) - (b == 0), degree[1] - (a == 1) - (b == 1),
                       degree[2] - (a == 2) - (b == 2)};
  double largest = 0;
  for (int k = 0; k <= last[2]; k++)
    for (int j = 0; j <= last[1]; j++) {
      double in_row = 0; /* so that rows do not wait for each other */
      for (int i = 0; i <= last[0]; i++) {
        const int first = i + j * step[1] + k * step[2];
        const int at[4] = {first, first + step[a], first + step[b], first + step[a] + step[b]};
        double y[4];
        for (int n = 0; n < 4; n++)
          y[n] = weights ? polynomial->coefs[at[n]] / weights[at[n]] : polynomial->coefs[at[n]];
        in_row = hc_max(in_row, fabs(y[0] - y[1] - y[2] + y[3]));
      }
      largest = hc_max(largest, in_row);
    }
  return largest;
}

static HC_ALWAYS_INLINE hc_deviation deviation_of(hc_polynomial polynomial, const double *weights) {
  const int *degree = polynomial.degree;
  double pure = 0;
  double mixed = 0;
  HC_UNROLL
  for (int a = 0; a < 3; a++) {
    const int b = (a + 1) % 3;
    pure += largest_second_difference(&polynomial, weights, a, a) * degree[a] * (degree[a] - 1) / 8;
    mixed += largest_second_difference(&polynomial, weights, a, b) * degree[a] * degree[b] / 4;
  }
  return (hc_deviation){weights ? pure + mixed : pure, pure + mixed};
}

hc_deviation hc_polynomial_deviation(const hc_polynomial *polynomial, const double *weights) {
  const int common = weights ? 0 : common_degree(polynomial);
  if (common == 2)
    return deviation_of((hc_polynomial){{2, 2, 2}, 27, polynomial->coefs}, NULL);
  if (common == 3)
    return deviation_of((hc_polynomial){{3, 3, 3}, 64, polynomial->coefs}, NULL);
  return deviation_of(*polynomial, weights);
}

/* De Casteljau's algorithm, for a degree of at least 1. */
static HC_ALWAYS_INLINE double evaluate(const double *coefs, int degree, double t, double *slope) {
  double work[HC_MAX_ORDER];
  for (; degree > 1; degree--, coefs = work)
    for (int i = 0; i < degree; i++)
      work[i] = coefs[i] + t * (coefs[i + 1] - coefs[i]);
  *slope = coefs[1] - coefs[0];
  return coefs[0] + t * *slope;
}

/* Newton's method, which falls back on bisection whenever it would leave the bracket. */
static HC_ALWAYS_INLINE double root_of(const hc_polynomial *polynomial, int degree, bool rising) {
  hc_interval bracket = {0, 1};
  const double secant = polynomial->coefs[0] / (polynomial->coefs[0] - polynomial->coefs[degree]);
  double t = secant > 0 ? hc_min(secant, 1) : 0;
  for (int iteration = 0; iteration < 100 && bracket.high - bracket.low > 1e-15; iteration++) {
    double slope = 0;
    const double value = evaluate(polynomial->coefs, degree, t, &slope);
    *((value < 0) == rising ? &bracket.low : &bracket.high) = t;
    const double next = t - value / (degree * slope);
    const bool in_bracket = next >= bracket.low && next <= bracket.high;
    if (in_bracket && fabs(next - t) < 1e-12)
      return next;
    t = in_bracket && iteration < 40 ? next : (bracket.low + bracket.high) / 2;
  }
  return t;
}

double hc_polynomial_root(const hc_polynomial *polynomial, bool rising) {
  const int degree = polynomial->size - 1;
  return degree == 0   ? (polynomial->coefs[0] < 0) == rising
         : degree == 2 ? root_of(polynomial, 2, rising)
         : degree == 3 ? root_of(polynomial, 3, rising)
                       : root_of(polynomial, degree, rising);
}
