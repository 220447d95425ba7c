/* The Bernstein form on a box within an element. */
#ifndef HC_SPLINE_KERNELS_RESTRICT_H
#define HC_SPLINE_KERNELS_RESTRICT_H

#include "spline/kernels/evaluate.h"

/* How to take one axis to the Bernstein basis of an interval, or to a point if it is flat. */
typedef struct narrowing {
  bool flat;
  basis point;
  double low_steps[MAX_STEPS], high_steps[HC_MAX_DEGREE];
} narrowing;

HC_INLINE void plan_narrowing(int degree, const double *span, double low, double high,
                              narrowing *plan) {
  plan->flat = degree == 0 || low == high;
  plan->point.anchor = 0;
  if (plan->flat) {
    basis_at(degree, span, low, &plan->point);
    return;
  }
  const double *reciprocals = span + degree + degree;
  for (int order = 1, step = 0; order <= degree; order++)
    for (int i = 0; i < order; i++, step++)
      plan->low_steps[step] = (low - span[degree - order + i]) * reciprocals[step];
  for (int i = 0; i < degree; i++)
    plan->high_steps[i] = (span[degree + i] - high) / (span[degree + i] - low);
}

/* Inserts the interval's start, then its end, `degree` times each. Every step is a convex
 * combination, so errors do not grow however small the interval is. */
HC_INLINE void insert_ends(int degree, const narrowing *plan, lanes *column) {
  for (int order = degree; order > 0; order--)
    for (int i = 0; i < order; i++)
      column[i] += plan->low_steps[order * (order - 1) / 2 + i] * (column[i + 1] - column[i]);
  for (int done = 0; done < degree; done++)
    for (int i = degree; i > done; i--)
      column[i] += plan->high_steps[i - done - 1] * (column[i - 1] - column[i]);
}

/* Narrows one column of chunks. `in` and `out` may be the same. */
HC_INLINE void narrow(int degree, const narrowing *plan, const double *in, int64_t in_stride,
                      double *out, int64_t out_stride) {
  if (degree == 0) {
    *(lanes *)out = LANES_AT(in);
  } else if (plan->flat) {
    const lanes anchor = LANES_AT(in + plan->point.anchor * in_stride);
    lanes sum = plan->point.value[0] * (LANES_AT(in) - anchor);
    for (int i = 1; i <= degree; i++)
      sum += plan->point.value[i] * (LANES_AT(in + i * in_stride) - anchor);
    *(lanes *)out = anchor + sum;
  } else {
    lanes column[MAX_ORDER];
    for (int i = 0; i <= degree; i++)
      column[i] = LANES_AT(in + i * in_stride);
    insert_ends(degree, plan, column);
    for (int i = 0; i <= degree; i++)
      *(lanes *)(out + i * out_stride) = column[i];
  }
}

/* Along the lanes a narrowing is applied as a matrix: shares[i] is what coefficient i gives to each
 * new one. */
HC_INLINE void find_shares(int degree, const narrowing *plan, lanes shares[][MAX_CHUNKS]) {
  static const double impulse[2 * MAX_ORDER + HC_LANES] = {[MAX_ORDER] = 1};
  for (int first = 0; first <= degree; first += HC_LANES) {
    lanes column[MAX_ORDER];
    for (int j = 0; j <= degree; j++)
      column[j] = LANES_AT(impulse + MAX_ORDER + first - j);
    insert_ends(degree, plan, column);
    for (int lane = 0; lane < HC_LANES && first + lane <= degree; lane++)
      for (int chunk = 0; chunk <= degree / HC_LANES; chunk++) {
        lanes share = {0};
        for (int j = 0; j < HC_LANES && chunk * HC_LANES + j <= degree; j++)
          LANE(share, j) = LANE(column[chunk * HC_LANES + j], lane);
        shares[first + lane][chunk] = share;
      }
  }
}

/* Returns the end of what it wrote. */
HC_INLINE double *narrow_row(int degree, const narrowing *plan, lanes shares[][MAX_CHUNKS],
                             const double *row, double *out) {
  if (plan->flat) {
    const double anchor = row[plan->point.anchor];
    double sum = plan->point.value[0] * (row[0] - anchor);
    for (int i = 1; i <= degree; i++)
      sum += plan->point.value[i] * (row[i] - anchor);
    *out = anchor + sum;
    return out + 1;
  }
  for (int first = 0; first <= degree; first += HC_LANES) {
    const lanes anchor = LANES_AT(row + first);
    lanes sum = anchor;
    for (int i = 0; i <= degree; i++)
      sum += shares[i][first / HC_LANES] * (row[i] - anchor);
    *(lanes *)(out + first) = sum;
  }
  return out + degree + 1;
}

HC_INLINE void restrict_to(degrees p, const hc_element *element, const double low[3],
                           const double high[3], double *work, double *out) {
  narrowing x;
  narrowing y;
  narrowing z;
  lanes shares[MAX_ORDER][MAX_CHUNKS];
  plan_narrowing(p.x, element->spans[0], low[0], high[0], &x);
  /* A flat axis leaves less for the next to do, and has no place in the result, so it goes first.
   */
  const int second = p.y == p.z && low[1] == high[1] ? 2 : 1;
  const int third = 3 - second;
  plan_narrowing(p.y, element->spans[second], low[second], high[second], &y);
  plan_narrowing(p.z, element->spans[third], low[third], high[third], &z);
  for (int i = 0; i <= p.x; i++) /* or compilers take them for unset */
    memset(shares[i], 0, (size_t)(p.x / HC_LANES + 1) * sizeof(lanes));
  if (!x.flat)
    find_shares(p.x, &x, shares);

  const hc_window *window = &element->window;
  const int64_t row_size = hc_row_size(p.x);
  const int64_t layer_size = row_size * (p.y + 1);
  for (int plane = 0; plane < element->planes; plane++) {
    const double *coefs = window->coefs + plane * window->stride[2];
    for (int j = 0; j <= p.y; j++)
      for (int i = 0; i <= p.x; i += HC_LANES)
        narrow(p.z, &z, coefs + j * window->stride[second - 1] + i, window->stride[third - 1],
               work + j * row_size + i, layer_size);
    for (int k = 0; k <= (z.flat ? 0 : p.z); k++) {
      double *layer = work + k * layer_size;
      for (int i = 0; i <= p.x; i += HC_LANES)
        narrow(p.y, &y, layer + i, row_size, layer + i, row_size);
      out = narrow_row(p.x, &x, shares, layer, out);
      for (int j = 1; !y.flat && j <= p.y; j++)
        out = narrow_row(p.x, &x, shares, layer + j * row_size, out);
    }
  }
}

#endif
