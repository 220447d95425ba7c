#include "levelset/resolve.h"

#include "levelset/zone.h"

/* Enclosures need a box that is not flat. */
static const double least_share = 1e-4;

hc_box hc_box_round_zero(hc_box box, const hc_affine *function) {
  const double *slope = function->slope;
  for (int axis = 0; axis < 3; axis++) {
    if (slope[axis] == 0)
      continue;
    const double rest = function->error + fabs(slope[(axis + 1) % 3]) + fabs(slope[(axis + 2) % 3]);
    const double middle = hc_clamp((1 - function->centre / slope[axis]) / 2, 0, 1);
    const double reach = rest / fabs(slope[axis]) / 2 + least_share;
    const double width = box.high[axis] - box.low[axis];
    box.high[axis] -= width * hc_max(1 - middle - reach, 0);
    box.low[axis] += width * hc_max(middle - reach, 0);
  }
  return box;
}

/* One component on a box. */
typedef struct course {
  double bend; /* how far a mean of its values is from the value at the mean of their parameters */
  double rise[3]; /* along each axis */
  bool may_step;  /* then no size of cell may be small enough */
} course;

static course course_of_piece(const hc_bezier *piece, int component, double enough) {
  const hc_polynomial own = hc_polynomial_after(piece->first, component);
  course found = {piece->weights ? INFINITY : hc_polynomial_variation(&own).curvature, .rise = {0}};
  if (found.bend > enough)
    found.bend = hc_min(found.bend, hc_polynomial_deviation(&own, piece->weights).linear);
  for (int corner = 0; corner < 8; corner++) {
    const int at = hc_polynomial_corner(&own, corner);
    const double value = own.coefs[at] / (piece->weights ? 4 * piece->weights[at] : 4);
    for (int axis = 0; axis < 3; axis++)
      found.rise[axis] += corner >> axis & 1 ? value : -value;
  }
  return found;
}

static course course_of_enclosure(const hc_affine *bounds) {
  const double *slope = bounds->slope;
  return (course){2 * bounds->error,
                  {2 * slope[0], 2 * slope[1], 2 * slope[2]},
                  !(bounds->error < (bounds->range.high - bounds->range.low) / 4)};
}

/* A flat facet also strays from the points at its parameters, as far as the geometry is curved. */
static double error_of(const course *field, const hc_hull *hull, double stray) {
  double steepness = 0;
  for (int axis = 0; stray > 0 && axis < 3; axis++) {
    const double square = hc_dot(hull->edge[axis], hull->edge[axis]);
    steepness += square > 0 ? field->rise[axis] * field->rise[axis] / square : 0;
  }
  return field->bend + stray * sqrt(steepness);
}

static hc_box thickened(hc_box part, const hc_box *cell) {
  for (int axis = 0; axis < 3; axis++) {
    const double margin = least_share * (cell->high[axis] - cell->low[axis]);
    part.low[axis] -= margin;
    part.high[axis] += margin;
  }
  return hc_box_within(part, cell);
}

static bool resolves(const hc_hull *hull, const hc_sampled_spline *field, const hc_box *box,
                     const hc_box *part) {
  hc_sampler *sampler = field->samplers[hull->evaluator->thread];
  const bool is_small = hull->diameter <= hull->evaluator->contour->tolerance;
  const hc_affine *enclosures = NULL;
  const double *bounds = NULL;
  hc_bezier piece;
  const bool is_derived = hc_spline_derivation(field->spline);
  if (is_derived) {
    const hc_box thick = thickened(*part, box);
    enclosures = hc_sampler_enclose(sampler, &thick);
  } else if (!hc_sampler_restrict(sampler, part, &piece)) {
    bounds = hc_sampler_bounds(sampler, part);
  }
  const double stray = hull->smooth ? hc_hull_curvature(hull) : 0;
  for (int64_t k = 0; k < field->components; k++) {
    if (is_derived && enclosures[k].range.high == -INFINITY)
      continue; /* it has no value here */
    const course own = is_derived ? course_of_enclosure(&enclosures[k])
                       : bounds   ? (course){bounds[2 * k + 1] - bounds[2 * k], .may_step = true}
                                  : course_of_piece(&piece, (int)k, field->accuracy / 2);
    if (!(error_of(&own, hull, stray) <= field->accuracy) && !(own.may_step && is_small))
      return false;
  }
  return true;
}

/* The points there may have the other side's value. */
static bool touches_jump(const hcmap_model *model, const hc_field *field, const hcmap_cell *cell,
                         const hc_box *part) {
  if (field->continuity < HC_JUMPS_BETWEEN_PATCHES)
    return false;
  const hc_zone zone = hc_zone_in(model, field->continuity, cell);
  return zone.torn & hc_sides_reached(&zone.box, part) & ~hc_sides_holding(&zone.box, part);
}

bool hc_resolves_fields(const hc_hull *hull, const hcmap_cell *cell, const hc_box *part,
                        bool is_cap) {
  const hc_contour *contour = hull->evaluator->contour;
  const hcmap_model *model = contour->model;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, cell);
  for (int i = 1; i < contour->resolved.count; i++) {
    const hc_sampled_spline *field = &contour->resolved.items[i];
    if (!is_cap && field->field == contour->field && field->components == 1)
      continue;
    if ((hull->diameter > contour->tolerance && field->field != contour->field &&
         touches_jump(model, &model->fields.items[field->field], cell, part)) ||
        !resolves(hull, field, &box, part))
      return false;
  }
  return true;
}
