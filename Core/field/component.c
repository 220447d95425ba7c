#include "field/component.h"

#include "spline/sampler.h"

typedef struct state {
  int index, components;
  hc_ranged ranged;
  hc_sampler *sampler;
  double *scratch;
  double excess[];
} state;

static void *open_state(const hc_scalar *scalar) {
  const hc_component *self = (const hc_component *)scalar;
  const int size = hc_coefficient_count(hc_spline_highest_degrees(self->field->spline));
  const size_t excess_size = (size_t)size * (scalar->excess_is_squared ? 8 : 1);
  state *own = hc_allocate(1, sizeof *own + (excess_size + (size_t)size) * sizeof(double));
  if (!own)
    return NULL;
  *own = (state){self->index, self->field->components, self->field->ranged,
                 hc_sampler_create(self->field->spline), own->excess + excess_size};
  if (own->sampler)
    return own;
  free(own);
  return NULL;
}

static void close_state(void *context) {
  hc_sampler_destroy(&((state *)context)->sampler);
  free(context);
}

static double dot(const double *a, const double *b, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += a[i] * b[i];
  return sum;
}

static double value_at(void *context, const hc_site *site) {
  const state *own = context;
  const double *value = hc_sampler_value(own->sampler, site->patch, site->u);
  const double result =
      own->index == HCMAP_MAGNITUDE ? sqrt(dot(value, value, own->components)) : value[own->index];
  return isnan(result) ? HC_NO_VALUE : result;
}

static void slopes_at(void *context, const hc_site *site, double slopes[3]) {
  const state *own = context;
  const double *rows = hc_sampler_derivatives(own->sampler, site->patch, site->u);
  for (int axis = 0; axis < 3; axis++) {
    const double *row = rows + (axis + 1) * own->components;
    slopes[axis] =
        own->index == HCMAP_MAGNITUDE ? dot(rows, row, own->components) : row[own->index];
  }
}

static hc_interval bounds_on(void *context, const hc_box *box) {
  const state *own = context;
  const double *bounds = hc_sampler_bounds(own->sampler, box);
  if (own->index != HCMAP_MAGNITUDE)
    return (hc_interval){bounds[2 * own->index], bounds[2 * own->index + 1]};
  hc_interval squares = {0, 0};
  for (int c = 0; c < own->components; c++)
    squares = hc_add_squares(squares, bounds[2 * c], bounds[2 * c + 1]);
  return (hc_interval){sqrt(squares.low), sqrt(squares.high)};
}

static void set_passing(void *context, bool passes) {
  hc_sampler_set_passing(((state *)context)->sampler, passes);
}

static hc_interval known_bounds(void *context, hc_node node, const hcmap_cell *cell) {
  const state *own = context;
  if (own->index != HCMAP_MAGNITUDE) {
    const hc_range range = hc_ranged_at(&own->ranged, own->sampler, node, cell, own->index);
    return (hc_interval){range.low, range.high};
  }
  hc_interval squares = {0, 0};
  bool may_lack = false;
  for (int c = 0; c < own->components; c++) {
    const hc_range range = hc_ranged_at(&own->ranged, own->sampler, node, cell, c);
    squares = hc_add_squares(squares, range.low, range.high);
    may_lack |= isinf(range.low);
  }
  return (hc_interval){may_lack ? -INFINITY : sqrt(squares.low), sqrt(squares.high)};
}

/* With the field N / W, that is N - isovalue W, or |N|^2 - (isovalue W)^2 for a magnitude. */
static bool excess_on(void *context, const hc_box *box, double isovalue, hc_polynomial *excess) {
  state *own = context;
  hc_bezier piece;
  if (!hc_sampler_restrict(own->sampler, box, &piece))
    return false;
  if (own->index == HCMAP_MAGNITUDE) {
    *excess = hc_polynomial_sum_squares(&piece.first, piece.components, piece.weights,
                                        -isovalue * fabs(isovalue), own->scratch, own->excess);
    return true;
  }
  *excess = hc_polynomial_after(piece.first, own->index);
  const double *restrict values = excess->coefs;
  double *restrict rest = own->excess;
  const int size = excess->size;
  for (int i = 0; i < size; i++)
    rest[i] = values[i] - (piece.weights ? isovalue * piece.weights[i] : isovalue);
  excess->coefs = own->excess;
  return true;
}

static hc_affine enclose(void *context, const hc_box *box) {
  const state *own = context;
  const hc_affine *all = hc_sampler_enclose(own->sampler, box);
  if (own->index != HCMAP_MAGNITUDE)
    return all[own->index];
  hc_interval range = {0, 0};
  for (int c = 0; c < own->components; c++)
    range =
        (hc_interval){hc_min(range.low, all[c].range.low), hc_min(range.high, all[c].range.high)};
  /* Where a component may have no value, the length may have none. */
  return isinf(range.low)
             ? hc_affine_within((hc_interval){-INFINITY, isinf(range.high) ? -INFINITY : INFINITY})
             : hc_affine_length(all, own->components);
}

static hc_interval span_of(const hc_field *field, int index) {
  if (hc_spline_derivation(field->spline))
    return field->span;
  if (index != HCMAP_MAGNITUDE)
    return hc_spline_span(field->spline, index);
  hc_interval squares = {0, 0};
  for (int c = 0; c < field->components; c++) {
    const hc_interval span = hc_spline_span(field->spline, c);
    squares = hc_add_squares(squares, span.low, span.high);
  }
  return (hc_interval){sqrt(squares.low), sqrt(squares.high)};
}

hc_component hc_component_of(const hc_field *field, int index) {
  index = field->components == 1 ? 0 : index;
  hc_component component = {
      {open_state, close_state, value_at, slopes_at, bounds_on, excess_on, known_bounds,
       .ranged = index == HCMAP_MAGNITUDE ? NULL : &field->ranged, .component = index,
       .set_passing = set_passing, .span = span_of(field, index),
       .excess_is_squared = index == HCMAP_MAGNITUDE, .continuity = field->continuity},
      field,
      index};
  if (hc_spline_derivation(field->spline)) {
    component.scalar.excess = NULL;
    component.scalar.enclose = enclose;
  }
  return component;
}

bool hc_component_keep_values(hc_component *component) {
  const hc_field *field = component->field;
  const int index = component->index == HCMAP_MAGNITUDE ? field->components : component->index;
  component->scalar.corner_values = hc_allocate_once(
      &field->corner_values[index], field->ranged.tree->first_child.count, sizeof(hc_kept_value));
  return component->scalar.corner_values;
}
