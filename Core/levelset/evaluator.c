#include "levelset/evaluator.h"

hc_evaluator *hc_evaluators_create(const hc_contour *contour, int count) {
  const hc_spline *geometry = contour->model->geometry;
  const int64_t net_size = hc_coefficient_count(hc_spline_highest_degrees(geometry));
  hc_evaluator *evaluators = hc_allocate_zeros(count, sizeof *evaluators);
  for (int i = 0; evaluators && i < count; i++) {
    evaluators[i] = (hc_evaluator){.contour = contour,
                                   .thread = i,
                                   .state = contour->scalar->open(contour->scalar),
                                   .geometry = hc_sampler_create(geometry),
                                   .net = hc_allocate(2 * net_size, sizeof(hc_vector))};
    if (!evaluators[i].state || !evaluators[i].geometry || !evaluators[i].net) {
      hc_evaluators_destroy(evaluators, count);
      return NULL;
    }
  }
  return evaluators;
}

void hc_evaluators_destroy(hc_evaluator *evaluators, int count) {
  for (int i = 0; evaluators && i < count; i++) {
    if (evaluators[i].state)
      evaluators[i].contour->scalar->close(evaluators[i].state);
    hc_sampler_destroy(&evaluators[i].geometry);
    free(evaluators[i].net);
  }
  free(evaluators);
}

bool hc_evaluator_excess(hc_evaluator *evaluator, const hc_box *box, double isovalue,
                         hc_polynomial *excess) {
  const hc_scalar *scalar = evaluator->contour->scalar;
  evaluator->evaluations.field++;
  return scalar->excess && scalar->excess(evaluator->state, box, isovalue, excess);
}
