/* One thread's view of the contoured function and of the geometry, which counts what it asks. */
#ifndef HC_LEVELSET_EVALUATOR_H
#define HC_LEVELSET_EVALUATOR_H

#include "levelset/contour.h"
#include "spline/sampler.h"

typedef struct hc_counts {
  int64_t field, position;
} hc_counts;

typedef struct hc_evaluator {
  const hc_contour *contour;
  int thread;
  void *state; /* of the contour's scalar */
  hc_sampler *geometry;
  hc_vector *net; /* room for twice the control points of a piece of the geometry */
  hc_counts evaluations;
  char padding[64]; /* keeps the counts of different threads in different cache lines */
} hc_evaluator;

/* One for each thread. Null if memory is out. */
hc_evaluator *hc_evaluators_create(const hc_contour *contour, int count);
void hc_evaluators_destroy(hc_evaluator *evaluators, int count);

static HC_ALWAYS_INLINE hc_frame hc_evaluator_frame(hc_evaluator *evaluator, const hc_site *site) {
  evaluator->evaluations.position++;
  if (!evaluator->contour->affine)
    return hc_sampler_frame(evaluator->geometry, site);
  /* From the nearest corner, so that a flat side gives its very coordinate. */
  const hc_affine_patch *patch = &evaluator->contour->affine[site->patch];
  hc_vector way = {0, 0, 0};
  int corner = 0;
  HC_UNROLL
  for (int axis = 0; axis < 3; axis++) {
    const double from[2] = {site->u[axis] - patch->domain.low[axis],
                            site->u[axis] - patch->domain.high[axis]};
    const int end = from[0] > -from[1];
    way = hc_add(way, hc_scale(from[end], patch->tangent[axis]));
    corner |= end << axis;
  }
  return (hc_frame){hc_add(patch->corners[corner], way),
                    {patch->tangent[0], patch->tangent[1], patch->tangent[2]}};
}

static inline double hc_evaluator_value(hc_evaluator *evaluator, const hc_site *site) {
  evaluator->evaluations.field++;
  return evaluator->contour->scalar->value(evaluator->state, site);
}

static inline void hc_evaluator_set_passing(hc_evaluator *evaluator, bool passes) {
  if (evaluator->contour->scalar->set_passing)
    evaluator->contour->scalar->set_passing(evaluator->state, passes);
}

bool hc_evaluator_excess(hc_evaluator *evaluator, const hc_box *box, double isovalue,
                         hc_polynomial *excess);

/* Bounds on the value in a cell of the model's tree. */
static inline hc_interval hc_evaluator_bounds(hc_evaluator *evaluator, hc_node node,
                                              const hcmap_cell *cell) {
  const hc_scalar *scalar = evaluator->contour->scalar;
  hc_range range;
  if (scalar->ranged && hc_ranged_recall(scalar->ranged, node, scalar->component, &range))
    return (hc_interval){range.low, range.high};
  if (scalar->known_bounds)
    return scalar->known_bounds(evaluator->state, node, cell);
  const hcmap_model *model = evaluator->contour->model;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, cell);
  return scalar->bounds(evaluator->state, &box);
}

/* A unit normal that points away from the inside, and on a surface is tangent to it: along the
 * gradient, or along `fallback` where that vanishes. */
hc_vector hc_contour_normal(hc_evaluator *evaluator, const hc_site *site, const hc_frame *frame,
                            hc_vector fallback);

/* The length of the gradient in space, where the scalar has that value. */
double hc_contour_steepness(hc_evaluator *evaluator, const hc_site *site, double value);

/* Out of one side of a volume; zero if `side` is -1. */
hc_vector hc_side_normal(hc_evaluator *evaluator, hc_site site, int side);

#endif
