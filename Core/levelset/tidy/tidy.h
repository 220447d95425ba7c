/* Making the triangles of an exact level set fit for other programs. */
#ifndef HC_LEVELSET_TIDY_TIDY_H
#define HC_LEVELSET_TIDY_TIDY_H

#include "levelset/active_cells.h"
#include "levelset/surface.h"

/* The state of the search for facets that cross, over its rounds. Starts as {0} but for the first.
 */
typedef struct hc_uncrossing {
  bool may_split;
  int64_t facets; /* that crossed others in the last round */
  int64_t fewest; /* in any */
  int rounds, idle_rounds;
  int64_t work_left;
} hc_uncrossing;

/* Counts the facets that cross, and splits their cells. `may_split` is left false if it split none,
 * as there was no need or no hope. */
hcmap_status hc_uncross(hc_uncrossing *state, hc_evaluator *evaluator, const hc_surface *surface,
                        hc_active_cells *active, hcmap_error *error);

typedef struct hc_remeshing {
  double edge_length; /* the most, as a distance; may be infinite */
  int64_t begin,
      end; /* the elements whose facets are kept. The rim between those and others stays */
} hc_remeshing;

/* Gives fewer triangles, of better shape. `too_long` gets the number that still are. */
hcmap_status hc_surface_remesh(hc_evaluator *evaluator, hc_surface *surface, hc_remeshing wanted,
                               hc_stage stage, int64_t *too_long, hcmap_error *error);

#endif
