/* Bounds on a spline's values: loose ones for each cell of a tree, and tight ones over all. */
#ifndef HC_FIELD_RANGES_H
#define HC_FIELD_RANGES_H

#include "spline/spline.h"

#include <hcmap/model.h>

/* Bounds, rounded outwards. */
typedef struct hc_range {
  float low, high;
} hc_range;

/* A spline seen through a mesh, its own or another. */
typedef struct hc_ranged {
  const hc_spline *spline;
  const hc_tree *tree;
  const hc_breaks *breaks;
  hc_range *ranges; /* [node][components] */
  float *bends;     /* the same for leaves, or null: how far a derivation may be from affine */
} hc_ranged;

static inline hc_ranged hc_ranged_by_itself(const hc_spline *spline) {
  const hc_hierarchy *own = hc_spline_hierarchy(spline);
  return (hc_ranged){spline, &own->tree, .breaks = &own->breaks};
}

/* Allocates and fills `ranges`, which are the caller's to free even if this fails. Fills `bends`
 * if they are there. */
hcmap_status hc_ranges_build(hc_ranged *ranged, hc_stage stage, hcmap_error *error);

/* Bounds on a component or on HCMAP_MAGNITUDE. As far as a fixed amount of work allows, they exceed
 * the true ones by at most `precision` times the distance between those. */
hcmap_status hc_ranged_extent(const hc_ranged *ranged, int component, double precision,
                              double extent[2], hcmap_error *error);

/* One end of a range: a value that is taken, and where, and a bound that none passes. */
typedef struct hc_extreme {
  double value, bound;
  hc_site site;
  bool is_proved; /* the two are within the precision */
} hc_extreme;

/* The same search, with far more work allowed. The least comes first. */
hcmap_status hc_ranged_extremes(const hc_ranged *ranged, int component, double precision,
                                hc_extreme ends[2], hcmap_error *error);

#endif
