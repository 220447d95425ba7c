/* What the coefficients tell of the values. */
#include "bernstein/polynomial.h"
#include "support/hints.h"

#include <stddef.h>

/* Two lanes, which compilers turn into vector instructions. */
hc_interval hc_polynomial_range(const hc_polynomial *polynomial) {
  const double *coefs = polynomial->coefs;
  double low[2] = {coefs[0], coefs[0]};
  double high[2] = {coefs[0], coefs[0]};
  for (int i = polynomial->size % 2; i < polynomial->size; i += 2)
    for (int lane = 0; lane < 2; lane++) {
      low[lane] = hc_min(low[lane], coefs[i + lane]);
      high[lane] = hc_max(high[lane], coefs[i + lane]);
    }
  return (hc_interval){hc_min(low[0], low[1]), hc_max(high[0], high[1])};
}

static HC_ALWAYS_INLINE hc_interval slope_along(const hc_polynomial *polynomial, int axis) {
  const int degree = polynomial->degree[axis];
  if (degree == 0)
    return (hc_interval){0, 0};
  const int stride = hc_polynomial_stride(polynomial, axis);
  hc_interval steps = {INFINITY, -INFINITY};
  for (int start = 0; start < polynomial->size; start += stride * (degree + 1))
    for (int first = start; first < start + stride; first++) {
      const double *coef = polynomial->coefs + first;
      const double step = coef[stride] - coef[0];
      hc_interval row = {step, step}; /* so that rows do not wait for each other */
      for (int i = stride; i < stride * degree; i += stride)
        row = hc_widen(row, coef[i + stride] - coef[i]);
      steps = (hc_interval){hc_min(steps.low, row.low), hc_max(steps.high, row.high)};
    }
  return (hc_interval){degree * steps.low, degree * steps.high};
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

  hc_interval rest = {INFINITY, -INFINITY};
  const double *coef = polynomial->coefs;
  for (int k = 0; k <= degree[2]; k++)
    for (int j = 0; j <= degree[1]; j++) {
      hc_interval row = {*coef, *coef};
      coef++;
      for (int i = 1; i <= degree[0]; i++)
        row = hc_widen(row, *coef++ - i * step[0]);
      const double offset = k * step[2] + j * step[1];
      rest =
          (hc_interval){hc_min(rest.low, row.low - offset), hc_max(rest.high, row.high - offset)};
    }
  return rest.high - rest.low;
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
static double evaluate(const double *coefs, int degree, double t, double *slope) {
  double work[HC_MAX_ORDER];
  for (; degree > 1; degree--, coefs = work)
    for (int i = 0; i < degree; i++)
      work[i] = coefs[i] + t * (coefs[i + 1] - coefs[i]);
  *slope = coefs[1] - coefs[0];
  return coefs[0] + t * *slope;
}

/* Newton's method, which falls back on bisection whenever it would leave the bracket. */
double hc_polynomial_root(const hc_polynomial *polynomial, bool rising) {
  const int degree = polynomial->size - 1;
  if (degree == 0)
    return (polynomial->coefs[0] < 0) == rising;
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
