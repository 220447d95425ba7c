/* Rules of rising order are tried on an element until two agree, and if none do it is halved. */
#include "measure/quadrature.h"

#include "cells/poles.h"
#include "spline/domain.h"
#include "spline/samplers.h"

enum { ELEMENTS_PER_TASK = 64, RULES = 5, MOST_HALVINGS = 40 };
/* In evaluations: shared among the elements, of which the coarser get more, and for each on top of
 * that. */
enum { SHARED_WORK = 500000000, WORK_PER_ELEMENT = 30000 };
/* Odd and even in turn, since two even rules may agree on a step by symmetry. */
static const int orders[RULES] = {3, 4, 5, 8, 11};

typedef struct job {
  const hc_integral *of;
  hc_sampler **integrands, **excesses, **slopes;
  hc_gauss_rule rules[RULES], rough;
  double coarse_work; /* the share of an element of level 0 */
  double mean_size;   /* of an element; negative while it is being found */
  hc_sum *sums;       /* for each task */
} job;

/* An error of the tolerance times `least_size` does not matter, however small the box's part is. */
static hc_sum converge(const job *self, hc_sweeper *sweeper, const hc_box *box, double least_size,
                       int halvings) {
  sweeper->work_left = halvings < MOST_HALVINGS ? sweeper->work_left : 0;
  hc_sum sum = hc_sweep(sweeper, box, &self->rules[0]);
  for (int i = 1; i < RULES && !isinf(sum.error); i++) {
    const hc_sum before = sum;
    sum = hc_sweep(sweeper, box, &self->rules[i]);
    double change = 0;
    for (int k = 0; k < sweeper->components; k++)
      change = hc_max(change, fabs(sum.values[k] - before.values[k]));
    sum.error += change;
    if (!(change > self->of->tolerance / 2 * hc_max(sum.size, least_size)) ||
        sweeper->work_left <= 0)
      return sum;
  }
  const unsigned axes = hc_axes_of(box);
  const int parts = 1 << hc_box_dimension(box);
  sum = (hc_sum){0};
  for (unsigned part = 0; part < 8; part++)
    if (!(part & ~axes)) {
      const hc_box half = hc_half_of(*box, axes, part);
      /* A half that can never converge must not starve the others. */
      const int64_t kept = sweeper->work_left / 3;
      sweeper->work_left -= kept;
      const hc_sum own = converge(self, sweeper, &half, least_size / parts, halvings + 1);
      sweeper->work_left += kept;
      hc_sum_add(&sum, &own);
    }
  return sum;
}

/* Whether a member of a joint is glued to another patch, and covers some of a side. */
static bool covers(const hcmap_model *model, int32_t member, const hc_box *side) {
  const hc_member *own = &model->overlay.members[member];
  const hc_box inside = hc_box_interior(*side);
  return own->dimension == model->dimension - 1 &&
         hc_joint_of(&model->overlay, member)->member_count > 1 &&
         hc_boxes_touch(&own->box, &inside);
}

/* Adds a box, but for what a member, or any after it in the patch, covers. */
static void add_box(const job *self, hc_sweeper *sweeper, hc_box box, int32_t member, hc_sum *sum) {
  const hcmap_model *model = self->of->model;
  while (member >= 0 && !covers(model, member, &box))
    member = model->overlay.members[member].next;
  if (member < 0) {
    const hc_box domain = hc_domain(model->grid, &model->breaks, box.patch);
    box = hc_box_inset(box, &domain);
    const hc_sum own = self->mean_size < 0 ? hc_sweep(sweeper, &box, &self->rough)
                                           : converge(self, sweeper, &box, self->mean_size, 0);
    hc_sum_add(sum, &own);
    return;
  }
  const hc_member *cover = &model->overlay.members[member];
  for (int axis = 0; axis < 3; axis++) {
    hc_box before = box;
    hc_box after = box;
    before.high[axis] = box.low[axis] = hc_max(box.low[axis], cover->box.low[axis]);
    after.low[axis] = box.high[axis] = hc_min(box.high[axis], cover->box.high[axis]);
    if (before.low[axis] < before.high[axis])
      add_box(self, sweeper, before, cover->next, sum);
    if (after.low[axis] < after.high[axis])
      add_box(self, sweeper, after, cover->next, sum);
  }
}

static bool has_side(const hc_integral *integral, const hcmap_cell *cell) {
  const unsigned chosen = integral->sides ? integral->sides[cell->patch] : ~0U;
  return (chosen & hc_outer_sides_of(integral->model, cell).open) >> integral->side & 1;
}

static hcmap_status sum_elements(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)error;
  const job *self = context;
  const hcmap_model *model = self->of->model;
  const int side = self->of->side;
  hc_sweeper sweeper = {self->of->region, hc_spline_components(self->of->integrand),
                        .integrand = self->integrands[thread]};
  if (self->excesses) {
    sweeper.excess = self->excesses[thread];
    sweeper.slopes = self->slopes[thread];
  }
  self->sums[task] = (hc_sum){0};
  hc_walk walk;
  const int64_t begin = self->of->begin + task * ELEMENTS_PER_TASK;
  hc_walk_start_at(&walk, &model->tree, begin);
  for (int64_t i = begin; i < begin + ELEMENTS_PER_TASK && i < self->of->end;
       i++, hc_walk_next_element(&walk)) {
    const hc_box box = hc_cell_box(model->grid, &model->breaks, &walk.cell);
    const double work = WORK_PER_ELEMENT + ldexp(self->coarse_work, -2 * walk.cell.level);
    sweeper.work_left = self->mean_size < 0 ? 0 : (int64_t)work;
    if (side < 0)
      add_box(self, &sweeper, box, -1, &self->sums[task]);
    else if (has_side(self->of, &walk.cell))
      add_box(self, &sweeper, hc_box_side(box, side), hc_first_member_in(&model->joints, box.patch),
              &self->sums[task]);
  }
  return HCMAP_OK;
}

static hcmap_status run(job *self, int64_t tasks, hc_stage stage, hc_sum *sum, hcmap_error *error) {
  HC_TRY(hc_run_tasks(tasks, sum_elements, self, hc_stage_part(stage, 0, 0.1), error));
  self->mean_size = 0;
  for (int64_t task = 0; task < tasks; task++)
    self->mean_size += self->sums[task].size / (double)(self->of->end - self->of->begin);
  HC_TRY(hc_run_tasks(tasks, sum_elements, self, hc_stage_part(stage, 0.1, 1), error));
  for (int64_t task = 0; task < tasks; task++)
    hc_sum_add(sum, &self->sums[task]);
  return HCMAP_OK;
}

hcmap_status hc_integrate(const hc_integral *integral, hc_stage stage, hc_sum *sum,
                          hcmap_error *error) {
  const int64_t tasks = hc_task_count(integral->end - integral->begin, ELEMENTS_PER_TASK);
  job self = {integral, hc_samplers_create(integral->integrand), .rough = hc_gauss(2),
              .mean_size = -1, .sums = hc_allocate(tasks, sizeof(hc_sum))};
  double shares = 0;
  for (int level = 0; level < integral->model->level_count; level++)
    shares += ldexp((double)integral->model->elements_per_level[level], -2 * level);
  self.coarse_work = SHARED_WORK / hc_max(shares, 50);
  for (int i = 0; i < RULES; i++)
    self.rules[i] = hc_gauss(orders[i]);
  if (integral->excess) {
    self.excesses = hc_samplers_create(integral->excess);
    self.slopes = hc_samplers_create(integral->slopes);
  }
  const bool fits =
      self.integrands && self.sums && (!integral->excess || (self.excesses && self.slopes));
  const hcmap_status status = fits ? run(&self, tasks, stage, sum, error) : HC_NO_MEMORY(error);
  hc_samplers_destroy(self.integrands);
  hc_samplers_destroy(self.excesses);
  hc_samplers_destroy(self.slopes);
  free(self.sums);
  return status;
}
