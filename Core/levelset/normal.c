#include "levelset/evaluator.h"

#include "spline/domain.h"

/* The gradients in space of the three parameters, times one positive factor. False where the
 * geometry is singular. */
static bool find_duals(const hc_frame *frame, int dimension, hc_vector duals[3]) {
  const hc_vector *tangent = frame->tangent;
  if (dimension == 1) {
    duals[0] = tangent[0];
    duals[1] = duals[2] = (hc_vector){0, 0, 0};
    return true;
  }
  duals[2] = hc_cross(tangent[0], tangent[1]);
  const hc_vector third = dimension == 2 ? duals[2] : tangent[2];
  const double volume = hc_dot(duals[2], third);
  const double sign = volume < 0 ? -1 : 1;
  duals[0] = hc_scale(sign, hc_cross(tangent[1], third));
  duals[1] = hc_scale(sign, hc_cross(third, tangent[0]));
  duals[2] = hc_scale(sign, duals[2]);

  double longest = 0;
  for (int axis = 0; axis < dimension; axis++)
    longest = hc_max(longest, hc_dot(tangent[axis], tangent[axis]));
  const double least = 1e-20 * longest * longest;
  return dimension == 2 ? volume > least : volume * volume > least * longest;
}

/* At a pole there is no frame, but there is one right beside it. */
static void step_off_singularity(hc_evaluator *evaluator, hc_site *site, hc_vector duals[3]) {
  const hcmap_model *model = evaluator->contour->model;
  const hc_box domain = hc_domain(model->grid, &model->breaks, site->patch);
  hc_site middle = {.patch = site->patch};
  hc_box_point(&domain, (double[]){0.5, 0.5, 0.5}, middle.u);
  *site = hc_site_between(site, &middle, 1e-6);
  const hc_frame frame = hc_evaluator_frame(evaluator, site);
  find_duals(&frame, model->dimension, duals);
}

/* Along the gradient, and as long as that times `factor`. */
static hc_vector ascent_at(hc_evaluator *evaluator, const hc_site *site, const hc_frame *frame,
                           double *factor) {
  hc_site regular = *site;
  hc_vector duals[3];
  if (!find_duals(frame, evaluator->contour->model->dimension, duals))
    step_off_singularity(evaluator, &regular, duals);
  double slopes[3];
  evaluator->evaluations.field++;
  evaluator->contour->scalar->slopes(evaluator->state, &regular, slopes);
  hc_vector ascent = {0, 0, 0};
  for (int axis = 0; axis < 3; axis++)
    ascent = hc_add(ascent, hc_scale(slopes[axis], duals[axis]));
  *factor = hc_dot(duals[0], frame->tangent[0]);
  return ascent;
}

hc_vector hc_contour_normal(hc_evaluator *evaluator, const hc_site *site, const hc_frame *frame,
                            hc_vector fallback) {
  double factor = 0;
  const hc_vector ascent = ascent_at(evaluator, site, frame, &factor);
  const bool descends = evaluator->contour->cap == HCMAP_CAP_ABOVE;
  return hc_unit(!(hc_dot(ascent, ascent) > 0) ? fallback
                 : descends                    ? hc_subtract((hc_vector){0, 0, 0}, ascent)
                                               : ascent);
}

double hc_contour_steepness(hc_evaluator *evaluator, const hc_site *site, double value) {
  const hc_frame frame = hc_evaluator_frame(evaluator, site);
  double factor = 0;
  const double length = hc_length(ascent_at(evaluator, site, &frame, &factor));
  factor *= evaluator->contour->scalar->excess_is_squared ? value : 1;
  return factor > 0 ? length / factor : 0;
}

hc_vector hc_side_normal(hc_evaluator *evaluator, hc_site site, int side) {
  if (side < 0)
    return (hc_vector){0, 0, 0};
  const hc_frame frame = hc_evaluator_frame(evaluator, &site);
  hc_vector duals[3];
  if (!find_duals(&frame, 3, duals))
    step_off_singularity(evaluator, &site, duals);
  return hc_unit(hc_scale(side % 2 ? 1 : -1, duals[side / 2]));
}
