/* Bounds on a spline's values: loose ones for each cell of a tree, and tight ones over all.
 *
 * A cell's are made when they are first asked for, by any thread, and depend on nothing else. */
#ifndef HC_FIELD_RANGES_H
#define HC_FIELD_RANGES_H

#include "spline/sampler.h"

#include <hcmap/model.h>

#include <stdatomic.h>

/* Bounds, rounded outwards. */
typedef struct hc_range {
  float low, high;
} hc_range;

/* The bits of a range; 0 until it is known. */
typedef _Atomic uint64_t hc_kept_range;

/* A spline seen through a mesh, its own or another. */
typedef struct hc_ranged {
  const hc_spline *spline;
  const hc_tree *tree;
  const hc_breaks *breaks;
  int64_t components;
  hc_kept_range *ranges; /* [node][components] */
  float *bends;          /* the same for leaves, or null: how far a derivation may be from affine */
} hc_ranged;

/* `ranges` is the caller's to free, and null if memory is out. */
hc_ranged hc_ranged_on(const hc_spline *spline, const hc_tree *tree, const hc_breaks *breaks);

static inline hc_ranged hc_ranged_by_itself(const hc_spline *spline) {
  const hc_hierarchy *own = hc_spline_hierarchy(spline);
  return hc_ranged_on(spline, &own->tree, &own->breaks);
}

/* Makes the ranges of a cell, with a sampler of the spline. */
void hc_ranged_make(const hc_ranged *ranged, hc_sampler *sampler, hc_node node,
                    const hcmap_cell *cell);

/* False if it has not been made. */
static inline bool hc_ranged_recall(const hc_ranged *ranged, hc_node node, int64_t component,
                                    hc_range *range) {
  const uint64_t bits = atomic_load_explicit(&ranged->ranges[node * ranged->components + component],
                                             memory_order_relaxed);
  memcpy(range, &bits, sizeof *range);
  return bits;
}

/* But for rounding, a cell's range lies within its parent's. */
static inline hc_range hc_ranged_at(const hc_ranged *ranged, hc_sampler *sampler, hc_node node,
                                    const hcmap_cell *cell, int64_t component) {
  hc_range range;
  while (!hc_ranged_recall(ranged, node, component, &range))
    hc_ranged_make(ranged, sampler, node, cell);
  return range;
}

/* Makes those of all elements, on all threads. `bends` need that. */
hcmap_status hc_ranged_make_all(const hc_ranged *ranged, hc_stage stage, hcmap_error *error);
/* The same for the cells of level 0. */
hcmap_status hc_ranged_make_roots(const hc_ranged *ranged, hcmap_error *error);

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
