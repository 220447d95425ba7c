#include "formula/derived.h"

#include "formula/program.h"
#include "spline/domain.h"

typedef struct derived {
  hc_derivation derivation;
  hc_program values;
  hc_program slopes;     /* [4][components], as hc_sampler_derivatives has them */
  hc_program regularity; /* the scaled Jacobian */
  hc_hierarchy mesh;
  const hc_patch *patches;
  int order; /* the highest derivative in `values` */
  bool may_be_singular;
} derived;

typedef struct state {
  const derived *of;
  hc_machine values, slopes, regularity;
  double numbers[4 * HC_TENSOR_SIZE];
  hc_affine bounds[HC_TENSOR_SIZE];
} state;

static void destroy(hc_derivation *derivation) {
  derived *self = (derived *)derivation;
  hc_program_free(&self->values);
  hc_program_free(&self->slopes);
  hc_program_free(&self->regularity);
  free(self);
}

static void close_state(void *context) {
  state *own = context;
  hc_machine_close(&own->values);
  hc_machine_close(&own->slopes);
  hc_machine_close(&own->regularity);
  free(own);
}

static void *open_state(const hc_derivation *derivation) {
  state *own = hc_allocate_zeros(1, sizeof *own);
  if (!own)
    return NULL;
  own->of = (const derived *)derivation;
  if (hc_machine_open(&own->values, &own->of->values) &&
      hc_machine_open(&own->slopes, &own->of->slopes) &&
      hc_machine_open(&own->regularity, &own->of->regularity))
    return own;
  close_state(own);
  return NULL;
}

static double sign_of(const derived *self, int32_t patch) {
  return self->patches[patch].flipped ? -1 : 1;
}

/* Where the shape is singular, derivatives have only a limit. Nearer than this share of the domain,
 * rounding would spoil them. */
static double margin_of(const derived *self) {
  return self->order > 1 ? 1e-4 : 1e-7;
}

static hc_site off_poles(const derived *self, const hc_box *domain, hc_site site) {
  for (int side = 0; side < 6; side++) {
    const int axis = side / 2;
    const double margin = margin_of(self) * (domain->high[axis] - domain->low[axis]);
    if (self->patches[site.patch].collapsed[side])
      site.u[axis] = side % 2 ? hc_min(site.u[axis], domain->high[axis] - margin)
                              : hc_max(site.u[axis], domain->low[axis] + margin);
  }
  return site;
}

/* Returns whether all results are numbers. */
static bool run_at(state *own, hc_machine *machine, const hc_site *site) {
  hc_machine_evaluate(machine, site, sign_of(own->of, site->patch));
  bool is_whole = true;
  for (int64_t i = 0; i < machine->program->results.count; i++) {
    const double value = machine->values[machine->program->results.items[i]];
    own->numbers[i] = isfinite(value) ? value : NAN;
    is_whole &= isfinite(value) != 0;
  }
  return is_whole;
}

/* As at the corners of a disc, or at a doubled control point. */
static bool is_singular(state *own, const hc_site *site) {
  hc_machine_evaluate(&own->regularity, site, 1);
  return !(fabs(own->regularity.values[own->of->regularity.results.items[0]]) > 1e-10);
}

static const double *run(state *own, hc_machine *machine, const hc_site *site) {
  const derived *self = own->of;
  if (!self->may_be_singular) {
    run_at(own, machine, site);
    return own->numbers;
  }
  const hc_box domain = hc_domain(self->mesh.grid, &self->mesh.breaks, site->patch);
  const hc_site regular = off_poles(self, &domain, *site);
  bool is_suspect = !run_at(own, machine, &regular);
  for (int axis = 0; axis < self->mesh.grid->dimension; axis++)
    is_suspect |= regular.u[axis] <= domain.low[axis] || regular.u[axis] >= domain.high[axis];
  if (is_suspect && is_singular(own, &regular)) {
    hc_site inside = {.patch = site->patch};
    hc_box_point(&domain, (double[]){0.43, 0.47, 0.53}, inside.u); /* on no plane of symmetry */
    inside = hc_site_between(&regular, &inside, margin_of(self));
    run_at(own, machine, &inside);
  }
  return own->numbers;
}

static const double *value_at(void *own, const hc_site *site) {
  return run(own, &((state *)own)->values, site);
}

static const double *derivatives_at(void *own, const hc_site *site) {
  return run(own, &((state *)own)->slopes, site);
}

static const hc_affine *enclose(void *context, const hc_box *box) {
  state *own = context;
  const hc_program *program = own->values.program;
  hc_machine_enclose(&own->values, box, sign_of(own->of, box->patch));
  for (int64_t i = 0; i < program->results.count; i++) {
    const hc_enclosure *result = &own->values.enclosures[program->results.items[i]];
    const double high = result->lack == HC_MAY_LACK ? result->bounds.range.high : -INFINITY;
    own->bounds[i] =
        result->lack ? hc_affine_within((hc_interval){-INFINITY, high}) : result->bounds;
  }
  return own->bounds;
}

/* Whether a step keeps the degree of polynomials. */
static bool is_linear(const hc_program *program, const hc_graph_node *step) {
  const bool by_constant = step->operands[1] < program->fixed_end;
  return !step->varies || step->operation <= HC_PLANE || step->operation == HC_ADD ||
         step->operation == HC_SUBTRACT || (step->operation == HC_DIVIDE && by_constant) ||
         (step->operation == HC_MULTIPLY &&
          (by_constant || step->operands[0] < program->fixed_end));
}

static void describe(derived *self) {
  hc_derivation *derivation = &self->derivation;
  derivation->is_polynomial = true;
  for (int64_t i = 0; i < self->values.steps.count; i++) {
    const hc_graph_node *step = &self->values.steps.items[i];
    derivation->is_polynomial &= is_linear(&self->values, step);
    for (int axis = 0; step->spline && axis < self->mesh.grid->dimension; axis++) {
      const int degree = hc_spline_highest_degrees(step->spline)[axis];
      derivation->degree[axis] = (int)hc_max(derivation->degree[axis], degree);
      derivation->may_jump |= step->order[axis] >= hc_spline_roughness(step->spline, axis);
    }
  }
  for (int64_t i = 0; i < self->values.readings.count; i++)
    self->order = (int)hc_max(self->order, self->values.readings.items[i].order);
  /* Enough to interpolate any formula with some curvature. */
  for (int axis = 0; axis < self->mesh.grid->dimension; axis++)
    derivation->degree[axis] =
        (int)hc_max(derivation->degree[axis], derivation->is_polynomial ? 1 : 2);
}

hc_spline *hc_spline_of_terms(const hc_space *space, const hc_term *terms, int count,
                              const hc_hierarchy *mesh, const hc_patch *patches) {
  hc_graph *graph = space->graph;
  const hc_term regularity = hc_jacobian(space, true);
  hc_term rows[4 * HC_TENSOR_SIZE];
  for (int i = 0; i < 4 * count; i++)
    rows[i] = i < count ? terms[i] : hc_differentiate(graph, terms[i % count], i / count - 1);
  derived *self =
      graph->is_out_of_memory || graph->is_too_large ? NULL : hc_allocate(1, sizeof *self);
  if (!self)
    return NULL;
  *self = (derived){
      {destroy, open_state, close_state, value_at, derivatives_at, enclose, .components = count},
      .mesh = *mesh,
      .patches = patches};
  if (!hc_program_compile(&self->values, graph, terms, count) ||
      !hc_program_compile(&self->slopes, graph, rows, 4 * count) ||
      !hc_program_compile(&self->regularity, graph, &regularity, 1)) {
    destroy(&self->derivation);
    return NULL;
  }
  describe(self);
  self->may_be_singular = self->order > 0 && graph->nodes.items[regularity].varies;
  return hc_spline_derive(&self->derivation, mesh);
}
