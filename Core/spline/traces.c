/* Where knots are clamped, a spline's trace on a side depends only on the layer of functions there,
 * at every level and with or without truncation. */
#include "spline/traces.h"

#include "spline/storage.h"

/* A layer of more functions than so many for each active one is too sparse to go through. */
enum { MOST_PER_ACTIVE = 16 };

static double share_at(const hc_knots *knots, int64_t i, bool reversed) {
  const double low = hc_knots_break(knots, 0);
  const double share = (knots->values[reversed ? knots->count - 1 - i : i] - low) /
                       (hc_knots_break(knots, knots->spans) - low);
  return reversed ? 1 - share : share;
}

static bool knots_agree(const hc_knots *a, const hc_knots *b, bool reversed) {
  bool agree = a->degree == b->degree && a->count == b->count && !a->wrapped && !b->wrapped;
  for (int64_t i = 0; agree && i < a->count; i++)
    agree = fabs(share_at(a, i, false) - share_at(b, i, reversed)) <= 1e-14;
  return agree;
}

static bool is_clamped(const hc_knots *knots, int end) {
  const int64_t degree = knots->degree;
  const double *first = knots->values + (end ? knots->count - degree - 1 : 0);
  const double beyond = end ? first[-1] : first[degree + 1];
  return !knots->wrapped && first[0] == first[degree] && beyond != first[0];
}

static bool bases_agree(const hc_spline *spline, const hcmap_interface *interface) {
  const hc_spline_patch *a = &spline->patches[interface->patch[0]];
  const hc_spline_patch *b = &spline->patches[interface->patch[1]];
  bool agree = a->planes == spline->components && b->planes == spline->components &&
               (a->kind == HC_HIERARCHICAL) == (b->kind == HC_HIERARCHICAL);
  for (int level = 0; level < spline->levels.listed; level++)
    for (int axis = 0; agree && axis < spline->levels.dimension; axis++) {
      const hc_knots *own = hc_levels_axis(&spline->levels, level, interface->patch[0], axis).knots;
      const hc_knots *other =
          hc_levels_axis(&spline->levels, level, interface->patch[1], interface->axis[axis]).knots;
      agree = axis == interface->side[0] / 2 ? is_clamped(own, interface->side[0] % 2) &&
                                                   is_clamped(other, interface->side[1] % 2)
                                             : knots_agree(own, other, interface->reversed[axis]);
    }
  return agree;
}

/* The functions of one level on a side: the first, and the steps along the first side's axes. */
typedef struct layer {
  hc_control_net net;
  int64_t first, steps[2];
} layer;

static layer layer_of(const hc_spline *spline, const hcmap_interface *interface, int end,
                      int level) {
  layer own = {.net = hc_spline_control_net(spline, interface->patch[end], level)};
  const int64_t *size = own.net.size;
  const int64_t strides[3] = {1, size[0], size[0] * size[1]};
  const int normal = interface->side[end] / 2;
  own.first = interface->side[end] % 2 * (size[normal] - 1) * strides[normal];
  for (int k = 0; k < 2; k++) {
    const int along = (interface->side[0] / 2 + 1 + k) % 3;
    const int axis = end ? interface->axis[along] : along;
    const bool reversed = end && interface->reversed[along];
    own.first += reversed ? (size[axis] - 1) * strides[axis] : 0;
    own.steps[k] = reversed ? -strides[axis] : strides[axis];
  }
  return own;
}

static bool layers_agree(const layer *a, const layer *b, int normal, int components, double gap) {
  const int64_t size[2] = {a->net.size[(normal + 1) % 3], a->net.size[(normal + 2) % 3]};
  const int64_t active = a->net.count + b->net.count;
  if (active == 0 || (double)size[0] * (double)size[1] > MOST_PER_ACTIVE * (double)(active + 64))
    return active == 0;
  for (int64_t j = 0; j < size[1]; j++)
    for (int64_t i = 0; i < size[0]; i++) {
      const int64_t own = hc_net_rank(&a->net, a->first + i * a->steps[0] + j * a->steps[1]);
      const int64_t other = hc_net_rank(&b->net, b->first + i * b->steps[0] + j * b->steps[1]);
      if ((own < 0) != (other < 0))
        return false;
      for (int k = 0; own >= 0 && k < components; k++)
        if (!(fabs(a->net.points[own * components + k] - b->net.points[other * components + k]) <=
              gap))
          return false;
    }
  return true;
}

bool hc_spline_traces_agree(const hc_spline *spline, const hcmap_interface *interface, double gap) {
  if (spline->derivation || !bases_agree(spline, interface))
    return false;
  const int levels[2] = {spline->patches[interface->patch[0]].level_count,
                         spline->patches[interface->patch[1]].level_count};
  for (int level = 0; level < levels[0] || level < levels[1]; level++) {
    const layer a = layer_of(spline, interface, 0, level);
    const layer b = layer_of(spline, interface, 1, level);
    if (!layers_agree(&a, &b, interface->side[0] / 2, spline->components, gap))
      return false;
  }
  return true;
}
