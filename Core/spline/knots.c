#include "spline/knots.h"

#include "source/fault.h"
#include "source/limits.h"

#include <math.h>

static hcmap_status find_spans(hc_knots *knots, hc_origin origin, hcmap_error *error) {
  const int64_t candidates = knots->count - 2LL * knots->degree - 1;
  knots->first_function = hc_allocate(candidates, sizeof *knots->first_function);
  if (!knots->first_function)
    return HC_NO_MEMORY(error);
  for (int64_t function = 0; function < candidates; function++) {
    const double *ends = &knots->values[function + knots->degree];
    if (ends[0] == ends[1])
      continue;
    if (!hc_span_has_width(ends[0], ends[1]))
      return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin,
                        "the knots %g and %g are too close for double precision", ends[0], ends[1]);
    knots->first_function[knots->spans++] = function;
  }
  return HCMAP_OK;
}

/* 0 if the knots round the two ends of the domain are not alike. */
static int count_wrapped(const hc_knots *knots) {
  const int degree = knots->degree;
  const double *values = knots->values;
  const int64_t functions = knots->count - degree - 1;
  if (values[0] == values[degree] && values[functions] == values[knots->count - 1])
    return functions > 1 ? 1 : 0;

  int multiplicity = 1;
  while (multiplicity < degree && values[degree - multiplicity] == values[degree])
    multiplicity++;
  const int wrapped = degree + 1 - multiplicity;
  const double period = values[functions] - values[degree];
  for (int i = 1; i < wrapped + degree; i++)
    if (fabs(values[i + functions - wrapped] - values[i] - period) > 1e-8 * period)
      return 0;
  return wrapped;
}

hcmap_status hc_knots_init(hc_knots *knots, const hc_knot_vector *vector, hcmap_error *error) {
  *knots = (hc_knots){.degree = vector->degree, .count = vector->count};
  knots->values = hc_copy(vector->knots, vector->count, sizeof *knots->values);
  if (!knots->values)
    return HC_NO_MEMORY(error);
  knots->wrapped = vector->periodic ? count_wrapped(knots) : 0;
  return find_spans(knots, vector->origin, error);
}

hcmap_status hc_knots_halve(const hc_knots *coarse, hc_origin origin, hc_knots *fine,
                            hcmap_error *error) {
  const int degree = coarse->degree;
  const hc_axis halved = {coarse, 1};
  *fine = (hc_knots){degree, coarse->wrapped, coarse->count + coarse->spans, 0, NULL, NULL};
  fine->values = hc_allocate(fine->count, sizeof *fine->values);
  if (!fine->values)
    return HC_NO_MEMORY(error);

  int64_t filled = degree;
  for (int64_t i = degree; i < coarse->count - degree; i++) {
    const double *ends = &coarse->values[i];
    fine->values[filled++] = ends[0];
    if (i + 1 < coarse->count - degree && ends[0] < ends[1])
      fine->values[filled++] = ends[0] + (ends[1] - ends[0]) * 0.5;
  }
  /* Of the knots beyond the domain, only those near its first and last span matter. */
  for (int i = 0; i < degree; i++) {
    fine->values[i] = coarse->values[i];
    fine->values[filled + i] = coarse->values[coarse->count - degree + i];
  }
  const int64_t end_spans[2] = {0, 2 * coarse->spans - 1};
  for (int end = 0; end < 2; end++)
    hc_axis_local_knots(halved, end_spans[end],
                        &fine->values[hc_axis_first_function(halved, end_spans[end]) + 1]);

  HC_TRY(find_spans(fine, origin, error));
  if (fine->spans != 2 * coarse->spans)
    return HC_FAIL_AT(error, HCMAP_ERROR_LIMIT, origin,
                      "%" PRId64 " spans cannot all be halved in double precision", coarse->spans);
  return HCMAP_OK;
}

void hc_knots_free(hc_knots *knots) {
  free(knots->values);
  free(knots->first_function);
  *knots = (hc_knots){0};
}

static int64_t multiplicity_at(const hc_knots *knots, int64_t vertex) {
  return knots->first_function[vertex] - knots->first_function[vertex - 1];
}

bool hc_knots_nest(const hc_knots *coarse, const hc_knots *fine) {
  if (coarse->degree != fine->degree || hc_knots_break(coarse, 0) != hc_knots_break(fine, 0) ||
      hc_knots_break(coarse, coarse->spans) != hc_knots_break(fine, fine->spans))
    return false;
  int64_t match = 0;
  for (int64_t vertex = 1; vertex < coarse->spans; vertex++) {
    const double knot = hc_knots_break(coarse, vertex);
    while (hc_knots_break(fine, match) < knot)
      match++;
    if (hc_knots_break(fine, match) != knot ||
        multiplicity_at(fine, match) < multiplicity_at(coarse, vertex))
      return false;
  }
  return true;
}

int64_t hc_knots_multiplicity(const hc_knots *knots) {
  int64_t most = 0;
  for (int64_t vertex = 1; vertex < knots->spans; vertex++)
    if (multiplicity_at(knots, vertex) > most)
      most = multiplicity_at(knots, vertex);
  return most;
}

bool hc_knots_are_even(const hc_knots *knots) {
  const double start = hc_knots_break(knots, 0);
  const double width = (hc_knots_break(knots, knots->spans) - start) / (double)knots->spans;
  for (int64_t vertex = 1; vertex < knots->spans; vertex++)
    if (fabs(hc_knots_break(knots, vertex) - start - (double)vertex * width) > 1e-12 * width)
      return false;
  return true;
}

void hc_axis_local_knots(hc_axis axis, int64_t span, double *local) {
  const int degree = axis.knots->degree;
  const int64_t parts = (int64_t)1 << axis.halvings;
  /* A knot of the halved vector is `part` steps after the listed knot `at`. */
  const double *at =
      &axis.knots->values[axis.knots->first_function[span >> axis.halvings] + degree];
  int64_t part = span & (parts - 1);
  for (int back = 1; back < degree; back++) {
    if (part > 0) {
      part--;
    } else {
      at--;
      part = at[0] < at[1] ? parts - 1 : 0;
    }
  }
  for (int i = 0; i < 2 * degree; i++) {
    local[i] = part ? at[0] + (at[1] - at[0]) * ((double)part / (double)parts) : at[0];
    if (at[0] == at[1] || ++part == parts) {
      at++;
      part = 0;
    }
  }
}
