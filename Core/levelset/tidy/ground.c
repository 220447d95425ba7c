#include "levelset/tidy/ground.h"

#include "levelset/zone.h"
#include "spline/descent.h"
#include "spline/domain.h"

enum { MOST_STEPS = 24 };

/* A point that patches share has the site of one of them, and one where a ring closes that of one
 * end. */
static hc_site site_on(hc_evaluator *evaluator, const hc_ground *ground, const hc_point *point) {
  const hcmap_model *model = evaluator->contour->model;
  const hc_patch *patch = &model->patches[ground->zone.patch];
  hc_site site = hc_site_within(point->site, &ground->zone);
  const hc_box at = hc_box_at(&site);
  const unsigned sides = hc_sides_holding(&ground->zone, &at);
  bool is_elsewhere = site.patch != ground->zone.patch;
  for (int side = 0; side < 2 * model->dimension; side++)
    is_elsewhere |=
        sides >> side & 1 && (patch->joined >> side & 1 ||
                              hc_grid_link(model->grid, site.patch, side)->patch == site.patch);
  if (is_elsewhere)
    site = hc_descend(evaluator->geometry, &ground->zone, ground->middle, point->position,
                      1e-14 * model->reach)
               .site;
  for (int side = 0; side < 2 * model->dimension; side++) {
    const int axis = side / 2;
    const double end = side % 2 ? ground->zone.high[axis] : ground->zone.low[axis];
    if (fabs(site.u[axis] - end) > 1e-9 * ground->widths[axis])
      continue;
    site.u[axis] = end;
    for (int other = 0; other < 3; other++)
      site.u[other] = patch->collapsed[side] >> other & 1 ? ground->middle.u[other] : site.u[other];
  }
  return site;
}

static bool is_well_inside(const hc_ground *ground, const hc_site *site) {
  bool is_inside = site->patch == ground->zone.patch;
  for (int axis = 0; axis < 3; axis++)
    is_inside &= hc_min(site->u[axis] - ground->zone.low[axis],
                        ground->zone.high[axis] - site->u[axis]) >= 2e-9 * ground->widths[axis];
  return is_inside;
}

void hc_mean_add(hc_mean *mean, const hc_point *point, double weight) {
  hc_site site = point->site;
  if (is_well_inside(mean->ground, &site)) {
    mean->sides_left = ~0U;
  } else {
    site = site_on(mean->evaluator, mean->ground, point);
    const hc_box at = hc_box_at(&site);
    mean->sides_left |= ~hc_sides_holding(&mean->ground->zone, &at);
  }
  mean->site = mean->weight > 0
                   ? hc_site_between(&mean->site, &site, weight / (mean->weight + weight))
                   : site;
  mean->weight += weight;
}

hc_mean hc_mean_of(hc_evaluator *evaluator, const hc_ground *ground, const hc_surface *surface,
                   const int64_t *points, int count) {
  hc_mean mean = {evaluator, .ground = ground};
  for (int i = 0; i < count; i++)
    hc_mean_add(&mean, &surface->points.items[points[i]], 1);
  return mean;
}

hc_ground hc_ground_of(hc_evaluator *evaluator, const hc_surface *surface, int64_t facet) {
  const hc_contour *contour = evaluator->contour;
  const hcmap_model *model = contour->model;
  const hc_output_cell *own = &surface->facets.items[facet];
  hc_walk walk;
  hc_walk_start_at(&walk, &model->tree, own->element);
  const hc_box element = hc_cell_box(model->grid, &model->breaks, &walk.cell);
  hc_ground ground = {hc_zone_of(contour, &walk.cell).inside, hc_box_middle(&element),
                      .side = HC_INSIDE, .is_level = !own->is_cap && !own->is_jump};
  for (int axis = 0; axis < 3; axis++)
    ground.widths[axis] = element.high[axis] - element.low[axis];
  const hc_mean mean =
      hc_mean_of(evaluator, &ground, surface, &surface->corners.items[3 * facet], 3);
  ground.middle = mean.site;
  if (!ground.is_level && model->dimension == 3)
    ground.side = hc_count_bits(~mean.sides_left & 63) == 1 ? hc_trailing_zeros(~mean.sides_left)
                                                            : HC_UNKNOWN_SIDE;
  return ground;
}

/* Newton's method, by the shortest steps in units of the element. An axis that is held, or that
 * would lead out of the zone, stays as it is. */
static bool find_level(const hc_mean *mean, unsigned held_sides, double precision, hc_site *site) {
  hc_evaluator *evaluator = mean->evaluator;
  const hc_contour *contour = evaluator->contour;
  const hc_ground *ground = mean->ground;
  for (int step = 0; step < MOST_STEPS; step++) {
    const double value = hc_evaluator_value(evaluator, site);
    double excess = value - contour->isovalue;
    if (fabs(excess) <= 0x1p-50 * contour->scale)
      return true;
    excess *= contour->scalar->excess_is_squared ? value : 1;
    double slopes[3];
    contour->scalar->slopes(evaluator->state, site, slopes);
    double square = 0;
    for (int axis = 0; axis < 3; axis++) {
      const bool is_blocked = excess * slopes[axis] > 0 ? site->u[axis] <= ground->zone.low[axis]
                                                        : site->u[axis] >= ground->zone.high[axis];
      slopes[axis] *= is_blocked || held_sides >> 2 * axis & 3 ? 0 : ground->widths[axis];
      square += slopes[axis] * slopes[axis];
    }
    const double length = fabs(excess) / sqrt(square);
    if (!(length < 1))
      return false;
    for (int axis = 0; axis < 3; axis++)
      site->u[axis] -= excess * slopes[axis] / square * ground->widths[axis];
    *site = hc_site_within(*site, &ground->zone);
    if (length <= precision)
      return true;
  }
  return false;
}

/* The rim of a filled region is the level set wherever it is no side. */
static bool is_on_level(const hc_mean *mean, bool is_on_rim) {
  return mean->ground->is_level || (mean->evaluator->contour->model->dimension == 2 && is_on_rim &&
                                    !(~mean->sides_left & 15));
}

static bool find_site(const hc_mean *mean, bool is_on_rim, double precision, hc_site *site) {
  *site = mean->site;
  return mean->ground->side != HC_UNKNOWN_SIDE &&
         (!is_on_level(mean, is_on_rim) ||
          find_level(mean, is_on_rim ? ~mean->sides_left : 0, precision, site));
}

bool hc_mean_sample(const hc_mean *mean, bool is_on_rim, hc_site *site, hc_vector *position) {
  const hc_contour *contour = mean->evaluator->contour;
  if (!find_site(mean, is_on_rim, contour->tolerance / contour->model->diagonal, site))
    return false;
  *position = hc_evaluator_frame(mean->evaluator, site).position;
  return true;
}

bool hc_mean_settle(const hc_mean *mean, bool is_on_rim, hc_point *point) {
  hc_evaluator *evaluator = mean->evaluator;
  if (!find_site(mean, is_on_rim, 1e-11, &point->site))
    return false;
  const hc_frame frame = hc_evaluator_frame(evaluator, &point->site);
  point->position = frame.position;
  if (is_on_level(mean, is_on_rim)) {
    point->value = evaluator->contour->isovalue;
    point->normal = hc_contour_normal(evaluator, &point->site, &frame, (hc_vector){0, 0, 0});
  } else {
    point->value = hc_evaluator_value(evaluator, &point->site);
    point->normal = hc_side_normal(evaluator, point->site, mean->ground->side);
  }
  return true;
}
