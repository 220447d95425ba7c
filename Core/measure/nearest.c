/* Newton's method from an element that may hold the point nearly always finds it. If not, the
 * elements are divided until each part has been searched, or is proved to be further off. */
#include "measure/nearest.h"

#include "spline/descent.h"
#include "spline/domain.h"

#include <float.h>

/* Limits for one point, which only a shape that folds or has collapsed comes near. */
enum { MOST_HALVINGS = 40, MOST_BOXES = 100000 };
/* A part is not searched if it can be nearer than the best so far by no more than this share. */
static const double slack = 1e-6;

static double rounding_of(const hcmap_model *model) {
  return 8 * DBL_EPSILON * model->reach;
}

/* What the insets of boxes, and a long sum's rounding, can leave of a distance of 0. */
static double noise_of(const hcmap_model *model) {
  return 1e-13 * model->diagonal + 4 * rounding_of(model);
}

bool hc_atlas_build(hc_atlas *atlas, const hcmap_model *model) {
  *atlas = (hc_atlas){.model = model};
  const hc_hierarchy *own = hc_spline_hierarchy(model->geometry);
  const int components = hc_spline_components(model->geometry);
  hc_sampler *sampler = hc_sampler_create(model->geometry);
  const hc_extents all = hc_inflate((hc_extents){{0, 0, 0}, {0, 0, 0}}, 2 * model->reach);
  bool fits = sampler != NULL;
  hc_walk walk;
  for (hc_walk_start_at(&walk, &own->tree, 0); fits && !walk.done; hc_walk_next_element(&walk)) {
    const hc_box box = hc_cell_box(own->grid, &own->breaks, &walk.cell);
    const double *bounds = hc_sampler_bounds(sampler, &box);
    double low[3] = {0};
    double high[3] = {0};
    for (int64_t k = 0; k < components; k++) {
      low[k] = hc_max(bounds[2 * k], all.low.x);
      high[k] = hc_min(bounds[2 * k + 1], all.high.x);
    }
    const hc_extents extents = {hc_to_vector(low, 3), hc_to_vector(high, 3)};
    fits = HC_PUSH(&atlas->tree.leaves, (hc_boxed){extents, atlas->elements.count}) &&
           HC_PUSH(&atlas->elements, box);
  }
  hc_sampler_destroy(&sampler);
  return fits && hc_box_tree_build(&atlas->tree);
}

void hc_atlas_free(hc_atlas *atlas) {
  free(atlas->elements.items);
  hc_box_tree_free(&atlas->tree);
}

typedef struct search {
  const hc_atlas *atlas;
  hc_sampler *geometry;
  hc_vector point;
  double noise;
  hc_approach best; /* at first nowhere, and as far off as will do */
  int boxes;
} search;

static hc_approach descend(search *self, const hc_box *box, hc_site start) {
  const hc_approach found =
      hc_descend(self->geometry, box, start, self->point, rounding_of(self->atlas->model));
  if (found.distance < self->best.distance)
    self->best = found;
  return found;
}

static bool is_found(const search *self) {
  return self->best.site.patch >= 0 && self->best.distance <= self->noise;
}

/* A bound on how far the image of a box keeps behind the point, along a unit vector. */
static double clearance_of(const search *self, const hc_box *box, hc_vector way) {
  const hc_spline *geometry = self->atlas->model->geometry;
  const int components = hc_spline_components(geometry);
  if (hc_spline_derivation(geometry)) {
    const hc_affine *position = hc_sampler_enclose(self->geometry, box);
    hc_affine along = hc_affine_constant(0);
    for (int k = 0; k < components; k++)
      along = hc_affine_add(&along, hc_coordinate(way, k), &position[k]);
    return hc_dot(way, self->point) - along.range.high;
  }
  hc_bezier piece;
  hc_sampler_restrict(self->geometry, box, &piece);
  const int64_t count = hc_coefficient_count(piece.first.degree);
  double farthest = -INFINITY;
  for (int64_t i = 0; i < count; i++) {
    double along = 0;
    for (int k = 0; k < components; k++)
      along += hc_coordinate(way, k) * piece.first.coefs[k * count + i];
    if (piece.weights && !(piece.weights[i] * piece.weights[0] > 0))
      return -INFINITY;
    farthest = hc_max(farthest, piece.weights ? along / piece.weights[i] : along);
  }
  return hc_dot(way, self->point) - farthest;
}

static bool is_ruled_out(const search *self, const hc_box *box, hc_vector miss) {
  const double enough = self->best.site.patch < 0
                            ? self->best.distance
                            : self->best.distance * (1 - slack) - self->noise / 2;
  return clearance_of(self, box, hc_unit(miss)) > enough;
}

static bool search_box(search *self, const hc_box *box, int halvings) {
  const int dimension = self->atlas->model->dimension;
  const hc_approach found = descend(self, box, hc_box_middle(box));
  if (is_found(self) || ++self->boxes > MOST_BOXES)
    return true;
  if (halvings == MOST_HALVINGS || is_ruled_out(self, box, found.miss))
    return false;
  const hc_site middle = hc_box_middle(box);
  unsigned nearest = 0;
  for (int axis = 0; axis < dimension; axis++)
    nearest |= (unsigned)(found.site.u[axis] > middle.u[axis]) << axis;
  for (unsigned part = 0; part < 1U << dimension; part++) {
    const hc_box half = hc_half_of(*box, (1U << dimension) - 1, part ^ nearest);
    if (!is_ruled_out(self, &half, found.miss) && search_box(self, &half, halvings + 1))
      return true;
  }
  return false;
}

static bool try_from_element(void *context, int64_t index) {
  search *self = context;
  const hc_box *element = &self->atlas->elements.items[index];
  const hc_box domain = hc_spline_domain(self->atlas->model->geometry, element->patch);
  descend(self, &domain, hc_box_middle(element));
  return is_found(self);
}

static bool search_element(void *context, int64_t index) {
  search *self = context;
  const hc_box *element = &self->atlas->elements.items[index];
  const hc_box domain = hc_spline_domain(self->atlas->model->geometry, element->patch);
  const hc_box inside = hc_box_inset(*element, &domain);
  return search_box(self, &inside, 0);
}

hc_site hc_nearest_site(const hc_atlas *atlas, hc_sampler *geometry, hc_vector point,
                        double reach) {
  const double noise = noise_of(atlas->model);
  search self = {atlas, geometry, point, noise,
                 .best = {{.patch = -1}, .distance = hc_max(reach, noise)}};
  hc_extents near = hc_inflate((hc_extents){point, point}, noise);
  if (!isfinite(hc_length(point)) ||
      hc_box_tree_visit(&atlas->tree, &near, try_from_element, &self))
    return self.best.site;
  /* The nearer elements first, since what they give rules out the others. */
  for (int round = 0;; round++) {
    const double radius = ldexp(1e-3 * atlas->model->diagonal + noise + DBL_MIN, 2 * round);
    near = hc_inflate((hc_extents){point, point}, hc_min(radius, self.best.distance) + noise);
    if (hc_box_tree_visit(&atlas->tree, &near, search_element, &self) ||
        self.best.distance <= radius)
      return self.best.site;
  }
}
