/* One thread's view of the contoured value and of the geometry. */
#ifndef HC_LEVELSET_EVALUATOR_H
#define HC_LEVELSET_EVALUATOR_H

#include "levelset/bernstein.h"
#include "spline/sampler.h"
#include "support/vector.h"

typedef struct hc_counts {
  int64_t field, position;
} hc_counts;

typedef struct hc_evaluator {
  const hc_contour *contour;
  hc_sampler *field;
  hc_sampler *geometry;
  int space_dimension;
  double *excess;  /* room for any result of hc_evaluator_excess */
  double *scratch; /* room for another such */
  hc_vector *net;  /* room for twice the control points of a piece of the geometry */
  hc_counts evaluations;
  char padding[64]; /* keeps the counts of different threads in different cache lines */
} hc_evaluator;

/* One for each thread. Null if memory is out. */
hc_evaluator *hc_evaluators_create(const hc_contour *contour, int count);
void hc_evaluators_destroy(hc_evaluator *evaluators, int count);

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

/* The middle of a vertex, edge, face or cell. */
static HC_ALWAYS_INLINE hc_site hc_site_of(const hcmap_model *model, const hc_place *place) {
  const hc_box box = hc_breaks_box(&model->breaks, place);
  hc_site site = {.patch = box.patch};
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++)
    site.u[axis] = (box.low[axis] + box.high[axis]) / 2;
  return site;
}

/* A position with its derivative along each axis. */
typedef struct hc_frame {
  hc_vector position;
  hc_vector tangent[3];
} hc_frame;

double hc_evaluator_value(hc_evaluator *evaluator, const hc_site *site);
hc_frame hc_evaluator_frame(hc_evaluator *evaluator, const hc_site *site);

/* The value's derivative along each axis, times some positive factor. */
void hc_evaluator_slopes(hc_evaluator *evaluator, const hc_site *site, double slopes[3]);

/* Bounds on the value in any box. */
hc_interval hc_evaluator_range(hc_evaluator *evaluator, const hc_box *box);

/* A polynomial on a box with the sign of the value minus `isovalue`, which lasts until the next
 * call. False if there is none, because a knot of the field runs through the box. */
bool hc_evaluator_excess(hc_evaluator *evaluator, const hc_box *box, double isovalue,
                         hc_polynomial *excess);

#endif
