/* Gauss-Legendre rules on [0, 1]. */
#ifndef HC_MEASURE_GAUSS_H
#define HC_MEASURE_GAUSS_H

enum { HC_MOST_GAUSS_NODES = 12 };

typedef struct hc_gauss_rule {
  int count;
  double nodes[HC_MOST_GAUSS_NODES], weights[HC_MOST_GAUSS_NODES];
} hc_gauss_rule;

hc_gauss_rule hc_gauss(int count);

#endif
