/* Each kernel is written once for any degrees, and inlined into copies with constant ones, which
 * the compiler unrolls. Rows along the first axis are taken HC_LANES coefficients at a time.
 *
 * Weighted means are summed as one of their terms plus weighted differences from it. So a plateau,
 * or a side of a patch on which the coefficients are equal, gives that very value. */
#include "spline/kernels.h"

#include "support/vector.h"

#include <stdbool.h>
#include <string.h>

#if defined(__GNUC__)
typedef double lanes __attribute__((vector_size(HC_LANES * 8), aligned(8), may_alias));
typedef int64_t lane_bits __attribute__((vector_size(HC_LANES * 8)));
#define LANE(vector, lane) (vector)[lane]
#define PICK(condition, a, b)                                                                      \
  (lanes)(((lane_bits)(condition) & (lane_bits)(a)) | (~(lane_bits)(condition) & (lane_bits)(b)))
#else
typedef double lanes;
#define LANE(vector, lane) (vector)
#define PICK(condition, a, b) ((condition) ? (a) : (b))
#endif

#define LANES_AT(address) (*(const lanes *)(address))

enum {
  MAX_ORDER = HC_MAX_DEGREE + 1,
  MAX_CHUNKS = HC_MAX_DEGREE / HC_LANES + 1,
  MAX_STEPS = HC_MAX_DEGREE * MAX_ORDER / 2
};

typedef struct degrees {
  int x, y, z;
} degrees;

void hc_span_prepare(double *span, int degree) {
  double *reciprocal = span + degree + degree;
  for (int order = 1; order <= degree; order++)
    for (int i = 0; i < order; i++)
      *reciprocal++ = 1 / (span[degree + i] - span[degree - order + i]);
}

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
  const int64_t row_size = (int64_t)(p.x / HC_LANES + 1) * HC_LANES;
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

HC_INLINE void widen(const double *values, int count, double range[2]) {
  double low = range[0];
  double high = range[1];
  if (count >= HC_LANES) {
    /* The last chunk may overlap the one before. */
    lanes lows = LANES_AT(values + count - HC_LANES);
    lanes highs = lows;
    for (int i = 0; i + HC_LANES < count; i += HC_LANES) {
      const lanes chunk = LANES_AT(values + i);
      lows = PICK(chunk < lows, chunk, lows);
      highs = PICK(chunk > highs, chunk, highs);
    }
    for (int lane = 0; lane < HC_LANES; lane++) {
      low = hc_min(low, LANE(lows, lane));
      high = hc_max(high, LANE(highs, lane));
    }
  } else {
    for (int i = 0; i < count; i++) {
      low = hc_min(low, values[i]);
      high = hc_max(high, values[i]);
    }
  }
  range[0] = low;
  range[1] = high;
}

/* The degrees that get kernels of their own: equal ones, and the mixtures of 1 and 2 of which
 * cylinders and other solids of revolution are made. */
/* clang-format off */
#define FOR_COMMON_DEGREES(DO, set)                                                                \
  DO(set, 1, 1, 1) DO(set, 2, 2, 2) DO(set, 3, 3, 3) DO(set, 4, 4, 4)                              \
  DO(set, 1, 1, 0) DO(set, 2, 2, 0) DO(set, 3, 3, 0) DO(set, 4, 4, 0)                              \
  DO(set, 2, 1, 0) DO(set, 2, 1, 1) DO(set, 1, 2, 1) DO(set, 1, 1, 2)                              \
  DO(set, 1, 2, 0) DO(set, 1, 2, 2) DO(set, 2, 1, 2) DO(set, 2, 2, 1)
/* clang-format on */

/* The kernels of one instruction set for some degrees, which may be read from `element`. */
#define DEFINE_KERNELS(set, name, ...)                                                             \
  TARGET_##set static void name##_value(const hc_element *element, const double u[3],              \
                                        double *out) {                                             \
    evaluate((degrees){__VA_ARGS__}, false, element, u, out);                                      \
  }                                                                                                \
  TARGET_##set static void name##_derivatives(const hc_element *element, const double u[3],        \
                                              double *out) {                                       \
    evaluate((degrees){__VA_ARGS__}, true, element, u, out);                                       \
  }                                                                                                \
  TARGET_##set static void name##_restrict(const hc_element *element, const double low[3],         \
                                           const double high[3], double *work, double *out) {      \
    restrict_to((degrees){__VA_ARGS__}, element, low, high, work, out);                            \
  }                                                                                                \
  static const hc_kernels name = {name##_value, name##_derivatives, name##_restrict, set##_widen};

#define DEFINE_FOR(set, x, y, z) DEFINE_KERNELS(set, set##_##x##y##z, x, y, z)
#define LIST_FOR(set, x, y, z) [x][y][z] = &set##_##x##y##z,

enum { COMMON_ORDERS = 5 };

/* All kernels of an instruction set, with a table of those for common degrees. */
#define DEFINE_SET(set)                                                                            \
  TARGET_##set static void set##_widen(const double *values, int count, double range[2]) {         \
    widen(values, count, range);                                                                   \
  }                                                                                                \
  DEFINE_KERNELS(set, set##_any, element->degree[0], element->degree[1], element->degree[2])       \
  FOR_COMMON_DEGREES(DEFINE_FOR, set)                                                              \
  static const kernel_table set##_table = {FOR_COMMON_DEGREES(LIST_FOR, set)};

typedef const hc_kernels *kernel_table[COMMON_ORDERS][COMMON_ORDERS][COMMON_ORDERS];

static const hc_kernels *look_up(const kernel_table table, const hc_kernels *any,
                                 const int degree[3]) {
  if (degree[0] >= COMMON_ORDERS || degree[1] >= COMMON_ORDERS || degree[2] >= COMMON_ORDERS)
    return any;
  const hc_kernels *own = table[degree[0]][degree[1]][degree[2]];
  return own ? own : any;
}

#define TARGET_portable
DEFINE_SET(portable)

const hc_kernels *hc_kernels_choose_portable(const int degree[3]) {
  return look_up(portable_table, &portable_any, degree);
}

#if defined(__GNUC__) && defined(__x86_64__)
#define TARGET_avx2 __attribute__((target("avx2,fma")))
DEFINE_SET(avx2)
#endif

const hc_kernels *hc_kernels_choose(const int degree[3]) {
#if defined(TARGET_avx2)
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return look_up(avx2_table, &avx2_any, degree);
#endif
  return hc_kernels_choose_portable(degree);
}
