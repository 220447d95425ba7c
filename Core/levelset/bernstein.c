#include "levelset/bernstein.h"

#include "source/limits.h"
#include "support/vector.h"

/* Squaring doubles the degree. */
enum { MAX_ORDER = 2 * HC_MAX_DEGREE + 1 };

static hc_interval widen(hc_interval range, double value) {
  return (hc_interval){hc_min(range.low, value), hc_max(range.high, value)};
}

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
    for (int i = start; i < start + stride * degree; i++)
      steps = widen(steps, polynomial->coefs[i + stride] - polynomial->coefs[i]);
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
        row = widen(row, *coef++ - i * step[0]);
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

hc_variation hc_polynomial_variation(const hc_polynomial *polynomial) {
  const int *degree = polynomial->degree;
  /* With constant degrees the loops unroll. */
  const int common = degree[0] == degree[1] && degree[1] == degree[2] ? degree[0] : 0;
  if (common == 2)
    return variation_of((hc_polynomial){{2, 2, 2}, 27, polynomial->coefs});
  if (common == 3)
    return variation_of((hc_polynomial){{3, 3, 3}, 64, polynomial->coefs});
  return variation_of(*polynomial);
}

/* Multiplies each coefficient by its binomial coefficients, or divides. Between the two, a product
 * of polynomials is a plain convolution. */
static void weigh(const int degree[3], const double *from, bool divide, double *to) {
  double factor[3][MAX_ORDER];
  for (int axis = 0; axis < 3; axis++) {
    double binomial = 1;
    for (int i = 0; i <= degree[axis]; i++) {
      factor[axis][i] = divide ? 1 / binomial : binomial;
      binomial = binomial * (degree[axis] - i) / (i + 1);
    }
  }
  for (int k = 0; k <= degree[2]; k++)
    for (int j = 0; j <= degree[1]; j++)
      for (int i = 0; i <= degree[0]; i++)
        *to++ = (from ? *from++ : 1) * factor[2][k] * factor[1][j] * factor[0][i];
}

static void add_self_convolution(const int degree[3], const double *terms, double factor,
                                 double *sum) {
  const int row = degree[0] + 1;
  const int rows = (degree[1] + 1) * (degree[2] + 1);
  for (int a = 0; a < rows; a++)
    for (int b = a; b < rows; b++) {
      const int j = a % (degree[1] + 1) + b % (degree[1] + 1);
      const int k = a / (degree[1] + 1) + b / (degree[1] + 1);
      double *target = &sum[(2 * row - 1) * (j + (2 * degree[1] + 1) * k)];
      for (int i = 0; i < row; i++) {
        const double term = (a == b ? 1 : 2) * factor * terms[a * row + i];
        for (int other = 0; other < row; other++)
          target[i + other] += term * terms[b * row + other];
      }
    }
}

void hc_polynomial_sum_squares(const hc_polynomial *first, int count, const double *last,
                               double last_factor, double *scratch, double *square) {
  const int *degree = first->degree;
  const int doubled[3] = {2 * degree[0], 2 * degree[1], 2 * degree[2]};
  const int size = (doubled[0] + 1) * (doubled[1] + 1) * (doubled[2] + 1);
  memset(square, 0, (size_t)size * sizeof *square);
  for (int i = 0; i < count + (last != NULL); i++) {
    weigh(degree, i < count ? first->coefs + (int64_t)i * first->size : last, false, scratch);
    add_self_convolution(degree, scratch, i < count ? 1 : last_factor, square);
  }
  weigh(doubled, square, true, square);
  for (int i = 0; i < size && !last; i++)
    square[i] += last_factor;
}

/* De Casteljau's algorithm, for a degree of at least 1. */
static double evaluate(const double *coefs, int degree, double t, double *slope) {
  double work[MAX_ORDER];
  for (; degree > 1; degree--, coefs = work)
    for (int i = 0; i < degree; i++)
      work[i] = coefs[i] + t * (coefs[i + 1] - coefs[i]);
  *slope = coefs[1] - coefs[0];
  return coefs[0] + t * *slope;
}

/* Newton's method, which falls back on bisection whenever it would leave the bracket. */
double hc_polynomial_root(const hc_polynomial *polynomial, bool rising, double guess) {
  const int degree = polynomial->size - 1;
  if (degree == 0)
    return (polynomial->coefs[0] < 0) == rising;
  hc_interval bracket = {0, 1};
  double t = guess;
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
