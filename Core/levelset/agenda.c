#include "levelset/agenda.h"

hcmap_status hc_agenda_split(hc_agenda *agenda, hc_node node, const hcmap_cell *cell,
                             hcmap_error *error) {
  if (agenda->tree != &agenda->copy) {
    HC_TRY(hc_tree_copy(agenda->tree, &agenda->copy, error));
    agenda->tree = &agenda->copy;
  }
  HC_TRY(hc_tree_split(&agenda->copy, node, cell, error));
  const int64_t children = agenda->copy.first_child.count - agenda->is_taken.count;
  if (!HC_RESERVE(&agenda->is_taken, children))
    return HC_NO_MEMORY(error);
  memset(agenda->is_taken.items + agenda->is_taken.count, agenda->is_taken.items[node],
         (size_t)children);
  agenda->is_taken.count += children;
  return HCMAP_OK;
}

static bool add_taken_leaves(const hc_agenda *agenda, const hc_job *job, hc_jobs *jobs) {
  if (hc_tree_is_leaf(agenda->tree, job->node))
    return HC_PUSH(jobs, *job);
  const hc_family family = hc_grid_children(agenda->tree->grid, &job->cell);
  hc_job child = *job;
  child.node = agenda->tree->first_child.items[job->node];
  for (int64_t rank = 0; rank < hc_family_count(&family); rank++, child.node++) {
    if (!agenda->is_taken.items[child.node])
      continue;
    child.cell = hc_family_child(&family, rank);
    if (!add_taken_leaves(agenda, &child, jobs))
      return false;
  }
  return true;
}

hcmap_status hc_agenda_descend(hc_agenda *agenda, hcmap_error *error) {
  hc_jobs jobs = {0};
  bool fits = HC_RESERVE(&jobs, agenda->jobs.count);
  for (int64_t i = 0; fits && i < agenda->jobs.count; i++)
    if (agenda->is_taken.items[agenda->jobs.items[i].node])
      fits = add_taken_leaves(agenda, &agenda->jobs.items[i], &jobs);
  free(agenda->jobs.items);
  agenda->jobs = jobs;
  return fits ? HCMAP_OK : HC_NO_MEMORY(error);
}

void hc_agenda_free(hc_agenda *agenda) {
  hc_tree_free(&agenda->copy);
  free(agenda->jobs.items);
  free(agenda->is_taken.items);
  *agenda = (hc_agenda){0};
}
