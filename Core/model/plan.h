/* The model's mesh, put together patch by patch from the hierarchies of its splines. */
#ifndef HC_MODEL_PLAN_H
#define HC_MODEL_PLAN_H

#include "model/axis_levels.h"
#include "model/model.h"

/* One hierarchy in one patch. */
typedef struct hc_share {
  int64_t elements;
  int depth;
  bool taken; /* whether the mesh has its elements, or finer ones */
} hc_share;

/* Starts as {0}. */
typedef struct hc_plan {
  int dimension;
  int32_t patch_count;
  HC_LIST(const hc_hierarchy *) hierarchies;
  hc_share *shares; /* [hierarchies][patch_count] */
  int64_t *leads;   /* [patch_count]: the hierarchy whose levels the patch has */
} hc_plan;

/* Which patches are glued, and so which axes must have the same levels. Starts as {0}. */
typedef struct hc_gluing {
  HC_LIST(hcmap_interface) interfaces;
  hc_axis_levels *guides; /* [patch_count][3]: the deepest of the axes that run side by side */
} hc_gluing;

/* Takes the measure of the hierarchies, once they are listed. False if memory is out. */
bool hc_plan_survey(hc_plan *plan);
void hc_plan_free(hc_plan *plan);

/* Takes the finest hierarchy in each patch, or else the finest of all in every patch, and with it
 * the hierarchies whose levels agree with its own. */
void hc_plan_choose(hc_plan *plan, bool patch_by_patch);

/* Whether it takes a hierarchy in every patch. */
bool hc_plan_takes(const hc_plan *plan, int64_t hierarchy);

hc_axis_levels hc_plan_levels(const hc_plan *plan, int32_t patch, int axis);

/* Makes the model's map, tree and breaks. */
hcmap_status hc_plan_build(const hc_plan *plan, const hc_gluing *gluing, hcmap_model *model,
                           hcmap_error *error);

#endif
