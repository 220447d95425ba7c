/* The arithmetic on one element: a tensor spline with degree + 1 coefficients along each axis. */
#ifndef HC_SPLINE_KERNELS_H
#define HC_SPLINE_KERNELS_H

#include "source/limits.h"

#include <stdint.h>

/* Kernels take this many coefficients of a row at once, and so read and write past its end. */
#if defined(__GNUC__)
enum { HC_LANES = 4 };
#else
enum { HC_LANES = 1 };
#endif

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define HC_SANITIZED
#elif defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define HC_SANITIZED
#endif
#endif

/* For functions that are quick only where their arguments are constants. With a sanitizer's checks,
 * all the copies would take long to compile. */
#if defined(__GNUC__) && !defined(HC_SANITIZED)
#define HC_INLINE static inline __attribute__((always_inline))
#else
#define HC_INLINE static inline
#endif

/* The coefficients of an element, within a larger array. */
typedef struct hc_window {
  const double *coefs;
  int64_t stride[3]; /* of the second axis, the third axis and the planes */
} hc_window;

typedef struct hc_element {
  hc_window window;
  int degree[3];
  int planes;
  double *spans[3]; /* as hc_span_prepare leaves them */
} hc_element;

/* A row of coefficients, filled up to whole chunks of lanes. */
static inline int hc_row_size(int degree) {
  return (degree / HC_LANES + 1) * HC_LANES;
}

/* A span is described by its local knots, then reciprocals of their distances, and from here on by
 * its Bezier extraction matrix, which `bound` fills in when it first needs it. */
static inline int hc_span_matrix(int degree) {
  return 2 * degree + degree * (degree + 1) / 2;
}

static inline int hc_span_size(int degree) {
  return hc_span_matrix(degree) + (degree + 1) * hc_row_size(degree);
}

/* Completes a span that holds its local knots. */
void hc_span_prepare(double *span, int degree);

/* The doubles that `restrict_to` and `bound` need for their work. */
static inline int64_t hc_kernel_work_size(const int degree[3]) {
  return (int64_t)2 * (degree[0] + HC_LANES) * (degree[1] + 2) * (degree[2] + 2);
}

typedef struct hc_kernels {
  /* Gives [planes]. */
  void (*value)(const hc_element *element, const double u[3], double *out);
  /* Gives [4][planes]. */
  void (*derivatives)(const hc_element *element, const double u[3], double *out);
  /* Gives the planes of the Bernstein form on a box, which has degree 0 along flat axes. Along the
   * others, `low` must lie before the element's end. */
  void (*restrict_to)(const hc_element *element, const double low[3], const double high[3],
                      double *work, double *out);
  /* Gives [elements][planes][2]: the least and the greatest Bernstein coefficient on each of a
   * block of elements. It starts with this one, and is two long on each axis that has a `next`
   * span, whose coefficients must start one further on. */
  void (*bound)(const hc_element *element, double *const next[3], double *work, double *out);
  /* Widens a range to hold `count` values. */
  void (*widen)(const double *values, int count, double range[2]);
} hc_kernels;

/* The best for these degrees on this processor. */
const hc_kernels *hc_kernels_choose(const int degree[3]);
/* The best among those that any processor can run. */
const hc_kernels *hc_kernels_choose_portable(const int degree[3]);

#endif
