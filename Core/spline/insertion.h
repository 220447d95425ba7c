/* Knot insertion: from the coefficients on a cell to those on its children. */
#ifndef HC_SPLINE_INSERTION_H
#define HC_SPLINE_INSERTION_H

#include "spline/storage.h"

enum { HC_KNOWN_SPANS = 256 };

/* Scratch space for one thread and one spline. Starts as {0}. */
typedef struct hc_inserter {
  /* For spans met lately, each function on their children in terms of those on the span. */
  struct hc_subdivision {
    int32_t level; /* of the children; 0 until it is filled */
    int32_t patch;
    int64_t span;
    HC_LIST(struct hc_term) terms;
  } known[3][HC_KNOWN_SPANS];
  HC_LIST(double) work;
} hc_inserter;

/* Fills the block of a split cell. False if memory is out. */
bool hc_insert_knots(hc_inserter *inserter, const hc_spline *spline, const hcmap_cell *cell,
                     hc_window window, const int64_t size[3], double *block);
void hc_inserter_free(hc_inserter *inserter);

#endif
