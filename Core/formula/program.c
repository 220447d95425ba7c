#include "formula/program.h"

typedef struct compiler {
  hc_program *program;
  const hc_graph *graph;
  bool *is_pending; /* for each node */
  int32_t *steps;   /* likewise */
} compiler;

/* Takes the pending nodes with operations in a range, and of one spline if that is not null. */
static int32_t take(const compiler *self, hc_operation first, hc_operation last,
                    const hc_spline *spline, bool varies) {
  hc_program *program = self->program;
  for (int64_t i = 0; i < self->graph->nodes.count; i++) {
    hc_graph_node node = self->graph->nodes.items[i];
    if (!self->is_pending[i] || node.operation < first || node.operation > last ||
        node.spline != spline || node.varies != varies)
      continue;
    for (int k = 0; k < 3; k++)
      node.operands[k] = self->steps[node.operands[k]];
    self->is_pending[i] = false;
    self->steps[i] = (int32_t)program->steps.count;
    program->steps.items[program->steps.count++] = node;
  }
  return (int32_t)program->steps.count;
}

static bool take_readings(const compiler *self) {
  hc_program *program = self->program;
  for (int64_t i = 0; i < self->graph->nodes.count; i++) {
    const hc_spline *spline = self->graph->nodes.items[i].spline;
    if (!self->is_pending[i] || !spline)
      continue;
    hc_reading reading = {spline, .begin = (int32_t)program->steps.count};
    reading.end = take(self, HC_PLANE, HC_PLANE, spline, true);
    for (int32_t step = reading.begin; step < reading.end; step++) {
      const uint8_t *order = program->steps.items[step].order;
      reading.order = (int)hc_max(reading.order, order[0] + order[1] + order[2]);
    }
    if (!HC_PUSH(&program->readings, reading))
      return false;
  }
  program->readings_end = (int32_t)program->steps.count;
  return true;
}

bool hc_program_compile(hc_program *program, const hc_graph *graph, const hc_term *terms,
                        int count) {
  const compiler self = {program, graph, hc_graph_mark(graph, terms, count),
                         hc_allocate_zeros(graph->nodes.count, sizeof(int32_t))};
  bool fits = self.is_pending && self.steps && HC_RESERVE(&program->steps, graph->nodes.count) &&
              HC_RESERVE(&program->results, count);
  if (fits) {
    program->fixed_end = take(&self, HC_CONSTANT, HC_CHOOSE, NULL, false);
    program->leaves_end = take(&self, HC_PARAMETER, HC_PARAMETER, NULL, true);
    program->affine = graph->affine;
    fits = take_readings(&self);
    take(&self, HC_SQUARE, HC_CHOOSE, NULL, true);
    for (int i = 0; i < count; i++)
      program->results.items[program->results.count++] = self.steps[terms[i]];
  }
  free(self.is_pending);
  free(self.steps);
  return fits;
}

void hc_program_free(hc_program *program) {
  free(program->steps.items);
  free(program->readings.items);
  free(program->results.items);
}
