/* The least and the greatest of Bernstein coefficients. */
#ifndef HC_SPLINE_KERNELS_BOUND_H
#define HC_SPLINE_KERNELS_BOUND_H

#include "spline/kernels/restrict.h"

/* Row i is what coefficient i gives to each Bernstein one, and the last of those fills it up. */
static inline void fill_matrix(int degree, double *span) {
  double *matrix = span + hc_span_matrix(degree);
  narrowing plan = {0};
  lanes shares[MAX_ORDER][MAX_CHUNKS];
  if (degree > 0) {
    plan_narrowing(degree, span, span[degree - 1], span[degree], &plan);
    find_shares(degree, &plan, shares);
  }
  for (int i = 0; i <= degree; i++)
    for (int j = 0; j < hc_row_size(degree); j++) {
      const int column = j < degree ? j : degree;
      *matrix++ = degree > 0 ? LANE(shares[i][column / HC_LANES], column % HC_LANES) : 1;
    }
}

HC_INLINE const double *matrix_of(int degree, double *span) {
  if (isnan(span[hc_span_matrix(degree)]))
    fill_matrix(degree, span);
  return span + hc_span_matrix(degree);
}

/* Takes one column of chunks, less `anchor`, to the Bernstein basis. */
HC_INLINE void extract(int degree, const double *matrix, const double *in, int64_t in_stride,
                       double anchor, double *out, int64_t out_stride) {
  lanes column[MAX_ORDER];
  for (int i = 0; i <= degree; i++)
    column[i] = LANES_AT(in + i * in_stride) - anchor;
  for (int j = 0; j <= degree; j++) {
    lanes sum = matrix[j] * column[0];
    for (int i = 1; i <= degree; i++)
      sum += matrix[i * hc_row_size(degree) + j] * column[i];
    *(lanes *)(out + j * out_stride) = sum;
  }
}

typedef struct extremes {
  lanes lows, highs;
} extremes;

HC_INLINE void include(extremes *seen, const lanes *chunk) {
  seen->lows = PICK(*chunk < seen->lows, *chunk, seen->lows);
  seen->highs = PICK(*chunk > seen->highs, *chunk, seen->highs);
}

HC_INLINE void widen_by(const extremes *seen, double range[2]) {
  for (int lane = 0; lane < HC_LANES; lane++) {
    range[0] = hc_min(range[0], LANE(seen->lows, lane));
    range[1] = hc_max(range[1], LANE(seen->highs, lane));
  }
}

HC_INLINE void bound_row(int degree, const double *matrix, const double *row, extremes *seen) {
  for (int first = 0; first <= degree; first += HC_LANES) {
    lanes sum = row[0] * LANES_AT(matrix + first);
    for (int i = 1; i <= degree; i++)
      sum += row[i] * LANES_AT(matrix + i * hc_row_size(degree) + first);
    include(seen, &sum);
  }
}

/* What restrict_to and widen would give, at a third of the cost. Reading a file is mostly this. */
HC_INLINE void bound(degrees p, const hc_element *element, double *work, double *out) {
  const double *x = matrix_of(p.x, element->spans[0]);
  const double *y = matrix_of(p.y, element->spans[1]);
  const double *z = matrix_of(p.z, element->spans[2]);
  const hc_window window = element->window;
  const int64_t row_size = hc_row_size(p.x);
  const int64_t layer_size = row_size * (p.y + 1);
  for (int plane = 0; plane < element->planes; plane++, out += 2) {
    const double *coefs = window.coefs + plane * window.stride[2];
    const double anchor = coefs[0];
    for (int j = 0; j <= p.y; j++)
      for (int i = 0; i <= p.x; i += HC_LANES)
        extract(p.z, z, coefs + j * window.stride[0] + i, window.stride[1], anchor,
                work + j * row_size + i, layer_size);
    extremes seen = {(lanes){0} + INFINITY, (lanes){0} - INFINITY};
    for (double *layer = work; layer <= work + p.z * layer_size; layer += layer_size) {
      for (int i = 0; i <= p.x; i += HC_LANES)
        extract(p.y, y, layer + i, row_size, 0, layer + i, row_size);
      for (int j = 0; j <= p.y; j++)
        bound_row(p.x, x, layer + j * row_size, &seen);
    }
    double range[2] = {INFINITY, -INFINITY};
    widen_by(&seen, range);
    out[0] = anchor + range[0];
    out[1] = anchor + range[1];
  }
}

HC_INLINE void widen(const double *values, int count, double range[2]) {
  if (count < HC_LANES) {
    for (int i = 0; i < count; i++) {
      range[0] = hc_min(range[0], values[i]);
      range[1] = hc_max(range[1], values[i]);
    }
    return;
  }
  /* The last chunk may overlap the one before. */
  extremes seen = {LANES_AT(values + count - HC_LANES), LANES_AT(values + count - HC_LANES)};
  for (int i = 0; i + HC_LANES < count; i += HC_LANES)
    include(&seen, &LANES_AT(values + i));
  widen_by(&seen, range);
}

#endif
