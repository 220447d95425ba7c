#include "formula/program.h"
#include "seams/tiling.h"
#include "spline/domain.h"

bool hc_machine_open(hc_machine *machine, const hc_program *program) {
  *machine = (hc_machine){program,
                          hc_allocate_zeros(program->readings.count, sizeof(hc_reader)),
                          hc_allocate(program->steps.count, sizeof(double)),
                          hc_allocate(program->steps.count, sizeof(hc_enclosure)),
                          .affine = program->affine ? hc_sampler_create(program->affine) : NULL,
                          .patch = -1,
                          .enclosed_patch = -1,
                          .last_patch = -1,
                          .last_values = hc_allocate(program->steps.count, sizeof(double))};
  if (!machine->last_values || !machine->readers || !machine->values || !machine->enclosures ||
      (program->affine && !machine->affine))
    return false;
  int size = 1;
  for (int64_t i = 0; i < program->readings.count; i++) {
    const hc_spline *spline = program->readings.items[i].spline;
    size = (int)hc_max(size, hc_coefficient_count(hc_spline_highest_degrees(spline)));
    machine->readers[i] = (hc_reader){hc_sampler_create(spline), .element.patch = -1};
    if (!machine->readers[i].sampler)
      return false;
  }
  machine->scratch = hc_allocate(size, sizeof(double));
  return machine->scratch != NULL;
}

void hc_machine_close(hc_machine *machine) {
  for (int64_t i = 0; machine->readers && i < machine->program->readings.count; i++)
    hc_sampler_destroy(&machine->readers[i].sampler);
  hc_sampler_destroy(&machine->affine);
  free(machine->readers);
  free(machine->values);
  free(machine->last_values);
  free(machine->enclosures);
  free(machine->scratch);
}

static HC_ALWAYS_INLINE double operate(const hc_graph_node *step, const double *values) {
  const hc_term *operands = step->operands;
  return hc_operate(step->operation, step->value, values[operands[0]], values[operands[1]],
                    values[operands[2]]);
}

static double slope_of_patch(hc_machine *machine, const hc_graph_node *step, int32_t patch) {
  const hc_spline *spline = machine->program->affine;
  const hc_box domain = hc_spline_domain(spline, patch);
  const int axis = step->order[1] + 2 * step->order[2];
  const double start = hc_sampler_value(machine->affine, patch, domain.low)[step->index];
  const double end[3] = {axis == 0, axis == 1, axis == 2};
  return (hc_value_in_box(machine->affine, &domain, end)[step->index] - start) /
         (domain.high[axis] - domain.low[axis]);
}

static void enter_patch(hc_machine *machine, int32_t patch, double sign) {
  const hc_program *program = machine->program;
  double *values = machine->last_values;
  for (int32_t i = 0; patch != machine->last_patch && i < program->fixed_end; i++) {
    const hc_graph_node *step = &program->steps.items[i];
    values[i] = step->operation == HC_CONSTANT         ? step->value
                : step->operation == HC_SIGN_OF_PATCH  ? sign
                : step->operation == HC_SLOPE_OF_PATCH ? slope_of_patch(machine, step, patch)
                                                       : operate(step, values);
  }
  machine->last_values = machine->values;
  machine->last_patch = machine->patch;
  machine->values = values;
  machine->patch = patch;
}

/* The weight is 1 in a patch that is not rational. */
static double missing_weight(const hc_graph_node *step) {
  return !(step->order[0] | step->order[1] | step->order[2]);
}

/* The derivative that a step asks for, of a piece on a box. */
static hc_polynomial plane_of(const hc_graph_node *step, const hc_bezier *piece, const hc_box *box,
                              double *scratch) {
  if (step->index == piece->components && !piece->weights) {
    *scratch = missing_weight(step);
    return hc_polynomial_of((int[]){0, 0, 0}, scratch);
  }
  hc_polynomial plane = hc_polynomial_after(piece->first, step->index);
  for (int axis = 0; axis < 3; axis++)
    for (int i = 0; i < step->order[axis]; i++)
      plane = hc_polynomial_differentiate(&plane, axis, box->high[axis] - box->low[axis], scratch);
  return plane;
}

static void read_from_kernels(hc_machine *machine, const hc_reading *reading, hc_sampler *sampler,
                              const hc_site *site) {
  int planes = 0;
  const double *rows = hc_sampler_numerators(sampler, site, reading->order ? 4 : 1, &planes);
  for (int32_t i = reading->begin; i < reading->end; i++) {
    const hc_graph_node *step = &machine->program->steps.items[i];
    const int row = step->order[0] + 2 * step->order[1] + 3 * step->order[2];
    machine->values[i] =
        step->index < planes ? rows[row * planes + step->index] : missing_weight(step);
  }
}

static void read_from_piece(hc_machine *machine, const hc_reading *reading, hc_reader *reader,
                            const hc_site *site) {
  const hc_box element = hc_sampler_element(reader->sampler, site);
  if (element.patch != reader->element.patch || !hc_box_holds(&element, &reader->element)) {
    reader->element = element;
    hc_sampler_restrict(reader->sampler, &element, &reader->piece);
  }
  const hc_box at = hc_shares_of(hc_box_at(site), &element);
  for (int32_t i = reading->begin; i < reading->end; i++) {
    const hc_polynomial plane =
        plane_of(&machine->program->steps.items[i], &reader->piece, &element, machine->scratch);
    machine->values[i] = hc_polynomial_value(&plane, at.low);
  }
}

void hc_machine_evaluate(hc_machine *machine, const hc_site *site, double sign) {
  const hc_program *program = machine->program;
  const hc_graph_node *steps = program->steps.items;
  if (site->patch != machine->patch)
    enter_patch(machine, site->patch, sign);
  double *values = machine->values;
  for (int32_t i = program->fixed_end; i < program->leaves_end; i++)
    values[i] = site->u[steps[i].index];
  for (int64_t i = 0; i < program->readings.count; i++)
    if (program->readings.items[i].order < 2)
      read_from_kernels(machine, &program->readings.items[i], machine->readers[i].sampler, site);
    else
      read_from_piece(machine, &program->readings.items[i], &machine->readers[i], site);
  for (int64_t i = program->readings_end; i < program->steps.count; i++)
    values[i] = operate(&steps[i], values);
}

/* Bounding the planes of one spline on a box. */
typedef struct bounding {
  hc_machine *machine;
  const hc_reading *reading;
  hc_reader *reader;
  const hc_box *box;
} bounding;

static bool widen_by_element(void *context, const hc_tile *tile) {
  const bounding *self = context;
  const hc_box part = hc_box_within(tile->box, self->box);
  hc_bezier *piece = &self->reader->piece;
  /* The derivatives on a sliver would be all rounding, so it is the whole element that counts. */
  bool is_sliver = false;
  for (int axis = 0; axis < 3; axis++)
    is_sliver |=
        part.high[axis] - part.low[axis] < 1e-3 * (self->box->high[axis] - self->box->low[axis]);
  const hc_box *box = is_sliver ? &tile->box : &part;
  hc_sampler_restrict(self->reader->sampler, box, piece);
  for (int32_t i = self->reading->begin; i < self->reading->end; i++) {
    const hc_polynomial plane =
        plane_of(&self->machine->program->steps.items[i], piece, box, self->machine->scratch);
    const hc_interval own = hc_polynomial_range(&plane);
    hc_affine *bounds = &self->machine->enclosures[i].bounds;
    bounds->range = hc_widen(hc_widen(bounds->range, own.low), own.high);
  }
  return false;
}

static void bound_planes(bounding self) {
  const hc_graph_node *steps = self.machine->program->steps.items;
  hc_enclosure *enclosures = self.machine->enclosures;
  self.reader->element.patch = -1;
  if (hc_sampler_restrict(self.reader->sampler, self.box, &self.reader->piece)) {
    for (int32_t i = self.reading->begin; i < self.reading->end; i++) {
      const hc_polynomial plane =
          plane_of(&steps[i], &self.reader->piece, self.box, self.machine->scratch);
      enclosures[i] = (hc_enclosure){hc_affine_of(&plane), HC_LACKS_NOWHERE};
    }
    return;
  }
  /* A knot runs through the box. */
  const hc_hierarchy *own = hc_spline_hierarchy(self.reading->spline);
  const hc_box inside = hc_box_interior(*self.box);
  for (int32_t i = self.reading->begin; i < self.reading->end; i++)
    enclosures[i].bounds.range = (hc_interval){INFINITY, -INFINITY};
  hc_tiling_visit(&(hc_tiling){&own->tree, &own->breaks, own->grid, 1}, &inside, widen_by_element,
                  &self);
  for (int32_t i = self.reading->begin; i < self.reading->end; i++)
    enclosures[i] = (hc_enclosure){hc_affine_within(enclosures[i].bounds.range), HC_LACKS_NOWHERE};
}

static hc_affine parameter_on(const hc_box *box, int axis) {
  hc_affine parameter = hc_affine_within((hc_interval){box->low[axis], box->high[axis]});
  parameter.slope[axis] = parameter.error;
  parameter.error = 0;
  return parameter;
}

void hc_machine_enclose(hc_machine *machine, const hc_box *box, double sign) {
  const hc_program *program = machine->program;
  const hc_graph_node *steps = program->steps.items;
  hc_enclosure *all = machine->enclosures;
  if (box->patch != machine->patch)
    enter_patch(machine, box->patch, sign);
  for (int32_t i = 0; box->patch != machine->enclosed_patch && i < program->fixed_end; i++)
    all[i] = isfinite(machine->values[i])
                 ? (hc_enclosure){hc_affine_constant(machine->values[i]), HC_LACKS_NOWHERE}
                 : (hc_enclosure){hc_affine_constant(0), HC_LACKS_EVERYWHERE};
  machine->enclosed_patch = box->patch;
  for (int32_t i = program->fixed_end; i < program->leaves_end; i++)
    all[i] = (hc_enclosure){parameter_on(box, steps[i].index), HC_LACKS_NOWHERE};
  for (int64_t i = 0; i < program->readings.count; i++)
    bound_planes((bounding){machine, &program->readings.items[i], &machine->readers[i], box});
  for (int64_t i = program->readings_end; i < program->steps.count; i++) {
    const hc_term *operands = steps[i].operands;
    all[i] = hc_operate_on_bounds(steps[i].operation, steps[i].value, &all[operands[0]],
                                  &all[operands[1]], &all[operands[2]]);
    hc_interval *range = &all[i].bounds.range;
    if (steps[i].is_never_negative)
      *range = (hc_interval){hc_max(range->low, 0), hc_max(range->high, 0)};
  }
}
