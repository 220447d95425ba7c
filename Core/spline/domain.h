/* A patch's box of parameters, and points in it by their fractions from 0 to 1 along each axis. */
#ifndef HC_SPLINE_DOMAIN_H
#define HC_SPLINE_DOMAIN_H

#include "spline/sampler.h"

/* Knots that differ by less than this part of their domain are the same, written to six digits. */
#define HC_KNOT_TOLERANCE 1e-5

static inline hc_box hc_domain(const hcmap_grid *grid, const hc_breaks *breaks, int32_t patch) {
  hc_box domain = {.patch = patch};
  for (int axis = 0; axis < grid->dimension; axis++) {
    domain.low[axis] = hc_breaks_at(breaks, 0, patch, axis, 0);
    domain.high[axis] = hc_breaks_at(breaks, 0, patch, axis, hc_grid_spans(grid, 0, patch, axis));
  }
  return domain;
}

static inline hc_box hc_spline_domain(const hc_spline *spline, int32_t patch) {
  const hc_hierarchy *hierarchy = hc_spline_hierarchy(spline);
  return hc_domain(hierarchy->grid, &hierarchy->breaks, patch);
}

static inline hc_box hc_object_domain(const hc_object *object, int32_t patch) {
  hc_box domain = {.patch = patch};
  for (int axis = 0; axis < object->dimension; axis++) {
    const hc_knot_vector *vector = &object->patches.items[patch].vectors[axis];
    domain.low[axis] = vector->knots[vector->degree];
    domain.high[axis] = vector->knots[vector->count - vector->degree - 1];
  }
  return domain;
}

static inline void hc_box_point(const hc_box *box, const double fractions[3], double u[3]) {
  for (int axis = 0; axis < 3; axis++)
    u[axis] = (1 - fractions[axis]) * box->low[axis] + fractions[axis] * box->high[axis];
}

/* A hair smaller, so that a spline that jumps has the box's own values on its border, even if its
 * knots differ from the mesh's in their last digits. At the domain's ends there is no need. */
static inline hc_box hc_box_inset(hc_box box, const hc_box *domain) {
  for (int axis = 0; axis < 3; axis++) {
    const double hair = hc_min(0x1p-46 * hc_max(-domain->low[axis], domain->high[axis]),
                               (box.high[axis] - box.low[axis]) / 4);
    box.low[axis] += box.low[axis] > domain->low[axis] ? hair : 0;
    box.high[axis] -= box.high[axis] < domain->high[axis] ? hair : 0;
  }
  return box;
}

/* The next two are each other's inverse: a box as fractions of a domain, and back. */
static inline hc_box hc_shares_of(hc_box box, const hc_box *domain) {
  for (int axis = 0; axis < 3; axis++) {
    const double width = domain->high[axis] - domain->low[axis];
    box.low[axis] = width > 0 ? (box.low[axis] - domain->low[axis]) / width : 0;
    box.high[axis] = width > 0 ? (box.high[axis] - domain->low[axis]) / width : 0;
  }
  return box;
}

static inline hc_box hc_part_of(const hc_box *domain, const hc_box *shares) {
  hc_box box = {.patch = domain->patch};
  hc_box_point(domain, shares->low, box.low);
  hc_box_point(domain, shares->high, box.high);
  return box;
}

static inline const double *hc_value_in_box(hc_sampler *sampler, const hc_box *box,
                                            const double fractions[3]) {
  double u[3];
  hc_box_point(box, fractions, u);
  return hc_sampler_value(sampler, box->patch, u);
}

/* Its derivatives are by the fractions. */
static inline hc_frame hc_frame_in_box(hc_sampler *geometry, const hc_box *box,
                                       const double fractions[3]) {
  hc_site site = {.patch = box->patch};
  hc_box_point(box, fractions, site.u);
  hc_frame frame = hc_sampler_frame(geometry, &site);
  for (int axis = 0; axis < 3; axis++)
    frame.tangent[axis] = hc_scale(box->high[axis] - box->low[axis], frame.tangent[axis]);
  return frame;
}

/* The fractions in an interface's second patch of a point on the side of its first. */
static inline void hc_fractions_across(const hcmap_interface *interface, const double here[3],
                                       double there[3]) {
  for (int axis = 0; axis < 3; axis++)
    there[interface->axis[axis]] = interface->reversed[axis] ? 1 - here[axis] : here[axis];
  there[interface->side[1] / 2] = interface->side[1] % 2;
}

#endif
