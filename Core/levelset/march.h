/* Tracing the active cells, and all cells into which the level set runs on from them. */
#ifndef HC_LEVELSET_MARCH_H
#define HC_LEVELSET_MARCH_H

#include "levelset/cutter.h"

/* The paper's full flood. The exact method runs on all threads. The linear one keeps to one, and so
 * evaluates each vertex once. */
hcmap_status hc_march_all(hc_active_cells *active, hc_evaluator *evaluators, hc_stage stage,
                          hc_surface *surface, hcmap_error *error);

/* The paper's local flood, from the cells nearest a point. The surface has the nearest component,
 * and perhaps others that come almost as near. */
hcmap_status hc_march_from(hc_active_cells *active, hc_evaluator *evaluator, hc_vector seed,
                           hc_stage stage, hc_surface *surface, hcmap_error *error);

/* Traces jobs, nearest first, until none that is left can hold a point nearer than one found. Only
 * those are then active. */
hcmap_status hc_trace_nearest(hc_cutter *cutter, hc_active_cells *active, hc_vector seed,
                              hc_stage stage, hcmap_error *error);

#endif
