#include "levelset/tidy/fidelity.h"

/* Of what is allowed, the share that a sample may show. The rest is for the places between them. */
static const double sampled_share = 0.5;

bool hc_fidelity_open(hc_fidelity *fidelity, hc_web *web) {
  const hc_splines *resolved = &web->evaluator->contour->resolved;
  int widest = 0;
  for (int i = 1; i < resolved->count; i++)
    widest = (int)hc_max(widest, resolved->items[i].components);
  const int64_t points = web->surface->points.count;
  *fidelity = (hc_fidelity){web, points, .next_witness = hc_allocate(points, sizeof(int32_t)),
                            .values = hc_allocate(widest, sizeof(double))};
  return fidelity->next_witness && fidelity->values &&
         hc_fidelity_follow(fidelity, &(hc_change){0}, -1);
}

void hc_fidelity_free(hc_fidelity *fidelity) {
  free(fidelity->first_witness.items);
  free(fidelity->next_witness);
  free(fidelity->values);
}

/* The first of the new triangles that is near enough to a point, else the nearest. */
static int nearest_to(const hc_fidelity *self, const hc_change *change, int64_t point,
                      double enough, double *distance) {
  int nearest = 0;
  *distance = INFINITY;
  for (int i = 0; i < change->new_count && !(*distance <= enough); i++) {
    const double own = hc_triangle_distance(&change->fresh[i], hc_web_position(self->web, point));
    nearest = own < *distance ? i : nearest;
    *distance = hc_min(own, *distance);
  }
  return nearest;
}

static double limit_of(const hc_fidelity *self) {
  return sampled_share * self->web->evaluator->contour->tolerance;
}

static bool satisfies_witnesses(const hc_fidelity *self, const hc_change *change, int64_t lost) {
  const double limit = limit_of(self);
  double distance = 0;
  if (lost >= 0)
    nearest_to(self, change, lost, limit, &distance);
  for (int i = 0; i < change->old_count; i++)
    for (int32_t point = self->first_witness.items[change->old[i]]; point >= 0 && distance <= limit;
         point = self->next_witness[point])
      nearest_to(self, change, point, limit, &distance);
  return distance <= limit;
}

static void seat(hc_fidelity *self, const hc_change *change, int32_t witness) {
  double distance = 0;
  const int nearest = nearest_to(self, change, witness, limit_of(self) / 2, &distance);
  int32_t *first = &self->first_witness.items[change->made[nearest]];
  self->next_witness[witness] = *first;
  *first = witness;
}

bool hc_fidelity_follow(hc_fidelity *fidelity, const hc_change *change, int64_t lost) {
  while (fidelity->first_witness.count < fidelity->web->surface->facets.count)
    if (!HC_PUSH(&fidelity->first_witness, -1))
      return false;
  int32_t firsts[HC_MOST_AT_POINT];
  for (int i = 0; i < change->old_count; i++) {
    firsts[i] = fidelity->first_witness.items[change->old[i]];
    fidelity->first_witness.items[change->old[i]] = -1;
  }
  for (int i = 0; i < change->old_count; i++)
    for (int32_t point = firsts[i], next = 0; point >= 0; point = next) {
      next = fidelity->next_witness[point];
      seat(fidelity, change, point);
    }
  if (lost >= 0 && lost < fidelity->first_new_point)
    seat(fidelity, change, (int32_t)lost);
  return true;
}

static const hc_point *point_of(const hc_fidelity *self, const hc_change *change, int64_t point) {
  const hc_surface *surface = self->web->surface;
  return point == surface->points.count ? &change->point : &surface->points.items[point];
}

static bool shows_fields(const hc_fidelity *self, const hc_change *change, int index,
                         const hc_site *site, hc_vector position) {
  const hc_splines *resolved = &self->web->evaluator->contour->resolved;
  const hc_triangle *triangle = &change->fresh[index];
  for (const hc_sampled_spline *field = resolved->items + 1;
       field < resolved->items + resolved->count; field++) {
    hc_sampler *sampler = field->samplers[self->web->evaluator->thread];
    memcpy(self->values, hc_sampler_value(sampler, site->patch, site->u),
           (size_t)field->components * sizeof(double));
    const hc_vector normal = hc_triangle_normal(triangle);
    for (int i = 0; i < 3; i++) {
      const hc_vector across = hc_cross(hc_subtract(triangle->at[(i + 1) % 3], position),
                                        hc_subtract(triangle->at[(i + 2) % 3], position));
      const hc_site *corner = &point_of(self, change, triangle->point[i])->site;
      const double *values = hc_sampler_value(sampler, corner->patch, corner->u);
      for (int k = 0; k < field->components; k++)
        self->values[k] -= values[k] * hc_dot(across, normal) / hc_dot(normal, normal);
    }
    for (int k = 0; k < field->components; k++)
      if (fabs(self->values[k]) > sampled_share * field->accuracy)
        return false;
  }
  return true;
}

/* Samples the middle of a new triangle or, from `corner` on, of one of its edges. */
static bool is_true_at(const hc_fidelity *self, const hc_change *change, int index, int corner,
                       bool is_on_rim) {
  const hc_triangle *triangle = &change->fresh[index];
  hc_mean mean = {self->web->evaluator, .ground = hc_web_ground(self->web, change->like[index])};
  for (int i = 0; i < 3; i++)
    if (corner < 0 || i != (corner + 2) % 3)
      hc_mean_add(&mean, point_of(self, change, triangle->point[i]), 1);
  hc_site site;
  hc_vector position;
  if (!hc_mean_sample(&mean, is_on_rim, &site, &position))
    return false;
  /* Inside its ground, an edge need not follow the straight line of the parameters. */
  const double distance = corner < 0  ? hc_triangle_distance(triangle, position)
                          : is_on_rim ? hc_distance_to_segment(position, triangle->at[corner],
                                                               triangle->at[(corner + 1) % 3])
                                      : fabs(hc_dot(hc_unit(hc_triangle_normal(triangle)),
                                                    hc_subtract(position, triangle->at[0])));
  return distance <= limit_of(self) && (self->web->evaluator->contour->resolved.count < 2 ||
                                        shows_fields(self, change, index, &site, position));
}

/* The new triangle that goes from one point to another, or -1. */
static int triangle_along(const hc_change *change, int64_t from, int64_t to) {
  for (int i = 0; i < change->new_count; i++)
    for (int corner = 0; corner < 3; corner++)
      if (change->fresh[i].point[corner] == from && change->fresh[i].point[(corner + 1) % 3] == to)
        return i;
  return -1;
}

static bool is_true_along(const hc_fidelity *self, const hc_change *change, int index, int corner) {
  hc_web *web = self->web;
  const int64_t from = change->fresh[index].point[corner];
  const int64_t to = change->fresh[index].point[(corner + 1) % 3];
  if (from < web->surface->points.count && to < web->surface->points.count &&
      (hc_web_corner(web, from, to) >= 0 || hc_web_corner(web, to, from) >= 0))
    return true;
  const int other = triangle_along(change, to, from);
  const bool is_on_rim = other < 0 || !hc_same_ground(hc_web_ground(web, change->like[index]),
                                                      hc_web_ground(web, change->like[other]));
  return (!is_on_rim && other < index) || is_true_at(self, change, index, corner, is_on_rim);
}

bool hc_fidelity_allows(const hc_fidelity *fidelity, const hc_change *change, int64_t lost) {
  if (!satisfies_witnesses(fidelity, change, lost))
    return false;
  for (int i = 0; i < change->new_count; i++) {
    for (int corner = 0; corner < 3; corner++)
      if (!is_true_along(fidelity, change, i, corner))
        return false;
    if (!is_true_at(fidelity, change, i, -1, false))
      return false;
  }
  return true;
}
