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

/* Takes a row, less `anchor`, to the Bernstein basis. */
HC_INLINE void extract_row(int degree, const double *matrix, const double *row, double anchor,
                           double *out) {
  for (int first = 0; first <= degree; first += HC_LANES) {
    lanes sum = (row[0] - anchor) * LANES_AT(matrix + first);
    for (int i = 1; i <= degree; i++)
      sum += (row[i] - anchor) * LANES_AT(matrix + i * hc_row_size(degree) + first);
    *(lanes *)(out + first) = sum;
  }
}

/* Bernstein coefficient j of one column of chunks. */
HC_INLINE void extract_chunk(int degree, const double *matrix, int j, const double *column,
                             int64_t stride, lanes *out) {
  *out = matrix[j] * LANES_AT(column);
  for (int i = 1; i <= degree; i++)
    *out += matrix[i * hc_row_size(degree) + j] * LANES_AT(column + i * stride);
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

/* Takes `count` layers, each `stride` from the last, to the Bernstein basis of the second axis. */
HC_INLINE void extract_layers(degrees p, const double *restrict matrix, const double *restrict in,
                              int count, int64_t stride, double *restrict out) {
  const int64_t row_size = hc_row_size(p.x);
  for (int k = 0; k < count; k++)
    for (int j = 0; j <= p.y; j++)
      for (int i = 0; i <= p.x; i += HC_LANES, out += HC_LANES)
        extract_chunk(p.y, matrix, j, in + k * stride + i, row_size, (lanes *)out);
}

/* The range of what the third axis makes of such layers. */
HC_INLINE void bound_layers(degrees p, const double *matrix, const double *layers, double anchor,
                            double out[2]) {
  const int64_t layer_size = (int64_t)hc_row_size(p.x) * (p.y + 1);
  extremes seen = {(lanes){0} + INFINITY, (lanes){0} - INFINITY};
  for (int64_t i = 0; i < layer_size; i += HC_LANES)
    for (int k = 0; k <= p.z; k++) {
      lanes chunk;
      extract_chunk(p.z, matrix, k, layers + i, layer_size, &chunk);
      include(&seen, &chunk);
    }
  double range[2] = {INFINITY, -INFINITY};
  widen_by(&seen, range);
  out[0] = anchor + range[0];
  out[1] = anchor + range[1];
}

/* Elements side by side share the work on the earlier axes. */
HC_INLINE void bound(degrees p, const hc_element *element, double *const next[3], double *work,
                     double *out) {
  const int count[3] = {next[0] ? 2 : 1, next[1] ? 2 : 1, next[2] ? 2 : 1};
  double *const *spans[2] = {element->spans, next};
  const hc_window window = element->window;
  const int64_t row_size = hc_row_size(p.x);
  const int64_t stride = row_size * (p.y + count[1]);
  double *layers = work + stride * (p.z + count[2]);
  for (int64_t plane = 0; plane < element->planes; plane++) {
    const double *coefs = window.coefs + plane * window.stride[2];
    for (int x = 0; x < count[0]; x++) {
      const double *matrix = matrix_of(p.x, spans[x][0]);
      for (int k = 0; k < p.z + count[2]; k++)
        for (int j = 0; j < p.y + count[1]; j++)
          extract_row(p.x, matrix, coefs + x + j * window.stride[0] + k * window.stride[1],
                      coefs[0], work + j * row_size + k * stride);
      for (int y = 0; y < count[1]; y++) {
        extract_layers(p, matrix_of(p.y, spans[y][1]), work + y * row_size, p.z + count[2], stride,
                       layers);
        for (int z = 0; z < count[2]; z++) {
          const int64_t rank = x + count[0] * (y + count[1] * z);
          bound_layers(p, matrix_of(p.z, spans[z][2]), layers + z * row_size * (p.y + 1), coefs[0],
                       out + 2 * (rank * element->planes + plane));
        }
      }
    }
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
