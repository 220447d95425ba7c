/* Choosing how finely to mesh. The elements that are furthest from their splines are split, worst
 * first, and then the edges of all leaves are cut into one number of pieces. */
#ifndef HC_MESH_REFINEMENT_H
#define HC_MESH_REFINEMENT_H

#include "mesh/gauge.h"

/* Starts as {0} but for the first four. */
typedef struct hc_refinement {
  const hc_request *request; /* for all of the model */
  hc_filter *filter;
  int dimension; /* of the cells */
  int least;     /* subdivisions */

  hc_tree tree; /* without a grid if no element is split */
  int subdivisions;
  double cells;
  double worst; /* the highest bound on the error, in units of the accuracy */
} hc_refinement;

/* Finds the mesh with the fewest cells that is accurate, or else the best within the budget. Free
 * the tree also if this fails. */
hcmap_status hc_refine(hc_refinement *refinement, bool may_split, hcmap_error *error);

#endif
