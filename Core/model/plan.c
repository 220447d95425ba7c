#include "model/plan.h"

#include "source/limits.h"
#include "topology/splits.h"

/* Only listed levels take memory, and only manual levels are listed. */
enum { MOST_LISTED_BREAKS = HC_MAX_ELEMENTS / 4 };

static hc_share *share_of(const hc_plan *plan, int64_t hierarchy, int32_t patch) {
  return &plan->shares[hierarchy * plan->patch_count + patch];
}

bool hc_plan_survey(hc_plan *plan) {
  plan->dimension = plan->hierarchies.items[0]->grid->dimension;
  plan->patch_count = plan->hierarchies.items[0]->grid->patch_count;
  plan->shares =
      hc_allocate_zeros(plan->hierarchies.count * plan->patch_count, sizeof *plan->shares);
  plan->leads = hc_allocate(plan->patch_count, sizeof *plan->leads);
  if (!plan->shares || !plan->leads)
    return false;
  for (int64_t hierarchy = 0; hierarchy < plan->hierarchies.count; hierarchy++)
    for (int32_t patch = 0; patch < plan->patch_count; patch++) {
      hc_share *share = share_of(plan, hierarchy, patch);
      int64_t counts[HC_MAX_LEVELS] = {0};
      share->depth = hc_count_elements(&plan->hierarchies.items[hierarchy]->tree, patch, counts);
      for (int level = 0; level <= share->depth; level++)
        share->elements += counts[level];
    }
  return true;
}

void hc_plan_free(hc_plan *plan) {
  free((void *)plan->hierarchies.items);
  free(plan->shares);
  free(plan->leads);
  *plan = (hc_plan){0};
}

static hc_axis_levels levels_of(const hc_plan *plan, int64_t hierarchy, int32_t patch, int axis) {
  return (hc_axis_levels){plan->hierarchies.items[hierarchy], patch, axis,
                          share_of(plan, hierarchy, patch)->depth, false};
}

hc_axis_levels hc_plan_levels(const hc_plan *plan, int32_t patch, int axis) {
  return levels_of(plan, plan->leads[patch], patch, axis);
}

static bool agrees_with_lead(const hc_plan *plan, int64_t hierarchy, int32_t patch) {
  for (int axis = 0; axis < plan->dimension && hierarchy != plan->leads[patch]; axis++) {
    const hc_axis_levels own = levels_of(plan, hierarchy, patch, axis);
    const hc_axis_levels lead = hc_plan_levels(plan, patch, axis);
    if (!hc_axis_levels_agree(&own, &lead))
      return false;
  }
  return true;
}

static int64_t elements_of(const hc_plan *plan, int64_t hierarchy, int32_t patch, bool patch_only) {
  return patch_only ? share_of(plan, hierarchy, patch)->elements
                    : plan->hierarchies.items[hierarchy]->tree.element_count;
}

void hc_plan_choose(hc_plan *plan, bool patch_by_patch) {
  for (int32_t patch = 0; patch < plan->patch_count; patch++) {
    int64_t *lead = &plan->leads[patch];
    *lead = 0;
    for (int64_t hierarchy = 1; hierarchy < plan->hierarchies.count; hierarchy++)
      if (elements_of(plan, hierarchy, patch, patch_by_patch) >
          elements_of(plan, *lead, patch, patch_by_patch))
        *lead = hierarchy;
    for (int64_t hierarchy = 0; hierarchy < plan->hierarchies.count; hierarchy++) {
      hc_share *share = share_of(plan, hierarchy, patch);
      share->taken = agrees_with_lead(plan, hierarchy, patch);
      if (share->taken && share->depth > share_of(plan, *lead, patch)->depth)
        *lead = hierarchy;
    }
  }
}

bool hc_plan_takes(const hc_plan *plan, int64_t hierarchy) {
  for (int32_t patch = 0; patch < plan->patch_count; patch++)
    if (!share_of(plan, hierarchy, patch)->taken)
      return false;
  return true;
}

/* Up to the last that is in use and does not simply halve the one before. */
static int count_listed_levels(const hc_plan *plan) {
  int count = 1;
  for (int32_t patch = 0; patch < plan->patch_count; patch++) {
    const hc_axis_levels levels = hc_plan_levels(plan, patch, 0);
    const int listed = levels.hierarchy->breaks.listed_levels;
    const int used = listed <= levels.depth ? listed : levels.depth + 1;
    count = used > count ? used : count;
  }
  return count;
}

/* Fills the spans of `lines`, and returns whether the breaks above level 0 are few enough. */
static bool count_spans(const hc_plan *plan, const hc_gluing *gluing, int level_count,
                        hcmap_line *lines) {
  const int64_t per_level = (int64_t)plan->patch_count * plan->dimension;
  int64_t total = 0;
  for (int64_t line = 0; line < level_count * per_level && total <= MOST_LISTED_BREAKS; line++) {
    const int level = (int)(line / per_level);
    const int64_t patch = line % per_level / plan->dimension;
    const hc_axis_levels *guide = &gluing->guides[3 * patch + line % plan->dimension];
    lines[line].spans =
        hc_axis_levels_spans_at(guide, level, level ? lines[line - per_level].spans : 0);
    total += level ? lines[line].spans : 0;
  }
  return total <= MOST_LISTED_BREAKS;
}

static bool divides_evenly(const int64_t *first_child, int64_t spans) {
  for (int64_t span = 1; span < spans; span++)
    if (first_child[span + 1] - first_child[span] != first_child[1])
      return false;
  return true;
}

/* Fills the breaks, and the lineage of `lines`, which points into `lineage`. */
static bool fill_levels(const hc_plan *plan, const hc_gluing *gluing, hcmap_line *lines,
                        int64_t *lineage, hc_breaks *breaks) {
  const int64_t per_level = (int64_t)plan->patch_count * plan->dimension;
  for (int64_t line = 0; line < breaks->listed_levels * per_level; line++) {
    const int level = (int)(line / per_level);
    const int32_t patch = (int32_t)(line % per_level / plan->dimension);
    const int axis = (int)(line % plan->dimension);
    breaks->values[line] = hc_allocate(lines[line].spans + 1, sizeof(double));
    if (!breaks->values[line])
      return false;
    const hc_axis_levels own = hc_plan_levels(plan, patch, axis);
    const int64_t spans = level ? lines[line - per_level].spans : 0;
    hc_axis_levels_extend(&own, &gluing->guides[3 * (int64_t)patch + axis], level, spans,
                          level ? breaks->values[line - per_level] : NULL, breaks->values[line],
                          lineage);
    if (level && !divides_evenly(lineage, spans)) {
      lines[line].first_child = lineage;
      lineage += spans + 1;
    }
  }
  return true;
}

static hcmap_status build_grid(const hc_plan *plan, const hc_gluing *gluing, hcmap_line *lines,
                               int level_count, hc_breaks *breaks, hcmap_grid **grid,
                               hcmap_error *error) {
  if (!count_spans(plan, gluing, level_count, lines))
    return HC_FAIL(error, HCMAP_ERROR_LIMIT, "the manual levels need more than %d knots",
                   MOST_LISTED_BREAKS);
  const int64_t per_level = (int64_t)plan->patch_count * plan->dimension;
  double **values = (double **)hc_allocate_zeros(level_count * per_level, sizeof *values);
  if (!values)
    return HC_NO_MEMORY(error);
  *breaks = (hc_breaks){plan->dimension, plan->patch_count, level_count, values};

  int64_t parents = 0;
  for (int64_t line = 0; line < (level_count - 1) * per_level; line++)
    parents += lines[line].spans + 1;
  int64_t *lineage = hc_allocate(parents, sizeof *lineage);
  const hcmap_status status =
      lineage && fill_levels(plan, gluing, lines, lineage, breaks)
          ? hcmap_grid_create(plan->dimension, plan->patch_count, level_count, lines,
                              gluing->interfaces.count, gluing->interfaces.items, grid, error)
          : HC_NO_MEMORY(error);
  free(lineage);
  return status;
}

typedef struct collector {
  const hcmap_grid *grid;
  hc_set *ids;
} collector;

static bool collect_split(void *context, const hc_split *split) {
  const collector *self = context;
  return hc_set_add(self->ids, hc_grid_cell_id(self->grid, &split->cell));
}

static hcmap_status collect_split_cells(const hc_plan *plan, const hcmap_grid *grid, hc_set *split,
                                        hcmap_error *error) {
  collector self = {grid, split};
  for (int64_t hierarchy = 0; hierarchy < plan->hierarchies.count; hierarchy++)
    for (int32_t patch = 0; patch < plan->patch_count; patch++) {
      const hc_share *share = share_of(plan, hierarchy, patch);
      if (!share->taken)
        continue;
      if (share->depth >= grid->level_limit)
        return HC_FAIL(error, HCMAP_ERROR_LIMIT, "a mesh of this size can have at most %d levels",
                       grid->level_limit);
      if (!hc_visit_splits(&plan->hierarchies.items[hierarchy]->tree, patch, collect_split, &self))
        return HC_NO_MEMORY(error);
    }
  return HCMAP_OK;
}

/* That of a field whose mesh is the model's, or null. The fields' hierarchies come first. */
static const hc_tree *tree_to_borrow(const hc_plan *plan, const hcmap_model *model) {
  const int64_t splits = hc_set_count(&model->map->split);
  for (int64_t i = 0; i < model->fields.count; i++) {
    const hc_tree *tree = &plan->hierarchies.items[i]->tree;
    if (hc_plan_takes(plan, i) && tree->first_child.count - tree->element_count == splits)
      return tree;
  }
  return NULL;
}

hcmap_status hc_plan_build(const hc_plan *plan, const hc_gluing *gluing, hcmap_model *model,
                           hcmap_error *error) {
  const int level_count = count_listed_levels(plan);
  hcmap_line *lines =
      hc_allocate_zeros((int64_t)level_count * plan->patch_count * plan->dimension, sizeof *lines);
  if (!lines)
    return HC_NO_MEMORY(error);
  hcmap_grid *grid = NULL;
  hc_set split = {0};
  hcmap_status status = build_grid(plan, gluing, lines, level_count, &model->breaks, &grid, error);
  free(lines);
  if (status == HCMAP_OK)
    status = collect_split_cells(plan, grid, &split, error);
  if (status != HCMAP_OK) {
    hc_set_free(&split);
    hcmap_grid_destroy(&grid);
    return status;
  }
  HC_TRY(hc_map_adopt(grid, &split, &model->map, error));
  model->grid = model->map->grid;
  const hc_tree *same = tree_to_borrow(plan, model);
  if (!same)
    return hc_tree_build(&model->tree, model->grid, &model->map->split, error);
  model->tree = hc_tree_borrow(*same, model->grid);
  return HCMAP_OK;
}
