/* Tracing the active cells, and all cells into which the level set runs on from them: the paper's
 * flood. */
#ifndef HC_LEVELSET_MARCH_H
#define HC_LEVELSET_MARCH_H

#include "levelset/cutter.h"

hcmap_status hc_march(const hc_active_cells *active, hc_evaluator *evaluators, hc_stage stage,
                      hc_surface *surface, hcmap_error *error);

#endif
