#include "spline/sampler.h"

#include "spline/locator.h"

#include <float.h>

struct hc_sampler {
  hc_locator focus;
  int components;
  double *work, *coefs, *result;
  const hc_derivation *derivation;
  void *state; /* of that */
};

hc_sampler *hc_sampler_create(const hc_spline *spline) {
  hc_sampler *sampler = hc_allocate_zeros(1, sizeof *sampler);
  if (!sampler)
    return NULL;
  const int *degree = spline->highest_degree;
  const int64_t planes = spline->components + 1;
  sampler->components = spline->components;
  sampler->result = hc_allocate(16 * planes, sizeof(double));
  sampler->derivation = spline->derivation;
  if (spline->derivation) {
    sampler->state = spline->derivation->open(spline->derivation);
    if (!sampler->state || !sampler->result)
      hc_sampler_destroy(&sampler);
    return sampler;
  }
  sampler->work = hc_allocate(hc_kernel_work_size(degree), sizeof(double));
  sampler->coefs = hc_allocate(planes * hc_coefficient_count(degree) + HC_LANES, sizeof(double));
  if (!hc_locator_init(&sampler->focus, spline) || !sampler->work || !sampler->coefs ||
      !sampler->result)
    hc_sampler_destroy(&sampler);
  return sampler;
}

void hc_sampler_destroy(hc_sampler **sampler) {
  hc_sampler *own = *sampler;
  if (!own)
    return;
  if (own->state)
    own->derivation->close(own->state);
  hc_locator_free(&own->focus);
  free(own->work);
  free(own->coefs);
  free(own->result);
  free(own);
  *sampler = NULL;
}

void hc_sampler_set_passing(hc_sampler *sampler, bool passes) {
  sampler->focus.carrier.passes = passes;
}

static bool is_rational(const hc_sampler *sampler) {
  return sampler->focus.element.planes > sampler->components;
}

const double *hc_sampler_value(hc_sampler *sampler, int32_t patch, const double u[3]) {
  if (sampler->derivation)
    return sampler->derivation->value(sampler->state, &(hc_site){patch, {u[0], u[1], u[2]}});
  double clamped[3];
  const double *at = hc_locate(&sampler->focus, patch, u, clamped);
  double *value = sampler->result;
  sampler->focus.kernels->value(&sampler->focus.element, at, value);
  if (is_rational(sampler))
    for (int component = 0; component < sampler->components; component++)
      value[component] /= value[sampler->components];
  return value;
}

/* The quotient rule, in place: rows of components and a weight become rows of components. */
static void divide_by_weights(double *rows, int components) {
  const int planes = components + 1;
  const double weight = rows[components];
  for (int component = 0; component < components; component++)
    rows[component] /= weight;
  for (int row = 1; row < 4; row++) {
    const double slope = rows[row * planes + components];
    for (int component = 0; component < components; component++)
      rows[row * components + component] =
          (rows[row * planes + component] - slope * rows[component]) / weight;
  }
}

const double *hc_sampler_derivatives(hc_sampler *sampler, int32_t patch, const double u[3]) {
  if (sampler->derivation)
    return sampler->derivation->derivatives(sampler->state, &(hc_site){patch, {u[0], u[1], u[2]}});
  double clamped[3];
  const double *at = hc_locate(&sampler->focus, patch, u, clamped);
  sampler->focus.kernels->derivatives(&sampler->focus.element, at, sampler->result);
  if (is_rational(sampler))
    divide_by_weights(sampler->result, sampler->components);
  return sampler->result;
}

const double *hc_sampler_numerators(hc_sampler *sampler, const hc_site *site, int rows,
                                    int *planes) {
  hc_locator *focus = &sampler->focus;
  double clamped[3];
  const double *at = hc_locate(focus, site->patch, site->u, clamped);
  (rows > 1 ? focus->kernels->derivatives : focus->kernels->value)(&focus->element, at,
                                                                   sampler->result);
  *planes = focus->element.planes;
  return sampler->result;
}

hc_box hc_sampler_element(hc_sampler *sampler, const hc_site *site) {
  const hc_locator *focus = &sampler->focus;
  double clamped[3];
  hc_locate(&sampler->focus, site->patch, site->u, clamped);
  hc_box box = {.patch = site->patch};
  for (int axis = 0; axis < focus->dimension; axis++) {
    box.low[axis] = focus->low[axis];
    box.high[axis] = focus->high[axis];
  }
  return box;
}

hc_frame hc_sampler_frame(hc_sampler *sampler, const hc_site *site) {
  const double *rows = hc_sampler_derivatives(sampler, site->patch, site->u);
  const int n = sampler->components;
  return (hc_frame){
      hc_to_vector(rows, n),
      {hc_to_vector(rows + n, n), hc_to_vector(rows + 2 * n, n), hc_to_vector(rows + 3 * n, n)}};
}

/* Whether a box lies in the element in focus, but for the last digits of a file's knots. */
static bool nearly_holds(const hc_locator *focus, const hc_box *box) {
  for (int axis = 0; axis < 3; axis++) {
    const double excess =
        hc_max(focus->low[axis] - box->low[axis], box->high[axis] - focus->high[axis]);
    if (excess <= 0)
      continue;
    const double size = hc_max(-focus->domain.low[axis], focus->domain.high[axis]);
    if (excess > 16 * DBL_EPSILON * size || excess > (focus->high[axis] - focus->low[axis]) / 1024)
      return false;
  }
  return true;
}

/* Clamps a box, turns to the element at its middle, and returns whether that holds it. */
static bool focus_on_middle(hc_locator *focus, const hc_box *box, hc_box *inside) {
  inside->patch = box->patch;
  double middle[3];
  for (int axis = 0; axis < 3; axis++) {
    const double low = hc_locator_clamp(focus, axis, box->low[axis]);
    const double high = hc_min(hc_max(box->high[axis], low), focus->domain.high[axis]);
    const double half_way = low + 0.5 * (high - low);
    inside->low[axis] = low;
    inside->high[axis] = high;
    middle[axis] = half_way < high ? half_way : low;
  }
  if (!hc_locator_holds(focus, middle))
    hc_locator_move(focus, middle);
  return nearly_holds(focus, inside);
}

/* The usual case, which needs no more than this: a box in the element of its lower corner. */
static inline bool focus_on_corner(hc_locator *focus, const hc_box *box) {
  double clamped[3];
  const double *corner = hc_locate(focus, box->patch, box->low, clamped);
  bool holds = corner == box->low || hc_locator_holds(focus, box->low);
  for (int axis = 0; axis < 3; axis++)
    holds = holds && box->high[axis] <= focus->high[axis] && box->high[axis] >= box->low[axis];
  return holds;
}

static inline hc_bezier restrict_element(hc_sampler *sampler, const hc_box *box) {
  sampler->focus.kernels->restrict_to(&sampler->focus.element, box->low, box->high, sampler->work,
                                      sampler->coefs);
  int degree[3];
  for (int axis = 0; axis < 3; axis++)
    degree[axis] = box->low[axis] < box->high[axis] ? sampler->focus.element.degree[axis] : 0;
  const hc_polynomial first = hc_polynomial_of(degree, sampler->coefs);
  double *last = hc_polynomial_after(first, sampler->components).coefs;
  return (hc_bezier){first, sampler->components, is_rational(sampler) ? last : NULL};
}

bool hc_sampler_restrict(hc_sampler *sampler, const hc_box *box, hc_bezier *piece) {
  hc_box inside;
  const bool usual = focus_on_corner(&sampler->focus, box);
  const bool held = usual || focus_on_middle(&sampler->focus, box, &inside);
  *piece = restrict_element(sampler, usual ? box : &inside);
  return held;
}

/* Widens the result to hold the element in focus, on a box in it. */
static void bound_element(hc_sampler *sampler, const hc_box *box) {
  const hc_bezier piece = restrict_element(sampler, box);
  for (int component = 0; component < piece.components; component++) {
    const hc_polynomial plane = hc_polynomial_after(piece.first, component);
    for (int i = 0; piece.weights && i < plane.size; i++)
      plane.coefs[i] /= piece.weights[i];
    sampler->focus.kernels->widen(plane.coefs, plane.size, sampler->result + 2 * component);
  }
}

/* The spans of a family that a box, which overlaps it, overlaps along one axis. */
static hc_stretch overlap(const hc_breaks *breaks, const hc_family *family, int axis,
                          const hc_box *box) {
  const hcmap_cell *first = &family->first;
  int64_t ends[2];
  for (int end = 0; end < 2; end++) {
    ends[end] = first->index[axis];
    for (int64_t count = family->size[axis]; count > 1; count -= count / 2) {
      const double at =
          hc_breaks_at(breaks, first->level, first->patch, axis, ends[end] + count / 2);
      if (at <= box->low[axis] || (end == 1 && at < box->high[axis]))
        ends[end] += count / 2;
    }
  }
  return (hc_stretch){ends[0], ends[1] + 1};
}

static void bound_family(hc_sampler *sampler, const hc_family *family, hc_node first_node,
                         const hc_box *box) {
  const hc_hierarchy *hierarchy = &sampler->focus.spline->hierarchy;
  hc_family touched = *family;
  for (int axis = 0; axis < 3; axis++) {
    const hc_stretch spans = overlap(&hierarchy->breaks, family, axis, box);
    touched.first.index[axis] = spans.low;
    touched.size[axis] = spans.high - spans.low;
  }
  for (int64_t i = 0; i < hc_family_count(&touched); i++) {
    const hcmap_cell cell = hc_family_child(&touched, i);
    const hc_node first_child =
        hierarchy->tree.first_child.items[first_node + hc_family_rank(family, &cell)];
    if (first_child) {
      const hc_family children = hc_grid_children(hierarchy->grid, &cell);
      bound_family(sampler, &children, first_child, box);
      continue;
    }
    hc_box part = hc_cell_box(hierarchy->grid, &hierarchy->breaks, &cell);
    for (int axis = 0; axis < 3; axis++) {
      part.low[axis] = hc_max(part.low[axis], box->low[axis]);
      part.high[axis] = hc_min(part.high[axis], box->high[axis]);
    }
    hc_locator_move(&sampler->focus, part.low);
    bound_element(sampler, &part);
  }
}

static bool is_whole_element(const hc_locator *focus, const hc_box *box) {
  bool whole = true;
  for (int axis = 0; axis < 3; axis++)
    whole = whole && box->low[axis] == focus->low[axis] && box->high[axis] == focus->high[axis];
  return whole;
}

const hc_affine *hc_sampler_enclose(hc_sampler *sampler, const hc_box *box) {
  return sampler->derivation->enclose(sampler->state, box);
}

const double *hc_sampler_bounds(hc_sampler *sampler, const hc_box *box) {
  if (sampler->derivation) {
    const hc_affine *enclosures = hc_sampler_enclose(sampler, box);
    for (int64_t k = 0; k < sampler->components; k++)
      memcpy(&sampler->result[2 * k], &enclosures[k].range, sizeof(hc_interval));
    return sampler->result;
  }
  const bool usual = focus_on_corner(&sampler->focus, box);
  if (is_whole_element(&sampler->focus, box) && !is_rational(sampler)) {
    sampler->focus.kernels->bound(&sampler->focus.element, (double *[3]){NULL}, sampler->work,
                                  sampler->result);
    return sampler->result;
  }
  for (int64_t component = 0; component < sampler->components; component++) {
    sampler->result[2 * component] = INFINITY;
    sampler->result[2 * component + 1] = -INFINITY;
  }
  hc_box inside;
  if (usual)
    bound_element(sampler, box);
  else if (focus_on_middle(&sampler->focus, box, &inside))
    bound_element(sampler, &inside);
  else
    bound_family(sampler, &sampler->focus.roots, sampler->focus.first_root, &inside);
  return sampler->result;
}

static bool focus_on_halves(hc_sampler *sampler, const hc_box *first) {
  hc_locator *focus = &sampler->focus;
  if (sampler->derivation)
    return false;
  focus_on_corner(focus, first);
  return is_whole_element(focus, first) && !is_rational(sampler) &&
         hc_tree_starts_leaves(&focus->spline->hierarchy.tree, (hc_node)focus->node, &focus->cell);
}

const double *hc_sampler_bounds_of_block(hc_sampler *sampler, const hc_box *first) {
  if (!focus_on_halves(sampler, first))
    return NULL;
  const hc_window *block = &sampler->focus.element.window;
  for (int64_t k = 0; k < sampler->components; k++) {
    double *range = &sampler->result[2 * k];
    range[0] = INFINITY;
    range[1] = -INFINITY;
    sampler->focus.kernels->widen(block->coefs + k * block->stride[2], (int)block->stride[2],
                                  range);
  }
  return sampler->result;
}

const double *hc_sampler_bounds_of_halves(hc_sampler *sampler, const hc_box *first) {
  hc_locator *focus = &sampler->focus;
  if (!focus_on_halves(sampler, first))
    return NULL;
  double *next[3] = {NULL};
  for (int axis = 0; axis < focus->dimension; axis++)
    next[axis] = hc_locator_next_span(focus, axis);
  focus->kernels->bound(&focus->element, next, sampler->work, sampler->result);
  return sampler->result;
}
