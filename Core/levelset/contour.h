/* What one extraction asks for, in the terms in which the work is done. */
#ifndef HC_LEVELSET_CONTOUR_H
#define HC_LEVELSET_CONTOUR_H

#include "cells/poles.h"
#include "cells/splines.h"
#include "field/scalar.h"
#include "levelset/cases.h"

#include <hcmap/level_set.h>

/* The scalar's, by node, and which of them this extraction has used. None, if it keeps none. */
typedef struct hc_corner_values {
  hc_kept_value *values;
  atomic_bool *is_used;
  uint32_t count;
} hc_corner_values;

typedef struct hc_contour {
  const hcmap_model *model;
  const hc_scalar *scalar;
  const hc_affine_patch *affine; /* for each patch; null unless all are */
  int field;                     /* that it is made of, or negative */
  hc_splines resolved; /* that the facets must show well; the first, the geometry, does not count */
  bool exact;
  bool triangulate;
  hcmap_cap cap;
  double tolerance;  /* a distance */
  double gap;        /* how far points keep from vertices, so that floats tell them apart */
  double unseen;     /* a distance between two sides' level sets that is not worth a wall */
  double scale;      /* the scalar's largest absolute value */
  double slack;      /* by how much a vertex's value may lie outside the bounds of its cell */
  bool has_doublets; /* see hc_has_doublets */
  hc_case cases[256];
  hc_corner_values kept;

  double isovalue;
  /* Signs are taken against this, a hair below the isovalue. A value that is the isovalue but for
   * rounding is then above it for every cell that asks, however it was computed. */
  double threshold;
} hc_contour;

/* Checks the options, and fills all but what the next two set. Free it in any case. */
hcmap_status hc_contour_init(hc_contour *contour, const hcmap_model *model, const hc_scalar *scalar,
                             const hcmap_level_set_options *options, hcmap_error *error);
void hc_contour_free(hc_contour *contour);
void hc_contour_set_range(hc_contour *contour, hc_interval range);
void hc_contour_set_isovalue(hc_contour *contour, double isovalue);

/* Of the scalar's corner values. */
int64_t hc_contour_count_used(const hc_contour *contour);

/* The result faces away from the inside, which is below the isovalue unless the cap is above it. */
static inline bool hc_is_inside(const hc_contour *contour, double value) {
  return (value >= contour->threshold) == (contour->cap == HCMAP_CAP_ABOVE);
}

/* Whether an excess with this range rises to the isovalue, give or take rounding, and no higher. */
static inline bool hc_only_touches(const hc_contour *contour, hc_interval range) {
  const double hair = contour->isovalue - contour->threshold;
  return range.high <= 4 * hair * (contour->scalar->excess_is_squared ? 2 * contour->isovalue : 1);
}

/* A distance that is nothing but rounding. */
static inline double hc_rounding_of(const hc_contour *contour) {
  return 1e-13 * contour->model->reach;
}

static inline bool hc_contour_jumps(const hc_contour *contour) {
  return contour->scalar->continuity >= HC_JUMPS_BETWEEN_PATCHES;
}

/* The dimension of the result's cells. */
static inline int hc_contour_dimension(const hc_contour *contour) {
  const int dimension = contour->model->dimension;
  return contour->cap != HCMAP_CAP_NONE && dimension < 3 ? dimension : dimension - 1;
}

/* Whether a cell has a part in the cap wherever it is inside. */
static inline bool hc_bears_cap(const hc_contour *contour, const hcmap_cell *cell) {
  if (contour->cap == HCMAP_CAP_NONE)
    return false;
  const hc_outer_sides sides = hc_outer_sides_of(contour->model, cell);
  return contour->model->dimension < 3 || sides.open || sides.collapsed;
}

#endif
