/* Bounds on a number. */
#ifndef HC_SUPPORT_INTERVAL_H
#define HC_SUPPORT_INTERVAL_H

#include "support/vector.h"

typedef struct hc_interval {
  double low, high;
} hc_interval;

static inline hc_interval hc_widen(hc_interval range, double value) {
  return (hc_interval){hc_min(range.low, value), hc_max(range.high, value)};
}

/* The squares of an interval's numbers, added to `sum`. */
static inline hc_interval hc_add_squares(hc_interval sum, double low, double high) {
  const double nearest = low > 0 ? low : high < 0 ? high : 0;
  const double farthest = high > -low ? high : low;
  return (hc_interval){sum.low + nearest * nearest, sum.high + farthest * farthest};
}

#endif
