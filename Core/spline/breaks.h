/* The parameters at which the cells of a grid meet. */
#ifndef HC_SPLINE_BREAKS_H
#define HC_SPLINE_BREAKS_H

#include "topology/place.h"

/* A point of parameter space. */
typedef struct hc_site {
  int32_t patch;
  double u[3];
} hc_site;

static inline hc_site hc_site_between(const hc_site *from, const hc_site *to, double t) {
  hc_site site = {.patch = from->patch};
  for (int axis = 0; axis < 3; axis++)
    site.u[axis] = from->u[axis] + t * (to->u[axis] - from->u[axis]);
  return site;
}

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

/* The parameter of a vertex on a line of `values` that has since been halved so many times. */
static inline double hc_halved_break(const double *values, int halvings, int64_t vertex) {
  const double *ends = &values[vertex >> halvings];
  /* The bits that the shift dropped are a binary fraction, so nothing need be divided. */
  const int64_t part = (int64_t)((uint64_t)vertex << (63 - halvings) & INT64_MAX);
  return part ? ends[0] + (ends[1] - ends[0]) * ((double)part * 0x1p-63) : ends[0];
}

static inline int hc_breaks_listed(const hc_breaks *breaks, int level) {
  return level < breaks->listed_levels ? level : breaks->listed_levels - 1;
}

/* The values along each axis of a patch at a listed level. */
static inline double *const *hc_breaks_lines(const hc_breaks *breaks, int listed, int32_t patch) {
  return &breaks->values[((int64_t)listed * breaks->patch_count + patch) * breaks->dimension];
}

/* The parameter of a vertex along one axis: the same, bit for bit, at each level that has it. */
static inline double hc_breaks_at(const hc_breaks *breaks, int level, int32_t patch, int axis,
                                  int64_t vertex) {
  const int listed = hc_breaks_listed(breaks, level);
  return hc_halved_break(hc_breaks_lines(breaks, listed, patch)[axis], level - listed, vertex);
}

/* The parameters of a vertex, edge, face or cell. */
static HC_ALWAYS_INLINE hc_box hc_breaks_box(const hc_breaks *breaks, const hc_place *place) {
  const int listed = hc_breaks_listed(breaks, place->level);
  const int halvings = place->level - listed;
  double *const *lines = hc_breaks_lines(breaks, listed, place->patch);
  hc_box box = {.patch = place->patch};
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++)
    if (axis < breaks->dimension) {
      box.low[axis] = hc_halved_break(lines[axis], halvings, place->at[axis] >> 1);
      box.high[axis] = hc_halved_break(lines[axis], halvings, (place->at[axis] + 1) >> 1);
    }
  return box;
}

static HC_ALWAYS_INLINE hc_site hc_middle_of(const hc_breaks *breaks, const hc_place *place) {
  const hc_box box = hc_breaks_box(breaks, place);
  hc_site site = {.patch = box.patch};
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++)
    site.u[axis] = (box.low[axis] + box.high[axis]) / 2;
  return site;
}

static HC_ALWAYS_INLINE hc_box hc_cell_box(const hcmap_grid *grid, const hc_breaks *breaks,
                                           const hcmap_cell *cell) {
  const hc_place place = hc_place_of_cell(grid, cell);
  return hc_breaks_box(breaks, &place);
}

#endif
