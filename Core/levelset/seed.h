/* The search for the component that is nearest a point, among the cells that may have a part.
 *
 * Those fall into clusters, within which they are joined by their sides, and no component leaves
 * its cluster. So only the clusters near the point need to be selected and traced. */
#ifndef HC_LEVELSET_SEED_H
#define HC_LEVELSET_SEED_H

#include "levelset/active_cells.h"

/* A cell of the model's tree. */
typedef struct hc_prospect {
  double nearness; /* minus a distance that no point of it is nearer the seed than */
  hc_node node;
  hcmap_cell cell;
} hc_prospect;

typedef struct hc_seed_search {
  hc_evaluator *evaluator;
  hc_vector seed;
  hc_ranged shape;
  HC_LIST(hc_prospect) heap; /* nearest first */
  hc_table taken;            /* the nodes of the clumps: see seed.c */
  hc_jobs clumps;            /* that the last call has taken */
  int64_t cluster_count;
} hc_seed_search;

/* Free it even if this fails. The scalar does not jump. */
hcmap_status hc_seed_search_start(hc_seed_search *search, hc_evaluator *evaluator, hc_vector seed,
                                  hcmap_error *error);
void hc_seed_search_free(hc_seed_search *search);

/* Starts `active` with the clusters that have not yet come, and may be nearer than a distance. If
 * that is infinite, only with the nearest few. If none is left, `clumps` is empty. */
hcmap_status hc_seed_search_next(hc_seed_search *search, double distance, hc_active_cells *active,
                                 hcmap_error *error);

#endif
