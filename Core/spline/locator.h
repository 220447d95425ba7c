/* Finds the element of a spline that holds a point, and makes it ready for the kernels. */
#ifndef HC_SPLINE_LOCATOR_H
#define HC_SPLINE_LOCATOR_H

#include "spline/blocks.h"
#include "support/vector.h"

/* One axis of the patch in focus. */
typedef struct hc_locator_axis {
  const double *breaks;          /* of level 0 */
  const int64_t *first_function; /* of level 0 */
  double spans_per_unit;         /* at level 0; 0 unless the spans are even */
  int64_t node_stride;           /* between cells of level 0 */
  char *known;                   /* the spans met lately, of any patch */
  size_t known_size;
} hc_locator_axis;

typedef struct hc_locator {
  /* The element in focus. It holds the parameters from `low` up to but excluding `limit`, which is
   * `high` except at the end of the domain, where it is just beyond. */
  double low[3], high[3], limit[3];
  hc_element element;
  /* Where the element is, if it is one of the halves of its parent; else the level is 0. */
  hcmap_cell cell;
  int64_t node;

  /* The patch in focus. */
  hc_box domain;
  hc_family roots;
  hc_node first_root;
  int depth;                /* its finest level */
  hc_window root_window;    /* of its first cell */
  int64_t child_strides[3]; /* of the block of a cell that is halved */
  const hc_kernels *kernels;
  hc_locator_axis axes[3];

  const hc_spline *spline;
  int dimension;
  uint64_t known_mask;
  hc_carrier carrier;
} hc_locator;

/* False if memory is out; free it even then. */
bool hc_locator_init(hc_locator *locator, const hc_spline *spline);
void hc_locator_free(hc_locator *locator);

/* Leaves no element in focus. */
void hc_locator_turn(hc_locator *locator, int32_t patch);
/* Goes to a point in the domain of the patch in focus. */
void hc_locator_move(hc_locator *locator, const double u[3]);
/* The span after that of `cell` along an axis, as the kernels take it. */
double *hc_locator_next_span(hc_locator *locator, int axis);

static inline void hc_locator_set_patch(hc_locator *locator, int32_t patch) {
  if (patch != locator->domain.patch)
    hc_locator_turn(locator, patch);
}

static inline bool hc_locator_holds(const hc_locator *locator, const double u[3]) {
  return u[0] >= locator->low[0] && u[0] < locator->limit[0] && u[1] >= locator->low[1] &&
         u[1] < locator->limit[1] && u[2] >= locator->low[2] && u[2] < locator->limit[2];
}

/* Not a number counts as the start of the domain. */
static inline double hc_locator_clamp(const hc_locator *locator, int axis, double u) {
  return hc_min(hc_max(u, locator->domain.low[axis]), locator->domain.high[axis]);
}

/* Goes to any point, and returns it as clamped to the domain: `u` itself, or `clamped`. */
static inline const double *hc_locate(hc_locator *locator, int32_t patch, const double u[3],
                                      double clamped[3]) {
  hc_locator_set_patch(locator, patch);
  if (hc_locator_holds(locator, u))
    return u;
  for (int axis = 0; axis < 3; axis++)
    clamped[axis] = hc_locator_clamp(locator, axis, u[axis]);
  hc_locator_move(locator, clamped);
  return clamped;
}

#endif
