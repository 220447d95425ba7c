#include "field/height.h"

#include "spline/sampler.h"

typedef struct state {
  const hc_height *height;
  int components;
  hc_sampler *sampler;
  double excess[];
} state;

static void *open_state(const hc_scalar *scalar) {
  const hc_height *self = (const hc_height *)scalar;
  const hc_spline *spline = self->geometry->spline;
  const size_t size = (size_t)hc_coefficient_count(hc_spline_highest_degrees(spline));
  hc_sampler *sampler = hc_sampler_create(spline);
  state *own = sampler ? hc_allocate(1, sizeof *own + size * sizeof(double)) : NULL;
  if (own)
    *own = (state){self, hc_spline_components(spline), sampler};
  else
    hc_sampler_destroy(&sampler);
  return own;
}

static void close_state(void *context) {
  hc_sampler_destroy(&((state *)context)->sampler);
  free(context);
}

static double along_normal(const state *own, const double *coordinates, int64_t stride) {
  double sum = 0;
  for (int k = 0; k < own->components; k++)
    sum += own->height->normal[k] * coordinates[k * stride];
  return sum;
}

static double value_at(void *context, const hc_site *site) {
  const state *own = context;
  return along_normal(own, hc_sampler_value(own->sampler, site->patch, site->u), 1) -
         own->height->offset;
}

static void slopes_at(void *context, const hc_site *site, double slopes[3]) {
  const state *own = context;
  const double *rows = hc_sampler_derivatives(own->sampler, site->patch, site->u);
  for (int64_t axis = 0; axis < 3; axis++)
    slopes[axis] = along_normal(own, rows + (axis + 1) * own->components, 1);
}

static hc_interval add_times(hc_interval sum, double factor, double low, double high) {
  return factor == 0 ? sum
                     : (hc_interval){sum.low + factor * (factor > 0 ? low : high),
                                     sum.high + factor * (factor > 0 ? high : low)};
}

static hc_interval bounds_on(void *context, const hc_box *box) {
  const state *own = context;
  const double *bounds = hc_sampler_bounds(own->sampler, box);
  hc_interval sum = {-own->height->offset, -own->height->offset};
  for (int64_t k = 0; k < own->components; k++)
    sum = add_times(sum, own->height->normal[k], bounds[2 * k], bounds[2 * k + 1]);
  return sum;
}

static hc_interval known_bounds(void *context, hc_node node, const hcmap_cell *cell) {
  const state *own = context;
  const hc_height *self = own->height;
  hc_interval sum = {-self->offset, -self->offset};
  for (int k = 0; k < own->components; k++) {
    const hc_range range = hc_ranged_at(self->geometry, own->sampler, node, cell, k);
    sum = add_times(sum, self->normal[k], range.low, range.high);
  }
  return sum;
}

static bool excess_on(void *context, const hc_box *box, double isovalue, hc_polynomial *excess) {
  state *own = context;
  hc_bezier piece;
  if (!hc_sampler_restrict(own->sampler, box, &piece))
    return false;
  *excess = hc_polynomial_of(piece.first.degree, own->excess);
  for (int i = 0; i < excess->size; i++) {
    const double weight = piece.weights ? piece.weights[i] : 1;
    own->excess[i] = along_normal(own, piece.first.coefs + i, excess->size) -
                     own->height->offset * weight - isovalue * weight;
  }
  return true;
}

static hc_affine enclose(void *context, const hc_box *box) {
  const state *own = context;
  const hc_affine *all = hc_sampler_enclose(own->sampler, box);
  hc_affine sum = hc_affine_constant(-own->height->offset);
  for (int k = 0; k < own->components; k++)
    if (own->height->normal[k] != 0)
      sum = hc_affine_add(&sum, own->height->normal[k], &all[k]);
  return sum;
}

hc_height hc_height_of(const hc_ranged *geometry, hc_vector origin, hc_vector normal) {
  const bool is_warped = hc_spline_derivation(geometry->spline);
  return (hc_height){{open_state, close_state, value_at, slopes_at, bounds_on,
                      is_warped ? NULL : excess_on, known_bounds,
                      .enclose = is_warped ? enclose : NULL},
                     geometry,
                     {normal.x, normal.y, normal.z},
                     hc_dot(normal, origin)};
}
