/* A plateau at the isovalue. The elements beside it only touch that value, and would give sheets of
 * no thickness. So their values are lowered, and the plateau gets the walls of a jump. */
#ifndef HC_LEVELSET_PLATEAU_H
#define HC_LEVELSET_PLATEAU_H

#include "levelset/active_cells.h"
#include "levelset/surface.h"

/* Starts as {0}. */
typedef struct hc_plateau {
  hc_scalar scalar;
  const hc_scalar *own; /* the one that it stands in for */
  const hcmap_model *model;
  double drop;
  bool *is_lowered; /* for each node; null if there is no plateau. Released with free() */
} hc_plateau;

/* Looks among the jobs. False if memory is out. */
bool hc_plateau_find(hc_plateau *plateau, const hc_jobs *jobs, hc_evaluator *evaluator);

/* Gives a surface of the lowered scalar the true one's values, and the true evaluators the counts.
 */
void hc_plateau_restore(hc_evaluator *evaluators, const hc_evaluator *lowered, hc_surface *surface);

/* Whether the scalar is the isovalue throughout some job's cell. */
bool hc_plateau_is_among(const hc_jobs *jobs, hc_evaluator *evaluator);

#endif
