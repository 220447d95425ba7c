#include "measure/gauss.h"

#include <math.h>

/* Newton's method on Legendre's polynomial, from the usual guess. */
hc_gauss_rule hc_gauss(int count) {
  hc_gauss_rule rule = {.count = count};
  for (int i = 0; i < count; i++) {
    double x = -cos(acos(-1) * (i + 0.75) / (count + 0.5));
    double slope = 1;
    for (int step = 0; step < 8; step++) {
      double value = x;
      double before = 1;
      for (int n = 2; n <= count; n++) {
        const double next = ((2 * n - 1) * x * value - (n - 1) * before) / n;
        before = value;
        value = next;
      }
      slope = count * (x * value - before) / (x * x - 1);
      x -= value / slope;
    }
    rule.nodes[i] = (1 + x) / 2;
    rule.weights[i] = 1 / ((1 - x * x) * slope * slope);
  }
  return rule;
}
