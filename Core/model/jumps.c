/* Whether a field jumps. The difference between two elements is a polynomial on the side of the
 * finer one, so one point there that is nothing special shows whether it is zero. */
#include "model/steps.h"
#include "spline/domain.h"
#include "spline/samplers.h"
#include "spline/traces.h"

#include <float.h>

enum { CONTACTS_PER_TASK = 64, ELEMENTS_PER_TASK = 4096 };

static const double somewhere[3] = {0.4142, 0.5772, 0.3679};

typedef struct inspection {
  const hcmap_model *model;
  const hc_field *field;
  hc_sampler **samplers[3]; /* of the field on each side, and of the geometry */
  double *widest;           /* for each thread */
  double unseen;            /* a difference of coefficients that is only rounding */
  double enough;            /* a jump beyond which it is no use to look on */
} inspection;

/* One thread's part in it. */
typedef struct inspector {
  const inspection *of;
  int thread;
  hc_joint joint;
  const hc_member *from, *to;
  bool is_in_map;
  int side;
} inspector;

/* Returns whether that is enough. */
static bool compare(const inspector *self, const hc_site *here, const hc_site *there) {
  const inspection *of = self->of;
  const double *own = hc_sampler_value(of->samplers[0][self->thread], here->patch, here->u);
  const double *other = hc_sampler_value(of->samplers[1][self->thread], there->patch, there->u);
  double *widest = &of->widest[self->thread];
  for (int k = 0; k < of->field->components; k++)
    if (isnan(own[k]) != isnan(other[k]))
      *widest = INFINITY;
    else if (fabs(own[k] - other[k]) > *widest)
      *widest = fabs(own[k] - other[k]);
  return *widest > of->enough;
}

/* Of two elements that the map has side by side, the finer is sampled, or else the first. */
static bool is_sampled(const hcmap_model *model, const hc_tile *tile, int side) {
  hcmap_cell other;
  if (!hc_cell_across(model->grid, &tile->cell, side, &other, NULL))
    return false;
  const hc_node neighbour = hc_tree_find(&model->tree, &other);
  return hc_tree_is_leaf(&model->tree, neighbour) &&
         (other.level < tile->cell.level || tile->node <= neighbour);
}

static bool look_across(void *context, const hc_tile *tile) {
  const inspector *self = context;
  if (self->is_in_map && !is_sampled(self->of->model, tile, self->side))
    return false;
  const hc_box part = hc_box_within(tile->box, &self->from->box);
  hc_site here = {.patch = part.patch};
  hc_box_point(&part, somewhere, here.u);
  hc_site there = hc_box_corner(&self->to->box, false);
  for (int k = 0; k < self->from->dimension; k++)
    there.u[self->to->axis[k]] =
        hc_member_carry(self->of->samplers[2][self->thread], &self->joint, self->from, self->to, k,
                        here.u[self->from->axis[k]]);
  return compare(self, &here, &there);
}

static hcmap_status inspect_contacts(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)error;
  inspector self = {.of = context, .thread = thread};
  const hcmap_model *model = self.of->model;
  const int64_t last = (task + 1) * CONTACTS_PER_TASK;
  for (int64_t i = task * CONTACTS_PER_TASK; i < last && i < model->contacts.count; i++) {
    const hc_contact *contact = &model->contacts.items[i];
    if (contact->fits_map && contact->is_even &&
        hc_spline_traces_agree(self.of->field->spline, &contact->interface, self.of->unseen))
      continue;
    hc_member members[2];
    hc_members_of_contact(model->grid, &model->breaks, contact, members);
    self.joint = (hc_joint){.is_even = contact->is_even, .gap = contact->gap + model->grain};
    self.is_in_map = contact->fits_map;
    for (int end = 0; end < 2 && contact->obstacle == HC_NO_OBSTACLE; end++) {
      self.from = &members[end];
      self.to = &members[!end];
      self.side = contact->interface.side[end];
      const hc_box inside = hc_box_interior(self.from->box);
      if (hc_tiling_visit(&model->overlay.tiling, &inside, look_across, &self))
        return HCMAP_OK;
    }
  }
  return HCMAP_OK;
}

static hcmap_status inspect_elements(void *context, int64_t task, int thread, hcmap_error *error) {
  (void)error;
  const inspector self = {.of = context, .thread = thread};
  const hc_hierarchy *own = hc_spline_hierarchy(self.of->field->spline);
  hc_walk walk;
  hc_walk_start_at(&walk, &own->tree, task * ELEMENTS_PER_TASK);
  for (int i = 0; i < ELEMENTS_PER_TASK && !walk.done; i++, hc_walk_next_element(&walk)) {
    const hc_box box = hc_cell_box(own->grid, &own->breaks, &walk.cell);
    for (int side = 0; side < 2 * own->grid->dimension; side++) {
      hc_site above = {.patch = box.patch};
      hc_box_point(&box, somewhere, above.u);
      above.u[side / 2] = hc_box_corner(&box, side % 2).u[side / 2];
      hc_site below = above;
      below.u[side / 2] = nextafter(above.u[side / 2], -INFINITY);
      if (compare(&self, &above, &below))
        return HCMAP_OK;
    }
  }
  return HCMAP_OK;
}

static double widest_of(const inspection *job) {
  double widest = 0;
  for (int thread = 0; thread < hc_thread_count(); thread++)
    widest = hc_max(widest, job->widest[thread]);
  return widest;
}

static hcmap_status inspect(inspection *job, hc_field *field, hc_stage stage, hcmap_error *error) {
  const hcmap_model *model = job->model;
  hc_interval range = {INFINITY, -INFINITY};
  /* A formula's bounds may be far too wide, or infinite, and its samples are not. */
  for (int k = 0; hc_spline_derivation(field->spline) && k < field->components; k++) {
    double extent[2];
    HC_TRY(hc_ranged_extent(&field->ranged, k, 0.5, extent, error));
    range = hc_widen(hc_widen(range, extent[0]), extent[1]);
  }
  for (int k = 0; !hc_spline_derivation(field->spline) && k < field->components; k++) {
    const hc_interval span = hc_spline_span(field->spline, k);
    range = hc_widen(hc_widen(range, span.low), span.high);
  }
  field->span = range;
  const double scale = hc_min(hc_max(-range.low, range.high), FLT_MAX);
  const double exact = 1e-9 * scale;
  job->unseen = exact / HC_MAX_LEVELS;
  job->enough = hc_clamp(1e-3 * (range.high - range.low), exact, HC_BLUR * scale);

  field->continuity = HC_JUMPS_BETWEEN_ELEMENTS;
  const int64_t elements = hc_spline_hierarchy(field->spline)->tree.element_count;
  if (hc_spline_may_jump(field->spline))
    HC_TRY(hc_run_tasks(hc_task_count(elements, ELEMENTS_PER_TASK), inspect_elements, job,
                        hc_stage_part(stage, 0, 0.5), error));
  if (widest_of(job) > job->enough)
    return HCMAP_OK;
  HC_TRY(hc_run_tasks(hc_task_count(model->contacts.count, CONTACTS_PER_TASK), inspect_contacts,
                      job, hc_stage_part(stage, 0.5, 1), error));
  /* Breaks that a joint has made one may be a little apart. */
  const bool is_blurred = widest_of(job) > exact || !hc_overlay_is_empty(&model->overlay);
  field->continuity = widest_of(job) > job->enough ? HC_JUMPS_BETWEEN_PATCHES
                      : is_blurred                 ? HC_BLURRED
                                                   : HC_CONTINUOUS;
  return HCMAP_OK;
}

hcmap_status hc_field_measure(const hcmap_model *model, hc_field *field, hc_stage stage,
                              hcmap_error *error) {
  hc_ranged *ranged = &field->ranged;
  *ranged = hc_ranged_on(field->spline, &model->tree, &model->breaks);
  field->corner_values = hc_allocate_zeros(field->components + 1, sizeof *field->corner_values);
  if (!ranged->ranges || !field->corner_values)
    return HC_NO_MEMORY(error);
  if (hc_spline_derivation(field->spline)) {
    ranged->bends = hc_allocate(model->tree.first_child.count * field->components, sizeof(float));
    if (!ranged->bends)
      return HC_NO_MEMORY(error);
    HC_TRY(hc_ranged_make_all(ranged, hc_stage_part(stage, 0, 0.8), error));
    stage = hc_stage_part(stage, 0.8, 1);
  }
  inspection job = {model,
                    field,
                    {hc_samplers_create(field->spline), hc_samplers_create(field->spline),
                     hc_samplers_create(model->unwarped)},
                    .widest = hc_allocate_zeros(hc_thread_count(), sizeof(double))};
  const bool fits = job.widest && job.samplers[0] && job.samplers[1] && job.samplers[2];
  for (int i = 0; fits && i < 3; i++)
    hc_samplers_set_passing(job.samplers[i]);
  const hcmap_status status = fits ? inspect(&job, field, stage, error) : HC_NO_MEMORY(error);
  for (int i = 0; i < 3; i++)
    hc_samplers_destroy(job.samplers[i]);
  free(job.widest);
  return status;
}
