#include "levelset/active_cells.h"

hcmap_status hc_active_cells_start(hc_active_cells *active, const hcmap_model *model,
                                   hcmap_error *error) {
  const int64_t nodes = model->tree.first_child.count;
  *active = (hc_active_cells){.tree = &model->tree,
                              .overlay = &model->overlay,
                              .is_active = {hc_allocate_zeros(nodes, 1), nodes, nodes}};
  return active->is_active.items ? HCMAP_OK : HC_NO_MEMORY(error);
}

hcmap_status hc_active_cells_split(hc_active_cells *active, hc_node node, const hcmap_cell *cell,
                                   hcmap_error *error) {
  if (active->tree != &active->copy) {
    HC_TRY(hc_tree_copy(active->tree, &active->copy, error));
    active->tree = &active->copy;
  }
  HC_TRY(hc_tree_split(&active->copy, node, cell, error));
  const int64_t children = active->copy.first_child.count - active->is_active.count;
  if (!HC_RESERVE(&active->is_active, children))
    return HC_NO_MEMORY(error);
  memset(active->is_active.items + active->is_active.count,
         active->is_active.items[node] ? HC_GOOD : HC_EMPTY, (size_t)children);
  active->is_active.count += children;
  return HCMAP_OK;
}

static bool add_active_leaves(const hc_active_cells *active, const hc_job *job, hc_jobs *jobs) {
  if (hc_tree_is_leaf(active->tree, job->node))
    return HC_PUSH(jobs, *job);
  const hc_family family = hc_grid_children(active->tree->grid, &job->cell);
  hc_job child = *job;
  child.node = active->tree->first_child.items[job->node];
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++, child.node++) {
    if (!active->is_active.items[child.node])
      continue;
    child.cell = hc_family_child(&family, rank);
    if (!add_active_leaves(active, &child, jobs))
      return false;
  }
  return true;
}

hcmap_status hc_active_cells_descend(hc_active_cells *active, hcmap_error *error) {
  hc_jobs jobs = {0};
  bool fits = HC_RESERVE(&jobs, active->jobs.count);
  for (int64_t i = 0; fits && i < active->jobs.count; i++)
    if (active->is_active.items[active->jobs.items[i].node])
      fits = add_active_leaves(active, &active->jobs.items[i], &jobs);
  free(active->jobs.items);
  active->jobs = jobs;
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

void hc_active_cells_free(hc_active_cells *active) {
  hc_overlay_free(&active->own_overlay);
  hc_tree_free(&active->copy);
  free(active->jobs.items);
  free(active->is_active.items);
  free(active->signs.items);
  *active = (hc_active_cells){0};
}
