#include "bernstein/affine.h"

#include <float.h>

hc_affine hc_affine_within(hc_interval range) {
  range.low = isnan(range.low) ? -INFINITY : range.low;
  range.high = isnan(range.high) ? INFINITY : range.high;
  const double width = range.high - range.low;
  return isfinite(width) ? (hc_affine){range.low + width / 2, {0, 0, 0}, width / 2, range}
                         : (hc_affine){0, {0, 0, 0}, INFINITY, range};
}

static double spread_of(const hc_affine *a) {
  return fabs(a->slope[0]) + fabs(a->slope[1]) + fabs(a->slope[2]);
}

/* Each of the two bounds may improve the other. */
static hc_affine tighten(hc_affine a) {
  const double radius = spread_of(&a) + a.error;
  if (!(a.error <= (a.range.high - a.range.low) / 2) || !isfinite(radius + a.centre))
    return hc_affine_within(a.range);
  a.range.low = hc_min(hc_max(a.range.low, a.centre - radius), a.range.high);
  a.range.high = hc_max(hc_min(a.range.high, a.centre + radius), a.range.low);
  return a;
}

hc_affine hc_affine_of(const hc_polynomial *polynomial) {
  const int *degree = polynomial->degree;
  hc_affine result = {.range = {INFINITY, -INFINITY}};
  for (int corner = 0; corner < 8; corner++) {
    const double value = polynomial->coefs[hc_polynomial_corner(polynomial, corner)] / 8;
    for (int axis = 0; axis < 3; axis++)
      result.slope[axis] += corner >> axis & 1 ? value : -value;
  }
  double step[3];
  for (int axis = 0; axis < 3; axis++) {
    result.slope[axis] = degree[axis] ? result.slope[axis] : 0;
    step[axis] = degree[axis] ? 2 * result.slope[axis] / degree[axis] : 0;
  }
  hc_interval rest = result.range;
  const double *coef = polynomial->coefs;
  for (int k = 0; k <= degree[2]; k++)
    for (int j = 0; j <= degree[1]; j++) {
      double affine = k * step[2] + j * step[1];
      /* Rows apart do not wait for each other. */
      hc_interval row = {*coef, *coef};
      hc_interval row_rest = {*coef - affine, *coef - affine};
      coef++;
      for (int i = 1; i <= degree[0]; i++, coef++) {
        affine += step[0];
        row = hc_widen(row, *coef);
        row_rest = hc_widen(row_rest, *coef - affine);
      }
      result.range =
          (hc_interval){hc_min(result.range.low, row.low), hc_max(result.range.high, row.high)};
      rest = (hc_interval){hc_min(rest.low, row_rest.low), hc_max(rest.high, row_rest.high)};
    }
  result.error = (rest.high - rest.low) / 2;
  result.centre = rest.low + result.error + result.slope[0] + result.slope[1] + result.slope[2];
  return result;
}

hc_affine hc_affine_add(const hc_affine *a, double factor, const hc_affine *b) {
  hc_affine sum = {.centre = a->centre + factor * b->centre,
                   .error = a->error + fabs(factor) * b->error,
                   .range = {a->range.low + factor * (factor < 0 ? b->range.high : b->range.low),
                             a->range.high + factor * (factor < 0 ? b->range.low : b->range.high)}};
  for (int axis = 0; axis < 3; axis++)
    sum.slope[axis] = a->slope[axis] + factor * b->slope[axis];
  return tighten(sum);
}

static hc_affine scale(double factor, const hc_affine *a) {
  const hc_interval ends = {factor * a->range.low, factor * a->range.high};
  return (hc_affine){factor * a->centre,
                     {factor * a->slope[0], factor * a->slope[1], factor * a->slope[2]},
                     fabs(factor) * a->error,
                     factor < 0 ? (hc_interval){ends.high, ends.low} : ends};
}

hc_affine hc_affine_multiply(const hc_affine *a, const hc_affine *b) {
  if (a->range.low == a->range.high && b->error < DBL_MAX / fabs(4 * a->centre))
    return scale(a->centre, b);
  if (b->range.low == b->range.high && a->error < DBL_MAX / fabs(4 * b->centre))
    return scale(b->centre, a);
  hc_affine product = {.centre = a->centre * b->centre,
                       .error = fabs(a->centre) * b->error + fabs(b->centre) * a->error +
                                (spread_of(a) + a->error) * (spread_of(b) + b->error),
                       .range = {INFINITY, -INFINITY}};
  for (int axis = 0; axis < 3; axis++) {
    product.slope[axis] = a->centre * b->slope[axis] + b->centre * a->slope[axis];
    /* The square of a coordinate is not anywhere in [-1, 1], but in [0, 1]. */
    const double half = a->slope[axis] * b->slope[axis] / 2;
    product.centre += half;
    product.error -= fabs(half);
  }
  for (int corner = 0; corner < 4; corner++) {
    const double value =
        (corner & 1 ? a->range.high : a->range.low) * (corner & 2 ? b->range.high : b->range.low);
    product.range = hc_widen(product.range, isnan(value) ? 0 : value);
  }
  return tighten(product);
}

hc_affine hc_affine_square(const hc_affine *a) {
  const double radius = spread_of(a) + a->error;
  hc_affine square = {.centre = a->centre * a->centre + radius * radius / 2,
                      .error = 2 * fabs(a->centre) * a->error + radius * radius / 2,
                      .range = hc_add_squares((hc_interval){0, 0}, a->range.low, a->range.high)};
  for (int axis = 0; axis < 3; axis++)
    square.slope[axis] = 2 * a->centre * a->slope[axis];
  return tighten(square);
}

/* By the mean value theorem. */
hc_affine hc_affine_compose(const hc_affine *a, double middle, hc_interval values,
                            hc_interval slopes) {
  const double radius = (a->range.high - a->range.low) / 2;
  const double slope = (slopes.low + slopes.high) / 2;
  hc_affine result = {.centre = middle + slope * (a->centre - a->range.low - radius),
                      .error = fabs(slope) * a->error + (slopes.high - slopes.low) / 2 * radius,
                      .range = values};
  for (int axis = 0; axis < 3; axis++)
    result.slope[axis] = slope * a->slope[axis];
  return tighten(result);
}

hc_affine hc_affine_length(const hc_affine *components, int count) {
  hc_affine sum = hc_affine_constant(0);
  for (int i = 0; i < count; i++) {
    const hc_affine square = hc_affine_square(&components[i]);
    sum = hc_affine_add(&sum, 1, &square);
  }
  const hc_interval roots = {sqrt(sum.range.low), sqrt(sum.range.high)};
  return hc_affine_compose(&sum, sqrt((sum.range.low + sum.range.high) / 2), roots,
                           (hc_interval){0.5 / roots.high, 0.5 / roots.low});
}
