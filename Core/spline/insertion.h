/* Knot insertion: from the coefficients on a cell to those on its children. */
#ifndef HC_SPLINE_INSERTION_H
#define HC_SPLINE_INSERTION_H

#include "spline/storage.h"

/* Scratch space for one thread and one spline that has split cells. */
typedef struct hc_inserter {
  const hc_spline *spline;
  /* For spans met lately, each function on their children in terms of those on the span. */
  struct hc_subdivision *known;   /* [3][slots] */
  struct hc_source_share *shares; /* [3][slots][room] */
  int64_t slots, room;
  double *work;
} hc_inserter;

/* False if memory is out; free it even then. */
bool hc_inserter_init(hc_inserter *inserter, const hc_spline *spline);
void hc_inserter_free(hc_inserter *inserter);

/* Fills the block of a split cell, and returns its end. */
double *hc_insert_knots(hc_inserter *inserter, const hcmap_cell *cell, const hc_window *window,
                        const int64_t size[3], double *block);

#endif
