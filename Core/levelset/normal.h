/* Unit normals that point away from the inside. On a surface they are tangent to it. */
#ifndef HC_LEVELSET_NORMAL_H
#define HC_LEVELSET_NORMAL_H

#include "levelset/evaluator.h"

/* Along the field's gradient, or along `fallback` where that vanishes. */
hc_vector hc_contour_normal(hc_evaluator *evaluator, const hc_site *site, const hc_frame *frame,
                            hc_vector fallback);

/* Out of one side of a volume; zero if `side` is -1. */
hc_vector hc_side_normal(hc_evaluator *evaluator, hc_site site, int side);

#endif
