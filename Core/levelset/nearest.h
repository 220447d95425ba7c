/* Where a flood from a seed starts. */
#ifndef HC_LEVELSET_NEAREST_H
#define HC_LEVELSET_NEAREST_H

#include "levelset/cutter.h"

/* Traces jobs, nearest first, until none that is left can hold a point nearer than one found. Only
 * those are then taken. */
hcmap_status hc_trace_nearest(hc_cutter *cutter, hc_active_cells *active, hc_vector seed,
                              hc_stage stage, hcmap_error *error);

#endif
