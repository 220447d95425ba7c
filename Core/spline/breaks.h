/* The parameters at which the cells of a grid meet. */
#ifndef HC_SPLINE_BREAKS_H
#define HC_SPLINE_BREAKS_H

#include "topology/place.h"

/* A box of parameters in one patch. It is flat along an axis where low equals high. */
typedef struct hc_box {
  int32_t patch;
  double low[3], high[3]; /* 0 beyond the dimension */
} hc_box;

/* The levels that halve the one before in parameter space too are not listed. */
typedef struct hc_breaks {
  int dimension;
  int32_t patch_count;
  int listed_levels; /* at least the grid's own, and more if a level splits spans off their centres
                      */
  double **values;   /* [listed_levels][patch_count][dimension]: one more value than spans */
} hc_breaks;

void hc_breaks_free(hc_breaks *breaks);

/* The parameter of a vertex along one axis: the same, bit for bit, at each level that has it. */
static inline double hc_breaks_at(const hc_breaks *breaks, int level, int32_t patch, int axis,
                                  int64_t vertex) {
  const int listed = level < breaks->listed_levels ? level : breaks->listed_levels - 1;
  const int halvings = level - listed;
  const int64_t line = ((int64_t)listed * breaks->patch_count + patch) * breaks->dimension + axis;
  const double *ends = &breaks->values[line][vertex >> halvings];
  /* The bits that the shift dropped are a binary fraction, so nothing need be divided. */
  const int64_t part = (int64_t)((uint64_t)vertex << (63 - halvings) & INT64_MAX);
  return part ? ends[0] + (ends[1] - ends[0]) * ((double)part * 0x1p-63) : ends[0];
}

/* The parameters of a vertex, edge, face or cell. */
static inline hc_box hc_breaks_box(const hc_breaks *breaks, const hc_place *place) {
  hc_box box = {.patch = place->patch};
  for (int axis = 0; axis < breaks->dimension; axis++) {
    const int64_t vertex = place->at[axis] >> 1;
    box.low[axis] = hc_breaks_at(breaks, place->level, place->patch, axis, vertex);
    box.high[axis] = place->at[axis] & 1
                         ? hc_breaks_at(breaks, place->level, place->patch, axis, vertex + 1)
                         : box.low[axis];
  }
  return box;
}

#endif
