/* Where the scalar jumps. A zone is a patch or an element within which it does not.
 *
 * Each zone is cut by its own values, also on its torn sides: those that other zones lie beyond.
 * tears.h says how the cuts are then joined. */
#ifndef HC_LEVELSET_ZONE_H
#define HC_LEVELSET_ZONE_H

#include "levelset/evaluator.h"

typedef struct hc_zone {
  hc_box box;
  hc_box inside; /* a hair smaller, so that no other zone has a part in it */
  hc_box domain; /* of its patch */
  unsigned torn; /* its sides, a bit for each */
  int64_t number;
} hc_zone;

/* Of a cell of the model's tree, or of a part of one. If the function does not jump, it is the
 * patch. */
hc_zone hc_zone_in(const hcmap_model *model, hc_continuity continuity, const hcmap_cell *cell);

static inline hc_zone hc_zone_of(const hc_contour *contour, const hcmap_cell *cell) {
  return hc_zone_in(contour->model, contour->scalar->continuity, cell);
}

/* Those of a cell's sides that are torn; none if the scalar does not jump. */
unsigned hc_torn_sides(const hc_contour *contour, const hcmap_cell *cell);

/* Whether all of a cell of the model's tree, or of the element that holds it, is inside, by more
 * than the slack. Nothing need be done about a torn face between two such. */
bool hc_is_deep_inside(hc_evaluator *evaluator, hcmap_cell cell);

#endif
