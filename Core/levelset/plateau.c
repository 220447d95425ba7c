#include "levelset/plateau.h"

typedef struct state {
  const hc_plateau *plateau;
  void *own;
} state;

static void *open_state(const hc_scalar *scalar) {
  const hc_plateau *self = (const hc_plateau *)scalar;
  const state opened = {self, self->own->open(self->own)};
  state *kept = opened.own ? hc_copy(&opened, 1, sizeof opened) : NULL;
  if (opened.own && !kept)
    self->own->close(opened.own);
  return kept;
}

static void close_state(void *context) {
  const state *self = context;
  self->plateau->own->close(self->own);
  free(context);
}

static double drop_at(const state *self, hc_site site) {
  const hc_plateau *plateau = self->plateau;
  const hc_tile tile = hc_tiling_first(&plateau->model->overlay.tiling, hc_box_at(&site));
  return plateau->is_lowered[tile.node] ? plateau->drop : 0;
}

static double value_at(void *context, const hc_site *site) {
  const state *self = context;
  return self->plateau->own->value(self->own, site) - drop_at(self, *site);
}

static void slopes_at(void *context, const hc_site *site, double slopes[3]) {
  const state *self = context;
  self->plateau->own->slopes(self->own, site, slopes);
}

static hc_interval bounds_on(void *context, const hc_box *box) {
  const state *self = context;
  const hc_interval own = self->plateau->own->bounds(self->own, box);
  const double drop = drop_at(self, hc_box_middle(box));
  return (hc_interval){own.low - drop, own.high - drop};
}

static bool excess_on(void *context, const hc_box *box, double isovalue, hc_polynomial *excess) {
  const state *self = context;
  return self->plateau->own->excess(self->own, box, isovalue + drop_at(self, hc_box_middle(box)),
                                    excess);
}

static hc_interval known_bounds(void *context, hc_node node, const hcmap_cell *cell) {
  const hc_plateau *self = ((const state *)context)->plateau;
  const hc_interval own = self->own->known_bounds(((const state *)context)->own, node, cell);
  if (self->is_lowered[node])
    return (hc_interval){own.low - self->drop, own.high - self->drop};
  return hc_tree_is_leaf(&self->model->tree, node) ? own
                                                   : (hc_interval){own.low - self->drop, own.high};
}

typedef enum height { OTHER, LEVEL, TOUCHING } height;

static height height_of(hc_evaluator *evaluator, const hc_job *job) {
  const hc_contour *contour = evaluator->contour;
  const hcmap_model *model = contour->model;
  const double highest = hc_evaluator_bounds(evaluator, job->node, &job->cell).high;
  if (highest < contour->threshold || highest > contour->isovalue + 1e-6 * contour->scale)
    return OTHER;
  const hc_box box = hc_cell_box(model->grid, &model->breaks, &job->cell);
  hc_polynomial excess;
  if (!hc_evaluator_excess(evaluator, &box, contour->threshold, &excess))
    return OTHER;
  const hc_interval range = hc_polynomial_range(&excess);
  return !hc_only_touches(contour, range) ? OTHER : range.low < 0 ? TOUCHING : LEVEL;
}

bool hc_plateau_is_among(const hc_jobs *jobs, hc_evaluator *evaluator) {
  const hc_scalar *scalar = evaluator->contour->scalar;
  for (int64_t i = 0; scalar->excess && scalar->known_bounds && i < jobs->count; i++)
    if (height_of(evaluator, &jobs->items[i]) == LEVEL)
      return true;
  return false;
}

bool hc_plateau_find(hc_plateau *plateau, const hc_jobs *jobs, hc_evaluator *evaluator) {
  const hc_contour *contour = evaluator->contour;
  const hc_scalar *own = contour->scalar;
  const bool is_there = hc_plateau_is_among(jobs, evaluator);
  for (int64_t i = 0; is_there && i < jobs->count; i++) {
    if (height_of(evaluator, &jobs->items[i]) != TOUCHING)
      continue;
    if (!plateau->is_lowered)
      plateau->is_lowered = hc_allocate_zeros(contour->model->tree.first_child.count, sizeof(bool));
    if (!plateau->is_lowered)
      return false;
    plateau->is_lowered[jobs->items[i].node] = true;
  }
  plateau->scalar = (hc_scalar){open_state,
                                close_state,
                                value_at,
                                slopes_at,
                                bounds_on,
                                excess_on,
                                known_bounds,
                                .excess_is_squared = own->excess_is_squared,
                                .continuity = HC_JUMPS_BETWEEN_ELEMENTS};
  plateau->own = own;
  plateau->model = contour->model;
  plateau->drop = contour->scale + 4 * contour->slack;
  return true;
}

void hc_plateau_restore(hc_evaluator *evaluators, const hc_evaluator *lowered,
                        hc_surface *surface) {
  const hc_contour *contour = evaluators->contour;
  for (int64_t i = 0; i < surface->points.count; i++) {
    hc_point *point = &surface->points.items[i];
    if (point->value != contour->isovalue)
      point->value = hc_evaluator_value(evaluators, &point->site);
  }
  for (int64_t i = 0; i < surface->facets.count; i++)
    surface->facets.items[i].is_jump &= hc_contour_jumps(contour);
  for (int thread = 0; thread < hc_thread_count(); thread++) {
    evaluators->evaluations.field += lowered[thread].evaluations.field;
    evaluators->evaluations.position += lowered[thread].evaluations.position;
  }
}
