/* Facets that cross are too far from the true surface, so their cells are split. */
#include "levelset/tidy/clashes.h"
#include "levelset/tidy/ground.h"
#include "levelset/tidy/tidy.h"

/* The limits, which a geometry that runs through itself would use up: on rounds that bring no gain,
 * and on the facets of all rounds beyond so many times those of the first. */
enum { MOST_IDLE_ROUNDS = 8, MOST_TIMES = 8, MOST_FACETS = 1 << 21 };

/* In a thin wall a split cell's new vertices fold its neighbour's facets, and so on along the wall.
 * So after two rounds its cousins are split with it. */
enum { MOST_GENERATIONS = 3 };

typedef struct search {
  hc_evaluator *evaluator;
  const hc_surface *surface;
  hc_table touching; /* the pairs of patches that touch and are not glued */
  hc_table facets;   /* that cross */
  hc_table cells;    /* of those, by key_of_cell */
  int generations;   /* back to the ancestor whose descendants are split together */
} search;

static int64_t key_of_patches(int32_t a, int32_t b) {
  return a < b ? (int64_t)a << 32 | b : (int64_t)b << 32 | a;
}

/* The two faces of a crack cross however fine they are. False if memory is out. */
static bool add_pair(search *self, int32_t a, int32_t b) {
  const hc_output_cell *facets = self->surface->facets.items;
  return hc_table_find(&self->touching, key_of_patches(facets[a].patch, facets[b].patch)) >= 0 ||
         (hc_table_number(&self->facets, a) >= 0 && hc_table_number(&self->facets, b) >= 0);
}

static bool find_facets(search *self) {
  const hc_contour *contour = self->evaluator->contour;
  for (int64_t i = 0; i < contour->model->contacts.count; i++) {
    const hcmap_seam *seam = &contour->model->seams[i];
    if (!seam->glued &&
        hc_table_number(&self->touching, key_of_patches(seam->patch[0], seam->patch[1])) < 0)
      return false;
  }
  hc_clashes clashes = {contour, .surface = self->surface};
  hc_clash_list pairs = {0};
  bool fits = hc_clashes_build(&clashes) && hc_clashes_list(&clashes, &pairs);
  for (int64_t i = 0; fits && i < pairs.count; i++)
    fits = add_pair(self, pairs.items[i].facets[0], pairs.items[i].facets[1]);
  free(pairs.items);
  hc_clashes_free(&clashes);
  return fits;
}

static int64_t key_of_cell(const search *self, hcmap_cell cell) {
  const hcmap_grid *grid = self->evaluator->contour->model->grid;
  const int level = cell.level;
  for (int up = 0; up < self->generations && cell.level > 0; up++)
    cell = hc_grid_parent(grid, cell);
  const hc_place place = hc_place_of_cell(grid, &cell);
  return hc_inner_key(hc_place_key(grid, &place), level);
}

static bool find_cells(search *self, const hc_tiling *tiling) {
  for (int64_t i = 0; i < self->facets.count; i++) {
    const hc_ground ground = hc_ground_of(self->evaluator, self->surface, self->facets.keys[i]);
    const hc_tile tile = hc_tiling_first(tiling, hc_box_at(&ground.middle));
    if (hc_table_number(&self->cells, key_of_cell(self, tile.cell)) < 0)
      return false;
  }
  return true;
}

/* Whether the Jacobian has both signs in the middles of one patch's jobs. */
static bool folds(hc_evaluator *evaluator, const hc_jobs *jobs) {
  const hcmap_model *model = evaluator->contour->model;
  double last = 0;
  for (const hc_job *job = jobs->items; job < jobs->items + jobs->count; job++) {
    const hc_box box = hc_cell_box(model->grid, &model->breaks, &job->cell);
    const hc_site middle = hc_box_middle(&box);
    const hc_frame frame = hc_evaluator_frame(evaluator, &middle);
    const double own = hc_dot(hc_cross(frame.tangent[0], frame.tangent[1]), frame.tangent[2]);
    if (job > jobs->items && job[-1].cell.patch == box.patch && own * last < 0)
      return true;
    last = own;
  }
  return false;
}

static hcmap_status uncross(search *self, hc_uncrossing *state, hc_active_cells *active,
                            hcmap_error *error) {
  if (!find_facets(self) || !find_cells(self, &active->overlay->tiling))
    return HC_NO_MEMORY(error);
  state->facets = self->facets.count;
  state->work_left += state->rounds ? -self->surface->facets.count
                                    : MOST_FACETS + MOST_TIMES * self->surface->facets.count;
  const bool is_best = state->rounds++ == 0 || state->facets < state->fewest;
  state->fewest = is_best ? state->facets : state->fewest;
  state->idle_rounds = is_best ? 0 : state->idle_rounds + 1;
  const bool has_hope = state->may_split && state->facets > 0 && state->work_left > 0 &&
                        state->idle_rounds < MOST_IDLE_ROUNDS &&
                        !folds(self->evaluator, &active->jobs);
  state->may_split = false;
  for (int64_t i = 0; has_hope && i < active->jobs.count; i++) {
    const hc_job *job = &active->jobs.items[i];
    if (hc_table_find(&self->cells, key_of_cell(self, job->cell)) >= 0 &&
        hc_can_split(self->evaluator, &job->cell)) {
      HC_TRY(hc_active_cells_split(active, job->node, &job->cell, error));
      state->may_split = true;
    }
  }
  return state->may_split ? hc_active_cells_descend(active, error) : HCMAP_OK;
}

hcmap_status hc_uncross(hc_uncrossing *state, hc_evaluator *evaluator, const hc_surface *surface,
                        hc_active_cells *active, hcmap_error *error) {
  search self = {evaluator, surface,
                 .generations =
                     state->rounds < 2 ? 0 : (int)hc_min(state->rounds, MOST_GENERATIONS)};
  const hcmap_status status = uncross(&self, state, active, error);
  hc_table_free(&self.touching);
  hc_table_free(&self.facets);
  hc_table_free(&self.cells);
  return status;
}
