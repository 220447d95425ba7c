/* Each kernel is written once for any degrees, in kernels/, and inlined here into copies with
 * constant ones, which the compiler unrolls. Rows along the first axis are taken HC_LANES
 * coefficients at a time.
 *
 * Weighted means are summed as one of their terms plus weighted differences from it. So a plateau,
 * or a side of a patch on which the coefficients are equal, gives that very value. */
#include "spline/kernels/bound.h"

void hc_span_prepare(double *span, int degree) {
  double *reciprocal = span + degree + degree;
  for (int order = 1; order <= degree; order++)
    for (int i = 0; i < order; i++)
      *reciprocal++ = 1 / (span[degree + i] - span[degree - order + i]);
  span[hc_span_matrix(degree)] = NAN;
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
  TARGET_##set static void name##_bound(const hc_element *element, double *const next[3],          \
                                        double *work, double *out) {                               \
    bound((degrees){__VA_ARGS__}, element, next, work, out);                                       \
  }                                                                                                \
  static const hc_kernels name = {name##_value, name##_derivatives, name##_restrict, name##_bound, \
                                  set##_widen};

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
