/* The value and the derivatives at a point. */
#ifndef HC_SPLINE_KERNELS_EVALUATE_H
#define HC_SPLINE_KERNELS_EVALUATE_H

#include "spline/kernels/lanes.h"

/* The functions of one axis at a point. */
typedef struct basis {
  double value[MAX_ORDER], slope[MAX_ORDER];
  int anchor; /* a function that is not zero there */
} basis;

/* By the recurrence of Cox and de Boor. */
HC_INLINE void basis_at(int degree, const double *span, double u, basis *out) {
  const double *reciprocal = span + degree + degree;
  out->value[0] = 1;
  out->slope[0] = 0;
  for (int order = 1; order <= degree; order++) {
    double carried = 0;
    double previous = 0;
    for (int i = 0; i < order; i++) {
      const double share = out->value[i] * *reciprocal++;
      const double falling = (span[degree + i] - u) * share;
      out->value[i] = i ? carried + falling : falling;
      out->slope[i] = degree * (previous - share);
      carried = (u - span[degree - order + i]) * share;
      previous = share;
    }
    out->value[order] = carried;
    out->slope[order] = degree * previous;
  }
  out->anchor = degree > 0 && u - span[degree - 1] > span[degree] - u ? degree : 0;
}

/* Sums the lanes that lie in the row, each times its weight. */
HC_INLINE double weigh(int degree, int first, const lanes *chunk, const double *weights) {
  double sum = LANE(*chunk, 0) * weights[first];
  for (int lane = 1; lane < HC_LANES && first + lane <= degree; lane++)
    sum += LANE(*chunk, lane) * weights[first + lane];
  return sum;
}

HC_INLINE void evaluate(degrees p, bool slopes, const hc_element *element, const double u[3],
                        double *out) {
  basis x;
  basis y;
  basis z;
  basis_at(p.x, element->spans[0], u[0], &x);
  basis_at(p.y, element->spans[1], u[1], &y);
  basis_at(p.z, element->spans[2], u[2], &z);
  const hc_window window = element->window;
  const int planes = element->planes;
  for (int plane = 0; plane < planes; plane++) {
    const double *coefs = window.coefs + plane * window.stride[2];
    const double anchor =
        coefs[x.anchor + y.anchor * window.stride[0] + z.anchor * window.stride[1]];
    double sums[4] = {0, 0, 0, 0};
    for (int i = 0; i <= p.x; i += HC_LANES) {
      lanes row = {0};
      lanes row_dy = {0};
      lanes row_dz = {0};
      for (int k = 0; k <= p.z; k++) {
        const double *layer = coefs + i + k * window.stride[1];
        lanes sum = y.value[0] * (LANES_AT(layer) - anchor);
        lanes sum_dy = y.slope[0] * (LANES_AT(layer) - anchor);
        for (int j = 1; j <= p.y; j++) {
          const lanes offset = LANES_AT(layer + j * window.stride[0]) - anchor;
          sum += y.value[j] * offset;
          sum_dy += y.slope[j] * offset;
        }
        row += z.value[k] * sum;
        row_dy += z.value[k] * sum_dy;
        row_dz += z.slope[k] * sum;
      }
      sums[0] += weigh(p.x, i, &row, x.value);
      sums[1] += weigh(p.x, i, &row, x.slope);
      sums[2] += weigh(p.x, i, &row_dy, x.value);
      sums[3] += weigh(p.x, i, &row_dz, x.value);
    }
    out[plane] = anchor + sums[0];
    for (int axis = 1; slopes && axis <= 3; axis++)
      out[axis * planes + plane] = sums[axis];
  }
}

#endif
